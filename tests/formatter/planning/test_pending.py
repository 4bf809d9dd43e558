"""Messages that wait for a forecaster, and what operators do to live ones."""

from dataclasses import replace

import msgspec
import pytest

from formatter.crs import CrsMessage, Tone
from formatter.planning import Bulletin, Kind, TrackedEvent
from tests.helpers.planned_office import Office, transmitter
from tests.helpers.product_writer import CHRISTIAN, GREENE, TANEY, at, product, segment

BOTH = [GREENE, CHRISTIAN]


@pytest.fixture
def office():
    office = Office(products={"SV.W": {"automatic": False}})
    office.receive(product("SVRSGF", segment(BOTH, "NEW SV.W.5")))
    return office


def follow_up(office, areas, action, issued, **details):
    office.receive(product("SVSSGF", segment(areas, f"{action} SV.W.5", **details), issued=issued))


def test_nothing_airs_until_it_is_approved(office):
    assert office.on_air == []
    office.wait_until(3)
    [message] = office.approve()
    assert message.toned
    assert office.live[0].crs.effective == at(3)


def test_a_follow_up_replaces_what_was_delivered_when_the_one_between_was_rejected(office):
    [warning] = office.approve()
    follow_up(office, BOTH, "CON", 10)
    office.reject()
    follow_up(office, BOTH, "CON", 20)
    assert office.approve()[0].replaces == (warning.mrd,)


def test_a_follow_up_supersedes_one_still_pending(office):
    [warning] = office.approve()
    follow_up(office, BOTH, "CON", 10)
    [stale] = office.pending
    follow_up(office, BOTH, "CON", 20)
    [superseded] = [bulletin for bulletin in office.plan.bulletins if bulletin.number == stale.number]
    assert office.approve(superseded) == []
    assert office.plan.reason == "STLSVSSGF is superseded"
    assert office.approve()[0].replaces == (warning.mrd,)


def test_a_message_is_sent_once_and_never_after_it_expires(office):
    [warning] = office.pending
    assert len(office.approve(warning, warning)) == 1
    assert office.approve(warning) == []
    follow_up(office, BOTH, "CON", 10)
    [statement] = office.pending
    office.wait_until(60)
    assert office.approve(statement) == []


def test_a_follow_up_takes_over_the_tones_of_a_warning_that_never_aired(office):
    follow_up(office, BOTH, "CON", 10)
    [message] = office.approve()
    assert (message.nnn, message.tone, message.areas) == ("SVR", "A", set(BOTH))


def test_a_county_cancelled_while_the_warning_waits_is_not_toned(office):
    follow_up(office, GREENE, "CAN", 10)
    assert [message.areas for message in office.approve() if message.toned] == [{CHRISTIAN}]


def test_a_rejected_warning_passes_on_no_tones(office):
    office.reject()
    follow_up(office, BOTH, "CON", 10)
    assert not office.approve()[0].toned


def test_a_warning_issued_again_after_a_rejection_is_toned(office):
    office.reject()
    office.receive(product("SVRSGF", segment(BOTH, "NEW SV.W.5"), issued=1, bbb="CCA"))
    assert office.approve()[0].toned


def test_a_warning_that_ends_while_it_waits_is_not_toned():
    office = Office()
    office.receive(product("CFWSGF", segment(GREENE, "NEW CF.W.1", until=20, purge=60)))
    office.wait_until(30)
    assert not office.approve()[0].toned


def test_approving_only_the_cancellation_keeps_the_other_county_warned(office):
    office.approve()
    parts = segment(GREENE, "CAN SV.W.5"), segment(CHRISTIAN, "CON SV.W.5")
    office.receive(product("SVSSGF", *parts, issued=10))
    office.approve(office.pending[0])
    assert [message.nnn for message in office.hears(CHRISTIAN)] == ["SVR"]
    office.approve()
    assert [message.nnn for message in office.hears(CHRISTIAN)] == ["SVS"]


@pytest.mark.parametrize("rejected", [False, True])
def test_a_warning_comes_off_the_air_when_its_unapproved_cancellation_expires(office, rejected):
    [warning] = office.approve()
    follow_up(office, BOTH, "CAN", 10, purge=20)
    if rejected:
        office.reject()
    office.wait_until(19)
    assert office.on_air == [warning]
    office.wait_until(20)
    assert office.on_air == []


def test_an_edited_message_speaks_for_its_new_areas_until_the_event_ends(office):
    [draft] = office.pending
    [message] = office.approve(draft.edited(replace(draft.crs, areas=(GREENE, TANEY), text="Take cover.")))
    assert (message.areas, message.text) == ({GREENE, TANEY}, "Take cover.")
    follow_up(office, BOTH, "CAN", 10)
    office.approve()
    office.wait_until(11)
    assert office.hears(TANEY) == []


def test_withdrawing_sends_a_few_words_with_a_short_life(office):
    [warning] = office.approve()
    [live] = office.live
    [removal] = office.withdraw(live)
    assert (removal.replaces, removal.toned, removal.interrupt) == ((warning.mrd,), False, False)
    assert (removal.text, removal.expires) == ("An earlier message has been withdrawn.", at(3))
    assert office.on_air == []
    assert office.withdraw(live) == []


def by_hand(label, **header):
    crs = CrsMessage(pil=f"STLCEM{label}", created=at(0), effective=at(0), expires=at(30), text="Boil water.")
    return Bulletin(transmitter=label, title="Message", crs=replace(crs, **header), issued=at(0))


def test_an_operators_message_gets_an_mrd_for_each_transmitter():
    office = Office(transmitter("SGF"), transmitter("BRA"))
    drafts = (
        replace(by_hand(label, areas=(GREENE,), tone=Tone.ALERT), kind=Kind.MANUAL)
        for label in ("SGF", "BRA")
    )
    assert [(message.mrd, message.tone) for message in office.send(*drafts)] == [(999, "A"), (998, "A")]


def test_another_programs_file_keeps_its_mrd_and_replaces_what_it_names():
    office = Office()
    for header in ({"mrd": 7}, {"mrd": 7}, {"mrd": 8, "replaces": (7,)}):
        office.send(replace(by_hand("SGF", **header), kind=Kind.EXTERNAL, wants_mrd=False))
    assert [bulletin.crs.mrd for bulletin in office.live] == [8]


def test_messages_and_events_survive_storage_as_json(office):
    [bulletin], [event] = office.pending, office.state.events
    assert bulletin.keys
    assert msgspec.json.decode(msgspec.json.encode(bulletin), type=Bulletin) == bulletin
    assert msgspec.json.decode(msgspec.json.encode(event), type=TrackedEvent) == event


@pytest.mark.parametrize("hazard", ["TS.W", "HU.W", "TY.W", "SS.W", "TR.W", "MA.W"])
def test_coastal_and_marine_warnings_wait_for_nobody(hazard):
    [message] = Office().receive(product("NPWSGF", segment(GREENE, f"NEW {hazard}.1")))
    assert message.toned


def test_a_civil_emergency_has_two_minutes_and_its_correction_keeps_the_same_countdown():
    office = Office()
    office.receive(product("EVISGF", segment(GREENE, text="Leave the area now.")))
    assert [each.release_at for each in office.pending] == [at(2)]
    office.receive(product("EVISGF", segment(GREENE, text="Leave the town now."), bbb="CCA"), now=1)
    assert [(each.release_at, each.crs.toned) for each in office.pending] == [(at(2), True)]


@pytest.mark.parametrize("kind", ["T", "E"])
def test_test_and_experimental_products_never_go_out_by_themselves(kind):
    office = Office(products={"TO.W": {"automatic": False, "release_minutes": 1}})
    office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1"), kind=kind))
    assert [each.release_at for each in office.pending] == [None]
