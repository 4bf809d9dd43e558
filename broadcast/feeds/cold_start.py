"""Fetches what is current, for an api.weather.gov feed that is new or back from a long gap."""

import logging
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import datetime, timedelta

from broadcast.feeds.weather_gov_api import ListedProduct, WeatherGov
from broadcast.feeds.web_service import ServiceError
from broadcast.models import BannerType, Office, Priority
from broadcast.pipeline.config_cache import office_config
from broadcast.pipeline.intake import receive
from formatter.planning.coverage import coverage, together
from formatter.planning.events import area_state, event_code
from formatter.planning.local_reports import CLIMATE, ROUNDUP
from formatter.products import Action, Product, decode, split_products
from formatter.text_files import UnreadableError, read_text

logger = logging.getLogger(__name__)

UNFETCHED = BannerType(
    "unfetched",
    "A hazard's product could not be fetched",
    "Get it from another source, and submit it from the console.",
)

SOURCE = "api.weather.gov"
LONG_BEFORE = timedelta(minutes=15)  # a product older than this at start-up airs without tones

# The greatest age of the latest product of an event in force. Every office renews its events within a day.
_LOOK_BACK = timedelta(hours=26)
_LOOK_BACK_BY_CATEGORY = {
    **dict.fromkeys(("TOR", "SVR", "SVS", "SMW", "EWW", "SQW", "DSW"), timedelta(hours=3)),
    **dict.fromkeys(("WCN", "FFW", "FFS", "MWS", "SAW", "SEL"), timedelta(hours=12)),
}
_KEPT_BY_THE_SERVICE = timedelta(days=7)
_MOST_HISTORY = 40  # products of one category and office, beyond the first day

Fetched = dict[ListedProduct, Product]


class ColdStart:
    """Fetches current products in steps, so that the feed can look for new warnings between them."""

    def __init__(self, api: WeatherGov, office: Office, offices: list[str], now: datetime) -> None:
        self.began, self._api, self._office = now, api, office
        self._config = office_config(office.id)
        self._served = coverage(together(self._config.transmitters), self._config.areas)
        self._listing = list(dict.fromkeys(api.listing(offices, now - _LOOK_BACK)))
        self.listed = {each.id for each in self._listing}
        self._steps: list[Callable[[], None]] = [
            lambda: self._ingest_events(Priority.URGENT),
            self._ingest_routine,
            lambda: self._ingest_events(Priority.EVENT),
            self._ingest_history,
        ]
        self._without_issuance: list[ListedProduct] = []
        self._in_force: set[str] = set()

    def take_step(self) -> bool:
        """Take the next step, and return whether any is left. A step that raises is tried again."""
        self._steps[0]()
        del self._steps[0]
        return bool(self._steps)

    def _ingest_events(self, priority: Priority) -> None:
        """Ingest the products of each event that is in force, by the service's record or by the office's."""
        recent = (
            each
            for each in self._listing
            if each.priority is priority
            and self.began - each.issued < _LOOK_BACK_BY_CATEGORY.get(each.product_code, _LOOK_BACK)
        )
        fetched = self._fetch(recent)
        known = {event.code for event in self._office.events.all() if event.tracked.in_force(self.began)}
        codes = known | self._codes_in_force(fetched)
        wanted = {
            listed: product
            for listed, product in fetched.items()
            if codes & _codes(product) or (not product.vtec and self._is_current(product))
        }
        self._in_force |= codes
        self._without_issuance += _lacking_issuance(wanted, codes - known)
        self._ingest(wanted)

    def _ingest_routine(self) -> None:
        """Ingest the newest of each forecast and outlook, and each unexpired report or statement."""
        seen, chosen = set(), []
        for each in self._listing:
            options = self._config.products.get(each.product_code)
            if each.priority is not Priority.ROUTINE or not (options and options.enabled):
                continue
            # A listing does not say which site or state a report is for.
            is_one_of_many = options.stands_alone or each.product_code in (ROUNDUP, CLIMATE)
            kind = each.product_code, each.issuing_office, each.wmo_collective_id
            is_recent = self.began - each.issued < timedelta(minutes=options.default_minutes)
            if is_recent if is_one_of_many else kind not in seen:
                chosen.append(each)
            seen.add(kind)
        self._ingest({key: each for key, each in self._fetch(chosen).items() if self._is_current(each)})

    def _ingest_history(self) -> None:
        """Ingest the earlier products of events that began more than a day ago, for their timelines."""
        for office, category in {(each.issuing_office, each.product_code) for each in self._without_issuance}:
            listing = self._api.listing([office], self.began - _KEPT_BY_THE_SERVICE, category)
            older = [each for each in listing if each.id not in self.listed][:_MOST_HISTORY]
            self._ingest(
                {key: each for key, each in self._fetch(older).items() if _codes(each) & self._in_force}
            )

    def _fetch(self, listing: Iterable[ListedProduct]) -> Fetched:
        """Fetch and decode the listed products, oldest first. One that fails is skipped."""
        fetched = {}
        for listed in reversed(list(listing)):
            try:
                with suppress(UnreadableError):
                    text = split_products(read_text(self._api.text(listed).encode()))[0]
                    fetched[listed] = decode(text, listed.issued)
            except ServiceError as error:
                if error.overloaded:
                    raise
                logger.warning("%s %s: %s: %s", self._office.id, SOURCE, listed, error)
                if listed.priority is not Priority.ROUTINE:
                    UNFETCHED.report(self._office.id, f"{listed}: {error}.", key=listed.id[:200])
        return fetched

    def _codes_in_force(self, fetched: Fetched) -> set[str]:
        """The events that are in force, by their latest product, in any area that the office serves."""
        in_force: dict[tuple[str, str], bool] = {}
        for product in fetched.values():
            fire = product.uses_fire_zones
            for segment in product.segments:
                served = [area for area in segment.areas if self._served.serves(area, fire=fire)]
                for vtec in segment.vtec:
                    state = area_state(vtec, product.issued, segment.purge or product.issued, segment.passage)
                    in_force |= {(event_code(vtec), area): state.in_force(self.began) for area in served}
        return {code for (code, _), is_in_force in in_force.items() if is_in_force}

    def _is_current(self, product: Product) -> bool:
        return not product.segments or any(
            not each.purge or each.purge > self.began for each in product.segments
        )

    def _ingest(self, fetched: Fetched) -> None:
        for listed, product in fetched.items():
            data, is_history = product.text.encode(), self.began - listed.issued > LONG_BEFORE
            receive(data, SOURCE, self._office, within=[self._office.id], sifting=True, is_history=is_history)


def _codes(product: Product) -> set[str]:
    return set(map(event_code, product.vtec))


def _lacking_issuance(fetched: Fetched, codes: set[str]) -> list[ListedProduct]:
    issued = {
        event_code(vtec) for each in fetched.values() for vtec in each.vtec if vtec.action is Action.NEW
    }
    return [listed for listed, product in fetched.items() if _codes(product) & (codes - issued)]
