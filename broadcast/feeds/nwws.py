"""Stores what NWWS-OI brings. While the database is unavailable, products wait in memory, warnings first."""

import logging
import time
from contextlib import suppress
from itertools import count
from queue import Empty, PriorityQueue
from threading import Event, Thread

from django.db import connection
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.feeds.inbox_file import classify
from broadcast.feeds.nwws_client import Client
from broadcast.feeds.nwws_sequence import GapFinder
from broadcast.feeds.weather_gov import poll_soon
from broadcast.models import BannerType, Feed, Office, Priority
from broadcast.monitoring.banners import restate
from broadcast.pipeline.intake import receive

logger = logging.getLogger(__name__)

GAP = BannerType(
    "wire_gap",
    "NWWS-OI has skipped products",
    "They may be for anywhere in the nation. Check that this office's recent products are listed. "
    "An api.weather.gov feed would fill such gaps by itself.",
)

_LONGEST_BACKLOG = 20_000  # beyond this, only hazards are kept

_Backlog = PriorityQueue[tuple[Priority, int, bytes]]


def listen_to_nwws(feed: Feed, stop: Event) -> None:
    backlog: _Backlog = PriorityQueue()
    order = count()
    sequence = GapFinder()

    def take(text: str, product_id: str) -> None:
        sequence.note(product_id, time.monotonic())
        data = text.encode()
        priority = classify(data).priority
        if priority is not Priority.ROUTINE or backlog.qsize() < _LONGEST_BACKLOG:
            backlog.put((priority, next(order), data))

    client = Client(feed.servers, feed.username, feed.password, take)
    thread = Thread(target=client.run, args=(stop,), name=f"XMPP {feed.office_id}", daemon=True)
    thread.start()
    while thread.is_alive() or not backlog.empty():
        try:
            with suppress(Empty):
                _store_next(feed, backlog)
            if skipped := sequence.overdue(now := time.monotonic()):
                _report_gap(feed, skipped)
                sequence.give_up(now)
            if client.fault and client.fault != feed.error:
                logger.warning("%s NWWS-OI: %s", feed.office_id, client.fault)
            feed.note_error(client.fault)
        except DATABASE_UNAVAILABLE:
            connection.close()
            if stop.wait(1):
                return


def _report_gap(feed: Feed, count: int) -> None:
    """Have each office that NWWS-OI serves poll its api.weather.gov feed, or else give it a banner."""
    now = timezone.now()
    logger.warning("%s NWWS-OI: %d products were skipped", feed.office_id, count)
    backups = Feed.objects.filter(kind=Feed.Kind.WEATHER_GOV, enabled=True, error="")
    with_backup = {each.office_id for each in backups if not each.is_quiet(now)}
    is_operational = Office.objects.filter(id=feed.office_id, operational=True).exists()
    served = Office.objects.all() if is_operational else Office.objects.filter(operational=False)
    for office_id in served.values_list("id", flat=True):
        if office_id in with_backup:
            poll_soon(office_id)
        else:
            text = f"{count:,} went missing shortly before {now:%H:%M} UTC."
            restate(GAP, office_id, text, key=f"{now:%F %H} {now.minute // 15}")  # one for each 15 minutes


def _store_next(feed: Feed, backlog: _Backlog) -> None:
    entry = backlog.get(timeout=0.2)
    try:
        receive(entry[2], "NWWS-OI", feed.office, sifting=True)
    except DATABASE_UNAVAILABLE:
        backlog.put(entry)
        raise
    except Exception:
        logger.exception("%s failed: a product from NWWS-OI that begins %r", feed.office_id, entry[2][:60])
    feed.note_heard()
