"""The overview. Each of its three parts refreshes alone, and does no work while nothing has changed."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.console.accounts import LAST_OFFICE
from broadcast.console.active_events import InForce, in_force, painting
from broadcast.models import Airing, Heartbeat, Lease, Office, Role, Tally
from broadcast.operations.feed_and_delivery_status import LinkState, LinkStatus, links
from broadcast.playout.status import statuses
from broadcast.web.htmx import render_changed
from broadcast.web.maps import ground_of, pins_of
from broadcast.web.page_status import Waiting
from broadcast.web.permissions import OfficeRequest, office_view

# Messages start and expire with nothing written to say so.
_AIR_REREAD_SECONDS = 15
_WORKERS = (Heartbeat.Part.URGENT, Heartbeat.Part.ROUTINE)


@dataclass(frozen=True)
class Health:
    waiting: Waiting
    feeds: list[LinkStatus]
    delivery: LinkStatus
    stopped_workers: list[str]
    playing: bool | None  # None: an outside BMH does the playing

    @classmethod
    def of(cls, office: Office, now: datetime) -> "Health":
        *feeds, delivery = links(office, now)
        alive = Heartbeat.alive(now)
        return cls(
            waiting=Waiting.of(office, now),
            feeds=[feed for feed in feeds if feed.state is not LinkState.OFF],
            delivery=delivery,
            stopped_workers=[part.label for part in _WORKERS if not alive[part]],
            playing=Lease.current(office.id) is not None if office.plays else None,
        )

    @property
    def failing_feeds(self) -> list[LinkStatus]:
        return [feed for feed in self.feeds if feed.state is LinkState.FAILING]

    @property
    def last_heard(self) -> LinkStatus | None:
        heard = [(feed.last, place) for place, feed in enumerate(self.feeds) if feed.last]
        return self.feeds[max(heard)[1]] if heard else None


@office_view(Role.VIEWER)
@require_safe
def overview(request: OfficeRequest) -> HttpResponse:
    office, now = request.office, timezone.now()
    if request.session.get(LAST_OFFICE) != office.id:
        request.session[LAST_OFFICE] = office.id
    context = {"health": Health.of(office, now), **_map(office, in_force(office, now)), **_air(office)}
    return render(request, "console/overview/page.html", context)


@office_view(Role.VIEWER)
@require_safe
def health(request: OfficeRequest) -> HttpResponse:
    found = Health.of(request.office, timezone.now())
    return render_changed(request, "console/overview/health.html", found, lambda: {"health": found})


@office_view(Role.VIEWER)
@require_safe
def events(request: OfficeRequest) -> HttpResponse:
    office = request.office
    found = in_force(office, timezone.now())
    state = (found, office.tally.config_stamp)
    return render_changed(
        request, "console/overview/events.html", state, lambda: _map(office, found), shared=True
    )


@office_view(Role.VIEWER)
@require_safe
def transmitters(request: OfficeRequest) -> HttpResponse:
    office = request.office
    state = (
        Tally.objects.values_list("next_sequence", "config_stamp").get(office=office),
        sorted(office.airings.filter(outcome=Airing.Outcome.PLAYING).values_list("pk", flat=True)),
        list(office.air_states.order_by("pk").values_list("forced_suite", flat=True)),
        timezone.now().timestamp() // _AIR_REREAD_SECONDS,
    )
    return render_changed(
        request, "console/overview/transmitters.html", state, lambda: _air(office), shared=True
    )


def _map(office: Office, found: list[InForce]) -> dict[str, Any]:
    in_use = list(office.transmitters.filter(enabled=True))
    return {"events": found, "ground": ground_of(in_use), "pins": pins_of(in_use), **painting(found)}


def _air(office: Office) -> dict[str, Any]:
    return {"statuses": statuses(office)}
