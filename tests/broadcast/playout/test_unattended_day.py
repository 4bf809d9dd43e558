"""A station left alone on a simulated clock. NWRWEB_HOURS=24 makes it a whole day."""

import gc
import os
import sys
import threading
from contextlib import closing
from datetime import timedelta
from itertools import pairwise
from statistics import median

import pytest

from broadcast import tasks
from broadcast.demonstration.storm import quiet_day, storm
from broadcast.feeds.weather_gov import Poller
from tests.helpers.studio import Studio

pytestmark = pytest.mark.slow

HOURS = int(os.environ.get("NWRWEB_HOURS", 2))
EVERY = {"roundup": 1, "outlook": 6, "week_ahead": 6, "climate": 12}  # hours


def blocks_in_use():
    gc.collect()
    return sys.getallocatedblocks()


@pytest.mark.timeout(HOURS * 200)
def test_no_dead_air_nothing_stale_and_flat_memory(station, nws, caplog):
    caplog.set_level("ERROR", "broadcast")  # pytest keeps every record
    studio = Studio(station)
    start, blocks = studio.now, []
    with closing(Poller(station.feeds.get(), threading.Event())) as poller:
        for hour in range(HOURS):
            due = [step for step in quiet_day(studio.now) if hour % EVERY[step.name] == 0]
            due += storm(studio.now + timedelta(minutes=5), hour) if hour % 12 == 1 else []
            for _ in range(12):
                for step in [each for each in due if each.time <= studio.now]:
                    nws.issue(step.text)
                    due.remove(step)
                while not poller.turn():
                    pass
                tasks.keep_office_time(station.id)
                studio.play(300, heard=True)
                nws.requests.clear()
                studio.voice.said.clear()
                blocks.append(blocks_in_use())

    log = studio.log()
    assert log[0].started - start < timedelta(minutes=2)
    assert max(later.started - earlier.ended for earlier, later in pairwise(log)) < timedelta(seconds=5)
    assert {"HWR", "CLI", "HWO", "ZFP"} <= set(studio.types())
    assert any(each.toned for each in log)
    spoken = station.airings.exclude(message=None).select_related("message")
    assert [each for each in spoken if each.started >= each.message.expires] == []
    roundups = spoken.filter(pil__contains="HWR")
    assert max(each.started - each.message.bulletin.issued for each in roundups) < timedelta(minutes=70)
    assert not station.banners.filter(level="alarm")
    # A cache grows in a few steps, and a leak in most. One block kept for each second played makes 300.
    growth = [later - earlier for earlier, later in pairwise(blocks)]
    assert median(growth) < 300, f"blocks of memory gained in each five minutes: {growth}"
