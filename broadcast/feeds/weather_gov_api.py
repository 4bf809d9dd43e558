"""The routes of api.weather.gov that list products and give their text."""

import logging
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from threading import Event
from typing import TypeVar
from urllib.parse import quote

import msgspec

from broadcast.feeds.web_service import TIMEOUT, ServiceError, WebService
from broadcast.models import Feed, Priority
from broadcast.pipeline.priorities import URGENT_CATEGORIES
from formatter.text_files import MAX_BYTES
from formatter.times import write_time

logger = logging.getLogger(__name__)

T = TypeVar("T")

PAGE = 500  # the most that the service lists at once
PAUSE_SECONDS = 0.1  # between requests

_LONGEST_ANSWER = 4 * MAX_BYTES
# A listing gives no VTEC, so a product is ranked by the hazards that its category can carry.
_URGENT = URGENT_CATEGORIES | {"WCN", "FFS", "MWS"}
_EVENTS = frozenset(("CFW", "FFA", "FLS", "FLW", "HLS", "MWW", "NPW", "RFW", "TCV", "WSW"))


class ListedProduct(msgspec.Struct, frozen=True, rename="camel"):
    id: str
    issuance_time: datetime
    product_code: str
    issuing_office: str = ""
    wmo_collective_id: str = ""

    def __str__(self) -> str:
        return f"{self.product_code} of {self.issuing_office}, {self.issued:%d %b %H:%M}"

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


class WeatherGov(WebService):
    """A client for one feed. Each request raises `ServiceError` if it fails."""

    def __init__(self, feed: Feed, stop: Event) -> None:
        super().__init__(feed, "application/ld+json", _LONGEST_ANSWER)
        self._stop = stop

    def latest(self, count: int, offices: list[str] | None = None) -> list[ListedProduct]:
        """The newest products of some offices, or of the nation."""
        query = {"limit": str(count)} | ({"office": ",".join(offices)} if offices else {})
        return list(_readable(self.get("/products", _Listing, query).graph))

    def listing(self, offices: list[str], start: datetime, category: str = "") -> Iterator[ListedProduct]:
        """The offices' products since a time, the newest first."""
        query = {"office": ",".join(offices), "start": write_time(start, seconds=True), "limit": str(PAGE)}
        query |= {"type": category} if category else {}
        while True:
            graph = self.get("/products", _Listing, query).graph
            page = list(_readable(graph))
            yield from page
            if len(graph) < PAGE or not page:
                return
            # The next page overlaps this one, as products of one minute may lie on both.
            end = write_time(min(each.issued for each in page) + timedelta(seconds=1), seconds=True)
            if "end" in query and end >= query["end"]:
                return
            query["end"] = end

    def text(self, listed: ListedProduct, timeout: float = TIMEOUT) -> str:
        return self.get(f"/products/{quote(listed.id, safe='')}", _Text, timeout=timeout).product_text

    def get(
        self, path: str, shape: type[T], query: dict[str, str] | None = None, timeout: float = TIMEOUT
    ) -> T:
        self._stop.wait(PAUSE_SECONDS)
        try:
            return msgspec.json.decode(self.fetch(path, query, timeout), type=shape)
        except (msgspec.DecodeError, UnicodeError) as error:
            raise ServiceError(f"its answer cannot be read: {error}") from None


def _readable(graph: list[msgspec.Raw]) -> Iterator[ListedProduct]:
    for entry in graph:
        try:
            yield msgspec.json.decode(entry, type=ListedProduct)
        except msgspec.ValidationError as error:
            logger.warning("api.weather.gov listed something that cannot be read: %s", error)
