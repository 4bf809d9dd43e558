"""Tells listeners when no feed has brought the weather for long."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from broadcast.models import Feed, Office, Transmitter
from broadcast.pipeline import message_actions
from broadcast.pipeline.transmitter_controls import station_message
from formatter.crs import CrsMessage, Language
from formatter.planning import Kind
from formatter.wording.spoken_time import SpokenClock

TITLE = "Notice of an outage"

_SENDER = "nwrweb"
_LIFE = timedelta(hours=6)  # it is sent again if the outage lasts
_WORDS = {
    Language.ENGLISH: "This station has received no new weather information since {}. What you hear may be "
    "out of date, and new warnings may be missing. Please use another source of weather information as well.",
    Language.SPANISH: "Esta estación no ha recibido información del tiempo desde {}. Lo que escucha "
    "puede estar desactualizado, y pueden faltar avisos nuevos. Consulte también otra fuente.",
}


def tell_of_outage(office: Office, now: datetime) -> None:
    """Put the notice on the air if every feed is down, and take it off once one is back."""
    notices = office.messages.current(now).filter(kind=Kind.MANUAL, title=TITLE)
    since = _down_since(office, now)
    if not since:
        if live := list(notices.live(now).values_list("number", flat=True)):
            message_actions.remove(office, live, _SENDER)
    # One that a forecaster has removed stays off for the rest of its life.
    elif not notices.filter(created__gte=since).exists():
        in_use = office.transmitters.filter(enabled=True)
        if messages := {each.label: _notice(office, each, since, now) for each in in_use}:
            message_actions.send(office, TITLE, messages, _SENDER)


def _down_since(office: Office, now: datetime) -> datetime | None:
    """When anything last came in, if that is long ago and every feed in use has gone quiet."""
    if not office.outage_notice_minutes:
        return None
    feeds = [
        feed
        for feed in office.feeds.filter(enabled=True)
        if feed.brings_weather and (feed.heard or feed.kind in Feed.FETCHED)
    ]
    if not feeds or not all(feed.is_quiet(now) for feed in feeds):
        return None
    products = office.products.exclude(source=Feed.Kind.IPAWS.label).order_by("-received")
    last = max(
        [feed.heard or feed.created for feed in feeds]
        + [each.received for each in products.only("received")[:1]]
    )
    return last if now - last >= timedelta(minutes=office.outage_notice_minutes) else None


def _notice(office: Office, transmitter: Transmitter, since: datetime, now: datetime) -> CrsMessage:
    language = Language(transmitter.language)
    zone = ZoneInfo(transmitter.time_zones[0]) if transmitter.time_zones else office.zone
    text = _WORDS[language].format(SpokenClock(zone, now, language).time_and_day(since, relative=False))
    return station_message(office, transmitter, "ADR", text, now, _LIFE)
