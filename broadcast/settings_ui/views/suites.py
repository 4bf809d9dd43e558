"""The pages for suites."""

from django.http import HttpResponse
from django.shortcuts import redirect

from broadcast.air.suites import Category
from broadcast.configuration.changes import Change, Item, ItemKind
from broadcast.configuration.defaults import shipped_suites
from broadcast.configuration.merge import ConflictError
from broadcast.configuration.snapshot import Snapshot, completed
from broadcast.models import Suite
from broadcast.settings_ui.edit_urls import settings_url
from broadcast.settings_ui.forms.suites import SuiteForm, type_names
from broadcast.settings_ui.views.base import item_by_pk, page, settings_view
from broadcast.settings_ui.views.confirm_changes import review, save_and_tell
from broadcast.settings_ui.views.edit_item import edit
from broadcast.web.permissions import OfficeRequest


@settings_view("GET")
def suites(request: OfficeRequest) -> HttpResponse:
    snapshot = Snapshot.of(request.office.id)
    names = type_names(snapshot)
    listed = []
    for key, row in snapshot.rows.items():
        if isinstance(row, Suite):
            triggers = (nnn for nnn in row.config().positions if nnn in row.triggers)
            listed.append((row, snapshot.items[key]["left_out"], [names.get(nnn, nnn) for nnn in triggers]))
    return page(request, "suites", "suites", suites=listed)


@settings_view("GET", "POST")
def suite(request: OfficeRequest, pk: int | None = None) -> HttpResponse:
    def opening(snapshot: Snapshot) -> tuple[Item | None, Item]:
        labels = {"labels": [each["label"] for each in snapshot.all(ItemKind.TRANSMITTER)]}
        if pk is not None:
            item = item_by_pk(snapshot, ItemKind.SUITE, pk)
            return item, item | labels
        blank = {"category": Category.GENERAL.value}
        copied = snapshot.find(ItemKind.SUITE, request.GET.get("copy", "")) or blank
        last = max((each["position"] for each in snapshot.all(ItemKind.SUITE)), default=-1)
        return None, completed(ItemKind.SUITE, copied | {"name": "", "position": last + 1}) | labels

    return edit(request, SuiteForm, opening, "suite")


@settings_view("POST")
def move_suite(request: OfficeRequest, pk: int) -> HttpResponse:
    snapshot = Snapshot.of(request.office.id)
    order, moved = snapshot.all(ItemKind.SUITE), item_by_pk(snapshot, ItemKind.SUITE, pk)
    place, way = order.index(moved), "up" if "up" in request.POST else "down"
    order.insert(max(place - 1, 0) if way == "up" else place + 1, order.pop(place))
    changes = [Change(ItemKind.SUITE, it, it | {"position": position}) for position, it in enumerate(order)]
    summary = f"Moved suite {moved['name']} {way}"
    try:
        save_and_tell(request, changes, summary)
    except ConflictError:
        return review(request, changes, "suites", summary)
    return redirect(settings_url("suites", request.office.id))


@settings_view("GET")
def reset_suites(request: OfficeRequest) -> HttpResponse:
    """Reset the default suites. The office's own suites stay."""
    snapshot = Snapshot.of(request.office.id)
    changes = [snapshot.change_to(ItemKind.SUITE, each) for each in shipped_suites()]
    return review(request, changes, "suites", "Reset of the standard suites")
