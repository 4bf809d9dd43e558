"""The pages of the history."""

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from broadcast.configuration.history import changes_of, shown, undoing
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.settings_ui.views.confirm_changes import review
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest


@settings_view("GET")
def history(request: OfficeRequest) -> HttpResponse:
    revisions = request.office.revisions.defer("changes").order_by("-id")
    if words := request.GET.get("q", "").replace("\0", "").strip():
        revisions = revisions.filter(
            Q(subjects__icontains=words) | Q(summary__icontains=words) | Q(author=words)
        )
    return page(request, "history", "history", revisions=page_of(request, revisions))


@settings_view("GET")
def revision(request: OfficeRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(request.office.revisions, pk=pk)
    return page(request, "revision", "history", revision=found, changes=shown(changes_of(found)))


@settings_view("GET")
def revert(request: OfficeRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(request.office.revisions, pk=pk)
    return review(request, undoing(found), "history", f"Revert of “{found.summary}”")
