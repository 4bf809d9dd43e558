"""The feeds process: the inboxes, and a thread for each other feed. A second process waits as a standby."""

import logging
import time
from contextlib import closing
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

_FIELDS = ("pk", "office_id", "kind", "address", "contact", "issuers", "poll_seconds", "username", "password")
_RESTART_SECONDS = 30
_NOTIFY_SECONDS = 15
_BEAT_SECONDS = 5
_IDLE_SECONDS = 0.1
_FETCHERS = {
    Feed.Kind.NWWS.value: listen_to_nwws,
    Feed.Kind.WEATHER_GOV.value: poll_weather_gov,
    Feed.Kind.IPAWS.value: poll_ipaws,
}


class _FeedThread(Thread):
    def __init__(self, feed: Feed) -> None:
        super().__init__(daemon=True)
        self.feed, self.stop = feed, Event()

    def run(self) -> None:
        try:
            _FETCHERS[self.feed.kind](self.feed, self.stop)
        except Exception:
            logger.exception("%s %s failed, and will be started again", self.feed.office_id, self.feed)
            self.stop.wait(_RESTART_SECONDS)
        finally:
            connection.close()


class FeedThreads:
    def __init__(self) -> None:
        self._threads: dict[tuple[object, ...], _FeedThread] = {}  # by the feed's settings

    def follow_set_up(self) -> None:
        """Keep one thread for each enabled feed, restarting it if it has died or its settings changed."""
        feeds = Feed.objects.filter(kind__in=Feed.FETCHED, enabled=True).select_related("office")
        wanted = {tuple(getattr(feed, name) for name in _FIELDS): feed for feed in feeds}
        for key, thread in list(self._threads.items()):
            if key not in wanted or not thread.is_alive():
                self._threads.pop(key).stop.set()
        for key in wanted.keys() - self._threads.keys():
            self._threads[key] = _FeedThread(wanted[key])
            self._threads[key].start()

    def close(self) -> None:
        for thread in self._threads.values():
            thread.stop.set()
        while self._threads:
            self._threads.popitem()[1].join(2)


def run_feeds(stop: Event) -> None:
    announce("the feeds process")
    Thread(target=_notify, args=(stop,), name="notifications", daemon=True).start()
    with closing(Inboxes()) as inboxes, closing(FeedThreads()) as threads:
        while not stop.is_set():
            try:
                with exclusive("feeds") as held:
                    if held:
                        _run_while_locked(inboxes, threads, stop)
                    else:
                        threads.close()
            except DATABASE_UNAVAILABLE as error:
                logger.error("the feeds are waiting for the database: %s", str(error).partition("\n")[0])
                connection.close()  # which gives up the lock; the fetchers carry on meanwhile
            stop.wait(1)


def _notify(stop: Event) -> None:
    """Send notifications. The routine worker does too, so that each can report that the other has stopped."""
    while not stop.wait(_NOTIFY_SECONDS):
        try:
            notify(timezone.now())
        except Exception as error:
            logger.error("notifications could not be sent: %s", type(error).__name__)
        connection.close()


def _run_while_locked(inboxes: Inboxes, threads: FeedThreads, stop: Event) -> None:
    monitor, next_beat, busy = HeartbeatMonitor(), 0.0, False
    while not stop.is_set():
        if time.monotonic() >= next_beat:
            Heartbeat.beat(Heartbeat.Part.FEEDS)
            threads.follow_set_up()
            monitor.look(timezone.now())
            next_beat = time.monotonic() + _BEAT_SECONDS
        busy = inboxes.step(wait=0 if busy else _IDLE_SECONDS)
