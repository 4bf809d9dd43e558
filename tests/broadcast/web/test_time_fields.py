"""Time fields in their forms, and what is shown beside them."""

from datetime import UTC, datetime, time

import pytest

from broadcast.models import Office
from broadcast.web.time_fields import FutureField, OfficeForm, PeriodForm, TimeOfDayField
from tests.helpers import clock
from tests.helpers.page_reading import words

OFFICE = Office(id="SGF", time_zone="America/Chicago")


class Times(OfficeForm):
    starts = FutureField(required=False)
    expires = FutureField(required=False, after="starts")
    daily = TimeOfDayField(required=False)


def april(*parts):
    return datetime(2026, 4, *parts, tzinfo=UTC)


def cleaned(form):
    assert form.errors == {}
    return form.cleaned_data


@pytest.fixture(autouse=True)
def _late_on_the_26th():
    clock.stop_at(april(26, 23, 10, 30))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("2026-04-26 21:30Z", (26, 21, 30)),
        ("2026-04-26T21:30", (26, 21, 30)),
        ("2026-04-26 8:15", (26, 8, 15)),
        ("2026-04-26T01:05:09-05:00", (26, 6, 5, 9)),
        ("04/26/2026 21:30", (26, 21, 30)),
        ("2026-04-25", (25, 0, 0)),
        ("21:30", (26, 21, 30)),
    ],
)
def test_saved_links_keep_their_meaning(written, meant):
    found = cleaned(PeriodForm(OFFICE, {"since": written, "until": written}))
    assert found == {"since": april(*meant), "until": april(*meant)}


def test_a_day_alone_is_the_whole_local_day():
    found = cleaned(PeriodForm(OFFICE, {"since": "yesterday", "until": "yesterday"}))
    assert found == {"since": april(25, 5), "until": april(26, 4, 59)}


def test_a_stored_time_is_shown_in_local_time_and_stays_as_it_is():
    stored = {"starts": april(20, 1, 5, 30), "expires": april(27, 12)}
    shown = {name: Times(OFFICE, initial=stored)[name].value() for name in stored}
    assert shown == {"starts": "Apr 19 2026 8:05 PM CDT", "expires": "Apr 27 2026 7:00 AM CDT"}
    assert cleaned(Times(OFFICE, shown, initial=stored)) == stored | {"daily": None}
    assert cleaned(Times(OFFICE, shown | {"expires": "7pm"}, initial=stored))["expires"] == april(27, 0)
    assert "has passed" in Times(OFFICE, shown).errors["starts"][0]


@pytest.mark.parametrize("stored", [time(22), "22:00:00"])
def test_a_stored_time_of_day_is_shown_as_people_write_it(stored):
    assert Times(OFFICE, initial={"daily": stored})["daily"].value() == "10:00 PM"


def test_a_time_is_read_as_it_was_shown_unless_it_was_typed_anew():
    shown = {"starts_read": "6:05 PM", "starts_read_at": april(26, 23).isoformat()}
    assert "has passed" in Times(OFFICE, shown | {"starts": "6:05 PM"}).errors["starts"][0]
    assert cleaned(Times(OFFICE, shown | {"starts": "6:06 PM"}))["starts"] == april(27, 23, 6)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ({"starts": "9pm"}, "Today, Sun Apr 26, 9:00 PM CDT (Apr 27 02:00Z)"),
        ({"starts": ""}, "7 PM is local; 19:00 is UTC."),
        ({"starts": "tomorrow"}, "Add a time of day"),
        ({"starts": "Apr 25 9pm"}, "That time has passed: yesterday, Sat Apr 25, 9:00 PM CDT"),
        ({"starts": "Wed 7am", "expires": "9am"}, "Wed Apr 29, 9:00 AM CDT (Apr 29 14:00Z)"),
        ({"daily": "2200"}, "10:00 PM (22:00) local time"),
    ],
)
def test_what_was_understood_is_shown(forecaster, typed, shown):
    url = Times(OFFICE)[[*typed][-1]].reading_url
    assert shown in words(forecaster.get(url + "".join(f"&{name}={text}" for name, text in typed.items())))


def test_only_a_time_field_is_read(forecaster):
    assert forecaster.get("/SGF/time", {"kind": "colour", "name": "x"}).status_code == 400
