"""Raises a banner for a feed that has gone quiet."""

from datetime import datetime

from broadcast.models import BannerType, Feed
from broadcast.monitoring.banners import reconcile

QUIET = BannerType(
    "feed_quiet",
    "A feed has gone quiet",
    "Products may be missing. Check that recent ones are listed, submit any that matter from the console, "
    "and tell the administrator.",
)


def watch_feeds(now: datetime) -> None:
    quiet = (feed for feed in Feed.objects.all() if feed.is_quiet(now))
    reconcile(QUIET, {(feed.office_id, feed.kind): _banner_text(feed) for feed in quiet})


def _banner_text(feed: Feed) -> str:
    since = f"nothing since {feed.heard:%d %b %H:%M} UTC" if feed.heard else "nothing since it was set up"
    return f"{feed}: {since}; {feed.error}." if feed.error else f"{feed}: {since}."
