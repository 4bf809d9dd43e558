"""The page of all transmitters, and the page of one transmitter's cycle."""

from collections import defaultdict
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.console.cycle.message_groups import groups, live_messages
from broadcast.models import Airing, Role
from broadcast.playout.load_messages import suites_of
from broadcast.status.transmitters import TransmitterStatus, cycle_of, statuses
from broadcast.web.htmx import render_live
from broadcast.web.permissions import OfficeRequest, office_view

_LATEST_AIRINGS = 6


@office_view(Role.VIEWER)
@require_safe
def cycles(request: OfficeRequest) -> HttpResponse:
    office, now = request.office, timezone.now()
    found, live = statuses(office, now), live_messages(office, now)
    context = {
        "rows": [
            (each, [row for row in live if row.transmitter == each.transmitter.label]) for each in found
        ],
        "forced": _forced(found),
        "stopped": office.plays and any(not each.alive for each in found),
        "groups": groups(live),
        "suites": office.suites.all(),
    }
    return render_live(request, "console/cycle/all.html", "console/cycle/all_live.html", context)


@office_view(Role.VIEWER)
@require_safe
def cycle(request: OfficeRequest, label: str) -> HttpResponse:
    office, now = request.office, timezone.now()
    in_use = office.transmitters.filter(enabled=True)
    transmitter = get_object_or_404(in_use, label=label)
    context: dict[str, Any] = {"transmitter": transmitter, "transmitters": in_use}
    if not office.plays:
        context["live"] = [row for row in live_messages(office, now) if row.transmitter == label]
    elif found := cycle_of(office, label, now):
        aired = office.airings.filter(transmitter=label).exclude(outcome=Airing.Outcome.PLAYING)
        context |= {
            "cycle": found,
            "status": found.status,
            "forced": _forced([found.status]),
            "elapsed": (now - playing.started).total_seconds() if (playing := found.status.playing) else 0,
            "suites": suites_of(transmitter),
            "aired": aired.select_related("message").order_by("-started")[:_LATEST_AIRINGS],
        }
    else:
        raise Http404
    return render_live(request, "console/cycle/one.html", "console/cycle/one_live.html", context)


def _forced(found: list[TransmitterStatus]) -> list[list[TransmitterStatus]]:
    """Group the transmitters that one person forced to one suite."""
    alike = defaultdict(list)
    for status in found:
        if status.forced:
            alike[status.suite.name, status.forced_by, status.forced_until].append(status)
    return list(alike.values())
