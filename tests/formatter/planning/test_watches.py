"""One watch from two sources: the Storm Prediction Center's outline (WOU) and the office's notice (WCN)."""

from functools import partial

import pytest

from formatter.config import TransmitterConfig
from tests.helpers.planned_office import Office
from tests.helpers.product_writer import BOURBON, CHRISTIAN, GREENE, TANEY, at, product, segment

wou = partial(product, "WOU5", office="KWNS")
wcn = partial(product, "WCNSGF")
watch = partial(segment, until=360)
either_order = pytest.mark.parametrize(("first", "second"), [(wou, wcn), (wcn, wou)], ids=["WOU", "WCN"])


@either_order
@pytest.mark.parametrize("gap", [-1, 0, 2])
def test_whichever_comes_first_tones_and_the_other_adds_nothing(first, second, gap):
    office = Office()
    [message] = office.receive(first(watch([GREENE, TANEY], "NEW TO.A.215"), issued=1))
    assert (message.nnn, message.tone, message.mrd) == ("TOA", "A", 215)
    assert office.receive(second(watch([GREENE, TANEY], "NEW TO.A.215"), issued=1 + gap)) == []
    assert office.plan.reason
    assert not office.banners


@either_order
def test_the_second_adds_only_the_new_counties(first, second):
    office = Office()
    [earlier] = office.receive(first(watch(GREENE, "NEW TO.A.215")))
    [added] = office.receive(second(watch([GREENE, TANEY], "NEW TO.A.215"), issued=1))
    assert (added.areas, added.tone) == ({TANEY}, "A")
    assert "Greene" not in added.text
    assert office.on_air == [earlier, added]


def test_a_watch_in_two_states_is_toned_once():
    [message] = Office().receive(wou(watch(BOURBON, "NEW SV.A.215"), watch(GREENE, "NEW SV.A.215")))
    assert message.areas == {BOURBON, GREENE}


@pytest.fixture
def office():
    office = Office()
    office.receive(wou(watch([GREENE, CHRISTIAN, TANEY], "NEW TO.A.215")))
    return office


def test_the_offices_partial_cancellation_replaces_the_centers_message(office):
    sent = office.receive(
        wcn(watch(GREENE, "CAN TO.A.215", purge=90), watch([CHRISTIAN, TANEY], "CON TO.A.215"), issued=60)
    )
    assert office.on_air == sent
    assert not any(message.toned for message in sent)
    assert not office.banners


def test_an_hourly_outline_repeats_nothing_and_revives_nothing(office):
    office.receive(wcn(watch(GREENE, "CAN TO.A.215", purge=90), issued=60))
    assert office.receive(wou(watch([GREENE, CHRISTIAN, TANEY], "CON TO.A.215"), issued=62)) == []


@either_order
@pytest.mark.parametrize(("action", "until"), [("EXT", 480), ("CAN", 360)])
def test_an_extension_or_cancellation_is_said_once(office, first, second, action, until):
    change = watch([GREENE, CHRISTIAN, TANEY], f"{action} TO.A.215", until=until)
    [message] = office.receive(first(change, issued=300))
    assert office.receive(second(change, issued=302)) == []
    assert (office.on_air, message.toned, message.expires) == ([message], False, at(until))


@pytest.mark.parametrize("transmitters", [(), (TransmitterConfig(label="ALL", covers_everything=True),)])
def test_the_last_outline_names_only_states_and_ends_the_watch(transmitters):
    office = Office(*transmitters)
    office.receive(wou(watch([GREENE, TANEY], "NEW TO.A.215")))
    [ended] = office.receive(wou(watch(["KSZ000", "MOZ000"], "CAN TO.A.215"), issued=200))
    assert (office.on_air, ended.areas) == ([ended], {GREENE, TANEY})


def test_a_watch_that_replaces_another_is_toned_once(office):
    counties = [GREENE, CHRISTIAN, TANEY]
    [new] = office.receive(wou(watch(counties, "NEW SV.A.216"), issued=100))
    [ended] = office.receive(wcn(watch(counties, "CAN TO.A.215", "NEW SV.A.216"), issued=101))
    assert (new.toned, ended.toned) == (True, False)
    assert office.on_air == [new, ended]


def test_a_local_hurricane_warning_adds_its_detail_to_the_centers_without_tones():
    office = Office(products={"HU.W": {"automatic": True}})
    office.receive(product("TCVAT1", segment(GREENE, "NEW HU.W.1001"), office="KNHC"))
    [local] = office.receive(product("TCVSGF", segment(GREENE, "NEW HU.W.1001", text="Leave now."), issued=5))
    assert (office.on_air, local.toned) == ([local], False)
    assert "Leave now." in local.text
