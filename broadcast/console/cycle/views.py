"""The page of all transmitters, and the page of one transmitter's cycle."""

from datetime import datetime
from functools import partial
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from broadcast.console import change_checks
from broadcast.console.cycle.message_groups import groups, live_messages
from broadcast.models import Airing, Office, Role, Transmitter
from broadcast.playout.load_messages import suites_of
from broadcast.status.heard import hearings
from broadcast.status.transmitters import TransmitterStatus, cycle_of, statuses
from broadcast.web.htmx import SharedPart
from broadcast.web.permissions import OfficeRequest, office_view
from formatter.grouping import grouped

_LATEST_AIRINGS = 6


@office_view(Role.VIEWER)
@require_safe
@never_cache
def cycles(request: OfficeRequest) -> HttpResponse:
    state, context = partial(change_checks.of_air, request.office), partial(_all_transmitters, request.office)
    part = SharedPart(request, "console/cycle/all_live.html", state, context, up_to=Role.FORECASTER)
    return part.response() if request.htmx else render(request, "console/cycle/all.html", {"part": part})


@office_view(Role.VIEWER)
@require_safe
@never_cache
def cycle(request: OfficeRequest, label: str) -> HttpResponse:
    office = request.office
    in_use = office.transmitters.filter(enabled=True)
    context = partial(_one_transmitter, office, get_object_or_404(in_use, label=label))
    if not request.htmx:
        return render(request, "console/cycle/one.html", context(timezone.now()) | {"transmitters": in_use})
    state = partial(change_checks.of_transmitter, office, label)
    return SharedPart(
        request, "console/cycle/one_live.html", state, context, up_to=Role.FORECASTER
    ).response()


def _all_transmitters(office: Office, now: datetime) -> dict[str, Any]:
    found, live = statuses(office, now), live_messages(office, now)
    return {
        "rows": [
            (each, [row for row in live if row.transmitter == each.transmitter.label]) for each in found
        ],
        "forced": _forced(found),
        "stopped": office.plays and any(not each.alive for each in found),
        "groups": groups(live),
        "suites": office.suites.all(),
    }


def _one_transmitter(office: Office, transmitter: Transmitter, now: datetime) -> dict[str, Any]:
    label = transmitter.label
    if not office.plays:
        live = [row for row in live_messages(office, now) if row.transmitter == label]
        return {"transmitter": transmitter, "live": hearings(office, live, now)}
    if not (found := cycle_of(office, label, now)):
        raise Http404
    aired = office.airings.filter(transmitter=label).exclude(outcome=Airing.Outcome.PLAYING)
    return {
        "transmitter": transmitter,
        "cycle": found,
        "status": found.status,
        "forced": _forced([found.status]),
        "suites": suites_of(transmitter),
        "aired": aired.select_related("message").order_by("-started")[:_LATEST_AIRINGS],
    }


def _forced(found: list[TransmitterStatus]) -> list[list[TransmitterStatus]]:
    """Group the transmitters that one person forced to one suite."""
    forced = (status for status in found if status.forced)
    return list(grouped(forced, lambda each: (each.suite.name, each.forced_by, each.forced_until)).values())
