"""When the weekly test is due, and when the monthly test takes its place (NWSI 10-1712, B.9)."""

import calendar
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

from broadcast.air.cycle import Memory, Program

ROUTINE_TESTS = ("RWT", "RMT")
# Tests belong between 10 AM and noon, so one that cannot start within the hour waits for the next day.
WINDOW = timedelta(hours=1)
_DAYS_IN_WEEK = 7


@dataclass(frozen=True)
class WeeklyTest:
    weekday: int = calendar.WEDNESDAY
    at: time = time(11)  # in the transmitter's own zone
    monthly_week: int | None = None  # 1: the month's first test is the monthly test

    def due(self, now: datetime, zone: tzinfo, *, since: datetime) -> str | None:
        """`RWT`, `RMT` or None. `since` is the last test, or when the transmitter first went on the air."""
        today = now.astimezone(zone).date()
        if not timedelta(0) <= now - datetime.combine(today, self.at, zone) < WINDOW:
            return None
        test_day = today - timedelta(days=(today.weekday() - self.weekday) % _DAYS_IN_WEEK)
        # A test sent by hand earlier on the day counts.
        if since >= datetime.combine(test_day, time(0), zone):
            return None
        return "RMT" if _week_of_month(test_day) == self.monthly_week else "RWT"


def is_put_off(program: Program, memory: Memory, now: datetime) -> bool:
    """Whether a test must wait, because a warning, a watch or a trigger of a higher suite is live."""
    triggers = {nnn for suite in program.suites if suite.category.rank for nnn in suite.triggers}
    return any(
        entry.must_be_heard or entry.is_watch or entry.types & triggers
        for entry in program.line_up(memory, now).live
        if not entry.ends_event
    )


def _week_of_month(day: date) -> int:
    return (day.day - 1) // _DAYS_IN_WEEK + 1
