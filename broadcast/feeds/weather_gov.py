"""Polls api.weather.gov for the products that an office could air."""

import logging
import random
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from threading import Event
from typing import TypeVar
from urllib.parse import quote

import httpx
import msgspec
from django.conf import settings
from django.db import connection
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.models import BannerType, Feed, Office, Priority
from broadcast.pipeline.config_cache import office_directory
from broadcast.pipeline.intake import receive
from broadcast.pipeline.priorities import URGENT_CATEGORIES
from formatter.text_files import MAX_BYTES
from formatter.times import write_time

logger = logging.getLogger(__name__)

T = TypeVar("T")

UNFETCHED = BannerType(
    "unfetched",
    "A hazard's product could not be fetched",
    "Get it from another source, and submit it from the console.",
)

PAGE = 500  # the most that the service lists at once
PAUSE_SECONDS = 0.1  # between requests
MAX_TRIES = 40  # for one product
TRIES_BEFORE_BANNER = 3
# A product may be listed long after the time that it gives as its issuance.
OVERLAP = timedelta(hours=1)
LONGEST_CATCH_UP = timedelta(hours=12)

_STALL = timedelta(minutes=15)
_AHEAD = timedelta(minutes=5)  # a product dated later than this says nothing of the service
_FIRST_BACK_OFF, _LONGEST_BACK_OFF, _LONGEST_RETRY_AFTER = 5, 120, 600
_TIMEOUT, _RETRY_TIMEOUT = 15, 3
_SOONEST_POLL = 2  # seconds after the last, when another feed asks for one
_LONGEST_ANSWER = 4 * MAX_BYTES
_STORM_PREDICTION_CENTER = "KWNS"
# A listing gives no VTEC, so the category must tell. These carry it, besides those that are always urgent.
_URGENT = URGENT_CATEGORIES | {"WCN", "FFS", "MWS"}
_EVENTS = frozenset(("CFW", "FFA", "FLS", "FLW", "HLS", "MWW", "NPW", "RFW", "TCV", "WSW"))


class ListedProduct(msgspec.Struct, frozen=True, rename="camel"):
    id: str
    issuance_time: datetime
    product_code: str
    issuing_office: str = ""

    @property
    def issued(self) -> datetime:
        return self.issuance_time.replace(tzinfo=self.issuance_time.tzinfo or UTC)

    @property
    def priority(self) -> Priority:
        if self.product_code in _URGENT:
            return Priority.URGENT
        return Priority.EVENT if self.product_code in _EVENTS else Priority.ROUTINE


class _Listing(msgspec.Struct):
    graph: list[msgspec.Raw] = msgspec.field(name="@graph")


class _Text(msgspec.Struct, rename="camel"):
    product_text: str


class ServiceError(Exception):
    """A failed request.

    With `overloaded`, nothing more is asked in this poll, or for `retry_after` seconds.
    """

    def __init__(self, text: str, *, overloaded: bool = False, retry_after: float = 0) -> None:
        super().__init__(text)
        self.overloaded, self.retry_after = overloaded, retry_after


_asked: dict[str, Event] = defaultdict(Event)  # by office


def poll_soon(office_id: str) -> None:
    """Have an office's feed poll ahead of its time, unless it is backing off."""
    _asked[office_id].set()


def poll_weather_gov(feed: Feed, stop: Event) -> None:
    asked = _asked[feed.office_id]
    with closing(Poller(feed, stop)) as poller:
        while not stop.is_set():
            asked.clear()
            seconds = poller.turn()
            due = time.monotonic() + seconds
            while not stop.wait(min(seconds, _SOONEST_POLL)) and (seconds := due - time.monotonic()) > 0:
                if asked.is_set() and not feed.error:
                    break


class Poller:
    def __init__(self, feed: Feed, stop: Event) -> None:
        self._feed, self._stop = feed, stop
        agent = f"nwrweb/{settings.NWRWEB_VERSION} ({feed.contact})"
        headers = {"User-Agent": agent, "Accept": "application/ld+json"}
        self._client = httpx.Client(base_url=feed.address, headers=headers)
        self._done: set[str] = set()
        self._tries: Counter[str] = Counter()
        self._failures = 0
        self._newest: ListedProduct | None = None  # the latest sign that the service is taking in products
        self._gap: tuple[datetime, datetime] | None = None  # a gap's start, and how long to keep listing it

    def close(self) -> None:
        self._client.close()

    def try_service(self) -> None:
        """Ask for one listing, and store nothing. Raises `ServiceError`."""
        offices = ",".join(issuers(self._feed, self._feed.office))
        self._get("/products", _Listing, {"office": offices, "limit": "1"})

    def turn(self) -> float:
        """Poll once. Gives the seconds until the next poll."""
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
        """Fetch what is new. Return False if a long catch-up was broken off to look for new warnings."""
        feed, now = self._feed, timezone.now()
        office = Office.objects.get(id=feed.office_id)
        listed = {each.id: each for each in self._list(issuers(feed, office), self._start(now))}
        self._done &= listed.keys()
        self._tries = Counter({key: tries for key, tries in self._tries.items() if key in listed})
        categories = (
            _URGENT | _EVENTS | {key[:3] for key in office.product_configs.values_list("key", flat=True)}
        )
        # The listing has the newest first, which is all that orders products of the same minute.
        new = [each for each in reversed(listed.values()) if each.id not in self._done]
        wanted = [each for each in new if each.product_code in categories]
        turn_ends = time.monotonic() + feed.poll_seconds
        # One that has failed before may be slow to fail again, so it goes last.
        for each in sorted(wanted, key=lambda each: (self._tries[each.id], each.priority, each.issued)):
            self._fetch(each, office)
            if self._stop.is_set() or time.monotonic() > turn_ends:
                return False
        feed.note_error("")
        if newest := self._sign_of_life(listed.values()):
            feed.note_heard()
            unfetched = (listed[key].issued + OVERLAP / 2 for key in self._tries)
            feed.note_caught_up(min(now, max(newest.issued, feed.caught_up or now), *unfetched))
        return True

    def _start(self, now: datetime) -> datetime:
        """Return the time to list from. A service that has stalled may fill in its gap only later."""
        if not self._feed.caught_up:
            self._feed.note_caught_up(now)
        start = min(self._feed.caught_up or now, now) - OVERLAP
        is_behind = start < now - OVERLAP - _STALL
        if self._gap and now < self._gap[1]:
            start = min(start, self._gap[0])
        if is_behind:
            self._gap = start, now + OVERLAP
        return max(start, now - LONGEST_CATCH_UP)

    def _sign_of_life(self, listed: Iterable[ListedProduct]) -> ListedProduct | None:
        """Return the newest product, if the service has listed one since the last poll.

        An office can be quiet for an hour, but the nation never is. So an answer with nothing new for
        the office counts only if the national listing has moved on.
        """

        def newest_of(products: Iterable[ListedProduct]) -> ListedProduct | None:
            dated = (each for each in products if each.issued < timezone.now() + _AHEAD)
            newest = max(dated, key=lambda each: each.issued, default=None)
            is_new = newest and (not self._newest or newest.issued > self._newest.issued)
            return newest if is_new else None

        try:
            newest = newest_of(listed) or newest_of(
                _readable(self._get("/products", _Listing, {"limit": "5"}).graph)
            )
        except ServiceError as error:
            logger.warning("%s api.weather.gov, national listing: %s", self._feed.office_id, error)
            return None
        self._newest = newest or self._newest
        return newest

    def _list(self, offices: list[str], start: datetime) -> Iterator[ListedProduct]:
        query = {"office": ",".join(offices), "start": write_time(start, seconds=True), "limit": str(PAGE)}
        while True:
            graph = self._get("/products", _Listing, query).graph
            page = list(_readable(graph))
            yield from page
            if len(graph) < PAGE or not page:
                return
            # The next page overlaps this one, as products of one minute may lie on both.
            end = write_time(min(each.issued for each in page) + timedelta(seconds=1), seconds=True)
            if "end" in query and end >= query["end"]:
                return
            query["end"] = end

    def _fetch(self, listed: ListedProduct, office: Office) -> None:
        """Fetch and store one product. If it fails, it is tried at later polls and delays nothing else."""
        timeout = _RETRY_TIMEOUT if self._tries[listed.id] else _TIMEOUT
        try:
            text = self._get(f"/products/{quote(listed.id, safe='')}", _Text, timeout=timeout).product_text
        except ServiceError as error:
            if error.overloaded:
                raise
            self._tries[listed.id] += 1
            name = f"{listed.product_code} of {listed.issuing_office}, {listed.issued:%d %b %H:%M}"
            logger.warning("%s api.weather.gov: %s: %s", office.id, name, error)
            if self._tries[listed.id] == TRIES_BEFORE_BANNER and listed.priority is not Priority.ROUTINE:
                UNFETCHED.report(office.id, f"{name}: {error}.", key=listed.id[:200])
            if self._tries[listed.id] < MAX_TRIES:
                return
            logger.error("%s failed: %s from api.weather.gov: %s", office.id, name, error)
        else:
            receive(text.encode(), "api.weather.gov", office, sifting=True)
            self._feed.note_heard()
            if self._tries[listed.id] >= TRIES_BEFORE_BANNER:
                UNFETCHED.clear(office.id, listed.id[:200])
        self._done.add(listed.id)
        del self._tries[listed.id]

    def _get(
        self, path: str, shape: type[T], query: dict[str, str] | None = None, timeout: float = _TIMEOUT
    ) -> T:
        self._stop.wait(PAUSE_SECONDS)
        try:
            with self._client.stream("GET", path, params=query, timeout=timeout) as response:
                _check(response)
                body = bytearray()
                for chunk in response.iter_bytes():
                    body += chunk
                    if len(body) > _LONGEST_ANSWER:
                        raise ServiceError("its answer is too large")
            return msgspec.json.decode(body, type=shape)
        except httpx.HTTPError as error:
            unreachable = isinstance(error, httpx.ConnectError | httpx.ConnectTimeout)
            raise ServiceError(
                f"no answer: {str(error) or type(error).__name__}", overloaded=unreachable
            ) from None
        except (msgspec.DecodeError, UnicodeError) as error:
            raise ServiceError(f"its answer cannot be read: {error}") from None


def issuers(feed: Feed, office: Office) -> list[str]:
    if feed.issuers:
        return feed.issuers.upper().replace(",", " ").split()
    directory = office_directory(office)
    served = {code for transmitter in office.transmitters.filter(enabled=True) for code in transmitter.areas}
    ids = {each for code in served if (area := directory.area(code)) for each in area.offices}
    neighbours = {known.icao for each in ids if (known := directory.office(each))}
    return sorted({office.icao, _STORM_PREDICTION_CENTER, *neighbours})


def _readable(graph: list[msgspec.Raw]) -> Iterator[ListedProduct]:
    for entry in graph:
        try:
            yield msgspec.json.decode(entry, type=ListedProduct)
        except msgspec.ValidationError as error:
            logger.warning("api.weather.gov listed something that cannot be read: %s", error)


def _check(response: httpx.Response) -> None:
    if response.status_code == httpx.codes.OK:
        return
    retry_after = response.headers.get("Retry-After", "")
    raise ServiceError(
        f"it answered {response.status_code} {response.reason_phrase}",
        overloaded=response.status_code in (403, 429) or bool(retry_after),
        retry_after=int(retry_after) if retry_after.isdecimal() else 0,
    )
