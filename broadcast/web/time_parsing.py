"""Splits a time as people type it into its day, its time of day and its zone. It needs no clock."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, time

from django.utils.dateparse import parse_datetime

YEARS = range(2000, 2100)  # a CRS file gives two digits of the year
LOCAL = "LOCAL"

_MOST_WORDS = 8
_ANY_LEAP_YEAR = 2000
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DATES = ("%m/%d %Y", "%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%Y-%m-%d", "%m/%d/%Y", "%m/%d/%y")
_ISO = re.compile(r"\d{4}-?\d\d?-?\d\d?([T ][\d:.,+\- ]+Z?)", re.ASCII)
_CLOCK = re.compile(
    r"""(?: (?P<word>noon|midnight)
          | (?P<hour>\d\d??) (?: :?(?P<minute>[0-5]\d) (?::(?P<second>[0-5]\d))? )? \ ?(?P<half>[ap]m?\b)? )
        \ ?(?P<zone>z|utc|gmt|local|l|(?:[acehmps]|ak|ch)[sd]?t|(?<=\ )[+-]\d\d)?""",
    re.ASCII | re.VERBOSE,
)
_SPELLINGS = {
    r"([ap])\.m\b\.?": r"\1m",
    r",|(?<=[a-z])\.|\b(?:at|on)\b|(?<=\d)(?:st|nd|rd|th)\b": " ",
    r"\bsept\b": "sep",
    r"\b12(?::00)? ?(?=noon|midnight)": "",
}


class TimeError(ValueError):
    """Why a time cannot be used, as a sentence for the person who typed it."""


@dataclass(frozen=True)
class Day:
    """As much of a day as was typed."""

    year: int | None = None
    month_and_day: tuple[int, int] | None = None
    weekday: int | None = None  # Monday is 0
    from_today: int | None = None  # in days
    night: bool = False  # the night that begins on that day


@dataclass(frozen=True)
class Clock:
    """A time of day."""

    time: time
    zone: str | None = None  # in capitals, such as Z, CDT or LOCAL; None for 24-hour time that names none
    could_be_pm: bool = False  # as 7:00 could, though not 07:00
    is_midnight: bool = False  # the word, which may mean either end of a day


_NAMED_DAYS = {
    "": Day(),
    "yesterday": Day(from_today=-1),
    "last night": Day(from_today=-1, night=True),
    "today": Day(from_today=0),
    "tonight": Day(from_today=0, night=True),
    "tomorrow": Day(from_today=1),
    "tomorrow night": Day(from_today=1, night=True),
}


def parse_iso(text: str) -> datetime | None:
    """An ISO 8601 date and time, or None for anything else."""
    text = text.strip().upper()
    try:
        found = parse_datetime(text) if _ISO.fullmatch(text) else None
    except ValueError:
        return None
    if found and found.year not in YEARS:
        raise TimeError(f"Give a year from {YEARS[0]} to {YEARS[-1]}.")
    return found


def parse_day_and_clock(text: str) -> tuple[Day, Clock | None]:
    """A day, a time of day, or both in either order."""
    words = _words(text)
    for cut in range(len(words), 0, -1) if len(words) <= _MOST_WORDS else ():
        first, last = " ".join(words[:cut]), " ".join(words[cut:])
        for day_words, clock_words in ((first, last), (last, first)):
            day, clock = _day(day_words), _clock(clock_words)
            if day and (clock or not clock_words):
                return day, clock
    raise TimeError("Write it like 7:00 AM, tomorrow 9am, Dec 25 noon or 2130Z.")


def parse_time_of_day(text: str) -> time:
    """A time on the local clock that belongs to no one day."""
    clock = _clock(" ".join(_words(text)))
    if not clock:
        raise TimeError("Write it like 7:00 AM, noon or 22:00.")
    if clock.zone not in (None, LOCAL):
        raise TimeError("Leave the zone out: this is on each transmitter's own clock.")
    if clock.could_be_pm:
        raise TimeError("Add AM or PM.")
    return clock.time


def _words(text: str) -> list[str]:
    text = text.lower()
    for spelling, usual in _SPELLINGS.items():
        text = re.sub(spelling, usual, text)
    return text.split()


def _clock(text: str) -> Clock | None:
    if not (found := _CLOCK.fullmatch(text)):
        return None
    zone = (found["zone"] or "").upper() or None
    zone = LOCAL if zone == "L" else zone
    if word := found["word"]:
        return Clock(time(12 if word == "noon" else 0), zone or LOCAL, is_midnight=word == "midnight")
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if half := found["half"]:
        after_noon = 12 if half.startswith("p") else 0
        return Clock(time(hour % 12 + after_noon, minute, second), zone or LOCAL) if 1 <= hour <= 12 else None
    if hour > 23 or not (found["minute"] or zone):
        return None
    could_be_pm = len(found["hour"]) == 1 and hour > 0 if found["minute"] else 1 <= hour <= 12
    return Clock(time(hour, minute, second), zone, could_be_pm)


def _day(text: str) -> Day | None:
    if text in _NAMED_DAYS:
        return _NAMED_DAYS[text]
    name, _, rest = text.partition(" ")
    for weekday, whole in enumerate(_WEEKDAYS):
        if len(name) >= 3 and whole.startswith(name):
            day = _date(rest) if rest else Day()
            return day and replace(day, weekday=weekday)
    return _date(text)


def _date(text: str) -> Day | None:
    if found := _whole_date(text):
        return Day(found.year, (found.month, found.day))
    found = _whole_date(f"{text} {_ANY_LEAP_YEAR}")
    return Day(month_and_day=(found.month, found.day)) if found else None


def _whole_date(text: str) -> date | None:
    for each in _DATES:
        try:
            found = datetime.strptime(text, each).date()  # noqa: DTZ007
        except ValueError:
            continue
        if found.year in YEARS:
            return found
    return None
