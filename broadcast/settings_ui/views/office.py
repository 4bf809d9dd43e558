"""The pages for the office as a whole: its check-up, its own settings and its mode."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.snapshot import Snapshot
from broadcast.models import Destination
from broadcast.pipeline.practice_mode import preview_going_operational, set_mode
from broadcast.settings_ui.checkup import Severity, check_up
from broadcast.settings_ui.forms.office import CirclesForm, ModeForm, OfficeSettingsForm
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.settings_ui.views.edit_item import edit, stored
from broadcast.settings_ui.watch_radius_map import CircleMap, circle_map
from broadcast.web.permissions import OfficeRequest

_LATEST = 5  # revisions on the check-up's page


@settings_view("GET", "POST")
def office(request: OfficeRequest) -> HttpResponse:
    def context(form: OfficeSettingsForm) -> dict[str, Any]:
        return {"circles": _circles(request, form.data or form.shown)}

    return edit(request, OfficeSettingsForm, stored(ItemKind.OFFICE), "office", context=context)


@settings_view("GET")
def circles(request: OfficeRequest) -> HttpResponse:
    return render(request, "settings_ui/parts/circles.html", {"circles": _circles(request, request.GET)})


def _circles(request: OfficeRequest, values: Mapping[str, Any]) -> CircleMap | None:
    form = CirclesForm(values)
    if not form.is_valid():
        return None
    asked = form.cleaned_data
    centre = asked["latitude"], asked["longitude"]
    return circle_map(request.office.id, centre, asked["alarm_miles"], asked["alert_miles"])


@settings_view("GET", "POST")
def mode(request: OfficeRequest) -> HttpResponse:
    office = request.office
    other = "practice" if office.operational else "operational"
    form = ModeForm(office.id, request.POST or None, initial={"to": other})
    listed = None if office.operational else preview_going_operational(office)
    form.check_against(listed.toned if listed else set())
    if form.is_valid():
        operational, tones = form.cleaned_data["to"] == "operational", form.cleaned_data["tones"]
        set_mode(office, operational=operational, by=request.user.get_username(), keep=form.kept, tones=tones)
        messages.success(request, f"{office} is {'operational' if operational else 'in practice mode'}.")
        return redirect("settings", office.id)
    findings = [
        it for it in check_up(Snapshot.of(office.id), request.role) if it.severity is not Severity.NOTE
    ]
    context = {"findings": findings, "carried": listed, "destination": Destination.of(office.id)}
    return page(request, "mode", "office", form=form, **context)


@settings_view("GET")
def checkup(request: OfficeRequest) -> HttpResponse:
    findings = check_up(Snapshot.of(request.office.id), request.role)
    latest = request.office.revisions.defer("changes", "subjects").order_by("-id")[:_LATEST]
    return page(request, "checkup", "checkup", findings=findings, revisions=latest)
