"""What the directory holds about an area, a forecast office and a transmitter."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

DATA = Path(__file__).with_name("data")


class AreaKind(StrEnum):
    COUNTY = "county"
    PARISH = "parish"
    CITY = "city"  # an independent city
    BOROUGH = "borough"
    MUNICIPALITY = "municipality"  # in Puerto Rico
    OTHER = "other"  # a county equivalent that is spoken with no suffix
    ZONE = "zone"
    FIRE_ZONE = "fire_zone"
    MARINE = "marine"


@dataclass(frozen=True, slots=True)
class Area:
    code: str
    name: str  # without "County" or the like; empty if unknown
    kind: AreaKind
    offices: tuple[str, ...]
    time_zone: str
    counties: tuple[str, ...]  # a county's own code, the counties a zone lies in, none at sea
    current: bool

    @property
    def state(self) -> str:
        return self.code[:2]


@dataclass(frozen=True, slots=True)
class ForecastOffice:
    id: str
    icao: str
    node: str  # the CCC of its AFOS identifiers
    name: str
    state: str
    time_zone: str
    latitude: float
    longitude: float


@dataclass(frozen=True, slots=True)
class Station:
    """A NOAA Weather Radio transmitter."""

    call_sign: str
    label: str  # the XXX of its messages, unique within the office
    site: str
    state: str
    frequency: str  # MHz
    office: str
    counties: tuple[str, ...]
    marine_zones: tuple[str, ...]  # inferred from distance
    forecast_zones: tuple[str, ...]
    time_zones: tuple[str, ...]  # the site's first, then others whose clocks differ from it
    latitude: float
    longitude: float
    spanish: bool


@dataclass(frozen=True, slots=True)
class Records:
    """The contents of the directory file."""

    areas: tuple[Area, ...]
    offices: tuple[ForecastOffice, ...]
    stations: tuple[Station, ...]
