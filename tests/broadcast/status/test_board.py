from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.configuration.changes import ItemKind
from broadcast.console.verdict import verdict_of
from broadcast.delivery.sender import deliver
from broadcast.models import Office
from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from broadcast.pipeline.practice_mode import set_mode
from broadcast.pipeline.processing import run_again
from broadcast.pipeline.transmitter_controls import change_suite
from broadcast.status.board import Board
from broadcast.status.heard_states import Heard
from broadcast.status.in_force import in_force
from broadcast.status.unheard_warnings import watch_warnings
from tests.helpers.console_samples import playing, words
from tests.helpers.evacuation import evacuation
from tests.helpers.settings_editing import change
from tests.helpers.studio import TONED


def board(seconds_later=0):
    office, now = Office.objects.get(), timezone.now() + timedelta(seconds=seconds_later)
    return Board.of(office, in_force(office, now), now)


def cells(row=0):
    return {label: cell.state.label for label, cell in board().rows[row].cells.items()}


def verdict(seconds_later=0, doubt=""):
    found = verdict_of(board(seconds_later), doubt, Office.objects.get())
    return found.words, found.colour


def banners(office):
    watch_warnings(office, timezone.now())
    return [banner.text for banner in office.banners.filter(code="unheard", acknowledged=None)]


@pytest.fixture
def air(studio):
    playing(studio.office)
    return studio


def test_a_warning_waits_and_is_then_toned_even_once_a_follow_up_has_replaced_it(air, storm):
    storm.send(air.office, "tornado")
    assert cells() == {"BRA": "Waiting", "SGF": "Waiting"}
    assert verdict() == ("1 warning is waiting for the air", "warn")
    assert verdict(61) == ("1 warning is not being heard", "bad")
    air.play(40)
    toned = air.office.messages.get(pil="STLTORSGF").first_toned
    storm.send(air.office, "tornado_update")
    assert cells() == {"BRA": "Toned", "SGF": "Toned"}
    assert board().rows[0].cells["SGF"].time == toned
    assert verdict() == ("Everything in force has aired", "good")
    assert verdict(doubt="A feed is failing.")[1] == "warn"
    assert banners(air.office) == []


def test_a_stopped_playout_is_loud(office, storm):
    storm.send(office, "tornado")
    assert (cells(), verdict()[1]) == ({"BRA": "Silent", "SGF": "Silent"}, "bad")


def test_a_warning_that_a_setting_turns_off_raises_a_banner(office, storm):
    change(ItemKind.PRODUCT, "TO.W", enabled=False)
    storm.send(office, "tornado")
    assert (cells(), verdict()[1]) == ({"BRA": "Off", "SGF": "Off"}, "bad")
    assert banners(office) == ["Tornado Warning no. 1: on BRA, SGF it is turned off in Settings."]


def test_a_warning_for_a_county_with_no_transmitter_is_on_the_board(office, storm):
    office.transmitters.filter(label__in=("SGF", "BRA")).update(enabled=False)
    office.config_changed()
    storm.send(office, "tornado")
    assert banners(office) == ["Tornado Warning no. 1: no transmitter in service covers MOC043 MOC077."]
    storm.send(office, "tornado_partly_cancelled")
    assert board().rows[0].unserved == ("MOC077",)


def test_a_removed_warning_is_loud_until_a_follow_up_airs(air, storm):
    office = air.office
    message = storm.send(office, "tornado").messages.get(transmitter="BRA")
    air.play(40)
    message_actions.remove(office, [message.number], "kim")
    assert cells() == {"BRA": "Removed", "SGF": "Toned"}
    assert banners(office) == ["Tornado Warning no. 1: on BRA it was removed by kim."]
    storm.send(office, "tornado_update")
    assert banners(office) == []


def test_a_forced_suite_that_holds_a_warning_is_loud_but_a_higher_suite_is_not(air, storm):
    office = air.office
    air.send("WSW", **TONED)
    air.play(120)
    storm.send(office, "tornado")
    air.play(60)
    assert board().rows[1].cells["SGF"].state is Heard.PAUSED
    assert banners(office) == []
    change_suite(office, office.transmitters.filter(label="SGF"), "General", "kim")
    assert "Tornado Warning no. 1: on SGF it does not repeat in the forced suite, General." in banners(office)


def test_a_civil_emergency_is_in_force_until_it_is_removed(air):
    office, message = air.office, evacuation(air.office)
    assert (cells(), verdict()) == ({"SGF": "Pending"}, ("1 warning is not being heard", "bad"))
    message_actions.approve(office, {message.number: message.revision}, "kim")
    assert not office.banners.filter(acknowledged=None)
    air.play(30)
    assert (board().rows[0].event.name, cells()) == ("Evacuation Immediate", {"SGF": "Toned"})
    message_actions.remove(office, [message.number], "kim")
    assert verdict() == ("All quiet", "good")


def test_an_emergency_leads_the_board(office, storm):
    storm.send(office, "tornado")
    tagged = storm["flash_flood"].replace("\n$$", "\nFLASH FLOOD DAMAGE THREAT...CATASTROPHIC\n\n$$")
    receive(tagged.encode(), "tests", office)
    assert [(row.event.hazard, row.event.threat) for row in board().rows] == [
        ("FF.W", "Emergency"),
        ("TO.W", ""),
    ]
    assert office.messages.latest("number").bulletin.threat == "Emergency"


def test_of_a_bmh_only_written_and_collected_are_claimed(office, storm):
    change(ItemKind.OFFICE, plays=False)
    set_mode(office, operational=True, by="tests")
    storm.send(office, "tornado")
    assert (cells(), verdict()[0]) == ({"BRA": "Written", "SGF": "Written"}, "1 warning is waiting for BMH")
    for path in office.folder("ready").iterdir():
        path.unlink()
    deliver(office)
    assert (cells(), verdict()[0]) == (
        {"BRA": "Collected", "SGF": "Collected"},
        "BMH has collected every file",
    )


def test_an_order_that_is_rejected_everywhere_stays_on_the_board_until_it_is_run_again(desk):
    playing(desk.office)
    order = desk.feed(desk.order())
    desk.reject()
    assert (set(cells().values()), verdict()[1]) == ({"Rejected"}, "bad")
    run_again(order, "kim")
    assert (len(board().rows), set(cells().values())) == (1, {"Pending"})


def test_running_a_toned_order_again_changes_nothing_on_the_board(air):
    message = evacuation(air.office)
    message_actions.approve(air.office, {message.number: message.revision}, "kim")
    air.play(30)
    run_again(message.product, "kim")
    assert (cells(), verdict()[1]) == ({"SGF": "Toned"}, "good")


def test_an_order_that_is_removed_while_the_board_is_made_is_left_out(desk):
    desk.feed(desk.order())
    desk.approve()
    begun = timezone.now() - timedelta(seconds=1)
    desk.remove()
    assert in_force(desk.office, begun) == []


def test_two_emergencies_of_one_title_are_told_apart(air, forecaster):
    numbers = [air.send("CEM", areas=(area,), **TONED).number for area in ("MOC077", "MOC043")]
    for path in ("overview/board", "events", "broadcast/SGF", "report"):
        said = words(forecaster.get(f"/SGF/{path}"))
        assert all(f", message {number}" in said for number in numbers), path
