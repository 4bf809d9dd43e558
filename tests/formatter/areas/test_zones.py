from zoneinfo import available_timezones

import pytest

from formatter.areas import AreaKind, directory


@pytest.mark.parametrize(
    ("zone", "counties"),
    [
        ("MOZ090", {"MOC077"}),
        ("COZ039", {"COC013", "COC014", "COC059"}),  # Boulder, Broomfield, Jefferson
        ("VAZ054", {"VAC013", "VAC510", "VAC610"}),  # Falls Church is two square miles
        ("VIZ001", {"VIC020", "VIC030"}),
        ("ASZ001", {"ASC010", "ASC050"}),
        ("ORZ101", {"ORC007"}),  # its outline strays across the Columbia into Washington
        ("ANZ230", set()),
    ],
)
def test_zone_lies_in_its_counties(zone, counties):
    assert set(directory().counties_of(zone)) == counties


def test_officially_listed_county_counts_however_small_the_overlap():
    assert "NMC023" in directory().counties_of("NMZ401")


@pytest.mark.parametrize("state", ["IA", "KS", "MO", "OH", "IN", "KY"])
def test_slivers_add_no_neighbours_where_zones_follow_county_lines(state):
    zones = [zone for zone in directory().areas(AreaKind.ZONE) if zone.state == state]
    assert {len(zone.counties) for zone in zones} == {1}


@pytest.mark.parametrize(("kind", "fire"), [(AreaKind.ZONE, False), (AreaKind.FIRE_ZONE, True)])
def test_every_county_has_a_zone_and_every_zone_a_county(kind, fire):
    zones = directory().areas(kind)
    counties = {area.code for area in directory().areas() if area.code[2] == "C"}
    assert all(zone.counties for zone in zones)
    assert {county for zone in zones for county in zone.counties} == counties
    assert all(
        zone.code in directory().zones_of(county, fire=fire) for zone in zones for county in zone.counties
    )


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("MOZ090", "Greene"),
        ("DEZ003", "Inland Sussex"),
        ("ALZ010", "DeKalb"),
        ("MTZ320", "Big Belt, Bridger and Castle Mountains"),
        ("GMZ830", "Tampa Bay waters"),
    ],
)
def test_zone_has_its_name(code, name):
    assert directory().area(code).name == name


def test_discontinued_zone_still_reaches_its_county():
    assert not directory().area("LAZ062").current
    assert "LAZ062" in directory().zones_of("LAC071")


def test_fire_weather_product_means_the_fire_zone_of_a_shared_number():
    assert directory().area("MOZ090").kind is AreaKind.ZONE
    assert directory().area("MOZ090", fire=True).kind is AreaKind.FIRE_ZONE


def test_county_lists_its_fire_zones_only_when_asked():
    assert "COZ215" in directory().zones_of("COC013", fire=True)
    assert "COZ215" not in directory().zones_of("COC013")


def test_code_that_only_a_fire_zone_has_is_found_either_way():
    assert directory().area("COZ214").kind is AreaKind.FIRE_ZONE


def test_every_time_zone_is_a_civil_one():
    time_zones = {area.time_zone for area in directory().areas()}
    assert time_zones <= available_timezones()
    assert all(zone.startswith(("America/", "Pacific/")) for zone in time_zones)
