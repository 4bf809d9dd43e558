"""The report's page, and its export as CSV."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import median
from typing import Any

from django.http import HttpResponse, HttpResponseBadRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.air.missed_warnings import LONGEST_WAIT
from broadcast.console.report.warnings import ReportedWarning, warnings_between
from broadcast.csv_files import csv_download
from broadcast.models import Message, Role
from broadcast.status.heard_states import Hearing
from broadcast.web.display_names import hazard_class, sites_of
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.time_fields import PeriodForm, end_of_minute
from formatter.times import write_time

_USUAL_PERIOD, _LONGEST_PERIOD = timedelta(hours=24), timedelta(days=7)
_WARNINGS_A_PAGE = 40
_TICKS = 5
_THINNEST_BAR = 0.3  # per cent
_COLUMNS = (
    *("warning", "event", "threat", "transmitter", "site", "areas", "outcome"),
    *("arrived", "released", "aired", "wait", "instruction_wait", "same_headers", "audio", "practice"),
)


class ReportForm(PeriodForm):
    def clean(self) -> None:
        if self.errors:
            return
        since, until = self.cleaned_data["since"], self.cleaned_data["until"]
        until = until or timezone.now()
        since = since or until - _USUAL_PERIOD
        self.period = since, end_of_minute(until)
        if until - since > _LONGEST_PERIOD:
            self.add_error("until", f"A report covers at most {_LONGEST_PERIOD.days} days.")


@dataclass(frozen=True)
class Timeline:
    """Places times along the page, in per cent of its width."""

    start: datetime
    end: datetime

    def place(self, time: datetime) -> float:
        length = max(self.end - self.start, timedelta(minutes=1))
        return round(100 * min(max((time - self.start) / length, 0), 1), 2)

    @property
    def ticks(self) -> list[datetime]:
        return [self.start + (self.end - self.start) * step / (_TICKS - 1) for step in range(_TICKS)]

    def bar(self, warning: ReportedWarning) -> dict[str, Any]:
        left = self.place(warning.arrived)
        marks = [self.place(line.airing.started) for line in warning.lines if line.airing]
        width = round(max(self.place(warning.ends) - left, _THINNEST_BAR), 2)
        return {"left": left, "width": width, "marks": marks, "colour": hazard_class(warning.hazard)}


@office_view(Role.VIEWER)
@require_safe
def report(request: OfficeRequest) -> HttpResponse:
    form = ReportForm(request.office, request.GET)
    warnings = warnings_between(request.office, *form.period) if form.is_valid() else []
    page = page_of(request, warnings, _WARNINGS_A_PAGE)
    context: dict[str, Any] = {"form": form, "page": page, "count": len(warnings), "late": LONGEST_WAIT}
    if page.rows:
        latest = min(max(each.ends for each in page), max(each.arrived for each in page) + timedelta(hours=1))
        timeline = Timeline(page.rows[0].arrived, latest)
        waits = [line.wait for each in warnings for line in each.lines if line.wait is not None]
        context |= {
            "ticks": timeline.ticks,
            "rows": [(each, timeline.bar(each)) for each in page],
            "waits": waits and {"count": len(waits), "median": median(waits), "worst": max(waits)},
        }
    return render(request, "console/report.html", context)


@office_view(Role.VIEWER)
@require_safe
def export(request: OfficeRequest) -> HttpResponseBase:
    form = ReportForm(request.office, request.GET)
    if not form.is_valid():
        return HttpResponseBadRequest(form.errors.as_text(), content_type="text/plain; charset=utf-8")
    rows = _rows(request, warnings_between(request.office, *form.period))
    return csv_download(f"warnings-{request.office.id}-{form.period[0]:%Y%m%d-%H%M}.csv", _COLUMNS, rows)


def _rows(request: OfficeRequest, warnings: list[ReportedWarning]) -> Iterator[tuple[object, ...]]:
    sites = sites_of(request.office)
    for warning in warnings:
        named = (warning.name, warning.code, warning.threat)
        for line in warning.lines:
            if row := line.message:
                yield (*named, row.transmitter, sites.get(row.transmitter, ""), *_facts(request, row, line))
        if not warning.lines:
            yield (*named, "", "", "", "No message", write_time(warning.arrived, seconds=True), *[""] * 7)


def _facts(request: OfficeRequest, row: Message, line: Hearing) -> tuple[object, ...]:
    airing = line.airing
    audio = airing and airing.audio and reverse("airing_audio", args=[row.office_id, airing.pk])
    return (
        " ".join(row.crs.areas),
        line.state.label,
        *(
            write_time(time, seconds=True)
            for time in (row.arrived, row.released, airing.started if airing else None)
        ),
        *(wait and round(wait, 1) for wait in (line.wait, line.instruction_wait)),
        " ".join(airing.headers) if airing else "",
        request.build_absolute_uri(audio) if audio else "",
        "yes" if line.is_practice else "no",
    )
