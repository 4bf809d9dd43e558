"""Reads dates: the names of days and months, the date line, and day-hour-minute groups."""

import calendar
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from anyascii import anyascii

from formatter.products.heading import Heading

UTC_OFFSET_HOURS = {
    **{"UTC": 0, "GMT": 0, "Z": 0, "AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5},
    **{"MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "HDT": -9},
    **{"HAST": -10, "HADT": -9, "SST": -11, "CHST": 10, "GST": 10, "PWT": 9, "CHUT": 10, "PONT": 11},
    **{"KOST": 11, "MHT": 12, "CVT": -1},
}
# A time, a few words, then a year. It is loose, so that a mistyped line is still kept off the air.
DATE_LINE = re.compile(
    r"^[ :.]{0,12}(?:(?:ISSUED|UPDATED)(?: AT)? )?(?P<clock>\d{1,2}:?\d\d|\d{1,2}(?= ?[AP]M)|NOON|MIDNIGHT)"
    r" ?(?P<half>[AP]M)?(?P<zone> +[A-Z]{3,4} *[(/] ?\d[\d:]{0,4} ?[AP]M [A-Z]{3,4} ?[)/])?"
    r"(?P<words>(?: +[^\W\d]{1,10}[.,]?){1,4} +\d\d?,?(?: +[^\W\d]{2,10}){0,3}) +"
    r"(?P<year>(?:19|20)\d\d)(?P<second>[ /(]+\d.{0,60}|\.)?$",
    re.MULTILINE | re.IGNORECASE,
)
_OFFICE_THEN_TIME = re.compile(
    r"^((?:ISSUED BY |RELAYED BY )?(?:NATIONAL WEATHER SERVICE|NWS) \D{3,60}?) +(\d.{12,80})$",
    re.MULTILINE | re.IGNORECASE,
)

WEEKDAYS, MONTHS = tuple(calendar.day_name), tuple(calendar.month_name)[1:]
SPANISH_WEEKDAYS = ("lunes", "martes", "miercoles", "jueves", "viernes", "sabado", "domingo")
SPANISH_MONTHS = (
    *("enero", "febrero", "marzo", "abril", "mayo", "junio"),
    *("julio", "agosto", "septiembre", "octubre", "noviembre", "diciembre"),
)
# By the first three letters, in capitals.
_WEEKDAY_NUMBERS = {name[:3].upper(): number for number, name in enumerate(WEEKDAYS)}
_MONTH_NUMBERS = {name[:3].upper(): place % 12 + 1 for place, name in enumerate(MONTHS + SPANISH_MONTHS)}
# A purge time is usually ahead of its product, and now and then a little behind.
_PURGE_BIAS = timedelta(days=12)
_LONGEST_EVENT = timedelta(days=120)
_LATEST_REVISION = timedelta(hours=12)


@dataclass(frozen=True)
class DateLine:
    """Whatever could be read from a date line."""

    clock: timedelta
    zones: tuple[str, ...]
    weekday: int | None
    day: int
    month: int | None
    year: int
    spanish: bool

    def time(self, month: int | None = None) -> datetime | None:
        month = month or self.month
        if not month or not 1 <= self.day <= calendar.monthrange(self.year, month)[1]:
            return None
        offset = timedelta(hours=UTC_OFFSET_HOURS[self.zones[0]] if self.zones else 0)
        return datetime(self.year, month, self.day, tzinfo=UTC) + self.clock - offset

    def fits(self, month: int | None) -> bool:
        """Whether the date exists in that month, on the weekday that the line names."""
        if not month or not self.time(month):
            return False
        return self.weekday in (None, date(self.year, month, self.day).weekday())


def with_date_line_apart(text: str) -> str:
    """Return the text with a date line that was typed on the office's line moved to a line of its own."""
    return _OFFICE_THEN_TIME.sub(
        lambda line: "\n".join(line.groups()) if DATE_LINE.match(line[2]) else line[0], text
    )


def read_date_line(line: re.Match[str]) -> DateLine:
    words = re.findall(r"[A-Z]{3,}", (line["zone"] or "").upper())
    words += re.findall(r"\w+", anyascii(line["words"]).upper())
    second_zone = re.findall(r"[A-Z]+", (line["second"] or "").upper())
    weekdays = [_WEEKDAY_NUMBERS[word[:3]] for word in words if word[:3] in _WEEKDAY_NUMBERS]
    spanish_weekdays = [
        SPANISH_WEEKDAYS.index(day) for day in map(str.lower, words) if day in SPANISH_WEEKDAYS
    ]
    months = (_MONTH_NUMBERS.get(word[:3]) for word in words if word.lower() not in SPANISH_WEEKDAYS)
    return DateLine(
        clock=timedelta(minutes=minutes_of(line["clock"], line["half"])),
        zones=tuple(word for word in words + second_zone if word in UTC_OFFSET_HOURS),
        weekday=next(reversed(weekdays + spanish_weekdays), None),
        day=next((int(word) for word in words if word.isdigit()), 0),
        month=next(filter(None, months), None),
        year=int(line["year"]),
        spanish=bool(spanish_weekdays) or "DE" in words,
    )


def issue_time(
    heading: Heading, line: DateLine | None, first_event: datetime | None, now: datetime
) -> tuple[datetime, str | None]:
    """When a product was issued, and a warning if that took guessing.

    The heading has the day and time. The month and year come from the date line if it is sound,
    else from the VTEC, else from the present.
    """
    stated = line.time() if line else None
    if line and stated and line.fits(line.month) and abs((first_event or stated) - stated) < _LONGEST_EVENT:
        headed = nearest(heading.time, stated)
        # A revision keeps the heading of what it revises.
        if not headed or (heading.is_revision and line.zones and headed < stated < headed + _LATEST_REVISION):
            return stated, None if headed else "the heading's time is impossible; the date line is used"
        return headed, None
    around = first_event - _PURGE_BIAS if first_event else _best_guess(line, now)
    problem = "the date line is mistyped" if line else "there is no date line"
    issued = nearest(heading.time, around) or now
    return issued, f"{problem}; the product is taken to be from {issued:%B %Y}"


def purge_time(ddhhmm: str, issued: datetime) -> datetime | None:
    return nearest(ddhhmm, issued + _PURGE_BIAS)


def nearest(ddhhmm: str, around: datetime) -> datetime | None:
    """The time with that day, hour and minute that is closest to `around`."""
    day, hour, minute = int(ddhhmm[:2]), int(ddhhmm[2:4]), int(ddhhmm[4:])
    if hour > 24 or minute > 59:
        return None
    candidates = []
    for step in (-1, 0, 1):
        year, month = divmod(around.year * 12 + around.month - 1 + step, 12)
        if 1 <= day <= calendar.monthrange(year, month + 1)[1]:
            midnight = datetime(year, month + 1, day, tzinfo=UTC)
            candidates.append(midnight + timedelta(hours=hour, minutes=minute))
    return min(candidates, key=lambda time: abs(time - around), default=None)


def _best_guess(line: DateLine | None, now: datetime) -> datetime:
    recently = now - _PURGE_BIAS
    if not line or abs(now.year - line.year) <= (1 if now.month == 1 else 0):
        return recently
    month = line.month or next((month for month in range(1, 13) if line.fits(month)), now.month)
    return line.time(month) or datetime(line.year, month, 15, tzinfo=UTC)


def minutes_of(clock: str, half: str | None) -> int:
    """The minutes since midnight of a time such as 7, 645, 6:45 or NOON. `half` is AM or PM, if given."""
    if clock.isalpha():
        return 12 * 60 if clock.upper() == "NOON" else 0
    digits = clock.replace(":", "")
    hour, minute = (int(digits), 0) if len(digits) <= 2 else divmod(int(digits), 100)
    if half:
        hour = hour % 12 + (12 if half.upper() == "PM" else 0)
    return hour * 60 + minute
