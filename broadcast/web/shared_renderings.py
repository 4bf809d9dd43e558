"""Lets one request render a part of a page while the others that want it wait."""

import time
from collections.abc import Callable
from typing import NamedTuple

from django.conf import settings
from django.core.cache import cache
from django.core.files import locks

_KEPT_SECONDS = 15


class Rendering(NamedTuple):
    began: float
    stamp: str  # of the state that it shows
    content: str


def render_once(key: str, stamp: str, render: Callable[[], tuple[str, str]]) -> Rendering:
    """Return a rendering of the state that has this stamp, or of a later one."""
    asked = time.time()

    def stored() -> Rendering | None:
        # Taking any that began after this request keeps the wait short, however fast changes come.
        last = cache.get(key)
        return last if last and (last.stamp == stamp or asked < last.began <= time.time()) else None

    try:
        if found := stored():
            return found
        path = settings.NWRWEB_DATA / "locks" / f"render-{key}"
        path.parent.mkdir(exist_ok=True)
        with path.open("a") as file:
            locks.lock(file, locks.LOCK_EX)  # unlike FileLock, it waits without polling
            if not (found := stored()):
                found = Rendering(time.time(), *render())
                cache.set(key, found, _KEPT_SECONDS)
            return found
    except OSError:  # the console must work on a full disk
        return Rendering(asked, *render())
