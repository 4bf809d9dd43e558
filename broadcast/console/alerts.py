"""The Alerts page, which lists banners, and acknowledging them."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from broadcast.models import Role
from broadcast.web.banners import showing_banners
from broadcast.web.htmx import render_changed
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.revision_refs import numbers_in

_MOST_SHOWN = 100
_PAGE_SIZE = 20


@office_view(Role.VIEWER)
@require_safe
def alerts(request: OfficeRequest) -> HttpResponse:
    showing = showing_banners(request.office)
    past = request.office.banners.exclude(acknowledged=None).order_by("-raised")

    def context() -> dict[str, Any]:
        page = page_of(request, past.select_related("product"), _PAGE_SIZE)
        return {"showing": list(showing.select_related("product")[:_MOST_SHOWN]), "page": page}

    if not request.htmx:
        return render(request, "console/alerts/page.html", context())
    state = (
        list(showing.values_list("pk", "cleared", "text")[:_MOST_SHOWN]),
        page_of(request, past.values_list("pk", "cleared"), _PAGE_SIZE),
    )
    return render_changed(request, "console/alerts/lists.html", state, context)


@office_view(Role.FORECASTER)
@require_POST
def acknowledge(request: OfficeRequest) -> HttpResponse:
    """Acknowledge the banners that the form names, so that "all" never includes one that nobody has seen."""
    for banner in showing_banners(request.office).filter(pk__in=numbers_in(request.POST, "banner")):
        banner.acknowledge(request.user.get_username())
    return HttpResponse(status=204) if request.htmx else redirect("alerts", request.office.id)
