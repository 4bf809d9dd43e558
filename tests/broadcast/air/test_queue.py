"""The queue ahead of the cycle: its order, short airings, ending early, and the alarm for delays."""

from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from broadcast.air.airing_script import END_OF_MESSAGE_SECONDS
from broadcast.air.cycle import Memory
from broadcast.air.missed_warnings import find_delays
from broadcast.air.speech.phonemes import as_written
from formatter.crs import Tone
from tests.helpers.air_messages import (
    DADE,
    GREENE,
    POLK,
    STATION,
    entry,
    headers,
    listen,
    minute,
    program,
    types,
    warning,
)
from tests.helpers.storm_texts import SHELTER, storm_text

EMERGENCY = "TORNADO EMERGENCY FOR BOLIVAR. A Tornado Warning remains in effect until 2:15 PM CDT."
TORNADO_UPDATE = "A TORNADO WARNING REMAINS IN EFFECT UNTIL 2:15 PM CDT. The storm is near Bolivar."
STORM_UPDATE = "A Severe Thunderstorm Warning remains in effect, and so does a separate Tornado Warning."


def storm(nnn="SVR", at=0, until=45, **fields):
    return warning(nnn, at, until, text=storm_text(nnn), **fields)


def override(at, **fields):
    return replace(warning("CEM", at, **fields), override=True)


def toned(slots):
    return [slot for slot in slots if slot.cue.alert]


def first_airings(slots):
    return list(dict.fromkeys(slot.cue.entry for slot in slots if slot.cue.entry))


def test_one_order_of_urgency_holds_whatever_the_order_of_arrival():
    ranked = [
        warning("EAN", 0.1),
        override(0.1),
        warning("TOR", 0.1, text=EMERGENCY, mrd=1),
        warning("EVI", 0.1),
        warning("FFW", 0.1),
        entry("SVS", 0.1, text=TORNADO_UPDATE, interrupt=True, mrd=2),
        warning("TOA", 0.1),
        entry("SVS", 0.1, text=STORM_UPDATE, interrupt=True, mrd=3),
    ]
    for keys in (range(8), range(8, 0, -1), (5, 2, 7, 0, 3, 6, 1, 4)):
        arriving = [replace(each, key=key) for each, key in zip(ranked, keys, strict=True)]
        assert first_airings(listen(*arriving, minutes=20)) == arriving


@pytest.mark.parametrize("code", ["TOR", "EWW", "TSW", "EVI", "SPW"])
def test_an_order_to_act_now_goes_ahead_of_other_warnings(code):
    assert types(listen(warning("SVR"), warning("CEM", 0.1), warning(code, 0.2)))[:3] == ["SVR", code, "CEM"]


@pytest.mark.parametrize(
    "text",
    ["The tornado emergency is no longer in effect.", "This storm prompted a tornado emergency earlier."],
)
def test_a_mention_of_an_emergency_is_no_emergency(text):
    earlier, later = warning("TOR", 0.1, mrd=1), warning("TOR", 0.2, mrd=2, text=text)
    assert first_airings(listen(warning("SVR"), earlier, later))[1:] == [earlier, later]


def test_a_follow_up_that_takes_over_tones_keeps_their_place():
    first, second = storm(at=0.1, mrd=1), storm(at=0.2, mrd=2, areas=(POLK,))
    follow_up = entry("SVS", 0.3, mrd=3, replaces=(1,))
    slots = listen(storm("FFW", areas=(DADE,)), first, second, follow_up)
    assert headers(slots) == ["FFW-029057", "SVR-029077", "SVR-029167"]
    assert slots[1].wait == (slots[1].start - minute(0.1)).total_seconds()


def test_a_warning_about_to_expire_goes_ahead_of_its_own_rank_only():
    others = [storm(mrd=number) for number in range(8)]
    slots = listen(*others, storm("FFW", 0.1, until=3), storm("TOR", 1))
    assert types(toned(slots))[:5] == ["SVR", "SVR", "TOR", "FFW", "SVR"]


def test_a_lone_warning_is_read_in_full_with_its_instruction_early():
    lone = storm()
    [slot] = toned(listen(lone))
    written = STATION.reading(lone.message.text, lone.message.language)
    place = slot.script.instruction
    assert slot.script.sentences[place] == SHELTER.lower()
    assert slot.script.sentences[:place] + slot.script.sentences[place + 1 :] == written
    assert (slot.cut, slot.instructed < minute(0.6)) == (False, True)


def test_while_others_wait_each_is_short_and_the_whole_texts_follow_by_urgency():
    slots = listen(storm(mrd=1), storm("FFW", 0.1), storm("TOR", 0.2), entry("SPS"))
    assert [
        (slot.cue.entry.message.nnn, bool(slot.cue.alert), slot.script.is_short) for slot in slots[:5]
    ] == [
        ("SVR", True, True),
        ("TOR", True, True),
        ("FFW", True, False),
        ("TOR", False, False),
        ("SVR", False, False),
    ]
    assert " ".join(slots[0].script.sentences) == (
        "severe thunderstorm warning for greene county in missouri, until 2 15 p-m central daylight time. "
        + SHELTER.lower()
    )


def test_the_whole_text_follows_even_if_no_suite_has_it():
    suites = tuple(replace(suite, members=(), triggers=frozenset()) for suite in program().suites)
    assert types(listen(storm(), storm("FFW", 0.1), suites=suites)) == ["SVR", "FFW", "SVR"]


def test_a_short_airing_names_only_this_transmitters_areas():
    station = replace(
        STATION, transmitter=replace(STATION.transmitter, covers_everything=False, core=frozenset({POLK}))
    )
    slots = listen(storm(areas=(GREENE, POLK)), storm("FFW", 0.1), station=station)
    opening = as_written(slots[0].script.sentences[0])
    assert opening.startswith("severe thunderstorm warning for polk county in missouri")


def test_a_test_that_waits_shortens_nothing():
    first = listen(storm(), warning("RWT", 0.1, interrupt=False))[0]
    assert (first.script.is_short, first.cut) == (False, False)


def test_without_short_airings_the_text_is_read_as_written_up_to_its_instruction():
    first = storm()
    slot = listen(first, storm("TOR", 0.1), station=replace(STATION, short_airings=False))[0]
    written = STATION.reading(first.message.text, first.message.language)
    assert slot.script.sentences == written[: written.index(SHELTER.lower()) + 1]


@pytest.mark.parametrize("seconds", range(40, 86, 3))
def test_a_tornado_warning_waits_under_15_seconds_for_a_long_airing_past_its_essentials(seconds):
    long, tornado, whole, *_ = listen(storm(), storm("TOR", seconds / 60))
    assert tornado.wait < 15
    assert (SHELTER.lower() in long.script.sentences, long.script.sentences[-1][-1] in ".,") == (True, True)
    assert (long.cut, whole.cue.entry, whole.cue.alert) == (True, long.cue.entry, None)


def test_an_airing_does_not_end_on_the_first_words_of_a_sentence():
    for seconds in range(20, 100):
        last = listen(storm(), storm("TOR", seconds / 60), minutes=1)[0].script.sentences[-1]
        assert not last.startswith("at 1 29") or "located" in last


def test_a_toned_warning_ends_a_long_follow_up_after_its_headline():
    follow_up = entry("SVS", interrupt=True, text=f"{TORNADO_UPDATE} {storm_text('TOR')}")
    first, second, *_ = listen(follow_up, storm(at=0.02))
    assert (len(first.script.sentences), second.wait < 10) == (1, True)


def test_a_toned_warning_that_does_not_interrupt_ends_a_forecast_at_a_sentence():
    forecast = entry("ZFP", text="Sunny and warm with a light south wind. " * 90)
    cut, second, *_ = listen(forecast, storm(at=1, interrupt=False))
    assert (cut.cut, 0 < second.wait < 5, forecast.key in cut.memory.aired) == (True, True, False)


@pytest.mark.parametrize(("seconds", "times_toned"), [(2, 2), (12, 2), (25, 2), (70, 1)])
def test_an_override_starts_within_five_seconds_and_a_warning_cut_too_soon_is_toned_again(
    seconds, times_toned
):
    slots = listen(storm(), override(seconds / 60))
    assert END_OF_MESSAGE_SECONDS < slots[1].wait < 5
    assert (headers(slots).count("SVR-029077"), types(slots)[:3]) == (times_toned, ["SVR", "CEM", "SVR"])


def test_an_override_is_heard_whole_and_only_a_newer_one_or_a_national_emergency_cuts_it():
    first, second = override(0, text=storm_text("SVR"), mrd=1), override(1, mrd=2)
    slots = listen(first, storm("TOR", 0.1), second)
    assert [(slot.cue.entry, slot.cut) for slot in slots[:3]] == [
        (first, True),
        (second, False),
        (first, False),
    ]
    assert not listen(warning("EAN"), override(0.1))[0].cut


def test_play_next_puts_a_waiting_warning_first_but_no_forecast_ahead_of_a_warning():
    watch = replace(warning("SVA", 0.1), requested=minute(0.2))
    forecast = replace(entry("ZFP", 0.1), requested=minute(0.3))
    slots = listen(storm(), storm("TOR", 0.1), watch, forecast, minutes=20)
    assert types(slots)[:4] == ["SVR", "SVA", "TOR", "ZFP"]
    assert types(slots).count("ZFP") == 1


def test_tones_pass_only_to_a_message_that_continues_the_event_they_are_for():
    both = replace(warning("HUW", 0.1, events=("hurricane", "surge")), toned_events=frozenset({"hurricane"}))
    surge_only = entry("SSW", 0.2, events=("surge",))
    assert headers(listen(storm(), replace(both, replaced=minute(0.2)), surge_only)) == ["SVR-029077"]


def test_the_alarm_names_what_will_wait_over_a_minute_or_expire():
    tornadoes = [storm("TOR", mrd=number) for number in range(4)]
    doomed = storm(until=2)
    delays = find_delays(program(*tornadoes, doomed), STATION, Memory(), minute(0), minute(0))
    assert [(each.entry, each.seconds is None) for each in delays] == [
        (tornadoes[2], False),
        (tornadoes[3], False),
        (doomed, True),
    ]
    assert find_delays(program(*tornadoes[:2]), STATION, Memory(), minute(0), minute(0)) == []


arrivals = st.tuples(
    st.sampled_from(["TOR", "SVR", "SVR", "FFW", "TOA", "SVS", "ZFP", "EAN"]),
    st.integers(0, 300),
    st.booleans(),
)


@settings(max_examples=60, derandomize=True, database=None, deadline=None)
@given(st.lists(arrivals, min_size=1, max_size=9))
def test_in_any_storm_each_warning_is_announced_once_in_turn_and_then_read_in_full(storm_arrivals):
    entries = [
        entry(nnn, seconds / 60, 120, mrd=mrd, text=storm_text("SVR"), interrupt=interrupt)
        if nnn in ("SVS", "ZFP")
        else storm(nnn, seconds / 60, 120, mrd=mrd, interrupt=interrupt, tone=Tone.ALERT)
        for mrd, (nnn, seconds, interrupt) in enumerate(storm_arrivals)
    ]
    slots = listen(*entries, minutes=45)
    announced = {}
    for before, slot in zip([Memory(), *(slot.memory for slot in slots)], slots, strict=False):
        if slot.cue.alert:
            assert slot.cue.key not in before.aired, "it was toned twice"
            announced[slot.cue.entry] = slot
    assert announced.keys() == {each for each in entries if each.message.toned}
    for each, slot in announced.items():
        assert slot.instructed or each.message.nnn == "TOA"
        assert any(other.cue.entry is each and not (other.cut or other.script.is_short) for other in slots)
        for other, turn in announced.items():
            was_waiting = other.starts + timedelta(seconds=1) < slot.start < turn.start
            assert not was_waiting or (turn.cue.urgency, other.starts) >= (slot.cue.urgency, each.starts)


def control(code, at):
    return warning(code, at, text="", tone=Tone.SAME)


def toned_types(slots):
    return [slot.cue.pil[3:6] for slot in slots if slot.cue.alert]


def test_carrier_off_waits_only_for_the_essentials_of_what_is_toned():
    long = f"A storm is near Republic. Take cover now! {'It is moving east. ' * 70}"
    slots = listen(warning("SVR", text=long), control("TXF", 0.1), warning("TOA", 0.2, text=long), minutes=3)
    assert toned_types(slots) == ["SVR", "TOA", "TXF"]
    assert slots[2].wait < 70


@pytest.mark.parametrize("code", ["TXO", "TXB", "TXP"])
def test_a_transmitter_is_switched_on_before_the_tones_that_need_it(code):
    slots = listen(warning("SVR"), warning("TOR", 0.1), control(code, 0.2), minutes=3)
    assert toned_types(slots) == ["SVR", code, "TOR"]


def test_carrier_on_never_passes_carrier_off():
    slots = listen(warning("SVR"), control("TXF", 0.1), control("TXO", 0.2), warning("TOR", 0.3), minutes=3)
    assert toned_types(slots) == ["SVR", "TOR", "TXF", "TXO"]


def test_a_text_of_over_two_minutes_is_predicted_to_play_again_in_full():
    first, second, *_ = listen(entry("ZFP"), warning("CEM", text="The water is not safe to drink. " * 80))
    assert (first.cut, second.cue.pil, second.cut, second.script.toned) == (True, first.cue.pil, False, False)
