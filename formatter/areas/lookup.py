"""Finding areas, offices and transmitters by their codes."""

import gzip
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property

import msgspec

from formatter.areas.records import DATA, Area, AreaKind, ForecastOffice, Records, Station
from formatter.grouping import grouped
from formatter.products.ugc import whole_county

DIRECTORY_FILE = DATA / "directory.json.gz"

_ZONE_KINDS = frozenset({AreaKind.ZONE, AreaKind.FIRE_ZONE})
# Anchorage issues products under two more identifiers, one for each half of its area.
_SECOND_IDENTIFIERS = {"AFC": ("PAER", "PALU")}


class _Layer:
    """One set of areas, shipped or corrected. Fire zones are kept apart because they reuse `Z` numbers."""

    def __init__(self, areas: Iterable[Area]) -> None:
        self.public: dict[str, Area] = {}
        self.fire: dict[str, Area] = {}
        fire_zone = AreaKind.FIRE_ZONE
        for area in areas:
            (self.fire if area.kind is fire_zone else self.public)[area.code] = area

    @cached_property
    def zones_by_county(self) -> dict[str, list[Area]]:
        zones = defaultdict(list)
        for area in (*self.public.values(), *self.fire.values()):
            if area.kind in _ZONE_KINDS:
                for county in area.counties:
                    zones[county].append(area)
        return dict(zones)


class Directory:
    def __init__(
        self,
        layers: tuple[_Layer, ...],
        offices: dict[str, ForecastOffice],
        stations: tuple[Station, ...],
    ) -> None:
        self._layers = layers  # the latest corrections first
        self._offices = offices  # by every code that products use for them
        self._stations = stations

    @classmethod
    def of(cls, records: Records) -> "Directory":
        offices = {code: office for office in records.offices for code in _codes(office)}
        return cls((_Layer(records.areas),), offices, records.stations)

    def corrected(self, areas: Iterable[Area]) -> "Directory":
        """A view of this directory in which `areas` replace, or add to, those it has."""
        return Directory((_Layer(areas), *self._layers), self._offices, self._stations)

    def area(self, code: str, *, fire: bool = False) -> Area | None:
        """The area of a UGC. `fire` says which zone is meant where a public and a fire zone share a code."""
        if not code[2:]:
            return None
        code = whole_county(code)
        return self._find(code, fire) or self._find(code, not fire)

    def counties_of(self, code: str, *, fire: bool = False) -> tuple[str, ...]:
        area = self.area(code, fire=fire)
        return area.counties if area else ()

    def zones_of(self, county: str, *, fire: bool = False) -> tuple[str, ...]:
        """The public zones that lie in a county, discontinued ones too.

        With `fire`, the codes by which a fire weather product can name part of the county: its fire
        zones, and those of its public zones whose numbers no fire zone uses.
        """
        county = whole_county(county) if county[2:] else county
        zones = (zone for layer in self._layers for zone in layer.zones_by_county.get(county, ()))
        meant = (zone for zone in zones if self.area(zone.code, fire=fire) is zone)
        return tuple(sorted({zone.code for zone in meant if fire or zone.kind is AreaKind.ZONE}))

    def areas(self, kind: AreaKind | None = None, office: str | None = None) -> list[Area]:
        """Current areas in order of code, of one kind or one office if asked."""
        if office and (known := self.office(office)):
            office = known.id
        public: dict[str, Area] = {}
        fire: dict[str, Area] = {}
        for layer in reversed(self._layers):
            public |= layer.public
            fire |= layer.fire
        wanted = (
            area
            for area in (*public.values(), *fire.values())
            if area.current and kind in (None, area.kind) and (office is None or office in area.offices)
        )
        return sorted(wanted, key=lambda area: area.code)

    def office(self, id: str) -> ForecastOffice | None:
        """The office with this three-letter id or ICAO code, in any case."""
        return self._offices.get(id.strip().upper())

    def offices(self) -> list[ForecastOffice]:
        return [office for code, office in self._offices.items() if code == office.id]

    def stations(self, office_id: str) -> list[Station]:
        office = self.office(office_id)
        return list(self._stations_by_office.get(office.id, ())) if office else []

    @cached_property
    def _stations_by_office(self) -> dict[str, list[Station]]:
        return dict(grouped(self._stations, lambda station: station.office))

    def _find(self, code: str, fire: bool) -> Area | None:
        for layer in self._layers:
            if area := (layer.fire if fire else layer.public).get(code):
                return area
        return None


def _codes(office: ForecastOffice) -> list[str]:
    """The codes that name an office, including its ICAO code less the first letter (JSJ for San Juan)."""
    icaos = (office.icao, *_SECOND_IDENTIFIERS.get(office.id, ()))
    return [office.id, *icaos, *(icao[1:] for icao in icaos)]


@cache
def directory() -> Directory:
    """The shipped directory, read on first use."""
    return Directory.of(msgspec.json.decode(gzip.decompress(DIRECTORY_FILE.read_bytes()), type=Records))
