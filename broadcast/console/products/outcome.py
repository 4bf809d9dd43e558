"""What became of a product, in a few words."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from broadcast.models import Message, Office, Product
from broadcast.status.heard import hearings
from broadcast.status.heard_states import Hearing, summed_up
from formatter.planning.bulletins import CLOSING_KINDS


@dataclass(frozen=True)
class Outcome:
    product: Product
    hearings: list[Hearing]  # one for each of its alerts on each transmitter

    @classmethod
    def of(cls, product: Product, found: Iterable[Hearing]) -> "Outcome":
        """Sum up the hearings of its messages, which are oldest first."""
        copies = defaultdict(list)
        for hearing in found:
            if (row := hearing.message) and row.kind not in CLOSING_KINDS:
                copies[row.transmitter, row.alert or row.number].append(hearing)
        return cls(product, [summed_up(each) for each in copies.values()])

    @property
    def worst(self) -> Hearing | None:
        return min(self.hearings, key=lambda each: each.progress, default=None)

    @property
    def why(self) -> str:
        """Where and why its messages are as the worst is, or else why it has none."""
        if not (worst := self.worst):
            return self.product.reason
        labels = sorted({each.transmitter for each in self.hearings if each.state is worst.state})
        if all(each.state is worst.state for each in self.hearings):
            return worst.reason
        return f"on {', '.join(labels)} {worst.reason}".strip()

    @property
    def has_failed(self) -> bool:
        status = self.product.status
        return status in (Product.Status.REFUSED, Product.Status.FAILED) and not self.product.correction_id

    @property
    def areas(self) -> set[str]:
        return {area for each in self.hearings if each.message for area in each.message.crs.areas}

    @property
    def threat(self) -> str:
        return max((each.message.bulletin.threat for each in self.hearings if each.message), default="")


def outcomes(office: Office, products: Iterable[Product], now: datetime) -> list[Outcome]:
    products, by_product = list(products), defaultdict(list)
    rows = list(Message.objects.filter(product__in=products).with_files(office).order_by("number"))
    for row, hearing in zip(rows, hearings(office, rows, now), strict=True):
        by_product[row.product_id].append(hearing)
    return [Outcome.of(product, by_product[product.pk]) for product in products]
