"""The demonstration's products, and when each is issued."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

OFFICE = "SGF"

_PRODUCTS = Path(__file__).with_name("products")
_ZONE = ZoneInfo("America/Chicago")
_SECONDS_FROM_START = {
    "outlook": 0,
    "forecast": 0,
    "watch": 0,
    "severe_thunderstorm": 10,
    "tornado": 25,
    "tornado_update": 150,
    "flash_flood": 210,
    "tornado_partly_cancelled": 330,
    "severe_thunderstorm_cancelled": 420,
    "watch_partly_cancelled": 480,
}
_QUIET_DAY = ("roundup", "climate", "outlook", "week_ahead")
_DAYS = {"yesterday": -1, "tomorrow": 1, "third": 2, "fourth": 3, "fifth": 4, "sixth": 5, "seventh": 6}
_LONGEST_MINUTES = 12 * 60


@dataclass(frozen=True)
class Step:
    name: str
    time: datetime
    text: str


@dataclass(frozen=True)
class _WrittenTime:
    """A time, with a property for each format in which products write one."""

    utc: datetime

    @property
    def stamp(self) -> str:
        return f"{self.utc:%d%H%M}"

    @property
    def vtec(self) -> str:
        return f"{self.utc:%y%m%dT%H%MZ}"

    @property
    def clock(self) -> str:
        return f"{self.utc.astimezone(_ZONE):%I%M %p %Z}".lstrip("0")

    @property
    def date(self) -> str:
        return f"{self.utc.astimezone(_ZONE):%B %d %Y}".upper()

    @property
    def weekday(self) -> str:
        return f"{self.utc.astimezone(_ZONE):%A}".upper()

    @property
    def date_line(self) -> str:
        local = self.utc.astimezone(_ZONE)
        return f"{self.clock} {local:%a %b} {local.day} {local.year}"


def quiet_day(start: datetime, etn: int = 1) -> list[Step]:
    """What a station says before the storm: the roundup, the climate, the outlook and the forecast."""
    return _steps(dict.fromkeys(_QUIET_DAY, 0), start, etn)


def storm(start: datetime, etn: int = 1) -> list[Step]:
    return _steps(_SECONDS_FROM_START, start, etn)


def _steps(seconds_from_start: dict[str, int], start: datetime, etn: int) -> list[Step]:
    """Fill in the texts, where `after[45]` is 45 minutes from the start and `now` the product's own time."""
    after = [_WrittenTime(start + timedelta(minutes=minutes)) for minutes in range(_LONGEST_MINUTES + 1)]
    days = {name: _WrittenTime(start + timedelta(days=offset)) for name, offset in _DAYS.items()}
    steps = []
    for name, seconds in seconds_from_start.items():
        time = start + timedelta(seconds=seconds)
        template = (_PRODUCTS / f"{name}.txt").read_text()
        steps.append(Step(name, time, template.format(now=_WrittenTime(time), after=after, etn=etn, **days)))
    return steps
