"""The transmitters, with their labels and the zones that they serve."""

import re
from collections import defaultdict
from dataclasses import dataclass

from shapely import Point

from formatter.areas.labels import label_for
from formatter.areas.records import AreaKind, ForecastOffice, Station
from scripts.area_data.atlas import AreaIndex, Mapped
from scripts.area_data.geography import clock, miles, time_zone_at
from scripts.area_data.offices import office_id
from scripts.area_data.sources import Gazetteer, read_eas2text

_RANGE_MILES = 40
# Waters off a listed county count from farther away, but an Alaskan borough has hundreds of miles of shore.
_SHORE_RANGE_MILES = 100
_SHORE_GAP_DEGREES = 0.02
_SEARCH_DEGREES = 5  # more than the longest range, even at 70 degrees north
_TOWN_MILES = 60
_NATIONAL_CENTRES = frozenset({"NHC", "OPC"})
# La Follette is listed a degree too far south, well outside every county that it covers.
_LATITUDES = {"WNG732": 36.198}
# As the office's published BMH tables have them.
_LABELS = {"WZ2545": "JLN"}


@dataclass(frozen=True)
class _Listing:
    """A transmitter as the NWS county coverage list has it."""

    call_sign: str
    site: str
    state: str
    frequency: str
    point: Point
    counties: tuple[str, ...]

    @property
    def spanish(self) -> bool:
        return "Spanish" in self.site


class _Coverage:
    """Works out what the list leaves unsaid."""

    def __init__(self, atlas: list[Mapped], gazetteer: Gazetteer) -> None:
        current = [
            mapped for mapped in atlas if mapped.area.current and mapped.area.kind is not AreaKind.FIRE_ZONE
        ]
        self._index = AreaIndex(current)
        self._towns = gazetteer.towns

    def marine_zones(self, listing: _Listing) -> tuple[str, ...]:
        alongshore = (
            zone.area.code
            for county in listing.counties
            for zone in self._index.near(self._index.by_code[county].geometry, _SHORE_GAP_DEGREES)
        )
        reach = dict.fromkeys(alongshore, _SHORE_RANGE_MILES)
        return tuple(
            zone.area.code
            for zone in self._around(listing, AreaKind.MARINE)
            if _NATIONAL_CENTRES.isdisjoint(zone.area.offices)
            and miles(listing.point, zone.geometry) <= reach.get(zone.area.code, _RANGE_MILES)
        )

    def forecast_zones(self, listing: _Listing, office: ForecastOffice, *, at_home: bool) -> tuple[str, ...]:
        """The zones of the towns that it is named for, since the mast itself is often on a mountain."""
        towns = self._towns_named(office.name, office.state, listing.point)[:1] if at_home else []
        towns += self._towns_named(listing.site, listing.state, listing.point)
        covered = [
            zone
            for zone in self._around(listing, AreaKind.ZONE)
            if not set(zone.area.counties).isdisjoint(listing.counties)
        ]
        # An office's transmitters read its own forecasts where they can.
        zones = [zone for zone in covered if office.id in zone.area.offices] or covered
        nearest = (
            min(zones, key=lambda zone: miles(town, zone.geometry)) for town in towns or [listing.point]
        )
        return tuple(dict.fromkeys(zone.area.code for zone in nearest))

    def time_zones(self, listing: _Listing) -> tuple[str, ...]:
        of_counties = (self._index.by_code[county].area.time_zone for county in listing.counties)
        by_clock: dict[object, str] = {}
        for time_zone in (time_zone_at(listing.point), *of_counties):
            by_clock.setdefault(clock(time_zone), time_zone)
        return tuple(by_clock.values())

    def _around(self, listing: _Listing, kind: AreaKind) -> list[Mapped]:
        return [zone for zone in self._index.near(listing.point, _SEARCH_DEGREES) if zone.area.kind is kind]

    def _towns_named(self, name: str, state: str, near: Point) -> list[Point]:
        towns = (town for city in _cities(name) for town in self._towns.get((state, city), ()))
        return [town for town in towns if miles(near, town) <= _TOWN_MILES]


def build_stations(
    offices: tuple[ForecastOffice, ...], atlas: list[Mapped], gazetteer: Gazetteer
) -> tuple[Station, ...]:
    coverage = _Coverage(atlas, gazetteer)
    listings = _read_listings()
    return tuple(
        station for office in offices for station in _stations(office, listings[office.id], coverage)
    )


def _stations(office: ForecastOffice, listings: list[_Listing], coverage: _Coverage) -> list[Station]:
    """The office's own transmitter first, then the others by name."""
    home = _home(office, listings)
    taken = {office.id}
    stations = []
    for listing in sorted(
        listings, key=lambda listing: (listing is not home, listing.site, listing.call_sign)
    ):
        label = (
            office.id if listing is home else _LABELS.get(listing.call_sign) or label_for(listing.site, taken)
        )
        taken.add(label)
        stations.append(
            Station(
                call_sign=listing.call_sign,
                label=label,
                site=listing.site,
                state=listing.state,
                frequency=listing.frequency,
                office=office.id,
                counties=listing.counties,
                marine_zones=coverage.marine_zones(listing),
                forecast_zones=coverage.forecast_zones(listing, office, at_home=listing is home),
                time_zones=coverage.time_zones(listing),
                latitude=round(listing.point.y, 4),
                longitude=round(listing.point.x, 4),
                spanish=listing.spanish,
            )
        )
    return stations


def _home(office: ForecastOffice, listings: list[_Listing]) -> _Listing | None:
    """The transmitter named for the office's city, or else the farthest-reaching one near the office."""
    here = Point(office.longitude, office.latitude)
    general = [listing for listing in listings if not re.search("Marine|Spanish", listing.site)]
    general.sort(key=lambda listing: (-len(listing.counties), listing.call_sign))
    named = (
        listing
        for city in _cities(office.name)
        for listing in general
        if listing.site.lower().startswith(city)
    )
    in_range = (listing for listing in general if miles(here, listing.point) <= _RANGE_MILES)
    return next(named, None) or next(in_range, None)


def _cities(name: str) -> list[str]:
    """`Bend/Redmond` names two towns, and `El Paso Spanish` one."""
    name = re.sub(r"\b(Marine|Spanish)\b", "", name).replace("Saint ", "St. ")
    return [city.strip().lower() for city in name.split("/")]


def _read_listings() -> dict[str, list[_Listing]]:
    """Transmitters by office. The list has a row for each county of each, and blank rows for no coverage."""
    rows_by_call_sign = defaultdict(list)
    for rows in read_eas2text("CCL-us.json")["SAME"].values():
        for row in rows:
            if row["CALLSIGN"]:
                rows_by_call_sign[row["CALLSIGN"]].append(row)
    listings = defaultdict(list)
    for call_sign, rows in rows_by_call_sign.items():
        first = rows[0]
        point = Point(float(first["LON"]), _LATITUDES.get(call_sign, float(first["LAT"])))
        counties = tuple(sorted({f"{row['ST']}C{row['SAME'][2:]}" for row in rows}))
        site = re.sub(r" */ *", "/", " ".join(first["SITENAME"].split()))
        listings[office_id(first["WFO"])].append(
            _Listing(call_sign, site, first["SITESTATE"], first["FREQ"], point, counties)
        )
    return listings
