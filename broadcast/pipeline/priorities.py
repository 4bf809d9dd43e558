"""How pressing a product is."""

from collections.abc import Iterable

from broadcast.models import Priority
from formatter.crs import CrsMessage
from formatter.hazards import CONVECTIVE_WATCHES, SHORT_FUSED
from formatter.products import Product
from formatter.same_events import SAME_EVENTS
from formatter.watch_boxes import WATCH_BOX_PRODUCTS

URGENT_HAZARDS = frozenset((*SHORT_FUSED, *CONVECTIVE_WATCHES))
# These are urgent even when their VTEC is lost or garbled.
URGENT_CATEGORIES = frozenset({"TSU", *WATCH_BOX_PRODUCTS}) | {
    code for code, event in SAME_EVENTS.items() if event.short_fused or event.act_now or event.is_civil
}


def priority_of(product: Product) -> Priority:
    hazards = {vtec.hazard for vtec in product.vtec}
    if hazards & URGENT_HAZARDS or product.category in URGENT_CATEGORIES or (product.cap and not hazards):
        return Priority.URGENT
    return Priority.EVENT if hazards or product.category == "HLS" else Priority.ROUTINE


def priority_of_messages(messages: Iterable[CrsMessage]) -> Priority:
    return Priority.URGENT if any(each.toned or each.interrupt for each in messages) else Priority.ROUTINE
