import pytest
from django.core.management import call_command
from django.utils import timezone

from broadcast.pipeline.practice_mode import preview_going_operational, set_mode
from broadcast.pipeline.processing import run_again
from tests.helpers.desk import NORTH, SOUTH
from tests.helpers.product_writer import CHRISTIAN, GREENE
from tests.helpers.settings_editing import Form


def test_an_operational_office_delivers_to_ready(office, storm):
    set_mode(office, operational=True, by="focal point")
    storm.send(office, "tornado")
    assert (len(list(office.folder("ready").iterdir())), list(office.folder("test").iterdir())) == (2, [])
    assert office.audit_entries.get().text == "to operational"


def test_going_operational_ends_the_demonstration(office):
    call_command("demonstrate", "--at-once")
    assert office.messages.live(timezone.now()).exists()
    set_mode(office, operational=True, by="focal point")
    assert not office.messages.filter(ends__gt=timezone.now()).exists()
    assert not office.events.exists()
    assert not list(office.folder("ready").iterdir())


def test_a_real_warning_stays_in_force_through_the_change(office, storm):
    storm.send(office, "tornado")
    set_mode(office, operational=True, by="focal point")
    assert office.messages.live(timezone.now()).count() == 2


def test_running_a_demonstration_product_again_does_not_reach_real_receivers(office):
    call_command("demonstrate", "--at-once")
    set_mode(office, operational=True, by="focal point")
    run_again(office.products.get(awips_id="TORSGF"), "forecaster")
    assert "demonstration" in office.products.get(awips_id="TORSGF").reason
    assert not list(office.folder("ready").iterdir())


@pytest.fixture
def practice(desk):
    desk.set_mode(False)
    return desk


@pytest.mark.parametrize("minutes", [0, 3])
def test_a_drill_never_airs_for_real(practice, minutes):
    drills = [practice.hand_in(practice.order()), practice.hand_in(practice.tornado())]
    practice.wait(minutes)
    practice.set_mode(tones=True)
    for row in drills:
        run_again(row, "Ana")
    practice.correct(drills[0], practice.order(NORTH))
    practice.wait(5)
    assert (practice.bmh.received, practice.says("SGF"), practice.pending()) == ([], "", [])
    practice.feed(practice.tornado([GREENE], etn=13))
    assert practice.says("SGF").count("Christian") == 0


@pytest.mark.parametrize("tones", [False, True])
def test_what_a_feed_brought_goes_out_for_real(practice, tones):
    practice.feed(practice.tornado([GREENE]))
    practice.wait(2)
    practice.feed(practice.tornado([GREENE], "CON", text="It is near Republic.", issued=practice.now))
    practice.set_mode(tones=tones)
    assert "Republic" in practice.bmh_says("SGF")
    assert practice.bmh_tones() == practice.playout_tones("SGF") == [GREENE] * tones


def test_no_countdown_crosses_the_switch(practice):
    row = practice.feed(practice.order())
    practice.set_mode()
    run_again(row, "Ana")
    practice.wait(5)
    assert (len(practice.pending()), practice.bmh.received) == (3, [])
    practice.approve()
    assert practice.playout_tones("SGF") == [CHRISTIAN, GREENE]


def test_what_was_handed_in_goes_out_if_it_is_ticked(practice):
    practice.hand_in(practice.order())
    ticked = practice.hand_in(practice.order(NORTH))
    practice.approve()
    assert list(preview_going_operational(practice.office).by_hand)[1:] == [str(ticked.pk)]
    practice.set_mode(keep=[str(ticked.pk)])
    assert (SOUTH in practice.says("SGF"), NORTH in practice.bmh_says("SGF")) == (False, True)


def test_a_real_warning_comes_back_from_a_drill_that_cancelled_or_corrected_it(practice):
    practice.feed(practice.tornado([GREENE]))
    order = practice.feed(practice.order(areas=[GREENE]))
    practice.wait(3)
    practice.hand_in(practice.tornado([GREENE], "CAN", issued=practice.now))
    practice.correct(order, practice.order(NORTH, [GREENE]))
    assert [rows[0].crs.nnn for rows in preview_going_operational(practice.office).from_feeds] == [
        "TOR",
        "EVI",
    ]
    practice.set_mode()
    assert sorted(entry.message.nnn for entry in practice.listen()["SGF"]) == ["EVI", "SUM", "TOR"]
    assert NORTH not in practice.says("SGF")
    assert practice.office.events.get().products.get().awips_id == "TORSGF"


@pytest.mark.parametrize("is_before_the_switch", [True, False])
def test_a_feeds_copy_of_what_was_handed_in_is_real(practice, is_before_the_switch):
    practice.hand_in(practice.tornado([GREENE]))
    if is_before_the_switch:
        practice.feed(practice.tornado([GREENE]))
    practice.set_mode(tones=True)
    practice.feed(practice.tornado([GREENE]))
    assert practice.bmh_tones() == [GREENE]


def test_bmh_keeps_its_messages_through_practice_and_has_each_once_afterwards(desk):
    desk.feed(desk.tornado([GREENE]))
    desk.feed(desk.tornado([GREENE], etn=13, text="A second storm."))
    desk.set_mode(False)
    desk.wait(2)
    desk.feed(desk.tornado([GREENE], "CAN", etn=13, text="It has weakened.", issued=desk.now))
    assert "A second storm." in desk.bmh_says("SGF")
    desk.set_mode(True)
    assert (desk.bmh_says("SGF").count("Take cover"), "second storm" in desk.bmh_says("SGF")) == (1, False)


@pytest.mark.parametrize(("flags", "files"), [((), 0), (("--feed",), 2)])
def test_ingest_hands_in_a_drill_unless_it_is_told_otherwise(office, storm, tmp_path, flags, files):
    (tmp_path / "warning").write_text(storm["tornado"])
    call_command("ingest", tmp_path / "warning", *flags)
    set_mode(office, operational=True, by="focal point")
    assert len(list(office.folder("ready").iterdir())) == files


def test_a_warning_that_comes_while_the_page_is_open_is_not_left_untoned_unseen(practice, focal_point):
    form = Form(focal_point, "/SGF/settings/office/mode")
    practice.feed(practice.tornado([GREENE]))
    again = form.then(confirmation="SGF")
    assert "A warning has come since" in again.text
    again.save()
    assert "Take cover" in practice.bmh_says("SGF")


def test_a_warning_that_was_removed_in_practice_is_toned_when_it_first_airs_for_real(practice):
    row = practice.feed(practice.tornado([GREENE]))
    practice.remove()
    assert [rows[0].decided_by for rows in preview_going_operational(practice.office).turned_down] == ["Ana"]
    practice.set_mode(tones=True)
    assert practice.says("SGF") == ""
    run_again(row, "Ana")
    practice.approve()
    assert practice.bmh_tones() == [GREENE]


@pytest.mark.parametrize("is_from_a_feed", [True, False])
def test_the_page_warns_that_dropping_a_correction_brings_back_a_feeds_words(
    practice, focal_point, is_from_a_feed
):
    original = practice.feed(practice.order(), by_hand=not is_from_a_feed)
    practice.correct(original, practice.order(NORTH))
    practice.correct(original, practice.order("Stay indoors."))
    page = focal_point.get("/SGF/settings/office/mode")
    assert page.text.count("uncorrected words take its place") == is_from_a_feed


def test_a_countdown_that_the_switch_stopped_does_not_start_on_a_returning_transmitter(practice):
    practice.feed(practice.order())
    practice.set_mode()
    practice.set_service("BRA", False)
    practice.set_service("BRA", True)
    practice.wait(5)
    assert (len(practice.pending()), practice.live()) == (3, [])


def test_a_real_order_is_on_the_air_again_where_a_drill_had_withdrawn_it(practice):
    original = practice.feed(practice.order(areas=[GREENE]))
    practice.approve()
    practice.correct(original, practice.order(areas=[GREENE], nnn="CEM"))
    practice.set_mode()
    assert ([row.crs.nnn for row in practice.live()], practice.pending()) == (["EVI"], [])


def test_tones_that_the_focal_point_declined_do_not_sound_on_a_returning_transmitter(practice):
    practice.feed(practice.order(areas=[GREENE]))
    practice.approve()
    practice.set_mode(tones=False)
    practice.set_service("SGF", False)
    practice.set_service("SGF", True)
    assert (SOUTH in practice.bmh_says("SGF"), practice.bmh_tones()) == (True, [])
