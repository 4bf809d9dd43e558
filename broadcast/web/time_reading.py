"""Decides which moment a typed time means, or says why that cannot be known."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from enum import Enum, auto
from zoneinfo import ZoneInfo

from broadcast.web.templatetags.times import twelve_hour
from broadcast.web.time_parsing import LOCAL, Clock, Day, TimeError, parse_day_and_clock, parse_iso
from formatter.times import whole_minute

_DAY = timedelta(days=1)
_EVENING, _MORNING = time(17), time(6)  # the ends of a night
_UTC_NAMES = ("Z", "UTC", "GMT")
_ZONES = {
    "America/Puerto_Rico": ("AST",),
    "America/New_York": ("ET", "EST", "EDT"),
    "America/Chicago": ("CT", "CST", "CDT"),
    "America/Denver": ("MT", "MST", "MDT"),
    "America/Los_Angeles": ("PT", "PST", "PDT"),
    "America/Anchorage": ("AKT", "AKST", "AKDT"),
    "Pacific/Honolulu": ("HST",),
    "Pacific/Pago_Pago": ("SST",),
    "Pacific/Guam": ("CHST",),
}


class Seek(Enum):
    """Which of the moments that fit is meant, as when no day is typed."""

    NEXT = auto()
    LAST = auto()
    NEAREST = auto()


@dataclass(frozen=True)
class WholeDay:
    """A day that was typed with no time. One with its year is a UTC day, and any other is local."""

    first_minute: datetime
    last_minute: datetime
    has_year: bool


@dataclass(frozen=True)
class TimeReader:
    """Reads times for one office at one moment.

    A time with AM or PM is local. One on the 24-hour clock is UTC, as on every page, unless it names a zone.
    """

    local: ZoneInfo
    now: datetime
    seek: Seek
    after: datetime | None = None  # the start of the period that this time ends

    def read(self, text: str) -> datetime | WholeDay:
        """What the text means, in UTC. Raises `TimeError`."""
        if exact := parse_iso(text):
            return exact.astimezone(UTC) if exact.tzinfo else exact.replace(tzinfo=UTC)
        day, clock = parse_day_and_clock(text)
        if clock:
            _refuse_ambiguous(day, clock)
            return self._moment(day, clock)
        if day.night:
            raise TimeError("Add a time, such as 9 PM.")
        midnight = Clock(time(), None if day.year else LOCAL)
        first = self._moment(day, midnight)
        last = first.astimezone(self._zone(midnight.zone)).replace(hour=23, minute=59)
        return WholeDay(first, last.astimezone(UTC), has_year=bool(day.year))

    def _moment(self, day: Day, clock: Clock) -> datetime:
        zone = self._zone(clock.zone)
        # Both folds, so that an hour which comes twice is still found while its second pass is ahead.
        fits = {
            wall.astimezone(UTC): wall
            for each in self._dates(day, zone)
            for wall in _on_the_clock(each, clock, zone)
        }
        if day.from_today is not None:
            fits = {moment: fits[moment] for moment in self._on_named_day(day, list(fits))}
        if not fits:
            raise TimeError("There is no such day.")
        moment = self._choose(sorted(fits), day)
        wall = fits[moment]
        if day.weekday not in (None, wall.weekday()):
            raise TimeError(f"{wall:%b} {wall.day} {wall.year} is a {wall:%A}.")
        _refuse_clock_change(wall, clock)
        return moment

    def _zone(self, name: str | None) -> tzinfo:
        if name is None or name in _UTC_NAMES:
            return UTC
        if name[0] in "+-" and abs(int(name)) <= 14:
            return timezone(timedelta(hours=int(name)))
        seasons = (datetime(self.now.year, month, 1, tzinfo=self.local) for month in (1, 7))
        own = {_zone_name(each) for each in seasons}
        if name == LOCAL or name in own or name in {each[:-2] + "T" for each in own}:
            return self.local
        if key := next((key for key, names in _ZONES.items() if name in names), None):
            return ZoneInfo(key)
        raise TimeError(f"{name} is not a time zone that is known here.")

    def _dates(self, day: Day, zone: tzinfo) -> list[date]:
        """The dates in a zone that a day might mean."""
        today = self.now.astimezone(zone).date()
        if day.from_today is not None:
            return [today + (day.from_today + more) * _DAY for more in (range(-1, 3) if day.night else (0,))]
        origins = {today, (self.after or self.now).astimezone(zone).date()}
        if day.month_and_day:
            years = {day.year} if day.year else {each.year + more for each in origins for more in (-1, 0, 1)}
            return [found for year in years if (found := _date(year, *day.month_and_day))]
        near = {each + more * _DAY for each in origins for more in range(-7, 8)}
        return [each for each in near if day.weekday in (None, each.weekday())]

    def _on_named_day(self, day: Day, moments: list[datetime]) -> list[datetime]:
        """The moments that fall on a day such as tomorrow, which is always the office's."""
        now = self.now.astimezone(self.local)
        named = now.date() + (day.from_today or 0) * _DAY
        if not day.night:
            if any(each.astimezone(self.local).date() != named for each in moments):
                raise TimeError("The day is not the same in that zone as here, so give the date.")
            return moments
        dusk = datetime.combine(named, _EVENING, self.local)
        dawn = datetime.combine(named + _DAY, _MORNING, self.local)
        if not (moments := [each for each in moments if dusk <= each <= dawn]):
            raise TimeError("That is not at night here. Give the day instead.")
        if named >= now.date() and now.time() < _MORNING and moments[0].astimezone(self.local).date() > named:
            raise TimeError("At this hour that could be either of two nights, so give the date.")
        return moments

    def _choose(self, moments: list[datetime], day: Day) -> datetime:
        now = whole_minute(self.now)
        if self.seek is Seek.LAST:
            # A date is this year's from its first hour, even with a time that is still to come.
            limit = now + _DAY if day.month_and_day else now
            last = max((each for each in moments if whole_minute(each) <= limit), default=moments[0])
            if not self.after or last >= self.after:
                return last
            return next((each for each in moments if each >= self.after), last)
        # A date that has just gone by is a mistake, not next year's.
        if self.seek is Seek.NEAREST or day.month_and_day:
            return min(moments, key=lambda each: abs(each - (self.after or now)))
        ahead = (each for each in moments if (each > self.after if self.after else each >= now))
        return next(ahead, moments[-1])


def _refuse_ambiguous(day: Day, clock: Clock) -> None:
    """Refuse what one person would mean one way, and another the other."""
    in_words = not day.month_and_day and day != Day()
    if clock.zone is None and (in_words or (clock.could_be_pm and not day.year)):
        raise TimeError("Use AM or PM for local time, or add Z for UTC.")
    if clock.could_be_pm and clock.zone not in (None, *_UTC_NAMES):
        raise TimeError("Add AM or PM.")
    if clock.is_midnight and day != Day() and not day.night:
        raise TimeError("Midnight could be either end of that day. Write 12:00 AM or 11:59 PM.")


def _refuse_clock_change(wall: datetime, clock: Clock) -> None:
    """Refuse a time that daylight saving skips, repeats, or gives another name."""
    when = f"{twelve_hour(wall.time())} on {wall:%b} {wall.day}"
    first, second = wall.replace(fold=0), wall.replace(fold=1)
    if first.astimezone(UTC) > second.astimezone(UTC):
        raise TimeError(f"There is no {when}, as the clocks go forward.")
    if _names_season(clock):
        if clock.zone != _zone_name(wall):
            raise TimeError(f"The clocks are on {wall:%Z} then, not {clock.zone}.")
    elif first.utcoffset() != second.utcoffset():
        raise TimeError(f"{when} comes twice, as the clocks go back. Add {first:%Z} or {second:%Z}.")


def _on_the_clock(day: date, clock: Clock, zone: tzinfo) -> list[datetime]:
    """A time of day on a date: twice if the clocks change then, unless its zone's name tells which."""
    folds = [datetime.combine(day, clock.time.replace(fold=fold), zone) for fold in (0, 1)]
    return [each for each in folds if _zone_name(each) == clock.zone] or folds


def _names_season(clock: Clock) -> bool:
    """Whether its zone is a name such as CST or CDT, and not one such as CT."""
    return (clock.zone or "").endswith(("ST", "DT"))


def _zone_name(moment: datetime) -> str:
    return f"{moment:%Z}".upper()


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
