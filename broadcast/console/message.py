"""The page of any one message: its words, its file, and what became of it."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from broadcast.console.pending.queue import waiting_alike
from broadcast.console.pending.source_diff import reading_of
from broadcast.models import Role
from broadcast.playout.station_identity import same_headers
from broadcast.status.heard import hearings
from broadcast.web.display_names import sites_of
from broadcast.web.htmx import render_changed
from broadcast.web.permissions import OfficeRequest, office_view
from formatter.planning import Kind, MessageState

_AIRINGS_SHOWN = 10


@office_view(Role.VIEWER)
@require_safe
@never_cache
def message(request: OfficeRequest, number: int) -> HttpResponse:
    office, now = request.office, timezone.now()
    row = get_object_or_404(office.messages, number=number)
    airings = list(row.airings.order_by("-pk")[:_AIRINGS_SHOWN])
    is_pending = row.why_not_pending(now) is None
    is_live = row.standing == MessageState.LIVE and row.ends > now
    [hearing] = hearings(office, [row], now)
    context: dict[str, Any] = {
        "message": row,
        "is_pending": is_pending,
        "changed": is_pending and request.GET.get("seen", str(row.revision)) != str(row.revision),
        "hearing": hearing,
        "can_play": is_live and office.plays and bool(row.crs.text),
        "airings": airings,
    }
    if request.htmx:
        aired = [(airing.pk, airing.outcome, airing.audio) for airing in airings]
        file = (row.awaits_delivery, row.delivered, row.collected)
        state = (row.revision, row.decided_by, row.release_at, row.ends <= now, hearing, file, aired)
        return render_changed(request, "console/message/refresh.html", state, lambda: context)
    transmitter = office.transmitters.filter(label=row.transmitter).first()
    sites = sites_of(office)
    practice = bool(row.released) and row.practice
    alike = waiting_alike(row, now) if is_pending else []
    of_product = office.messages.pending(now).filter(product=row.product_id).order_by("number")
    context |= {
        "transmitter": transmitter,
        "reading": reading_of(row),
        "same": transmitter
        and same_headers(office, transmitter, row.crs, row.released or now, practice=practice),
        "siblings": list(of_product) if is_pending and row.product_id else [],
        "alike": [(each, sites.get(each.transmitter)) for each in alike],
        "can_remove": is_live and row.kind != Kind.REMOVAL,
        "untoned_areas": row.bulletin.all_areas[len(row.crs.areas) :],
        "can_edit": row.is_editable and row.ends > now,
        "nav": "pending" if is_pending else "cycles",
    }
    return render(request, "console/message/page.html", context)


@office_view(Role.VIEWER)
@require_safe
def crs_file(request: OfficeRequest, number: int) -> HttpResponse:
    row = get_object_or_404(request.office.messages, number=number).filed
    headers = {"Content-Disposition": content_disposition_header(True, row.file_name or row.pil)}
    return HttpResponse(
        row.bulletin.for_bmh.written(), content_type="application/octet-stream", headers=headers
    )
