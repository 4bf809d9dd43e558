"""Sends each transmitter's weekly or monthly test when it is due."""

from collections import defaultdict
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from broadcast.air.weekly_test import WeeklyTest, is_put_off
from broadcast.models import AirState, Office, Transmitter
from broadcast.pipeline.transmitter_controls import send_signal
from broadcast.playout.load_messages import load_transmitters

SCHEDULE = "the schedule"  # in the audit trail


def send_due_tests(office: Office, now: datetime) -> None:
    if not office.weekly_test:
        return
    test = WeeklyTest(office.weekly_test_day, office.weekly_test_time, office.monthly_test_week)
    due = {}
    for each in office.transmitters.filter(enabled=True).select_related("air"):
        since = (getattr(each, "air", None) or AirState.of(each)).tested
        zone = ZoneInfo(each.time_zones[0]) if each.time_zones else office.zone
        if each.areas and (code := test.due(now, zone, since=since)):
            due[each.pk] = code
    clear: dict[str, list[Transmitter]] = defaultdict(list)
    for loaded in load_transmitters(office, now, timedelta(0)) if due else ():
        if loaded.transmitter.pk in due and not is_put_off(loaded.program, loaded.state.memory, now):
            clear[due[loaded.transmitter.pk]].append(loaded.transmitter)
    for code, transmitters in clear.items():
        send_signal(office, transmitters, code, SCHEDULE)
