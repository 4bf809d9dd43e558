"""Which MRD a message gets, and what happens when none is left."""

import pytest

from formatter.planning import Cause
from formatter.planning.mrds import KEPT_FOR_EVENTS, MrdPool
from tests.helpers.planned_office import Office, transmitter
from tests.helpers.product_writer import GREENE, TANEY, at, product, segment


def test_the_etn_comes_first_then_its_last_digits_then_any_number():
    pool = MrdPool(set(), set())
    assert [pool.take(1242) for _ in range(12)] == [242, 142, *range(342, 1000, 100), 42, 999, 998]


def test_a_number_just_given_up_is_the_last_choice():
    pool = MrdPool(set(range(1000)) - {5, 700}, resting={5})
    assert [pool.take(5) for _ in range(3)] == [700, 5, None]


def test_routine_products_leave_numbers_for_warnings():
    pool = MrdPool(set(), set())
    assert [pool.take(None) for _ in range(1000)].count(None) == KEPT_FOR_EVENTS
    assert pool.take(512) is not None


def test_a_pending_message_keeps_its_number():
    office = Office()
    office.receive(product("CFWSGF", segment(GREENE, "NEW CF.Y.7")))
    assert office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.7")))[0].mrd == 107
    assert office.approve()[0].mrd == 7


def test_more_than_twenty_messages_are_all_replaced():
    counties = [f"MOC{number:03}" for number in range(1, 50, 2)]
    office = Office(transmitter(core=counties))
    office.receive(product("WSWSGF", *(segment(county, "NEW WW.Y.1") for county in counties)))
    merged, *_ = office.receive(product("WSWSGF", segment(counties, "CON WW.Y.1"), issued=5))
    assert len(merged.replaces) == 20
    assert office.on_air == [merged]


class TestExhausted:
    @pytest.fixture
    def office(self):
        office = Office()
        office.leave_free()
        return office

    def test_a_warning_goes_out_without_one_and_raises_a_banner(self, office):
        [message] = office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
        assert (message.mrd, message.tone) == (None, "A")
        assert office.banners == {Cause.NO_MRD}

    def test_a_second_warning_for_the_same_county_does_not_drop_the_first(self, office):
        office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1", text="Near Willard.")))
        office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.2", until=30, text="Near Republic.")))
        [both] = office.on_air
        assert "Willard" in both.text
        assert "Republic" in both.text
        assert both.expires == at(60)

    def test_a_cancellation_still_ends_the_warning_within_two_minutes(self, office):
        office.receive(product("TORSGF", segment([GREENE, TANEY], "NEW TO.W.1")))
        office.receive(product("SVSSGF", segment(GREENE, "CAN TO.W.1"), issued=5))
        office.wait_until(7)
        assert [[message.nnn for message in office.hears(a)] for a in (GREENE, TANEY)] == [["SVS"], ["TOR"]]

    def test_only_a_remover_takes_over_the_number_that_it_replaces(self, office):
        office.leave_free(1)
        office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))
        message, remover = office.receive(product("SVSSGF", segment(GREENE, "CON TO.W.1"), issued=5))
        assert (message.mrd, remover.mrd, remover.replaces, office.on_air) == (None, 1, (1,), [message])
