"""Gives each time in a text in the zones that a transmitter's listeners keep."""

import re
from datetime import datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from formatter.crs import Language
from formatter.products.dates import UTC_OFFSET_HOURS, minutes_of
from formatter.wording.phrases import PHRASES
from formatter.wording.speech.calendar import CLOCK_TIME, CLOCK_TIME_CUES, LOCAL_ZONE
from formatter.wording.speech.rule import text_before
from formatter.wording.spoken_time import clock_face, zone_name

_DAY = 24 * 60
# A product may speak of a time on the other side of a change of the clocks.
_NEARBY = (timedelta(), timedelta(days=7), timedelta(days=-7))
# No voice knows these abbreviations.
_PLACE_OF_ZONE = {
    "PWT": "Palau",
    "CHUT": "Chuuk",
    "PONT": "Pohnpei",
    "KOST": "Kosrae",
    "MHT": "Marshall Islands",
}
_UNFAMILIAR_ZONE = re.compile(
    rf"(?:(?<=[AP]M )|(?<=noon )|(?<=night ))(?:{'|'.join(_PLACE_OF_ZONE)})\b", re.I
)

_Time = tuple[str, str]  # on the clock, and its zone


class Zoning(NamedTuple):
    zones: tuple[str, ...]  # IANA names; none: leave the times as they were written
    now: datetime
    say_zone: bool
    language: Language

    def apply(self, text: str) -> str:
        if self.zones or not self.say_zone or "(" in text:
            text = "\n".join(map(self._paragraph, text.split("\n")))
        return _UNFAMILIAR_ZONE.sub(lambda zone: f"{_PLACE_OF_ZONE[zone[0].upper()]} time", text)

    def _paragraph(self, text: str) -> str:
        capitals = text.upper()
        has_time = any(cue in capitals for cue in CLOCK_TIME_CUES)
        return _zoned_time().sub(self._spoken, text) if has_time else text

    def _spoken(self, found: re.Match[str]) -> str:
        first = (found["time"], found["zone"] or found["range_zone"])
        second = [(found["second"], found["second_zone"])] if found["second"] else []
        times = _times(self, first, *second)
        if len(times) == 1:
            time, zone = times[0]
            return f"{time} {zone}" if self.say_zone and found["zone"] else time
        words = f", {PHRASES[self.language].either} ".join(f"{time} {zone}" for time, zone in times)
        words += "," if found.string[found.end() : found.end() + 1] == " " else ""
        return words.upper() if text_before(found).isupper() else words


# A warning's end is said in its text, and again in each transmitter's repeat line.
@lru_cache(maxsize=64)
def _times(zoning: Zoning, *written: _Time) -> tuple[_Time, ...]:
    """A time that was written in one zone or two, in those that the listeners keep."""
    clock, zone = written[0]
    kept = _zones_kept(zoning.zones, zoning.now, zone.upper())
    if not kept:
        return written
    offsets = [UTC_OFFSET_HOURS[name.upper()] * 60 for _, name in written]
    # The product's own time stays even where nobody keeps it, since times with no zone are in it too.
    times = [time for time, offset in zip(written, offsets, strict=True) if offset in kept] or [written[0]]
    for offset, name in kept.items():
        if offset not in offsets:
            moved = _minutes(clock) + offset - offsets[0]
            time = (clock_face(moved, zoning.language, whole_hour=":" not in clock), name)
            # The day that follows is that of the written time, so across midnight it goes last.
            times.insert(len(times) if 0 < moved <= _DAY else 0, time)
    return tuple(times)


@cache
def _zoned_time() -> re.Pattern[str]:
    """A time with its zone and perhaps a second one, or the start of a range that ends in such a time."""
    return re.compile(
        rf"(?<![\w:])(?=[\dnm])(?P<time>{CLOCK_TIME}) ?(?:(?<= )(?P<zone>{LOCAL_ZONE})\b"
        rf"(?: \((?P<second>{CLOCK_TIME}) (?P<second_zone>{LOCAL_ZONE})\))?"
        r"|(?<! )(?= (?:[a-z]+ ){0,3}(?:to|until|and|through) "
        rf"(?:{CLOCK_TIME}) (?P<range_zone>{LOCAL_ZONE})\b))",
        re.IGNORECASE,
    )


@lru_cache(maxsize=256)
def _zones_kept(zones: tuple[str, ...], now: datetime, written: str) -> dict[int, str]:
    """The name of each offset from UTC, in minutes, that the zones keep while one of them is `written`."""
    seasons = [[(now + shift).astimezone(ZoneInfo(zone)) for zone in zones] for shift in _NEARBY]
    matching = (times for times in seasons if any(zone_name(t).upper() == written for t in times))
    kept: dict[int, str] = {}
    for time in next(matching, seasons[0]):
        kept.setdefault((time.utcoffset() or timedelta()) // timedelta(minutes=1), zone_name(time))
    return kept


def _minutes(time: str) -> int:
    """The minutes since the day began. Midnight ends it."""
    if time.isalpha():
        return _DAY // 2 if time.lower() in ("noon", "mediodia") else _DAY
    return minutes_of(*time.split())
