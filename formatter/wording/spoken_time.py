"""Says an instant as a listener's own clock and calendar show it."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from formatter.crs import Language
from formatter.products.dates import SPANISH_WEEKDAYS, UTC_OFFSET_HOURS, WEEKDAYS
from formatter.wording.phrases import PHRASES
from formatter.wording.request import Audience
from formatter.wording.speech.calendar import spoken_date

_DAYS_NAMED_BY_WEEKDAY = 6
_EVENING = 18
# The time zone database has only offsets for these.
_PACIFIC_ZONES = {
    **{"Pacific/Palau": "PWT", "Pacific/Chuuk": "CHUT", "Pacific/Pohnpei": "PONT"},
    **{"Pacific/Kosrae": "KOST", "Pacific/Majuro": "MHT", "Pacific/Kwajalein": "MHT"},
}
_NAMED_TIMES = {
    Language.ENGLISH: {0: "midnight", 12 * 60: "noon"},
    Language.SPANISH: {0: "medianoche", 12 * 60: "mediodia"},
}


def clock_face(minutes: int, language: Language, *, whole_hour: bool = False) -> str:
    """6:45 PM, for minutes since midnight. `whole_hour` allows 7 PM for 7:00 PM."""
    minutes %= 24 * 60
    if named := _NAMED_TIMES[language].get(minutes):
        return named
    hour, minute = divmod(minutes, 60)
    past = "" if whole_hour and not minute else f":{minute:02}"
    return f"{hour % 12 or 12}{past} {'AM' if hour < 12 else 'PM'}"


def zone_name(local: datetime) -> str:
    """The abbreviation that products use for a time's zone."""
    return _PACIFIC_ZONES.get(str(local.tzinfo)) or local.tzname() or ""


def home_zone(audience: Audience, areas: Iterable[str], written: tuple[str, ...], now: datetime) -> tzinfo:
    """The zone in which to give times: the one `written` in the product if the transmitter keeps it.

    Otherwise it is the transmitter's first, or for one that has none that of the product or the areas.
    """
    if kept := [ZoneInfo(name) for name in audience.transmitter.time_zones]:
        as_written = (zone for zone in kept if zone_name(now.astimezone(zone)).upper() in written[:1])
        return next(as_written, kept[0])
    stated = written[0] if written and UTC_OFFSET_HOURS[written[0]] else None
    for code in areas:
        area = audience.office.areas.area(code)
        # An area's zone knows when the clocks change, which an abbreviation does not.
        if area and area.time_zone:
            zone = ZoneInfo(area.time_zone)
            if not stated or zone_name(now.astimezone(zone)).upper() == stated:
                return zone
    return timezone(timedelta(hours=UTC_OFFSET_HOURS[stated]), stated) if stated else UTC


class SpokenClock(NamedTuple):
    zone: tzinfo
    now: datetime
    language: Language

    def time(self, instant: datetime) -> str:
        """Say a time, as "6:45 PM CDT"."""
        local = instant.astimezone(self.zone)
        face = clock_face(local.hour * 60 + local.minute, self.language)
        words = f"{face} {zone_name(local)}"
        if self.language is Language.ENGLISH:
            return words
        article = "el" if face == "mediodia" else "la" if face.startswith(("1:", "media")) else "las"
        return f"{article} {words}"

    def time_and_day(self, instant: datetime, *, relative: bool = True) -> str:
        """Say a time and its day, as "6:45 PM CDT this evening".

        Without `relative`, today too is named by its weekday.
        """
        local = instant.astimezone(self.zone)
        is_midnight = (local.hour, local.minute) == (0, 0)
        day = local - timedelta(minutes=1) if is_midnight else local  # midnight belongs to the evening before
        days_ahead = (day.date() - self.now.astimezone(self.zone).date()).days
        spanish = self.language is Language.SPANISH
        if relative and not days_ahead:
            return f"{self.time(instant)} {'de hoy' if spanish else _part_of_today(local, is_midnight)}"
        name = (SPANISH_WEEKDAYS if spanish else WEEKDAYS)[day.weekday()]
        if is_midnight and not spanish:
            name += " night"
        if abs(days_ahead) > _DAYS_NAMED_BY_WEEKDAY:
            name += f", {spoken_date(day.month, day.day, self.language)}"
        return f"{self.time(instant)} {'del ' if spanish else ''}{name}"

    def span(self, begin: datetime | None, end: datetime | None, *, with_day: bool = True) -> str:
        """From one time until another; only the end, if it has begun."""
        phrases = PHRASES[self.language]
        say = self.time_and_day if with_day else self.time
        until = phrases.until.format(say(end)) if end else phrases.until_further_notice
        return f"{phrases.since.format(say(begin))} {until}" if begin and begin > self.now else until


def _part_of_today(local: datetime, is_midnight: bool) -> str:
    if is_midnight:
        return "tonight"
    if (local.hour, local.minute) == (12, 0):
        return "today"
    if local.hour < 12:
        return "this morning"
    return "this afternoon" if local.hour < _EVENING else "this evening"
