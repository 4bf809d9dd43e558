"""Which offices a product concerns. It errs toward more, since planning has the last word."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from uuid import UUID

from django.db.models import Q

from broadcast.models import Office, OfficeCounters, ProductConfig, Transmitter
from broadcast.pipeline.config_cache import office_directory
from broadcast.pipeline.inputs import Input
from formatter.areas import Directory, directory
from formatter.crs import CrsMessage
from formatter.products import Product
from formatter.products.ugc import is_statewide, whole_county
from formatter.watch_boxes import WATCH_BOX_PRODUCTS


class Routes:
    def __init__(self) -> None:
        self.offices = {office.id: office for office in Office.objects.all()}
        # By county, zone, state or AWIPS id.
        self._listeners: dict[str, set[str]] = defaultdict(set)
        directories = {office.id: office_directory(office) for office in self.offices.values()}
        # One that is out of service takes up, on its return, what came meanwhile.
        served = Transmitter.objects.filter(office__in=self.offices)
        for office_id, core, fringe in served.values_list("office", "core", "fringe"):
            self._listen(office_id, (*core, *fringe), directories[office_id])
        special = Q(key__regex=r"^\w{4}") | ~Q(options__substitutions={})
        for config in ProductConfig.objects.filter(special, office__in=self.offices):
            self._listeners[config.key].add(config.office_id)
            self._listen(config.office_id, config.options.get("substitutions", ()), directory())

    def of(self, given: Input) -> set[str]:
        return self._of_product(given.product) if given.product else self._of_messages(given.messages)

    def _of_product(self, product: Product) -> set[str]:
        if product.category in WATCH_BOX_PRODUCTS:
            return set(self.offices)  # they are few, and each office has its own circles
        if product.cap and product.cap.references:
            return set(self.offices)  # it need not name the areas of the alert that it ends
        found = self._of_areas(area for segment in product.segments for area in segment.areas)
        if not product.segments:
            found |= self._listeners.get(product.awips_id, set())
        issuer = directory().office(product.office)
        return found | {issuer.id} if issuer and issuer.id in self.offices else found

    def _of_messages(self, messages: Sequence[CrsMessage]) -> set[str]:
        found = self._of_areas(area for message in messages for area in message.areas)
        nodes = {message.pil[:3] for message in messages}
        return found or {office.id for office in self.offices.values() if nodes & {office.node, office.id}}

    def _listen(self, office_id: str, codes: Iterable[str], areas: Directory) -> None:
        for code in codes:
            counties = areas.counties_of(code)
            zones = (zone for county in counties for zone in areas.zones_of(county))
            for key in (code, code[:2], *counties, *zones):
                self._listeners[key].add(office_id)

    def _of_areas(self, codes: Iterable[str]) -> set[str]:
        keys: set[str] = set()
        for code in set(codes):
            if is_statewide(code) or not directory().area(code):
                keys.add(code[:2])
            keys.update((code, whole_county(code), *directory().counties_of(code, fire=True)))
        return set().union(*(self._listeners.get(key, ()) for key in keys))


def routes() -> Routes:
    """Return the routes, which are worked out again when any office's configuration has changed."""
    return _routes(frozenset(OfficeCounters.objects.values_list("config_stamp", flat=True)))


@lru_cache(maxsize=1)
def _routes(stamps: frozenset[UUID]) -> Routes:
    return Routes()
