from dataclasses import replace
from datetime import timedelta

import pytest

from broadcast.air.airing_script import StationIdentity, message_script
from broadcast.air.cycle_message import ToneAlert
from broadcast.air.same.header import MAX_PURGE_LIMIT, SameHeader, purge_time
from formatter.crs import Tone
from tests.helpers.air_messages import GREENE, POLK, START, STATION, message, minute


def script(nnn="TOR", station=STATION, **fields):
    toned = message(nnn, **{"tone": Tone.ALERT} | fields)
    return message_script(toned, ToneAlert.of(toned), station, START)


def locations(areas, own=()):
    return SameHeader.read(script(areas=areas, station=replace(STATION, areas=own)).headers[0]).locations


def test_the_directives_own_example():
    made = script(
        areas=("OHC173", "OHC051", "OH1069"), until=30, station=StationIdentity("KCLE/NWS", practice=False)
    )
    assert made.headers == ("ZCZC-WXR-TOR-039173-039051-139069+0030-1591829-KCLE/NWS-",)
    assert made.tone_hertz == 1050


@pytest.mark.parametrize(
    ("valid", "sent"),
    [(0, 15), (1, 15), (15, 15), (16, 30), (46, 60), (61, 90), (330, 330), (331, 360), (999, 360)],
)
def test_purge_time_rounds_up(valid, sent):
    assert purge_time(START, minute(valid)) == timedelta(minutes=sent)


def test_an_office_may_allow_purge_times_past_six_hours():
    station = replace(STATION, purge_limit=MAX_PURGE_LIMIT)
    assert "+1700-" in script(until=1000, station=station).headers[0]
    assert "+9930-" in script(until=None, station=station).headers[0]


def test_civil_messages_come_from_civil_authorities():
    assert script("CAE").headers[0].startswith("ZCZC-CIV-CAE-")


def test_zones_become_their_counties_and_marine_zones_keep_their_numbers():
    assert set(locations(("COZ039",))) >= {"008013", "008059"}
    assert locations(("MOZ090", GREENE, "LMZ741", "GMZ155", "KSZ000")) == (
        "029077",
        "092741",
        "077155",
        "020000",
    )


def test_a_transmitter_lists_only_its_own_areas():
    assert locations((GREENE, POLK, "KSC021"), own=(POLK, "MOC057")) == ("029167",)
    assert locations(("COZ039",), own=("COC059",)) == ("008059",)
    assert locations(("MOC000",), own=(POLK, GREENE, "KSC021")) == ("029167", "029077")


def test_a_message_with_no_areas_is_toned_for_the_whole_transmitter():
    assert locations((), own=(POLK, GREENE)) == ("029167", "029077")


def test_locations_past_31_get_a_further_transmission():
    areas = tuple(f"TXC{number:03}" for number in range(1, 80, 2))
    first, second = (SameHeader.read(header).locations for header in script(areas=areas).headers)
    assert (len(first), len(second)) == (31, 9)
    assert [*first, *second] == [f"048{area[3:]}" for area in areas]


def test_same_alone_has_no_warning_tone():
    made = script(tone=Tone.SAME)
    assert (len(made.headers), made.tone_hertz) == (1, None)


@pytest.mark.parametrize(("nnn", "practice"), [("TOR", True), ("CAE", True), ("DMO", False)])
def test_practice_and_demonstrations_set_off_no_real_receiver(nnn, practice):
    made = script(nnn, replace(STATION, practice=practice))
    assert made.headers == ("ZCZC-WXR-DMO-999000+0100-1591829-KSGF/NWS-",)
    assert made.tone_hertz == 440
