import re

import pytest

from formatter.areas import AreaKind, directory


def everywhere():
    return [station for office in directory().offices() for station in directory().stations(office.id)]


def at(office, site):
    return next(station for station in directory().stations(office) if station.site == site)


def test_every_transmitter_is_listed_once():
    call_signs = [station.call_sign for station in everywhere()]
    assert len(call_signs) == len(set(call_signs)) == 1033


def test_springfield_has_14_transmitters_and_its_own_comes_first():
    own, *others = directory().stations("SGF")
    assert len(others) == 13
    assert (own.label, own.call_sign, own.frequency) == ("SGF", "WXL46", "162.400")
    assert "MOC077" in own.counties
    assert own.forecast_zones[0] == "MOZ090"


@pytest.mark.parametrize(
    ("office", "site", "label"),
    [
        ("SGF", "Joplin", "JLN"),
        ("SGF", "West Plains", "WPL"),
        ("SGF", "El Dorado Springs", "EDS"),
        ("BOX", "Boston", "BOX"),
        ("OKX", "New York City", "OKX"),
        ("BOU", "Denver", "BOU"),
        ("PHI", "Allentown", "ALE"),
    ],
)
def test_label_recalls_the_site(office, site, label):
    assert at(office, site).label == label


def test_labels_are_unique_in_each_office_and_fit_an_identifier():
    for office in directory().offices():
        labels = [station.label for station in directory().stations(office.id)]
        assert len(labels) == len(set(labels))
        assert all(re.fullmatch("[A-Z0-9]{2,3}", label) and label != "ALL" for label in labels)


def test_every_transmitter_has_real_areas_and_a_weather_radio_channel():
    for station in everywhere():
        assert re.fullmatch(r"162\.(400|425|450|475|500|525|550)", station.frequency)
        assert station.counties
        assert all(directory().area(code).current for code in station.counties)
        assert all(directory().area(code).kind is AreaKind.MARINE for code in station.marine_zones)
        assert station.forecast_zones
        assert all(
            set(directory().counties_of(zone)) & {*station.counties} for zone in station.forecast_zones
        )


def test_forecast_is_for_the_town_and_not_the_mountain_with_the_mast():
    assert at("SJU", "San Juan").forecast_zones == ("PRZ001",)


def test_evansville_spans_two_time_zones_and_the_rest_of_paducah_one():
    spanning = [station for station in directory().stations("PAH") if len(station.time_zones) > 1]
    assert [station.site for station in spanning] == ["Evansville"]
    assert spanning[0].time_zones == ("America/Chicago", "America/Indiana/Vincennes")


def test_time_zones_with_the_same_clock_count_as_one():
    indianapolis = at("IND", "Indianapolis")
    assert indianapolis.time_zones == ("America/Indiana/Indianapolis",)
    assert max(len(station.time_zones) for station in directory().stations("MQT")) == 2


def test_coastal_transmitters_carry_their_waters_and_inland_ones_none():
    assert "ANZ230" in at("BOX", "Boston").marine_zones
    assert "LMZ741" in at("LOT", "Chicago").marine_zones
    assert all(station.marine_zones for station in directory().stations("SJU"))
    assert not any(station.marine_zones for station in directory().stations("SGF"))


def test_service_office_transmitters_have_an_office():
    assert at("AFC", "Kodiak").counties == ("AKC150",)
    assert at("PPG", "Pago Pago").time_zones == ("Pacific/Pago_Pago",)


def test_only_transmitters_listed_as_spanish_are():
    assert at("EPZ", "El Paso Spanish").spanish
    assert sum(station.spanish for station in everywhere()) == 5
