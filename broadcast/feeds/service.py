"""The feeds process. Of several, one works and the others stand by."""

import logging
import time
from contextlib import closing
from threading import Event

from django.db import connection
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE, exclusive
from broadcast.feeds.fetchers import Fetchers
from broadcast.feeds.inbox import Inboxes
from broadcast.models import Heartbeat
from broadcast.operations.parts import Lookout, announce

logger = logging.getLogger(__name__)

_BEAT_SECONDS = 5
_IDLE_SECONDS = 0.1


def run_feeds(stop: Event) -> None:
    announce("the feeds process")
    with closing(Inboxes()) as inboxes, closing(Fetchers()) as fetchers:
        while not stop.is_set():
            try:
                with exclusive("feeds") as held:
                    if held:
                        _work(inboxes, fetchers, stop)
                    else:
                        fetchers.close()
            except DATABASE_UNAVAILABLE as error:
                logger.error("the feeds are waiting for the database: %s", str(error).partition("\n")[0])
                connection.close()  # which gives up the lock; the fetchers carry on meanwhile
            stop.wait(1)


def _work(inboxes: Inboxes, fetchers: Fetchers, stop: Event) -> None:
    lookout, next_beat, busy = Lookout(), 0.0, False
    while not stop.is_set():
        if time.monotonic() >= next_beat:
            Heartbeat.beat(Heartbeat.Part.FEEDS)
            fetchers.follow_set_up()
            lookout.look(timezone.now())
            next_beat = time.monotonic() + _BEAT_SECONDS
        busy = inboxes.step(wait=0 if busy else _IDLE_SECONDS)
