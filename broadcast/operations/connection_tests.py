"""Test connection: tries a feed, a destination or a recipient as it is typed, and changes nothing."""

import os
from contextlib import closing
from dataclasses import dataclass
from threading import Event

from django.utils import timezone

from broadcast.delivery.destinations import open_destination
from broadcast.feeds.ipaws import recent_alerts
from broadcast.feeds.weather_gov import issuers
from broadcast.feeds.weather_gov_api import WeatherGov
from broadcast.feeds.web_service import ServiceError
from broadcast.models import Destination, Feed, Heartbeat, Recipient
from broadcast.monitoring.notifications import send


@dataclass(frozen=True)
class Trial:
    passed: bool
    text: str


def try_feed(feed: Feed) -> Trial:
    if feed.kind == Feed.Kind.WEATHER_GOV:
        return _try_weather_gov(feed)
    if feed.kind == Feed.Kind.NWWS:
        return _try_nwws(feed)
    if feed.kind == Feed.Kind.IPAWS:
        return _try_ipaws(feed)
    inbox = feed.office.folder("inbox")
    if not os.access(inbox, os.R_OK | os.W_OK | os.X_OK):
        return Trial(False, f"nwrweb cannot read and empty {inbox}")
    if not _are_feeds_running():
        return Trial(False, "the feeds process is not running, so nothing reads the inbox")
    return Trial(True, f"{inbox} is being read")


def try_destination(destination: Destination) -> Trial:
    try:
        with open_destination(destination, tidy=False) as target:
            target.try_writing()
    except OSError as error:
        return Trial(False, f"{destination}: {error.strerror or error}")
    return Trial(True, f"a hidden file was written to {destination} and deleted")


def try_recipient(recipient: Recipient) -> Trial:
    if send(recipient, "a test", "Banners from this office will come like this. Nothing is wrong."):
        return Trial(True, "the service took a test notice")
    return Trial(False, "the service could not be reached, or refused the notice")


def _try_ipaws(feed: Feed) -> Trial:
    try:
        recent_alerts(feed, timezone.now())
    except ServiceError as error:
        return Trial(False, f"{feed.address}: {error}")
    return Trial(True, f"{feed.address} answered with a list of alerts")


def _try_weather_gov(feed: Feed) -> Trial:
    with closing(WeatherGov(feed, Event())) as api:
        try:
            api.latest(1, issuers(feed, feed.office))
        except ServiceError as error:
            return Trial(False, f"{feed.address}: {error}")
    return Trial(True, f"{feed.address} answered with a listing of products")


def _try_nwws(feed: Feed) -> Trial:
    from broadcast.feeds.nwws_client import Client  # the web server seldom needs an XMPP client

    # An account allows one session, so a second could throw out the one that brings warnings.
    connected = Feed.objects.filter(kind=feed.kind, enabled=True, username=feed.username, error="")
    live = connected.exclude(heard=None).first()
    if live and _are_feeds_running() and not live.is_quiet(timezone.now()):
        if (live.address, live.password) != (feed.address, feed.password):
            return Trial(False, "the account is in use and allows one session. Turn its feed off to try this")
        return Trial(True, "the running feed is in the room with these settings")
    if faults := Client(feed.servers, feed.username, feed.password, lambda *_: None).try_servers():
        return Trial(False, "; ".join(faults))
    return Trial(True, "it logged in and entered the room")


def _are_feeds_running() -> bool:
    return Heartbeat.alive(timezone.now())[Heartbeat.Part.FEEDS]
