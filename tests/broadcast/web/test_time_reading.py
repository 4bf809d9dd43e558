"""Which moment a typed time means."""

from contextlib import suppress
from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from broadcast.web.time_parsing import TimeError, parse_time_of_day
from broadcast.web.time_reading import Seek, TimeReader

CENTRAL = ZoneInfo("America/Chicago")
THURSDAY_LUNCH = "2026-12-24 18:33:20"  # 12:33 PM CST


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def read(text, seek=Seek.NEXT, now=THURSDAY_LUNCH, after=None, zone=CENTRAL):
    return TimeReader(zone, utc(now), seek, after and utc(after)).read(text)


@pytest.mark.parametrize(
    ("meant", "texts"),
    [
        ("2026-12-25 13:00", "7am|7:00 AM|7 a.m.|7a|700am|07:00 local|0700L|13Z|1300|8am ET|7am CT|7 AM CST"),
        ("2026-12-25 13:00", "tomorrow 7am|7am tomorrow|Tomorrow at 7:00 A.M.|tomorrow 1300Z|friday 7am"),
        ("2026-12-25 13:00", "Dec 25 7am|12/25 7am|12/25/26 7am|December 25th, 2026 at 7 AM|25 Dec 1300"),
        ("2026-12-25 13:00", "Fri. Dec. 25, 7:00 AM CST|7am on Fri|2026-12-25 7am|Dec 25 13:00Z"),
        ("2026-12-25 13:00", "2026-12-25T13:00|2026-12-25 13:00z|2026-12-25T07:00-06:00|12/25/2026 13:00"),
        ("2026-12-25 01:00", "7:00 p.m.|today 7pm|tonight 7pm|tonight 0100Z|Thursday 7pm|19:00 CST"),
        ("2026-12-24 19:00", "1900|19:00|19:00 UTC|1pm"),
        ("2026-12-25 09:00", "0900Z|9Z|9:00Z|09:00|tonight 3am"),
        ("2026-12-25 06:00", "midnight|12am|midnight tonight|12 midnight|Friday 12:00 AM"),
        ("2026-12-25 18:00", "noon|12pm|12:00 noon"),
        ("2026-12-24 18:33", "12:33 PM"),
        ("2026-12-31 13:00", "Thurs 7am"),
        ("2027-01-02 13:00", "Jan 2 7am"),
        ("2026-12-23 13:00", "Dec 23 7am|yesterday 7am"),
    ],
)
def test_the_next_such_time(meant, texts):
    assert {text: read(text) for text in texts.split("|")} == dict.fromkeys(texts.split("|"), utc(meant))


@pytest.mark.parametrize(
    ("text", "after", "meant"),
    [
        ("7am", None, "2026-12-24 13:00"),
        ("7pm", None, "2026-12-24 01:00"),
        ("last night 9pm", None, "2026-12-24 03:00"),
        ("Friday 7am", None, "2026-12-18 13:00"),
        ("Apr 26 7am", None, "2026-04-26 12:00"),
        ("Dec 24 11pm", None, "2026-12-25 05:00"),
        ("5pm", "2026-12-24 15:00", "2026-12-24 23:00"),
    ],
)
def test_the_last_such_time(text, after, meant):
    assert read(text, Seek.LAST, after=after) == utc(meant)


@pytest.mark.parametrize(
    ("text", "meant"),
    [("9am", "2026-12-28 15:00"), ("7am", "2026-12-29 13:00"), ("Friday 9am", "2027-01-01 15:00")],
)
def test_an_end_follows_its_start(text, meant):
    assert read(text, after="2026-12-28 13:00") == utc(meant)


@pytest.mark.parametrize(
    ("text", "now", "cause"),
    [
        *((text, THURSDAY_LUNCH, "Write it like") for text in ("teatime", "25:00", "13pm", "7", "2/30 7am")),
        ("next Friday 7am", THURSDAY_LUNCH, "Write it like"),
        ("7:00", THURSDAY_LUNCH, "Use AM or PM for local time, or add Z"),
        ("tomorrow 19:00", THURSDAY_LUNCH, "Use AM or PM for local time, or add Z"),
        ("7:00 CST", THURSDAY_LUNCH, "Add AM or PM"),
        ("Friday midnight", THURSDAY_LUNCH, "either end of that day"),
        ("tomorrow 0100Z", THURSDAY_LUNCH, "give the date"),
        ("tonight 9am", THURSDAY_LUNCH, "not at night"),
        ("tonight 2am", "2026-12-24 07:00", "either of two nights"),
        ("Mon Dec 25 7am", THURSDAY_LUNCH, "Dec 25 2026 is a Friday"),
        ("9pm CDT", THURSDAY_LUNCH, "on CST then, not CDT"),
        ("9999-12-31T23:59", THURSDAY_LUNCH, "Give a year"),
        ("2:30am", "2026-03-08 02:00", "There is no 2:30 AM on Mar 8"),
        ("1:30am", "2026-11-01 02:00", "1:30 AM on Nov 1 comes twice.*Add CDT or CST"),
        ("1:30am", "2026-11-01 06:45", "comes twice"),
    ],
)
def test_nothing_is_guessed(text, now, cause):
    with pytest.raises(TimeError, match=cause):
        read(text, now=now)


@pytest.mark.parametrize(
    ("text", "meant"), [("1:30am CDT", "06:30"), ("1:30am CST", "07:30"), ("7am", "13:00")]
)
def test_the_night_that_the_clocks_go_back(text, meant):
    assert read(text, now="2026-11-01 02:00") == utc(f"2026-11-01 {meant}")


def test_an_office_s_own_zone_names_come_first():
    phoenix = ZoneInfo("America/Phoenix")
    assert read("9pm MST", now="2026-07-01 18:00", zone=phoenix) == utc("2026-07-02 04:00")


@pytest.mark.parametrize("text", ["10 PM", "10:00 p.m.", "2200", "22:00", "22:00:00"])
def test_a_time_of_day(text):
    assert parse_time_of_day(text) == time(22)


@pytest.mark.parametrize("text", ["7:00", "0300Z", "9pm CDT", "tomorrow 9am"])
def test_a_time_of_day_has_no_doubt_no_zone_and_no_day(text):
    with pytest.raises(TimeError):
        parse_time_of_day(text)


PIECES = "7 00 12 29 2026 2/29 : - + / T Z am pm noon tonight fri feb hdt +99 +11 cst 2026-03-08 2:30 ٣ ,"


@given(st.lists(st.sampled_from([*PIECES.split(), " ", " ", " "]), max_size=7), st.sampled_from(Seek))
@settings(max_examples=1000, derandomize=True, database=None, deadline=None)
def test_any_text_is_read_in_utc_or_refused(pieces, seek):
    with suppress(TimeError):
        meant = read("".join(pieces), seek)
        assert getattr(meant, "first_minute", meant).tzinfo is UTC
