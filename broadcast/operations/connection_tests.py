"""Test connection: tries a feed, a destination or a recipient as it is typed, and changes nothing."""

import os
from contextlib import closing
from pathlib import Path
from threading import Event

from django.db.models import prefetch_related_objects
from django.utils import timezone

from broadcast.delivery.destinations import open_destination
from broadcast.feeds.ipaws import recent_alerts
from broadcast.feeds.weather_gov import issuers
from broadcast.feeds.weather_gov_api import WeatherGov
from broadcast.feeds.web_service import ServiceError
from broadcast.models import Destination, Feed, Heartbeat, Recipient
from broadcast.monitoring.isolation import run_within
from broadcast.monitoring.notifications import send

LIMIT_SECONDS = 40  # for a whole test


def try_connection(row: Feed | Destination | Recipient) -> tuple[bool, str]:
    """Return whether it works, and what happened."""
    try:
        if isinstance(row, Feed):
            return True, _try_feed(row)
        return True, _try_destination(row) if isinstance(row, Destination) else _try_recipient(row)
    except (OSError, ServiceError) as error:
        where = getattr(row, "address", "") or row
        return False, f"{where}: {getattr(error, 'strerror', None) or error}"


def _try_feed(feed: Feed) -> str:
    if feed.kind == Feed.Kind.WEATHER_GOV:
        offices = issuers(feed, feed.office)
        with closing(WeatherGov(feed, Event())) as api:
            run_within(LIMIT_SECONDS, lambda: api.latest(1, offices))
        return f"{feed.address} answered with a listing of products"
    if feed.kind == Feed.Kind.IPAWS:
        run_within(LIMIT_SECONDS, lambda: recent_alerts(feed, timezone.now()))
        return f"{feed.address} answered with a list of alerts"
    return _try_nwws(feed) if feed.kind == Feed.Kind.NWWS else _try_inbox(feed.office.folder("inbox"))


def _try_inbox(inbox: Path) -> str:
    if not run_within(LIMIT_SECONDS, lambda: os.access(inbox, os.R_OK | os.W_OK | os.X_OK)):
        raise OSError(f"nwrweb cannot read and empty {inbox}")
    if not _are_feeds_running():
        raise OSError("the feeds process is not running, so nothing reads it")
    return f"{inbox} is being read"


def _try_nwws(feed: Feed) -> str:
    from broadcast.feeds.nwws_client import Client  # the web server seldom needs an XMPP client

    # An account allows one session, so a second could throw out the one that brings warnings.
    connected = Feed.objects.filter(kind=feed.kind, enabled=True, username=feed.username, error="")
    live = connected.exclude(heard=None).first()
    if live and _are_feeds_running() and not live.is_quiet(timezone.now()):
        if (live.address, live.password) != (feed.address, feed.password):
            raise OSError("the account is in use and allows one session. Turn its feed off to try this")
        return "the running feed is in the room with these settings"
    client = Client(feed.servers, feed.username, feed.password, lambda *_: None)
    if faults := run_within(LIMIT_SECONDS, client.try_servers):
        raise OSError("; ".join(fault.removeprefix(f"{feed.address}: ") for fault in faults))
    return "it logged in and entered the room"


def _try_destination(destination: Destination) -> str:
    prefetch_related_objects([destination], "office")  # `write` must not use the database

    def write() -> None:
        with open_destination(destination, tidy=False) as target:
            target.try_writing()

    run_within(LIMIT_SECONDS, write)
    return f"a hidden file was written to {destination} and deleted"


def _try_recipient(recipient: Recipient) -> str:
    words = "Banners from this office will come like this. Nothing is wrong."
    run_within(LIMIT_SECONDS, lambda: send(recipient, "a test", words))
    return "the service took a test notice"


def _are_feeds_running() -> bool:
    return Heartbeat.alive(timezone.now())[Heartbeat.Part.FEEDS]
