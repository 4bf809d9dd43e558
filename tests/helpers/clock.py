"""The one way that tests change the time. The whole process sees it, until the test ends."""

from datetime import UTC, timedelta

import time_machine
from django.utils import timezone

_travels = []


def stop_at(time):
    _travel(time, tick=False)


def stop():
    stop_at(timezone.now())


def skip(**duration):
    """Go forward, and let the clock run on from there."""
    _travel(timezone.now() + timedelta(**duration), tick=True)


def reset():
    while _travels:
        _travels.pop().stop()


def _travel(time, tick):
    reset()
    _travels.append(time_machine.travel(time.astimezone(UTC), tick=tick))
    _travels[0].start()


class StoppedClock:
    """A base for helpers whose `now` is the time of the whole process, which moves only when it is set."""

    @property
    def now(self):
        return timezone.now()

    @now.setter
    def now(self, time):
        stop_at(time)
