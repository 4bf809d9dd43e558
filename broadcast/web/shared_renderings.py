"""Lets one request render a part of a page while the others that want it wait."""

import time
from collections.abc import Callable
from typing import NamedTuple

from django.conf import settings
from django.core.cache import cache
from filelock import FileLock

_KEPT_SECONDS = 15
_LONGEST_WAIT_SECONDS = 30


class Rendering(NamedTuple):
    stamp: str  # of the state that it was asked for
    began: float
    content: str


def render_once(key: str, stamp: str, render: Callable[[], str]) -> Rendering:
    """Return a rendering of the state that has this stamp, or of a later one."""
    asked = time.time()

    def stored() -> Rendering | None:
        # Taking any that began after this request keeps the wait short, however fast changes come.
        last = cache.get(key)
        return last if last and (last.stamp == stamp or asked < last.began <= time.time()) else None

    try:
        if found := stored():
            return found
        lock = FileLock(settings.NWRWEB_DATA / "locks" / f"render-{key}")
        with lock.acquire(_LONGEST_WAIT_SECONDS, poll_interval=0.02):
            if not (found := stored()):
                found = Rendering(stamp, time.time(), render())
                cache.set(key, found, _KEPT_SECONDS)
            return found
    except OSError:  # the console must outlast a full disk, and a process that hangs with the lock
        return Rendering(stamp, asked, render())
