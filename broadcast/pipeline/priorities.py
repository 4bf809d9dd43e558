"""How pressing a product is, and what to call it in a list."""

from broadcast.models import Priority
from formatter.crs import CrsMessage
from formatter.defaults import default_products
from formatter.hazards import CONVECTIVE_WATCHES, SHORT_FUSED, hazard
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


def priority_of_messages(messages: list[CrsMessage]) -> Priority:
    return Priority.URGENT if any(each.toned or each.interrupt for each in messages) else Priority.ROUTINE


def title_of(product: Product) -> str:
    if product.vtec:
        return ", ".join(dict.fromkeys(hazard(vtec.hazard).name for vtec in product.vtec))
    if options := default_products().get(product.category):
        return options.name
    return product.masthead[0].title() if product.masthead else ""
