from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from broadcast.air.cycle import Memory, next_cue
from broadcast.air.cycle_message import reads_as_ending
from broadcast.air.suites import default_suites
from formatter.crs import Language, Tone
from tests.helpers.air_messages import (
    DADE,
    GREENE,
    POLK,
    entry,
    headers,
    listen,
    minute,
    program,
    types,
    warning,
)

EVENT = ["KSGF.TO.W.0038"]


def live(*entries, at=10, **options):
    return list(program(*entries, **options).line_up(Memory(), minute(at)).live)


def behind_another_interrupt(*entries):
    """The headers sent for messages that all arrive while a flash flood warning is being toned."""
    return headers(listen(warning("FFW"), *entries))[1:]


def test_a_follow_up_replaces_the_mrd_it_names_and_stays_untoned():
    slots = listen(warning("TOR", mrd=38), entry("SVS", 4, mrd=138, replaces=(38,)))
    assert set(types(slots, after=4)) == {"SVS"}
    assert headers(slots) == ["TOR-029077"]


def test_a_replaced_message_does_not_return_when_its_replacement_expires():
    assert live(entry("TOR", mrd=38), entry("SVS", 1, 5, mrd=138, replaces=(38,))) == []


def test_a_message_with_no_text_only_removes():
    assert live(entry("TOR", mrd=38), entry("SVS", 1, mrd=138, replaces=(38,), text=""))[0].message.text == ""
    assert types(listen(entry("SPS", mrd=38), entry("SPS", 1, mrd=1, replaces=(38,), text="")), after=1) == []


def test_replacement_keeps_to_one_language():
    spanish = entry("TOR", mrd=38, language=Language.SPANISH)
    assert spanish in live(spanish, entry("SVS", 1, mrd=138, replaces=(38,)))


def test_the_same_identifier_areas_and_mrd_replace():
    old, elsewhere, numbered, new = (
        entry("HWR"),
        entry("HWR", areas=(POLK,)),
        entry("HWR", mrd=5),
        entry("HWR", 1),
    )
    assert live(old, elsewhere, numbered, new) == [elsewhere, numbered, new]


def test_a_late_file_does_not_overwrite_a_newer_one():
    newer, late = entry("HWR", 5), entry("HWR", 6, created=minute(1), effective=minute(1))
    assert live(newer, late) == [newer]


def test_a_type_replaces_those_it_lists_where_the_areas_match():
    suites = (replace(default_suites()[0], replacements=(("SAF", "ZFP"),)),)
    old, elsewhere, new = entry("ZFP"), entry("ZFP", areas=(POLK,)), entry("SAF", 1)
    assert live(old, elsewhere, new, suites=suites) == [elsewhere, new]


def test_a_future_replacement_replaces_at_its_effective_time():
    old, new = entry("ZFP"), entry("ZFP", 1, effective=minute(20))
    assert (live(old, new, at=19), live(old, new, at=20)) == ([old], [new])


def test_a_message_that_arrives_expired_replaces_nothing():
    old = entry("TOR", mrd=38)
    assert live(old, entry("SVS", 5, 4, mrd=138, replaces=(38,))) == [old]


def test_tones_held_for_later_are_dropped_when_their_message_is_replaced_first():
    held = warning("WSW", mrd=7, effective=minute(5))
    assert headers(listen(held, entry("WSW", 1, mrd=107, replaces=(7,)))) == []


def test_a_warning_replaced_while_it_waited_is_toned_once_with_the_new_words():
    follow_up = entry("SVS", 0.3, mrd=138, replaces=(38,))
    slots = listen(warning("FFW"), warning("TOR", 0.1, mrd=38), follow_up)
    assert headers(slots) == ["FFW-029077", "TOR-029077"]
    assert (slots[1].cue.item, slots[1].cue.interrupt) == (follow_up, True)


def test_tones_pass_down_a_chain_of_follow_ups_for_the_areas_still_warned():
    assert behind_another_interrupt(
        warning("TOR", 0.1, mrd=38, areas=(GREENE, POLK, DADE)),
        entry("SVS", 0.2, mrd=138, replaces=(38,), areas=(GREENE, POLK)),
        entry("SVS", 0.3, mrd=238, replaces=(138,), areas=("MO1167",)),
    ) == ["TOR-129167"]


def test_a_cancelled_or_removed_warning_is_not_toned():
    cancellation = entry("SVS", 0.2, mrd=138, replaces=(38,), ends_event=True)
    assert behind_another_interrupt(warning("TOR", 0.1, mrd=38), cancellation) == []
    assert behind_another_interrupt(warning("TOR", 0.1, removed=minute(0.2))) == []


def test_when_one_segment_cancels_and_another_continues_the_rest_is_toned():
    assert behind_another_interrupt(
        warning("TOR", 0.1, mrd=38, areas=(GREENE, POLK), events=EVENT),
        entry("SVS", 0.2, mrd=138, replaces=(38,), areas=(GREENE,), events=EVENT, ends_event=True),
        entry("SVS", 0.2, mrd=238, areas=(POLK,), events=EVENT),
    ) == ["TOR-029167"]


def test_a_toned_statement_goes_out_once_under_its_unaired_warnings_code():
    emergency = warning("SVS", 0.2, mrd=138, replaces=(38,))
    assert behind_another_interrupt(warning("TOR", 0.1, mrd=38), emergency) == ["TOR-029077"]


def test_a_watchs_tones_do_not_pass_to_another_event():
    advisory = entry("WWY", 0.2, mrd=2, replaces=(1,), events=["KSGF.WW.Y.0002"])
    assert behind_another_interrupt(warning("WSA", 0.1, mrd=1, events=["KSGF.WS.A.0001"]), advisory) == []


def test_an_airing_that_was_cut_short_is_toned_again():
    held = program(warning())
    cue = next_cue(held, Memory(), minute(1))
    assert cue.alert.tone is Tone.ALERT
    assert next_cue(held, Memory().after(cue, minute(1)), minute(3)).alert is None


def test_a_file_is_known_to_cancel_only_by_its_words():
    assert reads_as_ending("THE TORNADO WARNING FOR POLK COUNTY HAS BEEN\nCANCELLED.")
    assert not reads_as_ending("The watch is cancelled for Polk. A tornado warning remains in effect.")


@settings(deadline=None, max_examples=60)
@given(st.lists(st.floats(0.01, 1.5), max_size=6))
def test_a_warning_in_force_is_toned_exactly_once_whenever_its_follow_ups_come(gaps):
    entries, at = [warning("TOR", 0.1, mrd=0)], 0.1
    for number, gap in enumerate(gaps, start=1):
        at += gap
        entries.append(entry("SVS", at, mrd=number, replaces=(number - 1,), interrupt=number % 2 == 0))
    assert behind_another_interrupt(*entries) == ["TOR-029077"]
