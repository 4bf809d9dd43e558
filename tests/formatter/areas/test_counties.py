import pytest

from formatter.areas import AreaKind, directory


@pytest.mark.parametrize(
    ("code", "name", "kind"),
    [
        ("MOC009", "Barry", AreaKind.COUNTY),
        ("MOC119", "McDonald", AreaKind.COUNTY),
        ("MOC186", "Ste. Genevieve", AreaKind.COUNTY),
        ("MOC189", "St. Louis", AreaKind.COUNTY),
        ("MOC510", "St. Louis", AreaKind.CITY),
        ("VAC095", "James City", AreaKind.COUNTY),
        ("FLC086", "Miami-Dade", AreaKind.COUNTY),
        ("CTC003", "Hartford", AreaKind.COUNTY),
        ("LAC071", "Orleans", AreaKind.PARISH),
        ("AKC110", "Juneau", AreaKind.BOROUGH),
        ("PRC097", "Mayagüez", AreaKind.MUNICIPALITY),
        ("AKC180", "Nome Census Area", AreaKind.OTHER),
        ("DCC001", "District of Columbia", AreaKind.OTHER),
        ("NVC510", "Carson City", AreaKind.OTHER),
        ("VIC010", "St. Croix", AreaKind.OTHER),
        ("MPC110", "Saipan", AreaKind.OTHER),
        ("ASC010", "Eastern District", AreaKind.OTHER),
    ],
)
def test_county_has_its_bare_name_and_kind(code, name, kind):
    county = directory().area(code)
    assert (county.name, county.kind, county.counties, county.state) == (name, kind, (code,), code[:2])


def test_partition_is_its_county():
    assert directory().area("MO1077").name == "Greene"
    assert directory().counties_of("MO1077") == ("MOC077",)
    assert directory().zones_of("MO1077") == ("MOZ090",)


@pytest.mark.parametrize("code", ["MOC998", "MOZ000", "XXZ001", "MO", ""])
def test_unknown_code_finds_nothing(code):
    assert directory().area(code) is None
    assert directory().counties_of(code) == ()
    assert directory().zones_of(code) == ()


def test_renamed_county_is_known_but_not_listed():
    shannon = directory().area("SDC113")
    assert (shannon.name, shannon.current) == ("Shannon", False)
    assert shannon not in directory().areas(AreaKind.COUNTY)


def test_shared_county_belongs_to_both_offices():
    assert set(directory().area("FLC087").offices) == {"KEY", "MFL"}
    assert set(directory().area("NYC011").offices) == {"BUF", "BGM"}


def test_springfield_warns_for_37_counties():
    assert len(directory().areas(AreaKind.COUNTY, office="SGF")) == 37


@pytest.mark.parametrize(
    ("code", "time_zone"),
    [
        ("MOC077", "America/Chicago"),
        ("KSC181", "America/Denver"),
        ("TXC141", "America/Denver"),
        ("AZC013", "America/Phoenix"),
        ("GUC010", "Pacific/Guam"),
        ("ASC010", "Pacific/Pago_Pago"),
        ("GMZ830", "America/New_York"),
    ],
)
def test_area_keeps_its_local_time(code, time_zone):
    assert directory().area(code).time_zone == time_zone
