"""The as-run page, and its export as CSV."""

from collections.abc import Mapping

from django.db.models import Q, QuerySet
from django.http import HttpResponse, HttpResponseBadRequest, HttpResponseBase
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.console.as_run.search import UNINDEXED_REACH, AiringSearchForm
from broadcast.csv_files import csv_download
from broadcast.models import Airing, Role
from broadcast.web.htmx import render_live
from broadcast.web.permissions import OfficeRequest, office_view
from formatter.times import write_time

_COLUMNS = (
    *("started", "ended", "seconds", "transmitter", "site", "title", "pil", "mrd", "suite", "outcome"),
    *("mode", "interrupt", "same_headers", "tone_hertz", "verified", "mismatch"),
    *("arrived", "released", "tone_wait", "queue_wait", "instruction_wait", "events", "areas"),
)
PAGE_SIZE = 50
_ROWS_A_CHUNK = 1000
_ANSWERS = {True: "yes", False: "no", None: ""}


def _row(airing: Airing, sites: Mapping[str, str]) -> tuple[object, ...]:
    return (
        write_time(airing.started, seconds=True),
        write_time(airing.ended, seconds=True),
        round(airing.seconds, 1),
        airing.transmitter,
        sites.get(airing.transmitter, ""),
        airing.title,
        airing.pil,
        airing.mrd,
        airing.suite,
        airing.outcome,
        "practice" if airing.practice else "operational",
        _ANSWERS[airing.interrupt],
        " ".join(airing.headers),
        airing.tone_hertz,
        _ANSWERS[airing.verified],
        airing.mismatch,
        write_time(airing.arrived, seconds=True),
        write_time(airing.released, seconds=True),
        *(wait and round(wait, 1) for wait in (airing.tone_wait, airing.queue_wait, airing.instruction_wait)),
        " ".join(airing.message.bulletin.events) if airing.message else "",
        " ".join(airing.message.crs.areas) if airing.message else "",
    )


@office_view(Role.VIEWER)
@require_safe
def as_run(request: OfficeRequest) -> HttpResponse:
    form = AiringSearchForm(request.office, request.GET)
    found = _after_cursor(request, form.found()).prefetch_related("message")
    airings = list(found[: PAGE_SIZE + 1])
    context = {
        "form": form,
        "rows": [(form.sites.get(each.transmitter, ""), each) for each in airings[:PAGE_SIZE]],
        "last": airings[PAGE_SIZE - 1].pk if len(airings) > PAGE_SIZE else None,
        "follows": not (form.is_limited or any(map(request.GET.get, ("since", "until", "before")))),
        "reach": UNINDEXED_REACH if form.is_limited else None,
    }
    return render_live(request, "console/as_run/log.html", "console/as_run/rows.html", context)


@office_view(Role.VIEWER)
@require_safe
def export(request: OfficeRequest) -> HttpResponseBase:
    form = AiringSearchForm(request.office, request.GET)
    if not form.is_valid():
        return HttpResponseBadRequest(form.errors.as_text(), content_type="text/plain; charset=utf-8")
    name = f"as-run-{request.office.id}-{timezone.now():%Y%m%d-%H%M}.csv"
    airings = form.found().prefetch_related("message").iterator(_ROWS_A_CHUNK)
    return csv_download(name, _COLUMNS, (_row(each, form.sites) for each in airings))


def _after_cursor(request: OfficeRequest, rows: QuerySet[Airing]) -> QuerySet[Airing]:
    """The rows after the airing named by `before`. Numbered pages would slide as the log grows."""
    before = request.GET.get("before", "")
    last = request.office.airings.filter(pk=before).first() if before.isdecimal() else None
    if not last:
        return rows
    return rows.filter(Q(started__lt=last.started) | Q(pk__lt=last.pk), started__lte=last.started)
