"""Every county and zone with its name, time zone, counties and outline."""

from dataclasses import dataclass, replace

from shapely import Geometry, STRtree

from formatter.areas.records import Area, AreaKind
from formatter.areas.states import is_marine
from scripts.area_data.geography import main_time_zone, really_overlap, same_ground
from scripts.area_data.names import county_name, is_named, listed_zone, marine_name
from scripts.area_data.sources import Gazetteer, Shape, read_shapes

# Outlines are rounded to 0.01 degrees, so neighbours overlap in slivers about that wide.
_SLIVER_DEGREES = 0.012
# Few zones cross a state line, and one drawn through a wide river leaves wider slivers.
_STATE_LINE_SLIVER_DEGREES = 0.035


@dataclass(frozen=True)
class Mapped:
    area: Area
    geometry: Geometry


class AreaIndex:
    """Areas found by where they lie."""

    def __init__(self, areas: list[Mapped]) -> None:
        self.by_code = {mapped.area.code: mapped for mapped in areas}
        self._areas = areas
        self._tree = STRtree([mapped.geometry for mapped in areas])

    def near(self, geometry: Geometry, degrees: float = 0) -> list[Mapped]:
        return [self._areas[i] for i in sorted(self._tree.query(geometry, "dwithin", degrees))]

    def nearest(self, geometry: Geometry) -> Mapped:
        return self._areas[min(self._tree.query_nearest(geometry))]


def build_atlas(gazetteer: Gazetteer) -> list[Mapped]:
    counties = _with_time_zones([_county(shape, gazetteer) for shape in read_shapes("county")])
    land = AreaIndex([county for county in counties if county.area.current])
    zones = {shape.code: _public_zone(shape, gazetteer, land) for shape in read_shapes("zone")}
    fire_zones = [_fire_zone(shape, zones, land) for shape in read_shapes("firewx")]
    return _with_time_zones([*counties, *zones.values(), *fire_zones])


def _county(shape: Shape, gazetteer: Gazetteer) -> Mapped:
    name, kind = county_name(shape.code, gazetteer)
    return _mapped(shape, name, kind, main_time_zone(shape.geometry), (shape.code,))


def _marine_zone(shape: Shape, land: AreaIndex) -> Mapped:
    # Marine forecasts are in the time of the shore, not nautical time.
    time_zone = land.nearest(shape.geometry.representative_point()).area.time_zone
    return _mapped(shape, marine_name(shape.code), AreaKind.MARINE, time_zone, ())


def _public_zone(shape: Shape, gazetteer: Gazetteer, land: AreaIndex) -> Mapped:
    if is_marine(shape.code):
        return _marine_zone(shape, land)
    name, listed_county = listed_zone(shape, gazetteer)
    # The name list gives one official county of each zone, which counts however little of it there is.
    listed = {
        county.area.code
        for county in land.near(shape.geometry, _SLIVER_DEGREES)
        if county.area.state == shape.code[:2] and is_named(county.area, listed_county)
    }
    return _land_zone(shape, AreaKind.ZONE, name, _counties_under(shape, land) | listed, land)


def _fire_zone(shape: Shape, zones: dict[str, Mapped], land: AreaIndex) -> Mapped:
    """No source describes fire zones, but most are the public zone of the same number."""
    counties = _counties_under(shape, land)
    public_zone = zones.get(shape.code)
    if public_zone and same_ground(public_zone.geometry, shape.geometry):
        return _land_zone(
            shape, AreaKind.FIRE_ZONE, public_zone.area.name, counties | {*public_zone.area.counties}, land
        )
    return _land_zone(shape, AreaKind.FIRE_ZONE, "", counties, land)


def _land_zone(shape: Shape, kind: AreaKind, name: str, counties: set[str], land: AreaIndex) -> Mapped:
    first = land.by_code[min(counties)]
    if not name and len(counties) == 1 and same_ground(shape.geometry, first.geometry):
        name = first.area.name
    return _mapped(shape, name, kind, main_time_zone(shape.geometry), tuple(sorted(counties)))


def _counties_under(zone: Shape, land: AreaIndex) -> set[str]:
    counties = {county.area.code for county in land.near(zone.geometry) if _lies_in(zone, county)}
    return counties or {land.nearest(zone.geometry.representative_point()).area.code}


def _lies_in(zone: Shape, county: Mapped) -> bool:
    sliver = _SLIVER_DEGREES if county.area.state == zone.code[:2] else _STATE_LINE_SLIVER_DEGREES
    return really_overlap(zone.geometry, county.geometry, sliver)


def _mapped(
    shape: Shape, name: str, kind: AreaKind, time_zone: str | None, counties: tuple[str, ...]
) -> Mapped:
    area = Area(shape.code, name, kind, shape.offices, time_zone or "", counties, shape.current)
    return Mapped(area, shape.geometry)


def _with_time_zones(areas: list[Mapped]) -> list[Mapped]:
    """Give an atoll too small to have a time zone of its own that of another area of its state."""
    of_state = {
        mapped.area.state: mapped.area.time_zone for mapped in reversed(areas) if mapped.area.time_zone
    }
    return [
        replace(
            mapped, area=replace(mapped.area, time_zone=mapped.area.time_zone or of_state[mapped.area.state])
        )
        for mapped in areas
    ]
