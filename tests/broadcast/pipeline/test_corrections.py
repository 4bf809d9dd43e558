"""A correction takes its original's place."""

from datetime import timedelta

import pytest

from broadcast.configuration.changes import ItemKind
from broadcast.pipeline.processing import run_again
from broadcast.status.in_force import in_force
from tests.helpers.console_samples import roundup
from tests.helpers.desk import AREAS, EVERYWHERE, JASPER, NORTH, SOUTH
from tests.helpers.product_writer import CHRISTIAN, GREENE, TANEY
from tests.helpers.settings_editing import change


def test_during_the_countdown_only_the_correction_airs(desk):
    desk.correct(desk.hand_in(desk.order(areas=[GREENE])), desk.order(NORTH, [GREENE]))
    desk.wait(3)
    assert (SOUTH in desk.says("SGF"), NORTH in desk.says("SGF")) == (False, True)
    assert desk.bmh_tones() == desk.playout_tones("SGF") == [GREENE]


@pytest.mark.parametrize("tone_again", [False, True])
def test_on_the_air_it_replaces_the_original_at_once_and_is_toned_again_only_by_choice(desk, tone_again):
    original = desk.feed(desk.order(areas=[GREENE]))
    desk.approve()
    desk.listen()
    desk.correct(original, desk.order(NORTH, [GREENE]), tone_again=tone_again)
    assert (SOUTH in desk.says("SGF"), NORTH in desk.bmh_says("SGF")) == (False, True)
    assert desk.bmh_tones() == desk.playout_tones("SGF") == [GREENE] * (1 + tone_again)


def test_a_warning_corrected_to_another_county_ends_for_the_wrong_one(desk):
    original = desk.feed(desk.tornado([GREENE]))
    desk.listen()
    desk.correct(original, desk.tornado([JASPER]))
    assert [each.areas for each in in_force(desk.office, desk.now)] == [(JASPER,)]
    assert (desk.says("SGF"), desk.playout_tones("JLN")) == ("", [JASPER])


def test_a_cancellation_corrected_to_another_county_gives_the_first_its_warning_back(desk):
    desk.feed(desk.tornado([GREENE, JASPER]))
    desk.wait(2)
    wrong = desk.feed(desk.tornado([GREENE], "CAN", issued=desk.now))
    desk.correct(wrong, desk.tornado([JASPER], "CAN", issued=desk.now))
    assert [each.areas for each in in_force(desk.office, desk.now)] == [(GREENE,)]
    assert {row.transmitter: row.crs.nnn for row in desk.live()} == {"SGF": "TOR", "JLN": "SVS"}
    assert desk.bmh_tones() == [GREENE, JASPER]


def test_a_county_that_a_correction_adds_is_toned_and_the_others_go_on_hearing_it(desk):
    original = desk.feed(desk.order(areas=[GREENE]))
    desk.approve()
    desk.listen()
    desk.correct(original, desk.order(NORTH, [GREENE, TANEY]))
    desk.approve()
    assert (NORTH in desk.bmh_says("SGF"), desk.bmh_tones()) == (True, [GREENE, TANEY])


def test_a_feeds_correction_withdraws_the_original_from_areas_that_it_no_longer_names(desk):
    desk.feed(desk.order(areas=[GREENE, CHRISTIAN, JASPER]))
    desk.wait(3)
    desk.feed(desk.order(NORTH, [GREENE], bbb="CCA"))
    assert [desk.says(label) for label in ("BRA", "JLN")] == ["", ""]
    assert [row.bulletin.areas for row in desk.live()] == [(GREENE,)]
    desk.wait(3)
    assert SOUTH not in desk.says("SGF")


def test_a_feeds_correction_leaves_another_order_alone(desk):
    desk.feed(desk.order(areas=[GREENE]))
    desk.wait(3)
    desk.feed(desk.order("Leave the lake.", [GREENE, TANEY], issued=desk.now))
    desk.wait(3)
    desk.feed(desk.order(NORTH, [JASPER], bbb="CCA"))
    assert (SOUTH in desk.says("SGF"), "the lake" in desk.says("SGF")) == (False, True)


def test_a_corrected_original_never_comes_back(desk):
    original = desk.feed(desk.order())
    desk.correct(original, desk.order(NORTH))
    run_again(original, "Ben")
    desk.feed(desk.order(title="Weather Message...RESENT", issued=desk.start + timedelta(minutes=1)))
    desk.wait(3)
    assert not any(SOUTH in desk.says(label) for label in AREAS)


def test_a_second_correction_takes_the_place_of_the_first_even_with_the_first_words(desk):
    original = desk.feed(desk.order())
    desk.approve()
    desk.correct(original, desk.order(NORTH))
    desk.correct(original, desk.order(SOUTH), by="Ben")
    assert [(SOUTH in row.crs.text, row.decided_by) for row in desk.live()] == [(True, "Ben")] * 3


def test_a_correction_of_a_held_alert_waits_too(desk):
    original = desk.feed(desk.order())
    desk.hold()
    desk.correct(original, desk.order(NORTH, EVERYWHERE))
    desk.wait(5)
    assert (len(desk.pending()), desk.live()) == (3, [])


def test_a_correction_to_another_type_is_toned_as_that_type(desk):
    original = desk.feed(desk.order(areas=[GREENE], nnn="CEM"))
    desk.approve()
    desk.listen()
    desk.correct(original, desk.order(areas=[GREENE]))
    assert [entry.message.nnn for entry in desk.listen()["SGF"]] == ["EVI"]
    assert [each.nnn for each in desk.bmh.received if each.toned] == ["CEM", "EVI"]


def test_a_corrected_crs_file_takes_its_originals_place(desk):
    original = desk.feed(roundup("A", "CEM"))
    desk.listen()
    desk.correct(original, roundup("A", "CEM").replace("sunny", "foggy").replace("SGF", "ALL"))
    assert ("sunny" in desk.says("SGF"), "foggy" in desk.says("SGF")) == (False, True)
    assert desk.playout_tones("SGF") == [GREENE]


@pytest.mark.parametrize("decision", ["waits", "is rejected"])
def test_the_original_stays_through_a_change_of_mode_while_its_correction(desk, decision):
    desk.feed(desk.order(areas=[GREENE, JASPER]))
    desk.approve()
    desk.feed(desk.order(NORTH, [GREENE], bbb="CCA"))
    if decision == "is rejected":
        desk.reject()
    desk.set_mode(False)
    desk.set_mode(True)
    assert (SOUTH in desk.bmh_says("SGF"), desk.says("JLN")) == (True, "")
    assert len(desk.pending()) == (decision == "waits")


def test_a_second_correction_narrows_the_wording_that_is_still_on_the_air(desk):
    desk.feed(desk.order(areas=[GREENE, JASPER]))
    desk.approve()
    desk.feed(desk.order(NORTH, [GREENE, JASPER], bbb="CCA"))
    desk.feed(desk.order(NORTH, [GREENE], bbb="CCB"))
    assert desk.says("JLN") == ""


def test_a_feeds_correction_of_an_edited_alert_raises_an_alarm_and_waits(desk):
    desk.feed(desk.order(areas=[GREENE]))
    desk.edit()
    correction = desk.feed(desk.order(areas=[GREENE, CHRISTIAN], bbb="CCA"))
    desk.wait(5)
    assert desk.live("SGF") == []
    assert "without Ana's edit" in correction.banners.get(code="lost_edit").text


def test_a_county_that_a_cor_adds_raises_an_alarm(desk):
    desk.feed(desk.tornado([GREENE]))
    correction = desk.feed(desk.tornado([GREENE, JASPER], "COR", bbb="CCA"))
    assert correction.banners.get().code == "unseen_issuance"


def test_an_edit_that_waits_to_tone_again_does_not_hold_up_a_correction(desk):
    original = desk.feed(desk.order(areas=[GREENE]))
    desk.approve()
    desk.edit(new="east", tone_again=True)
    desk.correct(original, desk.order(NORTH, [GREENE]))
    assert (NORTH in desk.bmh_says("SGF"), desk.pending()) == (True, [])


def waiting_tornado(desk):
    change(ItemKind.PRODUCT, "TO.W", automatic=False, release_minutes=2)
    return desk.feed(desk.tornado([GREENE], text=SOUTH))


@pytest.mark.parametrize("action", ["NEW", "COR"])
@pytest.mark.parametrize("decision", ["reject", "hold", "edit"])
def test_a_feeds_correction_of_an_event_waits_once_a_person_has_dealt_with_it(desk, decision, action):
    waiting_tornado(desk)
    getattr(desk, decision)()
    correction = desk.feed(desk.tornado([GREENE], action, text=f"{SOUTH} Go now.", bbb="CCA"))
    desk.wait(5)
    assert (len(desk.pending()), desk.live()) == (1, [])
    assert correction.banners.filter(code="lost_edit").exists() == (decision == "edit")


def test_a_feeds_correction_keeps_its_countdown_if_only_earlier_word_was_rejected(desk):
    waiting_tornado(desk)
    desk.reject()
    desk.wait(5)
    desk.feed(desk.tornado([GREENE], "CON", issued=desk.now))
    desk.feed(desk.tornado([GREENE], "COR", text=NORTH, issued=desk.now, bbb="CCA"))
    desk.wait(3)
    assert NORTH in desk.bmh_says("SGF")


def test_a_change_of_mode_keeps_a_follow_up_on_the_air_that_its_countdown_sent(desk):
    waiting_tornado(desk)
    desk.wait(1)
    desk.feed(desk.tornado([GREENE], "CON", text=NORTH, issued=desk.now))
    desk.wait(3)
    desk.set_mode(False)
    desk.set_mode(True)
    assert (NORTH in desk.bmh_says("SGF"), desk.pending()) == (True, [])


@pytest.mark.parametrize(
    ("decision", "words"), [("corrected", "without Ana's"), ("removed", "Ana had removed")]
)
def test_a_feeds_correction_that_goes_out_by_itself_says_what_it_undid(desk, decision, words):
    original = desk.feed(desk.tornado([GREENE], text=SOUTH))
    desk.correct(original, desk.tornado([GREENE], text=NORTH)) if decision == "corrected" else desk.remove()
    correction = desk.feed(desk.tornado([GREENE], "COR", text="Stay indoors.", bbb="CCA"))
    assert "Stay indoors." in desk.bmh_says("SGF")
    assert words in correction.banners.get(code="lost_edit").text


def test_an_original_does_not_return_when_its_correction_goes_back_to_pending(desk):
    original = desk.feed(desk.order(areas=[GREENE]))
    desk.approve()
    correction = desk.correct(original, desk.order(NORTH, [GREENE]))
    desk.remove()
    run_again(correction, "Ben")
    desk.set_mode(False)
    assert (desk.live(), len(desk.pending())) == ([], 1)
