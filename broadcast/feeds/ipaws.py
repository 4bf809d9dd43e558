"""Polls FEMA's Integrated Public Alert and Warning System (IPAWS) for CAP alerts."""

import logging
from contextlib import closing
from datetime import datetime, timedelta
from threading import Event

from django.db import connection
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.feeds.cold_start import LONG_BEFORE
from broadcast.feeds.web_service import ServiceError, WebService
from broadcast.models import Feed
from broadcast.pipeline.intake import receive
from formatter.cap import decode_alert, split_alerts
from formatter.text_files import MAX_BYTES, UnreadableError, read_text
from formatter.times import write_time

logger = logging.getLogger(__name__)

POLL_SECONDS = 120  # FEMA asks clients not to poll more often

_OVERLAP = timedelta(minutes=10)
_LONGEST_CATCH_UP = timedelta(hours=6)
_LONGEST_ANSWER = 30 * MAX_BYTES  # alerts may carry their audio


def poll_ipaws(feed: Feed, stop: Event) -> None:
    while not stop.is_set():
        try:
            poll_once(feed)
        except DATABASE_UNAVAILABLE:
            connection.close()
        stop.wait(POLL_SECONDS)


def poll_once(feed: Feed) -> None:
    now = timezone.now()
    earliest = now - _LONGEST_CATCH_UP
    since = max(earliest, (feed.caught_up or earliest) - _OVERLAP)
    is_cold_start = since == earliest
    try:
        alerts = recent_alerts(feed, since)
    except ServiceError as error:
        logger.warning("%s IPAWS: %s", feed.office_id, error)
        feed.note_error(str(error))
        return
    for text in alerts:
        is_history = is_cold_start and _is_older(text, now - LONG_BEFORE)
        receive(text.encode(), str(feed), feed.office, sifting=True, is_history=is_history)
    feed.note_heard()
    feed.note_caught_up(now)


def recent_alerts(feed: Feed, since: datetime) -> list[str]:
    """Each alert's XML, oldest first. Raises `ServiceError`."""
    with closing(WebService(feed, "application/xml", _LONGEST_ANSWER)) as service:
        answer = service.fetch(f"/recent/{write_time(since, seconds=True)}")
    try:
        text = read_text(answer, _LONGEST_ANSWER)
        if "alerts" not in text[:500]:
            raise UnreadableError("it is not a list of alerts")
        return split_alerts(text)
    except UnreadableError as error:
        raise ServiceError(f"its answer cannot be read: {error}") from None


def _is_older(text: str, time: datetime) -> bool:
    try:
        return decode_alert(text).issued < time
    except UnreadableError:
        return False  # `receive` refuses it, with the reason
