"""The feeds process: the inboxes, and a thread for each other feed. Of several, one works at a time."""

import logging
import time
from contextlib import closing
from dataclasses import dataclass
from threading import Event, Thread

from django.db import connection
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE, exclusive
from broadcast.feeds.inbox import Inboxes
from broadcast.feeds.ipaws import poll_ipaws
from broadcast.feeds.nwws import listen_to_nwws
from broadcast.feeds.weather_gov import poll_weather_gov
from broadcast.models import Feed, Heartbeat
from broadcast.monitoring.heartbeats import HeartbeatMonitor, announce
from broadcast.monitoring.notifications import notify

logger = logging.getLogger(__name__)

_SET_UP = ("pk", "office_id", "kind", "address", "contact", "issuers", "poll_seconds", "username", "password")
_AFTER_A_CRASH_SECONDS = 30
_NOTIFY_SECONDS = 15
_FETCHERS = {
    Feed.Kind.NWWS.value: listen_to_nwws,
    Feed.Kind.WEATHER_GOV.value: poll_weather_gov,
    Feed.Kind.IPAWS.value: poll_ipaws,
}


@dataclass(frozen=True)
class _Running:
    thread: Thread
    stop: Event


class FeedThreads:
    def __init__(self) -> None:
        self._running: dict[tuple[object, ...], _Running] = {}

    def follow_set_up(self) -> None:
        feeds = Feed.objects.filter(kind__in=Feed.FETCHED, enabled=True).select_related("office")
        wanted = {tuple(getattr(feed, name) for name in _SET_UP): feed for feed in feeds}
        for set_up, running in list(self._running.items()):
            if set_up not in wanted or not running.thread.is_alive():
                self._running.pop(set_up).stop.set()
        for set_up in wanted.keys() - self._running.keys():
            stop = Event()
            thread = Thread(target=_fetch, args=(wanted[set_up], stop), daemon=True)
            self._running[set_up] = _Running(thread, stop)
            thread.start()

    def close(self) -> None:
        for running in self._running.values():
            running.stop.set()
        while self._running:
            self._running.popitem()[1].thread.join(2)


def _fetch(feed: Feed, stop: Event) -> None:
    try:
        _FETCHERS[feed.kind](feed, stop)
    except Exception:
        logger.exception("%s %s failed, and will be started again", feed.office_id, feed)
        stop.wait(_AFTER_A_CRASH_SECONDS)
    finally:
        connection.close()


_BEAT_SECONDS = 5
_IDLE_SECONDS = 0.1


def run_feeds(stop: Event) -> None:
    announce("the feeds process")
    Thread(target=_notify, args=(stop,), name="notifications", daemon=True).start()
    with closing(Inboxes()) as inboxes, closing(FeedThreads()) as threads:
        while not stop.is_set():
            try:
                with exclusive("feeds") as held:
                    if held:
                        _work(inboxes, threads, stop)
                    else:
                        threads.close()
            except DATABASE_UNAVAILABLE as error:
                logger.error("the feeds are waiting for the database: %s", str(error).partition("\n")[0])
                connection.close()  # which gives up the lock; the fetchers carry on meanwhile
            stop.wait(1)


def _notify(stop: Event) -> None:
    """Send notifications as the routine worker does, so that word of either's stopping gets out."""
    while not stop.wait(_NOTIFY_SECONDS):
        try:
            notify(timezone.now())
        except Exception as error:
            logger.error("notifications could not be sent: %s", type(error).__name__)
        connection.close()


def _work(inboxes: Inboxes, threads: FeedThreads, stop: Event) -> None:
    monitor, next_beat, busy = HeartbeatMonitor(), 0.0, False
    while not stop.is_set():
        if time.monotonic() >= next_beat:
            Heartbeat.beat(Heartbeat.Part.FEEDS)
            threads.follow_set_up()
            monitor.look(timezone.now())
            next_beat = time.monotonic() + _BEAT_SECONDS
        busy = inboxes.step(wait=0 if busy else _IDLE_SECONDS)
