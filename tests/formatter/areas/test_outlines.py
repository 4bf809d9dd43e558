from itertools import pairwise

import pytest

from formatter.areas import AreaKind, directory, outline
from formatter.areas.records import DATA


def contains(rings, longitude, latitude):
    crossings = sum(
        (y0 > latitude) != (y1 > latitude) and longitude < x0 + (latitude - y0) * (x1 - x0) / (y1 - y0)
        for ring in rings
        for (x0, y0), (x1, y1) in pairwise(ring)
    )
    return crossings % 2 == 1


@pytest.mark.parametrize("code", ["MOC077", "MO1077", "MOZ090"])
def test_springfield_is_in_greene_county_and_joplin_is_not(code):
    assert contains(outline(code), -93.293, 37.209)
    assert not contains(outline(code), -94.513, 37.084)


def test_independent_city_is_a_hole_in_its_county():
    charlottesville = (-78.485, 38.037)
    assert contains(outline("VAC540"), *charlottesville)
    assert not contains(outline("VAC003"), *charlottesville)


def test_neighbours_meet_without_gap_or_overlap():
    counties = [outline(county.code) for county in directory().areas(AreaKind.COUNTY, office="SGF")]
    across_the_ozarks = [(-94.4 + step * 0.0071, 36.7 + step * 0.0031) for step in range(1, 350)]
    assert {sum(contains(rings, *point) for rings in counties) for point in across_the_ozarks} == {1}


def test_aleutians_do_not_wrap_round_the_world():
    assert max(longitude for ring in outline("AKC016") for longitude, _ in ring) < -160


def test_every_area_outside_micronesia_has_closed_rings():
    for area in directory().areas():
        rings = outline(area.code, fire=area.kind is AreaKind.FIRE_ZONE)
        assert rings or area.state == "FM"
        assert all(ring[0] == ring[-1] for ring in rings)


def test_unknown_area_has_no_outline():
    assert outline("MOC998") == []
    assert outline("XXZ001") == []


def test_shipped_data_stays_under_3_mb():
    assert sum(path.stat().st_size for path in DATA.iterdir()) < 3_000_000
