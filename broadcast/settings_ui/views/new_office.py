"""First-run set-up: one station, or an office with its transmitters."""

from typing import Any, cast

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from broadcast.configuration.changes import Change, ItemKind
from broadcast.configuration.new_office import set_up_office, transmitter_of
from broadcast.configuration.new_station import set_up_station
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.time_zones import clock_name
from broadcast.models import AuditEntry, Office, Transmitter
from broadcast.settings_ui.checkup import counties_and_waters
from broadcast.settings_ui.views.transmitters import coverage_map
from formatter.areas import ForecastOffice, Station, directory
from formatter.areas.states import is_marine, state_name
from formatter.areas.station_search import UnknownStationError, find_station


class StationForm(forms.Form):
    station = forms.CharField(max_length=100, help_text="A call sign such as KZZ30, or a county and state.")
    contact = forms.EmailField(label="Your e-mail address", help_text="api.weather.gov asks who is calling.")

    def clean_station(self) -> Station:
        try:
            return find_station(self.cleaned_data["station"])
        except UnknownStationError as error:
            raise forms.ValidationError(str(error)) from None


@require_http_methods(["GET", "HEAD", "POST"])
def new_office(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    if not user.is_superuser:
        raise PermissionDenied("Only a superuser can add an office.")
    form = StationForm(request.POST if "station" in request.POST else None)
    if form.is_valid():
        station = form.cleaned_data["station"]
        office, is_changed = set_up_station(station, form.cleaned_data["contact"], user.get_username())
        done = f"{station.call_sign} at {station.site} is set up, and will be playing within two minutes."
        messages.success(
            request, done if is_changed else f"{office} is already set up, and is left as it is."
        )
        return redirect("overview", office.id)
    present = set(Office.objects.values_list("id", flat=True))
    known = directory().office(request.GET.get("office", ""))
    if known and known.id in present:
        messages.info(request, f"{known.name} ({known.id}) is already set up.")
        return redirect("settings", known.id)
    if known and request.method == "POST":
        office = _set_up(known, set(request.POST.getlist("in_service")), user.get_username())
        messages.success(request, f"{office} is set up, in practice mode. Below is what to look at next.")
        return redirect("settings", office.id)
    offices = [(state_name(each.state) or each.state, each) for each in directory().offices()]
    context = {
        "offices": sorted(offices, key=lambda each: (each[0], each[1].name)),
        "present": present,
        "form": form,
    }
    return render(request, "settings_ui/new_office.html", context | (_as_it_would_be(known) if known else {}))


def _as_it_would_be(known: ForecastOffice) -> dict[str, Any]:
    rows = [transmitter_of(Office(id=known.id), station) for station in directory().stations(known.id)]
    served = {code for row in rows for code in row.core}
    listed = [_listed(row) for row in sorted(rows, key=lambda row: row.site)]
    gaps = [area.code for area in counties_and_waters(directory(), known.id) if area.code not in served]
    return {"chosen": known, "transmitters": listed} | coverage_map(rows, gaps)


def _listed(row: Transmitter) -> tuple[Transmitter, list[str], list[str], int]:
    counties = [code for code in row.core if not is_marine(code)]
    return row, list(map(clock_name, row.time_zones)), counties, len(row.core) - len(counties)


@transaction.atomic
def _set_up(known: ForecastOffice, in_service: set[str], by: str) -> Office:
    office, _ = set_up_office(known.id)
    AuditEntry.record(office.id, by, "set up the office", str(office))
    transmitters = Snapshot.of(office.id).all(ItemKind.TRANSMITTER)
    unticked = (each for each in transmitters if each["label"] not in in_service)
    changes = [Change(ItemKind.TRANSMITTER, each, each | {"enabled": False}) for each in unticked]
    save(office.id, changes, by=by, summary="Took transmitters out of service at set-up")
    return office
