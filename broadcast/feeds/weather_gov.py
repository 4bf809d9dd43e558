"""Polls api.weather.gov for the products that an office could air."""

import logging
import random
import time
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import closing
from datetime import datetime, timedelta
from threading import Event

from django.db import connection
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.feeds.cold_start import SOURCE, UNFETCHED, ColdStart
from broadcast.feeds.observations import ObservationFetcher
from broadcast.feeds.weather_gov_api import ListedProduct, WeatherGov
from broadcast.feeds.web_service import TIMEOUT, ServiceError
from broadcast.models import Feed, Office, Priority
from broadcast.pipeline.config_cache import office_directory
from broadcast.pipeline.intake import receive

logger = logging.getLogger(__name__)

MAX_TRIES = 40  # for one product
TRIES_BEFORE_BANNER = 3
# A product may be listed long after the time that it gives as its issuance.
OVERLAP = timedelta(hours=1)
LONGEST_CATCH_UP = timedelta(hours=12)  # after a longer gap, only what is current is fetched

_STALL = timedelta(minutes=15)
_MAX_FUTURE_DATING = timedelta(minutes=5)  # a product dated further ahead is misdated
_FIRST_BACK_OFF, _LONGEST_BACK_OFF, _LONGEST_RETRY_AFTER = 5, 120, 600
_RETRY_TIMEOUT = 3
_SOONEST_POLL = 2  # seconds after the last, when another feed asks for one
_STORM_PREDICTION_CENTER = "KWNS"


_poll_requests: dict[str, Event] = defaultdict(Event)  # by office


def poll_soon(office_id: str) -> None:
    """Have an office's feed poll early, unless it is waiting after a failure."""
    _poll_requests[office_id].set()


def poll_weather_gov(feed: Feed, stop: Event) -> None:
    requested = _poll_requests[feed.office_id]
    with closing(Poller(feed, stop)) as poller:
        while not stop.is_set():
            requested.clear()
            seconds = poller.turn()
            due = time.monotonic() + seconds
            while not stop.wait(min(seconds, _SOONEST_POLL)) and (seconds := due - time.monotonic()) > 0:
                if requested.is_set() and not feed.error:
                    break


class Poller:
    def __init__(self, feed: Feed, stop: Event) -> None:
        self._feed, self._stop = feed, stop
        self._api = WeatherGov(feed, stop)
        self._observations = ObservationFetcher(self._api)
        self._cold_start: ColdStart | None = None
        self._done: set[str] = set()
        self._tries: Counter[str] = Counter()
        self._failures = 0
        self._newest: ListedProduct | None = None  # the newest product that the service has listed
        self._gap: tuple[datetime, datetime] | None = None  # a stall's start, and until when to list from it

    def close(self) -> None:
        self._api.close()

    def turn(self) -> float:
        """Poll once, and return the seconds until the next poll."""
        try:
            try:
                finished = self._poll()
            except ServiceError as error:
                logger.warning("%s api.weather.gov: %s", self._feed.office_id, error)
                self._feed.note_error(str(error))
                return self._back_off(error.retry_after)
        except DATABASE_UNAVAILABLE:
            connection.close()
            return _FIRST_BACK_OFF
        self._failures = 0
        return self._feed.poll_seconds if finished else 0

    def _back_off(self, retry_after: float) -> float:
        seconds = min(_FIRST_BACK_OFF << min(self._failures, 10), _LONGEST_BACK_OFF)
        self._failures += 1
        return max(seconds * random.uniform(1, 1.2), min(retry_after, _LONGEST_RETRY_AFTER))

    def _poll(self) -> bool:
        """Fetch what is new. Return False if a catch-up was broken off to look for new warnings."""
        feed, now = self._feed, timezone.now()
        office = Office.objects.get(id=feed.office_id)
        offices = issuers(feed, office)
        cold = self._cold_start = self._cold_start or self._begin_cold_start(office, offices, now)
        # A cold start chooses among the products that were listed when it began, so those count as done.
        start = cold.began - OVERLAP if cold else self._listing_start(now)
        listed = {each.id: each for each in self._api.listing(offices, start)}
        self._done = (self._done | (cold.listed if cold else set())) & listed.keys()
        self._tries = Counter({key: tries for key, tries in self._tries.items() if key in listed})
        categories = {key[:3] for key in office.product_configs.values_list("key", flat=True)}
        # The listing has the newest first, which is all that orders products of the same minute.
        new = [each for each in reversed(listed.values()) if each.id not in self._done]
        wanted = [
            each for each in new if each.product_code in categories or each.priority is not Priority.ROUTINE
        ]
        deadline = time.monotonic() + feed.poll_seconds
        # One that has failed before may be slow to fail again, so it goes last.
        for each in sorted(wanted, key=lambda each: (self._tries[each.id], each.priority, each.issued)):
            self._fetch(each, office)
            if self._stop.is_set() or time.monotonic() > deadline:
                return False
        feed.note_error("")
        if cold:
            feed.note_heard()
            if not cold.take_step():
                feed.note_caught_up(cold.began)
                self._cold_start = None
            return False
        if newest := self._newly_listed(listed.values()):
            feed.note_heard()
            unfetched = (listed[key].issued + OVERLAP / 2 for key in self._tries)
            feed.note_caught_up(min(now, max(newest.issued, feed.caught_up or now), *unfetched))
        return not self._observations.fill_in(office, now)

    def _begin_cold_start(self, office: Office, offices: list[str], now: datetime) -> ColdStart | None:
        """Begin a cold start if the feed is new, or if the service has new products after a long gap."""
        caught_up = self._feed.caught_up
        if caught_up and now - caught_up < LONGEST_CATCH_UP:
            return None
        if caught_up and not any(each.issued > caught_up for each in self._api.latest(5)):
            return None
        return ColdStart(self._api, office, offices, now)

    def _listing_start(self, now: datetime) -> datetime:
        """Return the time to list from. After a stall, the service may list older products late."""
        start = min(self._feed.caught_up or now, now) - OVERLAP
        is_behind = start < now - OVERLAP - _STALL
        if self._gap and now < self._gap[1]:
            start = min(start, self._gap[0])
        if is_behind:
            self._gap = start, now + OVERLAP
        return max(start, now - LONGEST_CATCH_UP)

    def _newly_listed(self, listed: Iterable[ListedProduct]) -> ListedProduct | None:
        """Return the newest product, if the service has listed one since the last poll.

        That is the evidence that the service works. An office can issue nothing for an hour, but the nation
        never does, so the national listing is asked when the office's has nothing new.
        """

        def newest_of(products: Iterable[ListedProduct]) -> ListedProduct | None:
            dated = (each for each in products if each.issued < timezone.now() + _MAX_FUTURE_DATING)
            newest = max(dated, key=lambda each: each.issued, default=None)
            is_new = newest and (not self._newest or newest.issued > self._newest.issued)
            return newest if is_new else None

        try:
            newest = newest_of(listed) or newest_of(self._api.latest(5))
        except ServiceError as error:
            logger.warning("%s api.weather.gov, national listing: %s", self._feed.office_id, error)
            return None
        self._newest = newest or self._newest
        return newest

    def _fetch(self, listed: ListedProduct, office: Office) -> None:
        """Fetch and store one product. If it fails, it is tried at later polls and delays nothing else."""
        timeout = _RETRY_TIMEOUT if self._tries[listed.id] else TIMEOUT
        try:
            text = self._api.text(listed, timeout)
        except ServiceError as error:
            if error.overloaded:
                raise
            self._tries[listed.id] += 1
            logger.warning("%s api.weather.gov: %s: %s", office.id, listed, error)
            if self._tries[listed.id] == TRIES_BEFORE_BANNER and listed.priority is not Priority.ROUTINE:
                UNFETCHED.report(office.id, f"{listed}: {error}.", key=listed.id[:200])
            if self._tries[listed.id] < MAX_TRIES:
                return
            logger.error("%s failed: %s from api.weather.gov: %s", office.id, listed, error)
        else:
            receive(text.encode(), SOURCE, office, sifting=True)
            self._feed.note_heard()
            if self._tries[listed.id] >= TRIES_BEFORE_BANNER:
                UNFETCHED.clear(office.id, listed.id[:200])
        self._done.add(listed.id)
        del self._tries[listed.id]


def issuers(feed: Feed, office: Office) -> list[str]:
    """The ICAO codes of the offices whose products the feed lists."""
    if feed.issuers:
        return feed.issuers.upper().replace(",", " ").split()
    directory = office_directory(office)
    served = {code for transmitter in office.transmitters.filter(enabled=True) for code in transmitter.areas}
    ids = {each for code in served if (area := directory.area(code)) for each in area.offices}
    neighbours = {known.icao for each in ids if (known := directory.office(each))}
    return sorted({office.icao, _STORM_PREDICTION_CENTER, *neighbours})
