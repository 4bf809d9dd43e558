"""What became of a product, in a few words."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import Exists, OuterRef

from broadcast.console.verdict import Verdict
from broadcast.models import Airing, Message, Office, Product
from formatter.planning import Kind, MessageState

# The first that any message has is the product's.
_TONES = {
    "Pending": "warn",
    "Rejected": "bad",
    "Never aired": "bad",
    "Not yet aired": "info",
    "Not written": "warn",
    "Aired": "good",
    "Written": "info",
    "Collected": "good",
    "Replaced unaired": "",
}


@dataclass
class Outcome:
    product: Product
    stages: Counter[str] = field(default_factory=Counter)  # of its messages
    areas: set[str] = field(default_factory=set)
    threat: str = ""

    @property
    def verdict(self) -> Verdict:
        """The stage of the message that has got least far, or else why there is none."""
        product = self.product
        for stage, tone in _TONES.items():
            if count := self.stages[stage]:
                total = self.stages.total()
                return Verdict(stage, tone, f"{count} of {total} messages" if count < total else "")
        words = product.get_status_display() + (", corrected" if product.correction_id else "")
        has_failed = product.status in (Product.Status.REFUSED, Product.Status.FAILED)
        return Verdict(words, "bad" if has_failed and not product.correction_id else "", product.reason)


def outcomes(office: Office, products: Iterable[Product], now: datetime) -> list[Outcome]:
    found = {product.pk: Outcome(product) for product in products}
    rows = Message.objects.filter(product__in=found, kind__in=(Kind.PRODUCT, Kind.EXTERNAL))
    by_product = defaultdict(list)
    aired = set(
        rows.filter(Exists(Airing.objects.filter(message=OuterRef("pk")))).values_list("pk", flat=True)
    )
    for row in rows.with_files(office):
        by_product[row.product_id].append(row)
    for pk, outcome in found.items():
        for row in by_product[pk]:
            outcome.stages[_stage(row, office.plays, row.pk in aired, now)] += 1
            outcome.areas.update(row.crs.areas)
            outcome.threat = outcome.threat or row.bulletin.threat
    return list(found.values())


def _stage(row: Message, plays: bool, has_aired: bool, now: datetime) -> str:
    if row.standing == MessageState.REJECTED:
        return "Rejected"
    if row.standing == MessageState.PENDING:
        return "Pending" if row.ends > now else "Never aired"
    if row.released and not plays:
        return "Collected" if row.collected else "Written" if row.delivered else "Not written"
    if has_aired:
        return "Aired"
    if row.standing not in (MessageState.LIVE, MessageState.REMOVED):
        return "Replaced unaired"
    return "Not yet aired" if row.ends > now else "Never aired"
