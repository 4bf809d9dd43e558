import threading
from contextlib import closing
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.demonstration.storm import quiet_day
from broadcast.feeds.weather_gov import Poller
from tests.helpers import clock
from tests.helpers.storm import Storm


@pytest.fixture
def poll(station):
    def until_idle():
        while not poller.turn():
            pass

    with closing(Poller(station.feeds.get(), threading.Event())) as poller:
        yield until_idle


def issue_quiet_day(nws, minutes_ago, *names):
    for step in quiet_day(timezone.now() - timedelta(minutes=minutes_ago)):
        if step.name in names:
            nws.issue(step.text, minutes_ago)


def on_air(office):
    rows = office.messages.live(timezone.now()).exclude(kind__in=("removal", "summary"))
    return sorted((row.name, row.crs.toned) for row in rows)


def test_a_new_feed_fetches_what_is_current_and_tones_only_what_is_new(station, nws, poll):
    issue_quiet_day(nws, 600, "week_ahead", "roundup")
    issue_quiet_day(nws, 200, "week_ahead", "climate", "outlook")
    issue_quiet_day(nws, 30, "roundup")
    for name in ("watch", "severe_thunderstorm", "tornado"):
        nws.issue(Storm(1, minutes_ago=100)[name], 100)
    old = Storm(2, minutes_ago=25)
    for name, minutes in (
        ("tornado", 25),
        ("tornado_update", 22),
        ("severe_thunderstorm", 25),
        ("severe_thunderstorm_cancelled", 18),
    ):
        nws.issue(old[name], minutes)
    nws.issue(Storm(3, minutes_ago=2)["tornado"], 2)
    poll()
    assert on_air(station) == [
        ("Climate Summary", False),
        ("Hazardous Weather Outlook", False),
        ("Hourly Weather Roundup", False),
        ("Tornado Warning no. 2", False),
        ("Tornado Warning no. 3", True),
        ("Tornado Watch no. 1", False),
        ("Zone Forecast", False),
    ]
    assert station.events.get(code="KSGF.TO.W.0002").products.count() == 2
    assert station.products.filter(awips_id="ZFPSGF").count() == 1
    assert not station.banners.exists()
    fetched = len(nws.fetched())
    poll()
    assert len(nws.fetched()) == fetched


def test_a_feed_back_from_a_long_gap_starts_cold(station, nws, poll):
    poll()
    clock.skip(days=3)
    nws.issue(Storm(1, minutes_ago=100)["watch"], 100)
    poll()
    assert on_air(station) == [("Tornado Watch no. 1", False)]


def test_observations_stand_in_for_a_roundup_that_is_missing_or_late(station, nws, poll):
    def roundup():
        [row] = station.messages.live(timezone.now()).filter(pil__contains="HWR")
        return " ".join(row.crs.text.split())

    issue_quiet_day(nws, 30, "roundup")
    poll()
    clock.skip(minutes=50)
    nws.observe("KSGF", 20)
    nws.observe("KBBG", -20.5)
    nws.observe("KJLN", 10, minutes_ago=200)
    assert "78 degrees" in roundup()
    poll()
    assert roundup().partition(". ")[2] == (
        "At Springfield, it was mostly cloudy. The temperature was 68 degrees. The wind was south at "
        "10 miles an hour. The pressure was 30.08 inches. Elsewhere. At Branson, it was mostly cloudy, "
        "with a temperature of 5 below zero."
    )
