import pytest

from formatter.areas import directory


@pytest.mark.parametrize(
    ("id", "icao", "node", "name", "time_zone"),
    [
        ("SGF", "KSGF", "STL", "Springfield", "America/Chicago"),
        ("TOP", "KTOP", "TOP", "Topeka", "America/Chicago"),
        ("BOU", "KBOU", "DEN", "Boulder", "America/Denver"),
        ("SJU", "TJSJ", "SJU", "San Juan", "America/Puerto_Rico"),
        ("AFC", "PAFC", "ANC", "Anchorage", "America/Anchorage"),
        ("HFO", "PHFO", "HFO", "Honolulu", "Pacific/Honolulu"),
        ("GUM", "PGUM", "GUM", "Guam", "Pacific/Guam"),
        ("PPG", "NSTU", "HFO", "Pago Pago", "Pacific/Pago_Pago"),
    ],
)
def test_office_has_its_identifiers(id, icao, node, name, time_zone):
    office = directory().office(id)
    assert (office.icao, office.node, office.name, office.time_zone) == (icao, node, name, time_zone)


@pytest.mark.parametrize(
    ("code", "id"),
    [("sgf", "SGF"), ("Ksgf", "SGF"), ("TJSJ", "SJU"), ("JSJ", "SJU"), ("PALU", "AFC"), ("AER", "AFC")],
)
def test_office_is_found_by_any_code_that_products_use(code, id):
    assert directory().office(code).id == id
    assert directory().stations(code) == directory().stations(id)
    assert directory().areas(office=code) == directory().areas(office=id)


def test_national_centre_is_no_forecast_office():
    assert directory().office("KWNS") is None
    assert directory().stations("KWNS") == []


def test_all_122_forecast_offices_and_pago_pago_have_areas_and_transmitters():
    ids = [office.id for office in directory().offices()]
    assert len(ids) == len(set(ids)) == 123
    assert all(directory().stations(id) for id in ids)
    assert {id for area in directory().areas() for id in area.offices} == {*ids, "NHC", "OPC"}
