"""The pages for product configs."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from broadcast.configuration.changes import Change, Item, ItemKind, without_naming
from broadcast.configuration.defaults import shipped_product, starting_product
from broadcast.configuration.labels import label_of
from broadcast.configuration.snapshot import BLANK_OPTIONS, Snapshot
from broadcast.models import Office, Product
from broadcast.settings_ui.edit_urls import settings_url
from broadcast.settings_ui.forms.products import BulkForm, KeyForm, ProductForm, TransmitterOverrideForm
from broadcast.settings_ui.product_families import needs_a_coast
from broadcast.settings_ui.views.base import item_or_404, page, settings_view
from broadcast.settings_ui.views.confirm_changes import review
from broadcast.settings_ui.views.edit_item import edit, stored
from broadcast.web.permissions import OfficeRequest
from formatter.areas.states import is_marine
from formatter.hazards import hazard

_LOOKED_THROUGH = 2000


@dataclass(frozen=True)
class ProductRow:
    item: Item
    overridden_on: list[str]
    office_id: str
    is_received: bool
    has_coast: bool  # of the office

    @property
    def is_in_use(self) -> bool:
        """Whether the office has lately received it, or would tone it."""
        is_possible = self.has_coast or not needs_a_coast(self.item["key"])
        return self.is_received or (is_possible and bool(self.tones))

    @property
    def rank(self) -> tuple[object, ...]:
        key = self.item["key"]
        if not self.is_in_use:
            return (1, key)
        return (0, not self.tones, not self.is_hazard, hazard(key).rank if self.is_hazard else (), key)

    @property
    def is_hazard(self) -> bool:
        return "." in self.item["key"]

    @property
    def tones(self) -> str:
        signals = (self.item["core"], self.item["fringe"])
        if any(each["alert"] for each in signals):
            return "SAME and 1050 Hz"
        return "SAME alone" if any(each["same"] for each in signals) else ""

    @property
    def departure(self) -> str:
        default = shipped_product(self.item["key"], self.office_id)
        return "Added" if default is None else "" if default == self.item else "Changed"

    def matches(self, words: list[str]) -> bool:
        text = " ".join(self.item[name] for name in ("key", "name", "nnn", "follow_up_nnn")).casefold()
        return all(word in text for word in words)


_FILTERS: Mapping[str, tuple[str, Callable[[ProductRow], object]]] = {
    "": ("All", lambda each: True),
    "hazards": ("Hazards (VTEC)", lambda each: each.is_hazard),
    "others": ("Products without VTEC", lambda each: not each.is_hazard),
    "toned": ("Toned", lambda each: each.tones),
    "pending": ("Waiting for approval", lambda each: each.item["enabled"] and not each.item["automatic"]),
    "off": ("Turned off", lambda each: not each.item["enabled"]),
    "changed": ("Not as the default", lambda each: each.departure),
    "overridden": ("Overridden on a transmitter", lambda each: each.overridden_on),
}


@settings_view("GET")
def products(request: OfficeRequest) -> HttpResponse:
    snapshot, overridden = Snapshot.of(request.office.id), defaultdict(list)
    for override in snapshot.all(ItemKind.OVERRIDE):
        overridden[override["key"]].append(override["transmitter"])
    words = request.GET.get("q", "").casefold().split()
    _, is_shown = _FILTERS.get(request.GET.get("show", ""), _FILTERS[""])
    received = _received(request.office)
    has_coast = any(is_marine(code) for each in snapshot.all(ItemKind.TRANSMITTER) for code in each["core"])
    listed = (
        ProductRow(each, overridden[each["key"]], request.office.id, each["key"] in received, has_coast)
        for each in snapshot.all(ItemKind.PRODUCT)
    )
    found = sorted(
        (each for each in listed if each.matches(words) and is_shown(each)), key=lambda each: each.rank
    )
    filters = {name: label for name, (label, _) in _FILTERS.items()}
    return page(request, "products", "products", products=found, filters=filters)


def _received(office: Office) -> set[str]:
    """The keys of the hazards and products among the office's latest."""
    latest = office.products.order_by("-received").values("pk")[:_LOOKED_THROUGH]
    found = Product.objects.filter(pk__in=latest).values_list("awips_id", "events__hazard").distinct()
    return {key for awips_id, code in found for key in ((code,) if code else (awips_id, awips_id[:3]))}


@settings_view("GET", "POST")
def product(request: OfficeRequest, key: str) -> HttpResponse:
    return edit(request, ProductForm, stored(ItemKind.PRODUCT, key), "product", context=_context)


@settings_view("GET", "POST")
def new_product(request: OfficeRequest) -> HttpResponse:
    form = KeyForm(request.GET or None)
    if not form.is_valid():
        return page(request, "new_product", "products", form=form)
    key = form.cleaned_data["key"]
    if request.method != "POST" and request.office.product_configs.filter(key=key).exists():
        messages.info(request, f"The office already has a config for {key}. This is it.")
        return redirect(settings_url("product", request.office.id, key))

    def opening(snapshot: Snapshot) -> tuple[Item | None, Item]:
        model = snapshot.find(ItemKind.PRODUCT, key[:3]) or starting_product(key, snapshot.office.id)
        return None, model | {"key": key}

    return edit(request, ProductForm, opening, "product")


@settings_view("GET", "POST")
def override(request: OfficeRequest, key: str, label: str) -> HttpResponse:
    def opening(snapshot: Snapshot) -> tuple[Item | None, Item]:
        item_or_404(snapshot, ItemKind.TRANSMITTER, label)
        item = snapshot.find(ItemKind.OVERRIDE, label, key)
        return item, item_or_404(snapshot, ItemKind.PRODUCT, key) | {"transmitter": label} | (item or {})

    back = settings_url("product", request.office.id, key)
    return edit(request, TransmitterOverrideForm, opening, "product", context=_context, back=back)


def _context(form: ProductForm) -> dict[str, Any]:
    scopes = []
    for transmitter in form.snapshot.all(ItemKind.TRANSMITTER):
        own = form.snapshot.find(ItemKind.OVERRIDE, transmitter["label"], form.shown["key"]) or {}
        labels = [label_of(ItemKind.PRODUCT, name) for name in without_naming(ItemKind.OVERRIDE, own)]
        scopes.append((transmitter, labels))
    return {"scopes": scopes}


@settings_view("GET", "POST")
def bulk_edit(request: OfficeRequest) -> HttpResponse:
    snapshot, back = Snapshot.of(request.office.id), settings_url("products", request.office.id)
    if not (chosen := _chosen(request, snapshot)):
        return redirect(back)
    # Where they all agree, the form starts from what they have.
    shared = {
        name: chosen[0][name] for name in BLANK_OPTIONS if all(it[name] == chosen[0][name] for it in chosen)
    }
    form = BulkForm(snapshot, None, BLANK_OPTIONS | shared, request.POST or None)
    if form.is_valid():
        return review(request, form.changes(chosen), "products", f"Bulk edit of {_counted(chosen)}")
    return page(request, "bulk_edit", "products", form=form, chosen=chosen, back=back)


@settings_view("GET")
def reset(request: OfficeRequest) -> HttpResponse:
    office_id = request.office.id
    if not (chosen := _chosen(request, Snapshot.of(office_id))):
        return redirect(settings_url("products", office_id))
    changes = [Change(ItemKind.PRODUCT, it, shipped_product(it["key"], office_id) or it) for it in chosen]
    return review(request, changes, "products", f"Reset of {_counted(chosen)} to the defaults")


def _chosen(request: OfficeRequest, snapshot: Snapshot) -> list[Item]:
    keys = set(request.GET.getlist("key"))
    chosen = [each for each in snapshot.all(ItemKind.PRODUCT) if each["key"] in keys]
    if not chosen:
        messages.warning(request, "Tick the product configs first.")
    return chosen


def _counted(chosen: list[Item]) -> str:
    return f"{len(chosen)} product configs" if chosen[1:] else chosen[0]["key"]
