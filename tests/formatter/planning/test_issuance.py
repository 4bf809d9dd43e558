"""What one new product gives: areas, PILs, expiry and route."""

from datetime import timedelta

import pytest

from formatter.crs import Storage
from formatter.offices import default_office
from formatter.planning import Cause, State, plan, word_messages
from formatter.products import decode
from tests.helpers.planned_office import Office, options, transmitter
from tests.helpers.product_writer import CHRISTIAN, GREENE, START, TANEY, WEBSTER, at, product, segment


def test_each_transmitter_gets_its_own_areas_pil_and_mrd():
    office = Office(transmitter("SGF", [GREENE, CHRISTIAN]), transmitter("BRA", [CHRISTIAN, TANEY]))
    first, second = office.receive(product("TORSGF", segment([GREENE, CHRISTIAN], "NEW TO.W.12")))
    assert (first.pil, first.mrd, first.areas) == ("STLTORSGF", 12, {GREENE, CHRISTIAN})
    assert (second.pil, second.mrd, second.areas) == ("STLTORBRA", 112, {CHRISTIAN})
    assert all(message.tone == "A" and message.interrupt for message in (first, second))


def test_a_product_for_other_areas_is_skipped_with_the_reason():
    office = Office()
    assert office.receive(product("TOROAX", segment("NEC055", "NEW TO.W.1"), office="KOAX")) == []
    assert office.plan.reason == "none of its areas is served"
    assert not office.banners


@pytest.mark.parametrize("areas", [["MOC097"], [GREENE, "MOC998"]])
def test_the_offices_own_warning_that_misses_areas_raises_a_banner(areas):
    office = Office()
    office.receive(product("TORSGF", segment(areas, "NEW TO.W.1")))
    assert office.banners == {Cause.UNCOVERED}


def test_a_warning_that_is_long_over_raises_no_banner_for_areas_that_it_would_miss():
    office = Office()
    text = product("TORSGF", segment(["MOC097"], "NEW TO.W.1"))
    office.now += timedelta(days=1)
    office.receive(text)
    assert not office.banners


def test_a_zone_reaches_the_transmitters_of_its_county():
    office = Office(transmitter("SGF", [GREENE]), transmitter("BRA", [TANEY]))
    [message] = office.receive(product("WSWSGF", segment("MOZ090", "NEW WW.Y.1")))
    assert (message.transmitter, message.areas) == ("SGF", {"MOZ090"})


def test_a_zone_newer_than_the_directory_is_placed_by_its_name():
    part = segment("MOZ890", "NEW WW.Y.1")
    text = product("WSWSGF", part).replace("Z/\n", "Z/\nNorthern Greene-\n")
    [message] = Office().receive(text)
    assert message.areas == {GREENE}


def test_a_partition_hears_its_county_but_not_another_partition():
    office = Office(transmitter(core=["MO1077"]))
    assert office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
    assert office.receive(product("TORSGF", segment("MO1077", "NEW TO.W.2")))
    assert not office.receive(product("TORSGF", segment("MO9077", "NEW TO.W.3")))


def test_a_statewide_message_is_for_the_transmitters_counties_in_that_state():
    office = Office()
    office.receive(product("CAEMO", segment("MOC000")))
    [message] = office.approve()
    assert (message.areas, message.tone) == ({GREENE, CHRISTIAN, WEBSTER, TANEY}, " ")


def test_substitution_sends_an_area_to_its_stand_ins():
    office = Office(products={"WW.Y": {"substitutions": {"MOZ001": (GREENE, TANEY)}}})
    [message] = office.receive(product("WSWSGF", segment("MOZ001", "NEW WW.Y.1")))
    assert message.areas == {GREENE, TANEY}


def test_a_transmitter_can_override_a_hazard():
    office = Office(
        transmitter("SGF"), transmitter("BRA", overrides={"SV.W": options("SV.W", enabled=False)})
    )
    [message] = office.receive(product("SVRSGF", segment(GREENE, "NEW SV.W.1")))
    assert message.transmitter == "SGF"
    assert "Severe Thunderstorm Warning is turned off" in office.plan.reason


def test_header_options_reach_the_file():
    header = {"storage": Storage.ACTIVE, "save": True, "confirm": True, "periodicity_minutes": 20}
    office = Office(products={"SV.W": header | {"timed_call": "Go indoors.", "timed_call_minutes": 5}})
    office.receive(product("SVRSGF", segment(GREENE, "NEW SV.W.1")))
    [crs] = [bulletin.crs for bulletin in office.live]
    assert "00002000001ASCIA" in crs.written()
    assert (crs.periodicity, crs.call_to_action.minutes) == (timedelta(minutes=20), 5)


@pytest.mark.parametrize(
    ("changes", "until", "purge", "expires"),
    [
        pytest.param({}, 45, 50, 50, id="the purge time"),
        pytest.param({}, 90, -5, 60, id="the default when the purge time is past"),
        pytest.param({}, 45, -5, 45, id="but never beyond the event"),
        pytest.param({"always_default_expiry": True, "default_minutes": 20}, 45, 45, 20, id="an override"),
        pytest.param({}, 45, 45 + 24 * 60, 45, id="the end when the purge day is mistyped"),
    ],
)
def test_expiry(changes, until, purge, expires):
    office = Office(products={"SV.W": changes})
    [message] = office.receive(product("SVRSGF", segment(GREENE, "NEW SV.W.1", until=until, purge=purge)))
    assert message.expires == at(expires)


def test_a_segment_with_several_events_is_one_message_under_the_most_pressing():
    office = Office()
    [message] = office.receive(product("WSWSGF", segment(GREENE, "NEW WC.Y.4", "NEW BZ.W.2")))
    assert (message.nnn, message.mrd) == ("BZW", 2)
    assert office.live[0].events == ("KSGF.WC.Y.0004", "KSGF.BZ.W.0002")


def test_an_automatic_hazard_is_not_held_up_by_its_companion():
    assert Office().receive(product("WSWSGF", segment(GREENE, "NEW LE.Y.1", "NEW WC.W.2")))


def test_tones_that_need_approval_do_not_ride_on_an_automatic_companion():
    office = Office()
    assert office.receive(product("NPWSGF", segment(GREENE, "NEW WI.Y.1", "NEW HI.A.1"))) == []
    assert office.receive(product("NPWSGF", segment(GREENE, "CON WI.Y.1", "CON HI.A.1"), issued=5)) == []
    [message] = office.approve()
    assert (message.nnn, message.tone) == ("HUA", "A")


def test_an_unknown_hazard_waits_untoned_with_a_banner():
    office = Office()
    assert office.receive(product("NPWSGF", segment(GREENE, "NEW QQ.W.1"))) == []
    assert office.banners == {Cause.UNKNOWN_HAZARD}
    assert not office.approve()[0].toned


@pytest.mark.parametrize(
    "marks", [{"kind": "T"}, {"title": "TEST...Tornado Warning...TEST"}, {"text": "THIS IS A TEST MESSAGE."}]
)
def test_a_test_product_waits_untoned_with_a_banner(marks):
    office = Office()
    assert office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1"), **marks)) == []
    assert office.banners == {Cause.TEST}
    assert not office.state.events
    [message] = office.approve()
    assert not message.toned
    assert "test" in message.text.lower()


def test_a_test_cancellation_leaves_the_real_warning_alone():
    office = Office()
    [warning] = office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
    office.receive(product("SVSSGF", segment(GREENE, "CAN TO.W.1"), issued=5, kind="T"))
    office.approve()
    assert warning in office.on_air


def test_an_experimental_product_waits_but_experimental_vtec_does_not():
    assert not Office().receive(product("TORSGF", segment(GREENE, "NEW TO.W.1"), kind="E"))
    assert Office().receive(product("TORSGF", segment(GREENE, "NEW TO.W.1"), kind="X"))


def test_an_expired_product_raises_a_banner_and_gives_nothing():
    office = Office()
    assert office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1", until=30)), now=30) == []
    assert office.banners == {Cause.EXPIRED}
    assert office.plan.reason == "it expired at 2025-05-06T20:30Z"


def test_a_warning_with_garbled_vtec_is_held_with_a_banner():
    office = Office()
    office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")).replace(".0001.", ".001."))
    assert office.banners == {Cause.GARBLED}
    assert [(held.crs.nnn, held.crs.toned) for held in office.pending] == [("TOR", True)]


def test_a_warning_that_cannot_be_worded_is_read_as_it_came(monkeypatch):
    monkeypatch.setattr(word_messages, "compose", lambda brief: 1 / 0)
    office = Office()
    [message] = office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1", text="* Take cover...now")))
    assert message.toned
    assert "Take cover, now" in message.text
    assert office.banners == {Cause.SEGMENT_FAILED}


def test_one_bad_segment_does_not_take_the_others():
    office = Office(products={"WW.Y": {"default_minutes": 10**12}})
    bad, good = segment(GREENE, "NEW WW.Y.1", purge=-5), segment(TANEY, "NEW BZ.W.1")
    [message] = office.receive(product("WSWSGF", bad, good))
    assert message.areas == {TANEY}
    assert office.banners == {Cause.SEGMENT_FAILED}


def test_a_real_offices_transmitters_are_toned_only_for_their_own_counties():
    config = default_office("SGF")
    warning = decode(product("TORSGF", segment([GREENE, TANEY], "NEW TO.W.1")), START)
    sent = {each.transmitter: set(each.crs.areas) for each in plan(warning, config, State(), START).released}
    served = {each.label: each.core & {GREENE, TANEY} for each in config.transmitters}
    assert sent == {label: areas for label, areas in served.items() if areas}
    assert len(sent) > 1
