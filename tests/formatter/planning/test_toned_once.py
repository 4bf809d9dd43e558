"""Tones are neither lost nor doubled, in whatever order and however often products come."""

from datetime import time

import pytest

from formatter.config import Signals, SummaryOptions
from formatter.planning import Cause
from formatter.products import Action
from tests.helpers.planned_office import TONED, Office, transmitter
from tests.helpers.product_writer import CHRISTIAN, GREENE, TANEY, product, segment

BOTH = [GREENE, CHRISTIAN]
ISSUANCE = product("TORSGF", segment(BOTH, "NEW TO.W.9", text="A tornado is near Nixa."))
FOLLOW_UP = product("SVSSGF", segment(BOTH, "CON TO.W.9", text="It is now near Ozark."), issued=5)
INLAND, COAST, ISLANDS, MATAGORDA = "TXZ237", "TXZ337", "TXZ437", "TXZ236"


def bursts(office):
    return [(message.nnn, message.areas) for message in office.bmh.received if message.toned]


class TestAnIssuanceAfterItsFollowUp:
    def test_it_is_toned_once_with_the_newer_words(self):
        office = Office()
        for text in (FOLLOW_UP, ISSUANCE, ISSUANCE.replace("Nixa", "Nixa now")):
            office.receive(text)
        [playing] = office.on_air
        assert bursts(office) == [("TOR", set(BOTH))]
        assert ("Ozark" in playing.text, "Nixa" in playing.text, playing.interrupt) == (True, False, True)

    def test_each_of_its_segments_is_toned(self):
        office = Office()
        office.receive(FOLLOW_UP)
        office.receive(product("TORSGF", *(segment(area, "NEW TO.W.9") for area in BOTH)))
        assert bursts(office) == [("TOR", set(BOTH))]

    def test_a_county_that_was_cancelled_meanwhile_is_not_toned(self):
        office = Office()
        parts = segment(GREENE, "CAN TO.W.9"), segment(CHRISTIAN, "CON TO.W.9")
        office.receive(product("SVSSGF", *parts, issued=5))
        office.receive(ISSUANCE)
        assert bursts(office) == [("TOR", {CHRISTIAN})]

    def test_it_is_not_toned_after_an_emergency_has_been(self):
        office = Office()
        emergency = segment(BOTH, "CON TO.W.9", text="...TORNADO EMERGENCY FOR OZARK...")
        office.receive(product("SVSSGF", emergency, issued=3))
        office.receive(FOLLOW_UP)
        office.receive(ISSUANCE)
        assert bursts(office) == [("TOR", set(BOTH))]

    def test_one_that_is_sent_again_with_a_later_time_is_toned_too(self):
        office = Office()
        office.receive(FOLLOW_UP)
        office.receive(product("TORSGF", segment(BOTH, "NEW TO.W.9"), issued=7))
        office.receive(ISSUANCE)
        assert bursts(office) == [("TOR", set(BOTH))]

    def test_a_county_that_was_added_again_is_toned_again_but_not_by_the_first_issuance(self):
        office = Office()
        added = product("TORSGF", segment(GREENE, "EXA TO.W.9"), issued=4)
        for text in (ISSUANCE, product("SVSSGF", segment(GREENE, "CAN TO.W.9"), issued=2), FOLLOW_UP):
            office.receive(text)
        assert office.receive(ISSUANCE) == []
        office.receive(added)
        assert bursts(office) == [("TOR", set(BOTH)), ("TOR", {GREENE})]

    def test_a_warning_that_an_operator_withdrew_stays_off(self):
        office = Office()
        office.receive(FOLLOW_UP)
        office.withdraw()
        assert office.receive(ISSUANCE) == []

    @pytest.mark.parametrize("approved_first", [False, True])
    def test_tones_that_need_approval_wait_for_it(self, approved_first):
        office = Office(products={"TO.W": {"automatic": False}})
        office.receive(FOLLOW_UP)
        if approved_first:
            office.approve()
        assert office.receive(ISSUANCE) == []
        office.approve()
        assert (bursts(office), len(office.on_air)) == ([("TOR", set(BOTH))], 1)

    def test_a_blackout_holds_its_tones_back(self):
        blackout = {"blackout_start": time(15), "blackout_end": time(15, 20), "tone_after_blackout": True}
        office = Office(products={"TO.W": blackout})
        office.receive(FOLLOW_UP)
        office.receive(ISSUANCE)
        assert bursts(office) == []
        office.wait_until(20)
        assert bursts(office) == [("TOR", set(BOTH))]

    def test_two_events_of_one_segment_wake_a_county_once(self):
        office = Office()
        office.receive(product("TCVSGF", segment(GREENE, "CON SS.W.1", "CON HU.W.1"), issued=5))
        assert office.banners == {Cause.UNSEEN_ISSUANCE}
        office.receive(product("TCVSGF", segment(GREENE, "NEW SS.W.1", "NEW HU.W.1")))
        assert bursts(office) == [("HUW", {GREENE})]


class TestAResentIssuance:
    def test_it_is_not_toned_after_its_message_has_expired(self):
        office = Office()
        for minute in (0, 40):
            part = segment(
                GREENE, "NEW FF.W.1", until=180, purge=minute + 30, text="...FLASH FLOOD EMERGENCY..."
            )
            [message] = office.receive(product("FFWSGF", part, issued=minute))
        assert (bursts(office), office.on_air) == ([("FFW", {GREENE})], [message])

    def test_it_is_not_toned_after_the_summary_has_replaced_its_message(self):
        summary = SummaryOptions(threshold=1, replaces_messages=True)
        office = Office(transmitter(summary=summary), products={"BZ.W": TONED})
        text = product("WSWSGF", segment(GREENE, "NEW BZ.W.1", until=600))
        office.receive(text)
        office.wait_until(11)
        assert [message.nnn for message in office.on_air] == ["SUM"]
        office.receive(text.replace("moving east", "moving east now"))
        assert bursts(office) == [("BZW", {GREENE})]

    def test_it_is_toned_where_it_was_never_heard(self):
        office = Office(products={"TO.W": {"enabled": False}})
        office.receive(ISSUANCE)
        office.configure("TO.W", enabled=True)
        office.receive(ISSUANCE)
        assert bursts(office) == [("TOR", set(BOTH))]

    def test_one_that_is_narrowed_while_pending_does_not_play_beside_its_first_copy(self):
        office = Office()
        first = product("CFWSGF", segment(BOTH, "NEW CF.Y.1", "NEW SU.Y.2", until=600))
        office.receive(first)
        office.approve()
        office.receive(first.replace("moving east", "moving east now"))
        [resent] = office.pending
        office.receive(product("CFWSGF", segment(GREENE, "CON CF.Y.1", until=600), issued=5))
        [message] = office.approve(next(each for each in office.pending if each.number == resent.number))
        assert office.hears(GREENE) == [message]


class TestACountyWithSeveralHazards:
    @pytest.fixture
    def office(self):
        return Office(transmitter(core=["TXC039", "TXC321"]))

    def test_it_is_woken_once_for_the_gravest(self, office):
        parts = (
            segment([INLAND, MATAGORDA], "NEW TR.W.1002"),
            segment(COAST, "NEW HU.W.1002"),
            segment(ISLANDS, "NEW SS.W.1002"),
        )
        messages = office.receive(product("TCVHGX", *parts))
        assert sorted(bursts(office)) == [("HUW", {COAST}), ("TRW", {MATAGORDA})]
        assert [(message.nnn, message.interrupt) for message in messages if not message.toned] == [
            ("SSW", True)
        ]

    def test_a_zone_of_several_counties_is_toned_for_the_others(self):
        office = Office(transmitter(core=["COC013", "COC014", "COC059", "COC031"]), products={"HW.W": TONED})
        office.configure("BZ.W", **TONED)
        office.receive(product("WSWBOU", segment("COZ040", "NEW HW.W.1"), segment("COZ039", "NEW BZ.W.1")))
        assert sorted(bursts(office)) == [("BZW", {"COZ039"}), ("HWW", {"COC031"})]

    def test_tones_that_wait_for_a_forecaster_hold_back_none_that_do_not(self, office):
        office.configure("HU.W", automatic=False)
        office.receive(product("TCVHGX", segment(COAST, "NEW HU.W.1002"), segment(INLAND, "NEW TR.W.1002")))
        assert bursts(office) == [("TRW", {INLAND})]

    def test_a_later_product_wakes_it_again(self, office):
        office.receive(product("TCVHGX", segment(COAST, "NEW HU.W.1002")))
        office.receive(product("TCVHGX", segment(ISLANDS, "NEW SS.W.1002"), issued=5))
        assert [code for code, _ in bursts(office)] == ["HUW", "SSW"]


def test_a_toned_statement_that_takes_over_a_warnings_tones_goes_out_as_the_warning():
    signals = Signals(alert=(Action.NEW,), same=(Action.CON,))
    office = Office(products={"TO.W": {"automatic": False, "core": signals}})
    office.receive(product("TORSGF", segment([GREENE, TANEY], "NEW TO.W.9")))
    office.receive(product("SVSSGF", segment([GREENE, TANEY], "CON TO.W.9"), issued=5))
    [message] = office.approve()
    assert (message.nnn, message.tone) == ("TOR", "A")
