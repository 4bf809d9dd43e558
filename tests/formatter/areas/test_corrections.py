from dataclasses import replace

from formatter.areas import AreaKind, directory

GREENE, CHRISTIAN = "MOC077", "MOC043"


def zone(code, *counties):
    return replace(directory().area("MOZ090"), code=code, name="Corrected", counties=counties)


def test_new_zone_is_added_to_its_county():
    corrected = directory().corrected([zone("MOZ590", GREENE)])
    assert corrected.counties_of("MOZ590") == (GREENE,)
    assert corrected.zones_of(GREENE) == ("MOZ090", "MOZ590")


def test_redrawn_zone_leaves_its_old_county():
    corrected = directory().corrected([zone("MOZ090", CHRISTIAN)])
    assert corrected.zones_of(GREENE) == ()
    assert "MOZ090" in corrected.zones_of(CHRISTIAN)
    assert [area.name for area in corrected.areas(AreaKind.ZONE) if area.code == "MOZ090"] == ["Corrected"]


def test_correction_leaves_the_shipped_directory_and_the_fire_zone_alone():
    corrected = directory().corrected([zone("MOZ090", CHRISTIAN)])
    assert corrected.counties_of("MOZ090", fire=True) == (GREENE,)
    assert "MOZ090" not in corrected.zones_of(CHRISTIAN, fire=True)
    assert directory().counties_of("MOZ090") == (GREENE,)
    assert corrected.stations("SGF") == directory().stations("SGF")


def test_latest_correction_wins():
    corrected = directory().corrected([zone("MOZ590", GREENE)]).corrected([zone("MOZ590", CHRISTIAN)])
    assert corrected.counties_of("MOZ590") == (CHRISTIAN,)
    assert corrected.zones_of(GREENE) == ("MOZ090",)
