"""What a forecaster decides about an alert holds for every copy of it, and lasts."""

from dataclasses import replace
from datetime import timedelta

import pytest

from broadcast.configuration.changes import ItemKind
from broadcast.pipeline import message_actions
from broadcast.pipeline.editing import EditConflictError, edit_alert
from broadcast.pipeline.processing import run_again
from broadcast.status.board import Board
from broadcast.status.in_force import in_force
from tests.helpers.desk import AREAS, EVERYWHERE, JASPER, NORTH, SOUTH, seen
from tests.helpers.product_writer import CHRISTIAN, GREENE, TANEY
from tests.helpers.settings_editing import add, change

RESENT = {"title": "Weather Message...RESENT"}


def states(rows):
    return {row.transmitter: (NORTH in row.crs.text, bool(row.release_at)) for row in rows}


def test_an_edit_reaches_every_copy_and_each_keeps_its_own_counties(desk):
    desk.feed(desk.order())
    before = {row.transmitter: row.crs.text for row in desk.pending()}
    desk.edit(old=SOUTH, new=f"The dam has failed. {NORTH}")
    after = {row.transmitter: row.crs.text for row in desk.pending()}
    assert after == {
        label: text.replace(SOUTH, f"The dam has failed. {NORTH}") for label, text in before.items()
    }
    assert ["Taney" in after[label] for label in AREAS] == [False, True, False]


def test_a_county_list_that_the_forecaster_rewrites_is_the_same_everywhere(desk):
    desk.feed(desk.order())
    desk.edit(old="Christian,", new="the north of Christian,")
    assert all("Taney" in row.crs.text and "north of Christian" in row.crs.text for row in desk.pending())


def test_run_again_returns_only_the_rejected_copy_and_with_the_edit(desk):
    row = desk.feed(desk.order())
    desk.edit()
    approved = desk.approve("SGF", "BRA").done
    desk.reject("JLN")
    run_again(row, "Ben")
    desk.wait(5)
    assert states(desk.pending()) == {"JLN": (True, False)}
    assert desk.live() == approved
    assert SOUTH not in desk.says("SGF")


def test_run_again_keeps_a_held_alert_and_its_edit(desk):
    row = desk.feed(desk.order())
    desk.hold()
    assert "by itself" not in row.banners.get().text
    desk.edit()
    change(ItemKind.PRODUCT, "EVI", automatic=True, periodicity_minutes=5)
    run_again(row, "Ben")
    desk.wait(5)
    assert states(desk.pending()) == dict.fromkeys(AREAS, (True, False))
    assert all(each.crs.toned and each.crs.periodicity for each in desk.pending())


def test_words_that_new_settings_give_wait_for_a_person_once_one_has_approved(desk):
    row = desk.feed(desk.order())
    desk.approve()
    add(ItemKind.WORD, text="Highway 65", replacement="the Ozark road")
    run_again(row, "Ben")
    desk.wait(5)
    assert "Ozark road" not in desk.says("SGF")
    desk.approve()
    assert "Highway 65" not in desk.says("SGF")
    assert desk.playout_tones("SGF") == [CHRISTIAN, GREENE]


@pytest.mark.parametrize("decision", ["hold", "reject", "approve"])
def test_a_resent_product_changes_nothing(desk, decision):
    desk.feed(desk.order())
    desk.edit()
    getattr(desk, decision)()
    before = desk.pending(), desk.live()
    resent = desk.feed(desk.order(issued=desk.start + timedelta(minutes=1), **RESENT))
    desk.wait(5)
    assert (desk.pending(), desk.live()) == before
    assert ("Ana rejected it" if decision == "reject" else "stays as it is") in resent.reason


def test_no_countdown_replaces_what_a_person_approved(desk):
    desk.feed(desk.order(areas=[CHRISTIAN]))
    desk.approve("SGF")
    newer = desk.feed(desk.order(NORTH, [CHRISTIAN], bbb="CCA"))
    desk.wait(5)
    assert states(desk.pending("SGF")) == {"SGF": (True, False)}
    assert (SOUTH in desk.bmh_says("SGF"), NORTH in desk.says("SGF")) == (True, False)
    assert newer.banners.get(cleared=None).title == "An urgent message waits for approval"


def test_a_transmitter_that_only_the_newer_product_concerns_keeps_its_countdown(desk):
    desk.feed(desk.order(areas=[GREENE]))
    desk.approve()
    desk.feed(desk.order(NORTH, [GREENE, JASPER], bbb="CCA"))
    desk.wait(3)
    assert (NORTH in desk.says("SGF"), desk.bmh_tones()) == (False, [GREENE, JASPER])


def test_a_hold_of_one_copy_holds_the_alert_unless_some_are_left_out(desk):
    desk.feed(desk.order())
    [left_out] = desk.pending("JLN")
    message_actions.hold(desk.office, seen(desk.pending("SGF")), "Ana", but=[left_out.number])
    desk.wait(3)
    assert desk.live() == [left_out]


def test_two_people_keep_each_others_changes(desk):
    desk.feed(desk.order(areas=[CHRISTIAN]))
    row = desk.pending()[0]
    opened, later = desk.opened(row), row.crs.expires + timedelta(hours=1)
    theirs = replace(opened, areas=(CHRISTIAN, GREENE), expires=later, periodicity=timedelta(minutes=5))
    edit_alert(row, AREAS, opened, replace(theirs, text="Leave now."), "Ben")
    mine = replace(opened, areas=(CHRISTIAN, TANEY), text="Stay indoors.")
    with pytest.raises(EditConflictError) as raised:
        edit_alert(row, AREAS, opened, mine, "Ana")
    [conflict] = raised.value.conflicts
    assert (conflict.fields, conflict.present.text) == (("text",), "Leave now.")
    assert edit_alert(row, AREAS, opened, mine, "Ana", overruled=seen(conflict.copies)).is_merged
    assert {each.transmitter: set(each.crs.areas) for each in desk.pending()} == {
        "SGF": {CHRISTIAN, GREENE},
        "BRA": {CHRISTIAN, TANEY},
        "JLN": {CHRISTIAN},
    }
    assert {(each.crs.text, each.crs.expires, each.crs.periodicity) for each in desk.pending()} == {
        ("Stay indoors.", later, timedelta(minutes=5))
    }


def test_a_copy_that_an_edit_leaves_without_an_area_is_rejected(desk):
    desk.feed(desk.order(areas=[GREENE, JASPER]))
    desk.edit(areas=(GREENE,))
    desk.wait(3)
    assert (desk.says("JLN"), desk.bmh_tones()) == ("", [GREENE])


@pytest.mark.parametrize("tone_again", [False, True])
def test_an_edit_of_what_is_on_the_air_replaces_it_once_approved(desk, tone_again):
    desk.feed(desk.order(areas=[GREENE]))
    desk.wait(3)
    desk.edit(tone_again=tone_again)
    desk.wait(5)
    assert NORTH not in desk.says("SGF")
    desk.approve()
    assert (SOUTH in desk.says("SGF"), NORTH in desk.bmh_says("SGF")) == (False, True)
    assert desk.bmh_tones() == desk.playout_tones("SGF") == [GREENE] * (1 + tone_again)


def test_an_edit_of_what_is_on_the_air_tones_an_added_county_and_leaves_a_dropped_one(desk):
    desk.feed(desk.order(areas=[GREENE, JASPER, TANEY]))
    desk.approve("SGF")
    desk.reject()
    desk.listen()
    desk.edit(areas=(CHRISTIAN,))
    desk.approve()
    assert desk.bmh_tones() == desk.playout_tones("SGF") == [CHRISTIAN, GREENE]
    assert [each.areas for each in desk.bmh.live(desk.now) if not each.is_remover] == [{CHRISTIAN}]
    assert [row.bulletin.areas for row in desk.live()] == [(CHRISTIAN,)]


def test_an_edit_that_waits_outlasts_a_change_of_mode(desk):
    desk.feed(desk.order())
    desk.approve()
    desk.edit()
    desk.set_mode(False)
    assert states(desk.pending()) == dict.fromkeys(AREAS, (True, False))
    assert SOUTH in desk.playout_says("SGF")


@pytest.mark.parametrize("desk", ["a shared file"], indirect=True)
def test_transmitters_that_share_a_file_share_its_words_and_tone_a_county_once(desk):
    desk.feed(desk.order(areas=[CHRISTIAN]))
    desk.edit("SGF")
    for label in AREAS:
        desk.approve(label)
    assert desk.bmh_tones() == [CHRISTIAN]
    [file] = desk.office.crs_files.all()
    assert (NORTH in file.crs.text, set(file.messages.all())) == (True, set(desk.live()))


def test_a_removed_warning_leaves_the_summary_until_there_is_newer_word(desk):
    purge = desk.start + timedelta(minutes=20)
    desk.feed(desk.tornado().replace(f"-{desk.start + timedelta(hours=5):%d%H%M}-", f"-{purge:%d%H%M}-"))
    desk.remove("SGF")
    assert (desk.says("SGF"), "Tornado" in desk.says("BRA")) == ("", True)
    desk.wait(30)
    assert (desk.says("SGF"), "Tornado" in desk.says("BRA")) == ("", True)
    desk.feed(desk.tornado(action="CON", issued=desk.now))
    assert {entry.message.nnn for entry in desk.listen()["SGF"]} == {"SVS", "SUM"}


def test_removing_an_alert_stops_its_countdown_there_too(desk):
    desk.feed(desk.order())
    desk.approve("SGF")
    message_actions.remove(desk.office, seen(desk.live() + desk.pending()), "Ana")
    desk.wait(5)
    assert [desk.says(label) for label in AREAS] == ["", "", ""]


def test_run_again_puts_a_removed_warning_in_pending(desk):
    row = desk.feed(desk.tornado(EVERYWHERE))
    desk.remove()
    run_again(row, "Ben")
    desk.wait(5)
    assert (len(desk.pending()), desk.says("SGF")) == (3, "")
    row.refresh_from_db()
    assert {note.transmitter for note in row.notes if note.undoes} == set(AREAS)


def test_a_removed_copy_returns_with_the_words_that_the_others_have_since_got(desk):
    row = desk.feed(desk.order())
    desk.approve()
    desk.remove("BRA", "JLN")
    desk.edit("SGF")
    run_again(row, "Ben")
    desk.approve()
    desk.set_mode(False)
    desk.set_mode(True)
    assert [(NORTH in desk.bmh_says(label), SOUTH in desk.says(label)) for label in AREAS] == [
        (True, False)
    ] * 3


def test_an_edit_that_waits_or_is_rejected_leaves_the_board_showing_what_is_on_the_air(desk):
    def shown():
        [row] = Board.of(desk.office, in_force(desk.office, desk.now), desk.now).rows
        return row.event.areas, row.cells["SGF"].message.number

    desk.feed(desk.order(areas=[GREENE]))
    [live] = desk.approve().done
    desk.edit()
    assert shown() == ((GREENE,), live.number)
    desk.reject()
    assert shown() == ((GREENE,), live.number)
    desk.edit(areas=(GREENE, CHRISTIAN))
    [live] = desk.approve().done
    assert (live.crs.areas, shown()) == ((CHRISTIAN,), ((CHRISTIAN, GREENE), live.number))
    assert set(desk.opened(live).areas) == {GREENE, CHRISTIAN}
