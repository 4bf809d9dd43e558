"""The health of an office's links with the outside: its feeds and its delivery."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from django.db.models import Count, Min

from broadcast.delivery.banners import PRACTICE_UNDELIVERED, UNCOLLECTED, UNDELIVERED
from broadcast.models import Destination, Feed, Heartbeat, Office

# How far back among an office's messages to look for the last that was delivered.
_RECENT_MESSAGES = 200
_SLOW = timedelta(seconds=10)


class LinkState(StrEnum):
    OK = "ok"
    IDLE = "idle"  # nothing is wrong, but nothing has passed yet
    OFF = "off"
    FAILING = "failing"


@dataclass(frozen=True)
class LinkStatus:
    name: str
    state: LinkState
    detail: str  # a few words, or the fault
    last: datetime | None  # when a feed was last heard, or a file last delivered


def links(office: Office, now: datetime) -> list[LinkStatus]:
    """Each feed, and then the delivery."""
    feeds = list(office.feeds.all())
    if not any(feed.kind == Feed.Kind.INBOX for feed in feeds):
        feeds.insert(0, Feed(office=office, kind=Feed.Kind.INBOX))
    running = Heartbeat.alive(now)[Heartbeat.Part.FEEDS]
    return [*(feed_link(feed, now, running=running) for feed in feeds), _delivery_link(office, now)]


def feed_link(feed: Feed, now: datetime, *, running: bool) -> LinkStatus:
    if not feed.enabled:
        state, detail = LinkState.OFF, "switched off"
    elif not running and feed.kind != Feed.Kind.POSTED:
        state, detail = LinkState.FAILING, "the feeds process is not running"
    elif feed.error or feed.is_quiet(now):
        state, detail = LinkState.FAILING, feed.error or "gone quiet"
    elif feed.heard:
        state, detail = LinkState.OK, "working"
    else:
        state, detail = LinkState.IDLE, "nothing has come yet"
    return LinkStatus(str(feed), state, detail, feed.heard)


def _delivery_link(office: Office, now: datetime) -> LinkStatus:
    name = f"Delivery to {Destination.of(office.id) if office.operational else 'test/'}"
    recent = office.crs_files.order_by("-number").values_list("delivered", flat=True)[:_RECENT_MESSAGES]
    last = max(filter(None, recent), default=None)
    codes = [banner_type.code for banner_type in (UNDELIVERED, PRACTICE_UNDELIVERED, UNCOLLECTED)]
    fault = office.banners.filter(code__in=codes, cleared=None).values_list("text", flat=True).first()
    backlog = office.crs_files.undelivered().aggregate(count=Count("pk"), since=Min("released"))
    if not fault and backlog["since"] and now - backlog["since"] > _SLOW:
        fault = f"{backlog['count']} waiting"
    if fault:
        return LinkStatus(name, LinkState.FAILING, fault, last)
    return (
        LinkStatus(name, LinkState.OK, "working", last)
        if last
        else LinkStatus(name, LinkState.IDLE, "nothing sent yet", None)
    )
