"""Sends each transmitter's weekly or monthly test when it is due."""

import re
from collections import defaultdict
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from broadcast.air.weekly_test import WeeklyTest
from broadcast.models import AirState, Office, Transmitter
from broadcast.pipeline.transmitter_controls import send_signal
from broadcast.playout.load_messages import LoadedTransmitter, load_transmitters

SCHEDULE = "the schedule"  # in the audit trail

_WATCH_EVENT = re.compile(r"\.[A-Z]{2}\.A\.")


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
    calm: dict[str, list[Transmitter]] = defaultdict(list)
    for loaded in load_transmitters(office, now, timedelta(0)) if due else ():
        if loaded.transmitter.pk in due and not _has_hazard(loaded):
            calm[due[loaded.transmitter.pk]].append(loaded.transmitter)
    for code, transmitters in calm.items():
        send_signal(office, transmitters, code, SCHEDULE)


def _has_hazard(loaded: LoadedTransmitter) -> bool:
    """Whether a warning, a watch, or anything else that calls up a higher suite is live."""
    program = loaded.program
    triggers = {nnn for suite in program.suites if suite.category.rank for nnn in suite.triggers}
    return any(
        entry.is_warning or entry.types & triggers or any(map(_WATCH_EVENT.search, entry.events))
        for entry in program.line_up(loaded.state.memory, loaded.read).live
        if not entry.ends_event
    )
