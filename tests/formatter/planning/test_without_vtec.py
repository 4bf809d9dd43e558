"""Forecasts, statements and relayed emergencies."""

import pytest

from tests.helpers.planned_office import Office, options, transmitter
from tests.helpers.product_writer import BOURBON, CHRISTIAN, GREENE, TANEY, WEBSTER, product, segment

GREENE_ZONE, CHRISTIAN_ZONE, TANEY_ZONE = "MOZ090", "MOZ095", "MOZ104"


def automatic(key, *transmitters, **changes):
    return Office(*transmitters, products={key: {"automatic": True, **changes}})


def test_a_product_nobody_configured_is_skipped_with_the_reason():
    office = Office()
    assert office.receive(product("AFDSGF", text="A trough approaches.")) == []
    assert office.plan.reason == "AFD has no product config"


def test_a_new_forecast_replaces_the_last_and_a_late_one_does_not():
    office = Office()
    office.receive(product("NOWSGF", segment(GREENE)))
    [newer] = office.receive(product("NOWSGF", segment(GREENE), issued=20))
    assert office.receive(product("NOWSGF", segment(GREENE), issued=10)) == []
    assert office.on_air == [newer]


def test_segments_with_equal_text_are_read_once():
    parts = segment(GREENE_ZONE), segment(TANEY_ZONE, text="Dry."), segment(CHRISTIAN_ZONE)
    sent = automatic("ZFP").receive(product("ZFPSGF", *parts))
    assert [message.areas for message in sent] == [{GREENE_ZONE, CHRISTIAN_ZONE}, {TANEY_ZONE}]


def test_a_transmitter_reads_only_its_forecast_zones():
    office = automatic("ZFP", transmitter(forecast_zones=frozenset({GREENE_ZONE})))
    [message] = office.receive(product("ZFPSGF", segment(TANEY_ZONE, text="Dry."), segment(GREENE_ZONE)))
    assert message.areas == {GREENE_ZONE}


def test_vtec_in_a_marine_forecast_is_ignored():
    office = automatic("NSH", transmitter(core=["LMZ644"]))
    [message] = office.receive(product("NSHMKX", segment("LMZ644", "NEW SC.Y.4"), office="KMKX"))
    assert (message.nnn, office.state.events) == ("NSH", ())


def test_a_product_without_a_ugc_goes_to_the_transmitters_that_take_it():
    declines = transmitter("BRA", overrides={"RWS": options("RWS", takes_uncoded=False)})
    [message] = Office(transmitter(), declines).receive(product("RWSSGF", text="Skies were clear."))
    assert (message.transmitter, message.areas) == ("SGF", {GREENE, CHRISTIAN, WEBSTER, TANEY, BOURBON})


def test_without_mrds_a_product_replaces_by_pil_and_areas():
    office = automatic("HWO", use_mrd=False)
    office.receive(product("HWOSGF", segment(GREENE)))
    [newer] = office.receive(product("HWOSGF", segment(GREENE), issued=5))
    assert (newer.mrd, office.on_air, len(office.live)) == (None, [newer], 1)


def test_without_mrds_two_segments_for_one_county_both_air():
    office = automatic("RVS", use_mrd=False)
    office.receive(
        product("RVSSGF", segment(GREENE, text="The James rises."), segment(GREENE, text="The Sac falls."))
    )
    [both] = office.on_air
    assert "James" in both.text
    assert "Sac" in both.text


def test_two_emergencies_of_one_minute_both_air_and_are_both_toned():
    office = Office()
    for place in ("Willard", "Republic"):
        office.receive(product("FRWSGF", segment(GREENE, text=f"A fire threatens {place}.")))
    assert [message.tone for message in office.on_air] == ["A", "A"]


@pytest.mark.parametrize(
    "marks",
    [{"bbb": "CCA"}, {"bbb": "CCA", "issued": 4}, {"title": "Fire Warning...Resent", "issued": 4}],
)
def test_a_corrected_emergency_replaces_the_first_without_tones(marks):
    office = Office()
    office.receive(product("FRWSGF", segment(GREENE, text="Leave by Highway 13.")))
    correction = product("FRWSGF", segment(GREENE, text="Leave by Highway 160."), **marks)
    [message] = office.receive(correction)
    assert (office.on_air, message.toned) == ([message], False)


def test_a_warning_quoted_in_a_notice_is_not_a_warning():
    office = Office()
    assert office.receive(product("PNSSGF", segment(GREENE, "NEW TO.W.1"), text="An example follows.")) == []
    assert ([held.crs.nnn for held in office.pending], office.state.events) == (["PNS"], ())
