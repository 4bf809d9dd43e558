"""Transmitters that leave service and return, and the removers that take their messages off BMH."""

from datetime import timedelta

import pytest

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.history import undoing
from broadcast.configuration.saving import save
from broadcast.pipeline import message_actions
from formatter.crs import CrsMessage, Tone
from tests.helpers.console_samples import roundup
from tests.helpers.desk import NORTH, SOUTH
from tests.helpers.product_writer import CHRISTIAN, GREENE
from tests.helpers.settings_editing import add, delete


@pytest.fixture(params=["out of service", "deleted"])
def take_out(request, desk):
    """Takes SGF out, and gives the function that brings it back."""

    def take():
        desk.listen()
        if request.param == "deleted":
            revision = delete(ItemKind.TRANSMITTER, "SGF")
            return lambda: save("SGF", undoing(revision), by="Flo")
        desk.set_service("SGF", False)
        return lambda: desk.set_service("SGF", True)

    return take


def test_it_leaves_bmh_at_once_and_returns_without_tones(desk, take_out):
    desk.feed(desk.tornado([GREENE]))
    bring_back = take_out()
    assert desk.bmh_says("SGF") == ""
    desk.wait(5)
    bring_back()
    assert "Take cover" in desk.bmh_says("SGF")
    assert {entry.message.nnn for entry in desk.listen()["SGF"]} == {"TOR", "SUM"}
    assert desk.bmh_tones() == desk.playout_tones("SGF") == [GREENE]


def test_it_tones_the_newest_word_of_a_warning_that_came_meanwhile(desk, take_out):
    bring_back = take_out()
    desk.feed(desk.tornado([GREENE], office="KTSA"))
    desk.wait(5)
    desk.feed(desk.tornado([GREENE], "CON", office="KTSA", text="It is near Republic.", issued=desk.now))
    bring_back()
    assert desk.bmh_tones() == desk.playout_tones("SGF") == [GREENE]
    [message] = desk.live()
    assert (message.crs.nnn, "Republic" in message.crs.text) == ("TOR", True)


def test_it_does_not_take_up_a_warning_that_was_cancelled_meanwhile(desk, take_out):
    desk.feed(desk.tornado([GREENE], office="KTSA"))
    bring_back = take_out()
    desk.wait(1)
    desk.feed(desk.tornado([GREENE], "CAN", office="KTSA", text="It has weakened.", issued=desk.now))
    bring_back()
    assert [entry.message.nnn for entry in desk.listen()["SGF"]] == ["SVS"]
    assert desk.bmh_tones() == [GREENE]


def test_it_takes_up_what_was_edited_and_approved_meanwhile(desk, take_out):
    desk.feed(desk.order())
    bring_back = take_out()
    desk.edit()
    desk.approve()
    bring_back()
    assert (NORTH in desk.playout_says("SGF"), SOUTH in desk.says("SGF")) == (True, False)
    assert desk.playout_tones("SGF") == [CHRISTIAN, GREENE]
    assert desk.bmh_tones().count(GREENE) == 1


def test_its_tones_take_no_shared_file_from_the_others(desk, take_out):
    bring_back = take_out()
    desk.feed(desk.order(areas=[GREENE, CHRISTIAN]))
    desk.approve()
    desk.listen()
    bring_back()
    assert [SOUTH in desk.bmh_says(label) for label in ("SGF", "BRA", "JLN")] == [True] * 3


def test_it_takes_up_an_alert_that_an_edit_has_extended(desk, take_out):
    desk.feed(desk.order())
    desk.edit(expires=desk.pending()[0].crs.expires + timedelta(hours=2))
    desk.approve()
    bring_back = take_out()
    desk.wait(6 * 60)
    bring_back()
    assert NORTH in desk.playout_says("SGF")


def test_it_does_not_take_up_what_was_removed_everywhere_meanwhile(desk, take_out):
    desk.feed(desk.tornado())
    bring_back = take_out()
    desk.remove()
    bring_back()
    assert desk.says("SGF") == ""


def test_it_takes_up_an_operators_message_and_another_programs_file(desk, take_out):
    times = {"created": desk.start, "effective": desk.start, "expires": desk.start + timedelta(hours=1)}
    crs = CrsMessage(pil="STLCEMSGF", text="Boil water.", areas=(GREENE,), tone=Tone.SAME, **times)
    message_actions.send(desk.office, "Civil Emergency Message", {"SGF": crs}, "Ana")
    bring_back = take_out()
    desk.feed(roundup())
    bring_back()
    assert sorted(entry.message.nnn for entry in desk.listen()["SGF"]) == ["CEM", "HWR"]
    assert ("Boil water." in desk.bmh_says("SGF"), desk.playout_tones("SGF")) == (True, [GREENE])


def test_a_row_that_is_changed_without_the_settings_is_noticed(desk):
    desk.feed(desk.tornado([GREENE]))
    desk.listen()
    desk.office.transmitters.get(label="SGF").delete()
    desk.wait(1)
    assert desk.bmh_says("SGF") == ""


@pytest.mark.parametrize(("make", "pil"), [("tornado", "STLSVSSGF"), ("order", "STLADRMO")])
def test_a_remover_has_a_type_that_calls_up_no_exclusive_suite(desk, make, pil):
    desk.feed(getattr(desk, make)(areas=[GREENE]))
    desk.approve()
    desk.listen()
    desk.remove()
    assert desk.says("SGF") == ""
    assert [each.pil for each in desk.bmh.live(desk.now) if each.nnn != "SUM"] == [pil]


def test_a_remover_has_a_type_that_bmh_has(desk):
    for pil in ("STLTORSGF", "STLSUMSGF", "STLCEMMO"):
        add(ItemKind.MESSAGE_TYPE, pil=pil, transmitters=["SGF"], same_transmitters=["SGF"])
    desk.feed(desk.tornado([GREENE]))
    desk.listen()
    desk.remove()
    assert desk.says("SGF") == ""
    assert {each.pil for each in desk.bmh.live(desk.now)} == {"STLSUMSGF"}
