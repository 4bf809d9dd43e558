"""A CAP update or cancellation takes an alert's place, as a feed's correction does."""

import pytest

from broadcast.pipeline.processing import run_again
from tests.helpers.cap_alerts import alert
from tests.helpers.desk import AREAS, JASPER, NORTH, SOUTH
from tests.helpers.product_writer import GREENE

PLACES = {GREENE: "029077", JASPER: "029097"}


def order(identifier="1", text=SOUTH, areas=(GREENE,), **fields):
    return alert(identifier, places=[PLACES[area] for area in areas], description=text, **fields)


def update(text=NORTH, **fields):
    return order("2", text, refers_to=["1"], **fields)


def cancellation():
    return alert("3", places=(), refers_to=["1"], msgType="Cancel")


def is_silent(desk):
    desk.wait(5)
    return not (desk.pending() or any(desk.says(label) for label in AREAS))


@pytest.mark.parametrize("changes_mode", [False, True])
@pytest.mark.parametrize("decision", ["approve", "reject", "hold"])
def test_a_cancellation_of_the_first_alert_ends_its_update_everywhere(desk, decision, changes_mode):
    desk.feed(order())
    getattr(desk, decision)()
    desk.feed(update(areas=[GREENE, JASPER]))
    if changes_mode:
        desk.set_mode(False)
        desk.set_mode(True)
    desk.feed(cancellation())
    assert is_silent(desk)


@pytest.mark.parametrize("decisions", [["reject"], ["hold"], ["approve", "remove"], ["edit"]])
def test_an_update_has_no_countdown_once_a_person_has_dealt_with_the_alert(desk, decisions):
    desk.feed(order())
    for decision in decisions:
        getattr(desk, decision)()
    row = desk.feed(update(SOUTH))
    desk.wait(5)
    assert (len(desk.pending()), desk.says("SGF")) == (1, "")
    assert row.banners.filter(code="lost_edit").exists() == (decisions == ["edit"])


@pytest.mark.parametrize("code", ["EVI", "CEM"])
def test_an_alert_plays_on_while_its_update_waits_but_only_where_that_names(desk, code):
    desk.feed(order(areas=[GREENE, JASPER]))
    desk.approve()
    desk.feed(update(code=code))
    assert (SOUTH in desk.playout_says("SGF"), desk.says("JLN")) == (True, "")
    desk.approve()
    assert (SOUTH in desk.says("SGF"), NORTH in desk.playout_says("SGF")) == (False, True)
    assert desk.playout_tones("SGF") == [GREENE] * (1 if code == "EVI" else 2)


@pytest.mark.parametrize("later", [update, cancellation])
def test_run_again_does_not_bring_back_what_was_updated_or_cancelled(desk, later):
    first = desk.feed(order())
    desk.approve()
    desk.feed(later())
    desk.wait(1)
    run_again(first, "Ben")
    first.refresh_from_db()
    assert "has taken its place" in first.reason
    assert not any(SOUTH in row.crs.text for row in desk.pending())


def test_an_alert_that_comes_after_its_own_update_does_not_replace_it(desk):
    desk.feed(update())
    desk.feed(order())
    desk.wait(5)
    assert (SOUTH in desk.says("SGF"), NORTH in desk.says("SGF")) == (False, True)


@pytest.mark.parametrize("identifier", ["1", "another"])
def test_a_forecaster_corrects_an_alert_and_its_sender_can_still_cancel_it(desk, identifier):
    first = desk.feed(order())
    desk.approve()
    desk.listen()
    desk.correct(first, order(identifier, NORTH))
    assert (SOUTH in desk.says("SGF"), NORTH in desk.bmh_says("SGF")) == (False, True)
    assert desk.bmh_tones() == [GREENE]
    desk.feed(cancellation())
    assert is_silent(desk)


def test_an_alert_that_comes_again_in_other_spacing_is_a_duplicate(desk):
    text = order()
    desk.feed(text)
    assert desk.feed(text.replace("><", ">\n  <")) is None


def test_a_change_of_mode_keeps_an_update_on_the_air_that_its_countdown_sent(desk):
    desk.feed(order())
    desk.feed(update())
    desk.wait(3)
    desk.set_mode(False)
    desk.set_mode(True)
    assert (NORTH in desk.bmh_says("SGF"), desk.pending()) == (True, [])


def test_a_change_of_mode_brings_no_earlier_version_back_to_an_area_that_was_dropped(desk):
    for text in (order(areas=[GREENE, JASPER]), update(areas=[GREENE, JASPER])):
        desk.feed(text)
        desk.approve()
    desk.feed(order("3", "Stay indoors.", refers_to=["1", "2"]))
    desk.set_mode(False)
    desk.set_mode(True)
    assert (NORTH in desk.bmh_says("SGF"), desk.says("JLN")) == (True, "")


def test_an_update_that_comes_after_a_later_one_changes_nothing(desk):
    desk.feed(order())
    desk.feed(order("3", "Stay indoors.", refers_to=["1", "2"]))
    desk.feed(update())
    desk.set_mode(False)
    desk.set_mode(True)
    assert ["Stay indoors." in row.crs.text for row in desk.pending()] == [True]


def test_an_update_that_cannot_air_leaves_its_alert_on_the_air(desk):
    desk.feed(order())
    desk.approve()
    assert desk.feed(update(code="ZZZ")).banners.get().code == "unconfigured_alert"
    assert SOUTH in desk.bmh_says("SGF")


@pytest.mark.parametrize("is_updated_first", [False, True])
def test_a_cancellation_holds_for_a_transmitter_that_was_out_of_service(desk, is_updated_first):
    desk.feed(order())
    desk.approve()
    desk.set_service("SGF", False)
    if is_updated_first:
        desk.feed(update())
    desk.feed(cancellation())
    desk.set_service("SGF", True)
    assert is_silent(desk)


def test_an_alert_that_was_updated_twice_while_its_transmitter_was_away_plays_until_one_is_approved(desk):
    desk.feed(order())
    desk.approve()
    desk.set_service("SGF", False)
    desk.feed(update())
    desk.feed(order("3", "Stay indoors.", refers_to=["1", "2"]))
    for enabled in (True, False, True):
        desk.set_service("SGF", enabled)
    assert SOUTH in desk.bmh_says("SGF")
    assert ["Stay indoors." in row.crs.text for row in desk.pending()] == [True]


def test_dropping_a_correction_does_not_revive_an_alert_that_its_sender_cancelled(desk):
    desk.set_mode(False)
    first = desk.feed(order())
    desk.approve()
    desk.correct(first, order(text=NORTH, areas=[JASPER]))
    desk.feed(update())
    desk.feed(cancellation())
    desk.set_mode(True)
    assert is_silent(desk)


def test_an_update_that_undoes_a_forecasters_correction_raises_an_alarm_and_waits(desk):
    first = desk.feed(order())
    desk.approve()
    desk.correct(first, order(areas=[JASPER]))
    row = desk.feed(update())
    desk.wait(5)
    assert desk.says("SGF") == ""
    assert "without Ana's" in row.banners.get(code="lost_edit").text


@pytest.mark.parametrize("is_approved", [False, True])
def test_an_update_to_another_event_is_toned_as_that_event(desk, is_approved):
    desk.feed(order(code="CEM"))
    if is_approved:
        desk.approve()
        desk.listen()
    desk.feed(update())
    desk.approve()
    desk.listen()
    assert [each.nnn for each in desk.bmh.received if each.toned] == ["CEM"] * is_approved + ["EVI"]
