from datetime import timedelta
from itertools import pairwise, permutations

from broadcast.air.cycle import Memory
from broadcast.air.live_messages import CycleState
from formatter.crs import CallToAction, Storage, Tone
from tests.helpers.air_messages import (
    HALF_MINUTE_OF_TEXT,
    POLK,
    entry,
    headers,
    listen,
    minute,
    program,
    types,
    warning,
)


def test_a_suite_plays_in_its_own_order_whatever_the_order_of_arrival():
    for arrival in permutations(["HWR", "CLI", "ZFP"]):
        assert types(listen(*map(entry, arrival)))[:6] == ["HWR", "CLI", "ZFP"] * 2


def test_station_and_time_are_given_once_a_cycle():
    pils = [slot.cue.pil for slot in listen(entry("HWR"), entry("ZFP"))]
    assert pils[:8] == ["STLHWRSGF", "STLZFPSGF", "STATIONID", "TIME"] * 2


def test_an_idle_station_identifies_itself_once_a_minute():
    assert [slot.start for slot in listen(minutes=3) if slot.cue.pil == "STATIONID"] == [
        *map(minute, range(3))
    ]


def test_an_interrupt_cuts_into_a_routine_message_which_later_starts_again():
    cut, interrupt, *rest = listen(entry("ZFP", text="Sunny and warm. " * 90), warning("TOA", 1))
    assert (cut.cut, cut.end, interrupt.start) == (True, minute(1), minute(1))
    assert types(rest)[0] == "ZFP"


def test_a_second_interrupt_waits_for_the_first_and_both_then_play_without_tones():
    slots = listen(warning("SVR"), warning("FFW", 0.25))
    assert (slots[0].cut, slots[1].start) == (False, slots[0].end)
    assert headers(slots) == ["SVR-029077", "FFW-029077"]
    assert types(slots)[2:5] == ["SVR", "FFW", "SVR"]


def test_a_tornado_warning_goes_to_the_head_of_the_queue():
    slots = listen(warning("SVR"), warning("FFW", 0.1), warning("SVA", 0.2), warning("TOR", 0.3))
    assert types(slots)[:4] == ["SVR", "TOR", "FFW", "SVA"]


def test_a_toned_message_that_does_not_interrupt_plays_next_and_only_ends_early_for_a_warning():
    notice = entry("ADR", 0.1, tone=Tone.SAME, text=2 * HALF_MINUTE_OF_TEXT)
    slots = listen(entry("HWR"), entry("CLI"), notice, warning("TOR", 0.7))
    assert types(slots)[:3] == ["HWR", "ADR", "TOR"]
    assert [slot.cut for slot in slots[:3]] == [False, True, False]


def test_a_periodic_message_plays_at_its_interval():
    slots = listen(entry("HWR"), entry("HWO", periodicity=timedelta(minutes=10)), minutes=35)
    starts = [slot.start for slot in slots if slot.cue.pil == "STLHWOSGF"]
    assert len(starts) == 4
    assert all(600 <= (later - earlier).seconds < 650 for earlier, later in pairwise(starts))


def test_short_periods_do_not_crowd_out_the_cycle():
    period = timedelta(seconds=5)
    slots = listen(entry("HWR"), entry("HWO", periodicity=period), entry("PNS", periodicity=period))
    assert set(types(slots, after=4)) == {"HWR", "HWO", "PNS"}


def test_a_follower_plays_right_after_its_leader():
    entries = (
        entry("HWR", mrd=1),
        entry("CLI"),
        entry("ZFP", mrd=2, follows=(1,)),
        entry("NOW", mrd=3, follows=(9,)),
    )
    assert types(listen(*entries))[:4] == ["HWR", "ZFP", "CLI", "NOW"]


def test_messages_that_follow_each_other_both_play():
    assert set(types(listen(entry("HWR", mrd=1, follows=(2,)), entry("CLI", mrd=2, follows=(1,))))) == {
        "HWR",
        "CLI",
    }


def test_inactive_storage_neither_plays_nor_replaces():
    stored = warning("TOR", 1, storage=Storage.INACTIVE, mrd=2, replaces=(1,))
    assert set(types(listen(entry("HWR", mrd=1), stored), after=2)) == {"HWR"}


def test_at_expiry_a_message_is_saved_or_deleted():
    saved, deleted, endless = (
        entry("PNS", until=5, save=True),
        entry("CLI", until=5),
        entry("HWR", until=None),
    )
    states = program(saved, deleted, endless).line_up(Memory(), minute(5)).states
    assert list(states.values()) == [CycleState.SAVED, CycleState.EXPIRED, CycleState.LIVE]


def test_a_call_to_action_drops_off_when_its_minutes_are_up():
    slots = listen(entry("SPS", call_to_action=CallToAction(4, "Go indoors.")))
    spoken = {
        (slot.start < minute(4), "go indoors." in slot.script.sentences) for slot in slots if slot.cue.entry
    }
    assert spoken == {(True, True), (False, False)}


def test_a_message_with_no_speech_yet_is_passed_over_but_tones_do_not_wait():
    assert types(listen(entry("NOW", voiced=False), entry("SPS"), warning(voiced=False)))[:3] == [
        "TOR",
        "SPS",
        "SPS",
    ]


def test_tests_and_control_codes_air_once():
    slots = listen(warning("RWT"), warning("TXB", 2, areas=(POLK,)))
    assert types(slots) == ["RWT", "TXB"]
    control = next(slot.script for slot in slots if slot.cue.pil == "STLTXBSGF")
    assert (control.sentences, control.tone_hertz) == ((), None)


def test_a_message_that_expires_on_the_air_is_predicted_to_end_with_its_sentence():
    first = listen(entry("PNS", until=1, text="The office has moved across the road. " * 60))[0]
    assert first.cut
    assert minute(1) <= first.end < minute(1.1)
