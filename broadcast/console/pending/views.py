"""The pending page, and the row that opens in it."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from broadcast.console.pending.queue import queue_of, waiting_alike
from broadcast.console.pending.source_diff import reading_of
from broadcast.models import Role
from broadcast.web.htmx import render_changed
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.revision_refs import read_seen


@office_view(Role.VIEWER)
@require_safe
@never_cache
def pending(request: OfficeRequest) -> HttpResponse:
    office, now = request.office, timezone.now()
    if not request.htmx:
        queue = queue_of(office, now, {})
        first = queue.groups[0].lead if queue.groups else None
        reading = first and reading_of(*waiting_alike(first, now))
        context = {"queue": queue, "opened": first, "reading": reading}
        return render(request, "console/pending/page.html", context)
    shown = read_seen([request.headers.get("Pending-Shown", "")])
    tidy = "Pending-Tidy" in request.headers
    waiting = list(
        office.messages.pending(now).order_by("number").values_list("number", "revision", "release_at")
    )
    state = (waiting, shown, tidy, now.minute if waiting else None)  # in time, they become overdue
    return render_changed(
        request,
        "console/pending/queue.html",
        state,
        lambda: {"queue": queue_of(office, now, shown, tidy=tidy)},
    )


@office_view(Role.VIEWER)
@require_safe
def detail(request: OfficeRequest, number: int) -> HttpResponse:
    message = get_object_or_404(request.office.messages.select_related("product"), number=number)
    reading = reading_of(*waiting_alike(message, timezone.now()) or [message])
    return render(request, "console/pending/detail.html", {"message": message, "reading": reading})
