"""When a composed message starts and expires."""

import re
from datetime import UTC, datetime, timedelta

import pytest

from tests.helpers.clock import StoppedClock
from tests.helpers.compose_form import COMPOSE, emergency, form
from tests.helpers.console_samples import files, words


def december(*parts):
    return datetime(2026, 12, *parts, tzinfo=UTC)


@pytest.fixture(autouse=True)
def clock():
    clock = StoppedClock()
    clock.now = december(24, 18, 33, 40)
    return clock


def answer(asked):
    """What the page adds to the form when its question is answered."""
    shown = dict(re.findall(r'name="(\w+_read\w*)" value="([^"]*)"', asked.text))
    return shown | {"confirmed": asked.context["confirmation"].seal}


def test_a_bare_start_is_the_next_such_time_and_the_expiry_follows_it(office, forecaster):
    sent = forecaster.post(COMPOSE, form(starts="0900Z", lasts="until", expires="2 PM"), follow=True)
    [crs] = files(office)
    assert (crs.effective, crs.expires) == (december(25, 9), december(25, 20))
    assert "It starts tomorrow, Fri Dec 25, 3:00 AM CST (Dec 25 09:00Z)." in words(sent)


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ({"starts": "2026-12-20 09:00Z"}, "That time has passed"),
        ({"starts": "today 7am"}, "That time has passed"),
        ({"starts": "Sat 7am", "lasts": "until", "expires": "tomorrow 9am"}, "Give a time after its start"),
        ({"lasts": "until"}, "Give a time after its start"),
    ],
)
def test_a_time_that_cannot_be_kept_is_refused(office, forecaster, times, cause):
    assert cause in words(forecaster.post(COMPOSE, form(**times)))
    assert not office.messages.exists()


def test_an_expiry_that_is_out_of_sight_is_ignored(office, forecaster):
    forecaster.post(COMPOSE, form(expires="teatime"))
    assert files(office)[0].expires == december(24, 19, 33)


@pytest.mark.parametrize(
    ("times", "said", "starts"),
    [
        ({"starts": "7:00 AM"}, "It starts tomorrow, Fri Dec 25, 7:00 AM CST (Dec 25 13:00Z)", (25, 13)),
        ({}, "lasts 1 h from when you send it", (24, 18, 34)),
    ],
)
def test_a_confirmation_holds_a_minute_later(office, forecaster, clock, times, said, starts):
    asked = forecaster.post(COMPOSE, emergency(**times))
    assert said in words(asked)
    clock.now += timedelta(minutes=1)
    forecaster.post(COMPOSE, emergency(**times) | answer(asked))
    assert files(office)[0].effective == december(*starts)


@pytest.mark.parametrize("times", [{"starts": "12:35 PM"}, {"lasts": "until", "expires": "12:35 PM"}])
def test_a_time_that_passes_before_the_answer_does_not_become_tomorrow_s(office, forecaster, clock, times):
    asked = forecaster.post(COMPOSE, emergency(**times))
    clock.now += timedelta(minutes=3)
    answered = forecaster.post(COMPOSE, emergency(**times) | answer(asked))
    assert "That time has passed: today, Thu Dec 24, 12:35 PM CST" in words(answered)
    assert not office.messages.exists()
