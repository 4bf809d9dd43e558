"""Valid Time Event Codes: P-VTEC, its short form of 2001, and the H-VTEC of floods."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from functools import cached_property, lru_cache

from formatter.products.dates import purge_time


class Action(StrEnum):
    NEW = "NEW"
    CON = "CON"  # continued
    COR = "COR"  # corrected
    EXA = "EXA"  # extended in area
    EXT = "EXT"  # extended in time
    EXB = "EXB"  # extended in both
    CAN = "CAN"
    UPG = "UPG"
    EXP = "EXP"
    ROU = "ROU"  # routine

    @cached_property
    def starts(self) -> bool:
        """Whether the segment's areas hear of the event for the first time."""
        return self in (Action.NEW, Action.EXA, Action.EXB)

    @cached_property
    def ends(self) -> bool:
        return self in (Action.CAN, Action.UPG, Action.EXP)


MAX_VTEC_LINES = 50  # in one segment

_TIME = r"(\d{6}T\d{4})Z"
_PRIMARY = re.compile(
    rf"/?(?:([OTEX])\.)?({'|'.join(Action)})\.([A-Z]{{4}})\.([A-Z]{{2}})\.([A-Z])\.(\d{{4}})\."
    rf"(?:{_TIME}-{_TIME}|(\d{{6}})-(\d{{6}}))/?",
    re.ASCII,
)
_HYDROLOGIC = re.compile(rf"/?(\w{{5}})\.(\w)\.(\w\w)\.{_TIME}\.{_TIME}\.{_TIME}\.(\w\w)/?", re.ASCII)
# Anything meant as a VTEC line, sound or not.
VTEC_LINE = re.compile(r" */(?:[A-Z]\.[A-Z]{3}\.|[A-Z]{3}\.[A-Z]{4}\.|\w{5}\.\w\.\w\w\.).*|.*\d{6}T\d{4}Z/")
EVENT_LINE = re.compile(r"^ */(?:[OTEX]\.)?[A-Z]{3}\.[A-Z]{4}\.[A-Z]{2}\.[A-Z]\.", re.MULTILINE)
_ANY_TIME = re.compile(rf"-{_TIME}/|\.{_TIME}-")
_TIMES = re.compile(_TIME, re.ASCII)
_NO_TIME = ("000000", "700101")  # some formatters have written "no time" as the start of 1970
_NO_FORECAST_POINT = "00000"
_FIRST_YEAR = 70  # two-digit years from here on are 19xx


@dataclass(frozen=True)
class HydrologicVtec:
    point: str  # the forecast point's id, or 00000
    severity: str
    cause: str
    begin: datetime | None
    crest: datetime | None
    end: datetime | None
    record: str


@dataclass(frozen=True)
class Vtec:
    product_class: str  # O, T (test), E (experimental product) or X (experimental VTEC)
    action: Action
    office: str
    phenomenon: str
    significance: str
    etn: int
    begin: datetime | None  # None: already begun
    end: datetime | None  # None: until further notice
    hydrologic: HydrologicVtec | None = None

    @cached_property
    def hazard(self) -> str:
        return f"{self.phenomenon}.{self.significance}"

    @cached_property
    def event(self) -> str:
        return f"{self.office}.{self.hazard}.{self.etn:04}"

    @property
    def is_test(self) -> bool:
        return self.product_class == "T"

    @property
    def forecast_point(self) -> str:
        point = self.hydrologic.point if self.hydrologic else ""
        return "" if point == _NO_FORECAST_POINT else point


def read_vtec(lines: list[str], issued: datetime) -> tuple[tuple[Vtec, ...], list[str]]:
    """A segment's events, and a warning for each line that could not be read."""
    events: list[Vtec] = []
    warnings = []
    if len(lines) > MAX_VTEC_LINES:
        warnings.append(f"only the first {MAX_VTEC_LINES} of {len(lines):,} VTEC lines are read")
    for line in lines[:MAX_VTEC_LINES]:
        code = line.replace(" ", "")
        if primary := _PRIMARY.fullmatch(code):
            events.append(_read_primary(primary, issued))
        elif (flood := _HYDROLOGIC.fullmatch(code)) and events:
            # One H-VTEC line serves every P-VTEC line above it, as when a watch becomes a warning.
            hydrologic = _read_hydrologic(flood)
            events = [
                event if event.hydrologic else replace(event, hydrologic=hydrologic) for event in events
            ]
        else:
            warnings.append(f"the VTEC line {line[:60]!r} cannot be read")
        if any(not time.startswith(_NO_TIME) and not _time(time) for time in _TIMES.findall(code)):
            warnings.append(f"the VTEC line {line[:60]!r} has an impossible time")
    return tuple(dict.fromkeys(events)), warnings


def first_event_time(text: str) -> datetime | None:
    """The first real time in any P-VTEC line, which dates a product whose date line does not."""
    for found in _ANY_TIME.finditer(text):
        time = _time(found[1] or found[2])
        if time and time.year >= 2000:
            return time
    return None


def _read_primary(found: re.Match[str], issued: datetime) -> Vtec:
    product_class, action, office, phenomenon, significance, etn, *times = found.groups()
    if times[0]:
        begin, end = _time(times[0]), _time(times[1])
    else:
        begin, end = purge_time(times[2], issued), purge_time(times[3], issued)
    return Vtec(product_class or "O", Action(action), office, phenomenon, significance, int(etn), begin, end)


def _read_hydrologic(found: re.Match[str]) -> HydrologicVtec:
    point, severity, cause, begin, crest, end, record = found.groups()
    return HydrologicVtec(point, severity, cause, _time(begin), _time(crest), _time(end), record)


@lru_cache(maxsize=256)
def _time(code: str) -> datetime | None:
    if code.startswith(_NO_TIME):
        return None
    year, month, day = int(code[:2]), int(code[2:4]), int(code[4:6])
    try:
        midnight = datetime(year + (1900 if year >= _FIRST_YEAR else 2000), month, day, tzinfo=UTC)
    except ValueError:
        return None
    return midnight + timedelta(hours=int(code[7:9]), minutes=int(code[9:]))
