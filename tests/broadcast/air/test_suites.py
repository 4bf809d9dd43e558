from dataclasses import replace

import pytest

from broadcast.air.cycle import Forced, Memory
from broadcast.air.missed_warnings import MissReason, find_alarms
from broadcast.air.suites import Category, CycleSuite, default_suites
from formatter.defaults import default_products
from formatter.same_events import SAME_EVENTS
from tests.helpers.air_messages import entry, headers, listen, minute, program, types, warning

AUTOMATIC = {nnn for suite in default_suites() if not suite.manual_only for nnn in suite.members}


def suites(slots):
    names = [slot.cue.suite.name for slot in slots]
    return [name for index, name in enumerate(names) if not index or name != names[index - 1]]


def test_every_type_that_the_defaults_make_is_in_a_suite():
    made = {nnn for options in default_products().values() for nnn in (options.nnn, options.follow_up_nnn)}
    assert made - {"", None} - AUTOMATIC == set()


def test_every_same_event_and_other_programs_types_are_in_a_suite():
    assert {*SAME_EVENTS, "SUM", "HWR", "CLI", "SAF", "EXT"} - AUTOMATIC == set()


def test_no_type_is_listed_twice_and_every_trigger_is_a_member():
    for suite in default_suites():
        assert len(set(suite.members)) == len(suite.members)
        assert suite.triggers <= set(suite.members)


def test_exclusive_suite_falls_back_to_high_and_then_to_general():
    slots = listen(entry("HWR"), warning("TOA", 2, 20), warning("TOR", 5, 10), minutes=25)
    assert suites(slots) == ["General", "High", "Exclusive", "High", "General"]


def test_high_drops_the_roundup_and_exclusive_drops_the_forecast():
    slots = listen(entry("HWR"), entry("ZFP"), entry("NOW"), entry("FFA", 3), entry("FFW", 8), minutes=14)
    played = {name: set(types(s for s in slots if s.cue.suite.name == name)) for name in suites(slots)}
    assert played == {
        "General": {"HWR", "ZFP", "NOW"},
        "High": {"FFA", "ZFP", "NOW"},
        "Exclusive": {"FFW", "FFA", "NOW"},
    }


def test_a_future_trigger_acts_at_its_effective_time():
    slots = listen(entry("HWR"), warning("TOA", effective=minute(5)))
    assert next(slot.start for slot in slots if slot.cue.suite.name == "High") == minute(5)


def test_the_attack_suite_plays_only_by_hand():
    assert suites(listen(entry("CDW"))) == ["Exclusive"]
    forced = listen(entry("CDW"), entry("NOW"), entry("PNS"), forced=Forced("Attack", minute(0)))
    assert suites(forced) == ["Attack"]
    assert set(types(forced)) == {"CDW", "PNS"}


def test_a_forced_suite_never_holds_back_an_interrupt():
    slots = listen(entry("PNS"), warning("TOR", 1), forced=Forced("Attack", minute(0)))
    assert headers(slots) == ["TOR-029077"]
    assert next(slot.start for slot in slots if slot.script.headers) == minute(1)


def test_a_warning_that_comes_after_general_was_forced_keeps_repeating():
    slots = listen(entry("HWR"), entry("FFA"), warning("TOR", 2), forced=Forced("General", minute(1)))
    assert suites(slots) == ["General"]
    assert set(types(slots, after=5)) == {"TOR", "HWR"}


@pytest.mark.parametrize(("suite", "nnn"), [("Attack", "TOR"), ("Attack", "BZW"), ("Exclusive", "BZW")])
def test_a_new_warning_keeps_repeating_whichever_suite_was_forced(suite, nnn):
    older, routine = warning("SVR", until=1.5), entry("HWR", 2)
    slots = listen(older, routine, warning(nnn, 2), forced=Forced(suite, minute(1)))
    assert set(types(slots, after=5)) == {nnn}


def test_the_cancellation_of_a_warning_is_heard_while_attack_is_forced():
    cancellation = replace(entry("SVS", 2, ends_event=True), issued_as=frozenset({"TOR"}))
    assert set(types(listen(cancellation, forced=Forced("Attack", minute(1))))) == {"SVS"}


def test_forcing_a_suite_that_was_since_deleted_means_automatic():
    assert suites(listen(entry("TOA"), forced=Forced("Winter", minute(0)))) == ["High"]


def alarms(held, memory, now):
    return find_alarms(held, held.line_up(memory, now), memory)


def test_a_transmitter_with_no_suites_still_tones_a_warning_and_raises_the_alarm():
    held = replace(program(warning()), suites=())
    assert [alarm.reason for alarm in alarms(held, Memory(), minute(1))] == [MissReason.NO_SUITE]
    assert headers(listen(warning(), suites=(CycleSuite("Bare", Category.GENERAL, ()),))) == ["TOR-029077"]


def test_a_warning_that_expires_unaired_raises_the_alarm():
    entries = (entry("TOR", until=30), entry("WSW", until=5), entry("HWR", until=5))
    memory = listen(*entries)[-1].memory
    assert [str(alarm) for alarm in alarms(program(*entries), memory, minute(10))] == [
        "STLWSWSGF expired before it was aired"
    ]
