"""What every settings page shares."""

from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods

from broadcast.configuration.changes import Item, ItemKind
from broadcast.configuration.snapshot import Snapshot
from broadcast.models import Role
from broadcast.settings_ui.edit_urls import settings_url
from broadcast.web.permissions import OfficeRequest, office_view

P = ParamSpec("P")
View = Callable[Concatenate[OfficeRequest, P], HttpResponseBase]

_TABS = {
    "transmitters": "Transmitters",
    "products": "Product configs",
    "suites": "Suites",
    "words": "Words",
    "pronunciations": "Pronunciations",
    "area_names": "Area names",
    "feeds": "Feeds",
    "delivery": "Delivery",
    "notifications": "Notifications",
    "message_types": "BMH",
    "office": "Office",
    "preview": "Preview",
    "history": "History",
    "files": "Import and export",
}
_WITHIN = {"refused_words": "message_types"}  # pages that have no tab of their own


def settings_view(*methods: str) -> Callable[[View[P]], Callable[..., HttpResponseBase]]:
    allowed = [*methods, "HEAD"] if "GET" in methods else list(methods)
    return lambda view: office_view(Role.FOCAL_POINT)(require_http_methods(allowed)(view))


def page(request: OfficeRequest, template: str, tab: str, **context: Any) -> HttpResponse:
    office_id = request.office.id
    tabs = [("Check-up", reverse("settings", args=[office_id]), tab == "checkup")]
    tabs += [
        (label, settings_url(name, office_id), _WITHIN.get(tab, tab) == name) for name, label in _TABS.items()
    ]
    return render(request, f"settings_ui/{template}.html", {"office": request.office, "tabs": tabs} | context)


def attachment(text: str, name: str, content_type: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(text, content_type=f"{content_type}; charset=utf-8", headers=headers)


def item_or_404(snapshot: Snapshot, kind: ItemKind, *names: str) -> Item:
    if (item := snapshot.find(kind, *names)) is None:
        raise Http404
    return item


def item_by_pk(snapshot: Snapshot, kind: ItemKind, pk: int) -> Item:
    for key, row in snapshot.rows.items():
        if key[0] is kind and row.pk == pk:
            return snapshot.items[key]
    raise Http404
