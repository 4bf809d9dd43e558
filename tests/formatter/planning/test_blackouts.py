"""Hours without tones. The transmitter keeps Central time."""

from datetime import datetime, time, timedelta

import pytest

from tests.helpers.planned_office import TONED, Office, transmitter
from tests.helpers.product_writer import GREENE, TANEY, product, segment


def quiet_office(start=time(22), end=time(7), *, tone_after=True, zone="America/Chicago"):
    blackout = {"blackout_start": start, "blackout_end": end, "tone_after_blackout": tone_after}
    return Office(transmitter(time_zones=(zone,)), products={"WS.W": TONED | blackout, "TO.W": blackout})


def issue(office, when, action="NEW", areas=(GREENE, TANEY), hours=24, purge_hours=12):
    issued = datetime.fromisoformat(when)
    until, purge = (issued + timedelta(hours=span) for span in (hours, purge_hours))
    part = segment(areas, f"{action} WS.W.1", until=until, purge=purge)
    return office.receive(product("WSWSGF", part, issued=issued))


def wait(office, when):
    return office.wait_until(datetime.fromisoformat(when))


@pytest.mark.parametrize(
    ("when", "toned"),
    [
        ("2026-01-10T21:59-06:00", True),
        ("2026-01-10T22:00-06:00", False),
        ("2026-01-11T00:30-06:00", False),
        ("2026-01-11T06:59-06:00", False),
        ("2026-01-11T07:00-06:00", True),
        ("2025-07-10T22:00-05:00", False),
        ("2025-07-11T07:00-05:00", True),
    ],
)
def test_the_hours_are_local_and_span_midnight(when, toned):
    [message] = issue(quiet_office(), when)
    assert message.toned is toned


def test_each_transmitter_keeps_its_own_time():
    assert issue(quiet_office(zone="America/Denver"), "2026-01-10T22:30-06:00")[0].toned


@pytest.mark.parametrize(
    ("issued", "end", "before", "due"),
    [
        ("2026-01-10T23:00-06:00", time(7), "2026-01-11T06:59-06:00", "2026-01-11T07:00-06:00"),
        ("2026-03-07T23:00-06:00", time(7), "2026-03-08T06:59-05:00", "2026-03-08T07:00-05:00"),
        ("2025-11-01T23:00-05:00", time(7), "2025-11-02T06:59-06:00", "2025-11-02T07:00-06:00"),
        ("2025-11-02T01:10-06:00", time(1, 30), "2025-11-02T01:29-06:00", "2025-11-02T01:30-06:00"),
    ],
    ids=["winter", "clocks go forward", "clocks go back", "in the hour that comes twice"],
)
def test_tones_sound_once_when_the_blackout_ends(issued, end, before, due):
    office = quiet_office(end=end)
    [quiet] = issue(office, issued)
    assert wait(office, before) == []
    [toned] = wait(office, due)
    assert (toned.nnn, toned.tone, toned.replaces, toned.text) == ("WSW", "A", (quiet.mrd,), quiet.text)
    assert wait(office, due) == []


def test_toning_afterwards_is_a_choice():
    office = quiet_office(tone_after=False)
    issue(office, "2026-01-10T23:00-06:00")
    assert wait(office, "2026-01-11T07:00-06:00") == []


def test_follow_ups_carry_the_tones_on_for_the_areas_still_warned():
    office = quiet_office()
    issue(office, "2026-01-10T23:00-06:00")
    issue(office, "2026-01-11T03:00-06:00", "CON")
    issue(office, "2026-01-11T04:00-06:00", "CAN", [TANEY])
    assert [message.areas for message in wait(office, "2026-01-11T07:00-06:00")] == [{GREENE}]


def test_a_warning_that_ends_in_the_night_is_never_toned():
    office = quiet_office()
    issue(office, "2026-01-10T23:00-06:00", hours=7)
    assert wait(office, "2026-01-11T07:00-06:00") == []


def test_a_message_outlives_its_purge_time_to_sound_its_tones():
    office = quiet_office()
    issue(office, "2026-01-10T23:00-06:00", purge_hours=6)
    assert wait(office, "2026-01-11T07:00-06:00")[0].toned


def test_a_message_approved_after_the_blackout_is_toned():
    office = quiet_office()
    office.configure("WS.W", **vars(office.config.products["WS.W"]) | {"automatic": False})
    issue(office, "2026-01-11T06:00-06:00")
    assert wait(office, "2026-01-11T07:10-06:00") == []
    assert office.approve()[0].toned
    assert wait(office, "2026-01-11T07:11-06:00") == []


def test_an_emergency_is_never_blacked_out_nor_toned_again_after():
    office = quiet_office(time(14), time(15, 30))
    assert not office.receive(product("TORSGF", segment(GREENE, "NEW TO.W.1")))[0].toned
    emergency = segment(GREENE, "CON TO.W.1", text="This is a tornado emergency.")
    assert office.receive(product("SVSSGF", emergency, issued=5))[0].toned
    assert office.wait_until(30) == []


def test_areas_toned_by_their_own_follow_up_are_not_toned_again_with_the_rest():
    office = quiet_office()
    issue(office, "2026-01-10T23:00-06:00")
    [_, first] = issue(office, "2026-01-11T07:00-06:00", "CON", [GREENE])
    [second] = issue(office, "2026-01-11T07:01-06:00", "CON")
    assert [(each.toned, each.areas) for each in (first, second)] == [(True, {GREENE}), (True, {TANEY})]


@pytest.mark.parametrize("area", [GREENE, "MOC999"], ids=["the zone of its areas", "the office's zone"])
@pytest.mark.parametrize(
    ("when", "toned"), [("2026-01-10T21:00-06:00", True), ("2026-01-11T06:00-06:00", False)]
)
def test_without_a_ugc_or_a_zone_the_hours_are_still_local(area, when, toned):
    options = {"blackout_start": time(22), "blackout_end": time(7), "automatic": True, "takes_uncoded": True}
    office = Office(transmitter(core=[area], time_zones=()), products={"NOW": TONED | options})
    [message] = office.receive(product("NOWSGF", text="Snow is near.", issued=datetime.fromisoformat(when)))
    assert message.toned is toned


def test_the_zone_of_a_transmitters_areas_comes_before_the_offices():
    options = {"blackout_start": time(22), "blackout_end": time(7), "automatic": True, "takes_uncoded": True}
    office = Office(transmitter(core=["COC031"], time_zones=()), products={"NOW": TONED | options})
    issued = datetime.fromisoformat("2026-01-11T06:30-07:00")
    [message] = office.receive(product("NOWSGF", text="Snow is near.", issued=issued))
    assert not message.toned
