from datetime import datetime
from zoneinfo import ZoneInfo

from broadcast.air.weekly_test import WeeklyTest

ZONE = ZoneInfo("America/Chicago")
LAST_WEEK = datetime(2025, 2, 26, 11, tzinfo=ZONE)


def march(day, hour=11, minute=0):
    """The 5th and the 12th are Wednesdays, and the clocks change between them."""
    return datetime(2025, 3, day, hour, minute, tzinfo=ZONE)


def due(now, since=LAST_WEEK, **schedule):
    return WeeklyTest(**schedule).due(now, ZONE, since=since)


def test_the_weekly_test_is_on_wednesday_between_eleven_and_noon():
    times = [march(4), march(5, 10, 59), march(5), march(5, 11, 59), march(5, 12)]
    assert [due(time) for time in times] == [None, None, "RWT", "RWT", None]
    assert due(march(12), since=march(5)) == "RWT"


def test_it_is_sent_once_a_week():
    assert due(march(5, 11, 5), since=march(5)) is None
    assert due(march(6), since=march(5, 9)) is None


def test_one_that_was_put_off_goes_out_at_the_same_hour_the_next_day():
    assert [due(march(5, 15)), due(march(6))] == [None, "RWT"]


def test_the_monthly_test_takes_the_weekly_tests_place():
    assert [due(march(day), monthly_week=1) for day in (5, 8, 12)] == ["RMT", "RMT", "RWT"]
