"""The overview. Each of its parts refreshes alone, and does no work while nothing has changed."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.console.accounts import LAST_OFFICE
from broadcast.console.hazard_map import hazard_map
from broadcast.console.verdict import verdict_of
from broadcast.models import Airing, Heartbeat, Lease, Office, Role
from broadcast.models.crs_files import UNSETTLED
from broadcast.status.board import Board
from broadcast.status.feeds_and_delivery import LinkState, LinkStatus, links
from broadcast.status.in_force import InForce, in_force
from broadcast.status.transmitters import statuses
from broadcast.web.htmx import render_changed
from broadcast.web.page_status import PendingSummary
from broadcast.web.permissions import OfficeRequest, office_view

# Messages start and expire, and workers stop, with nothing written to say so.
_AIR_REREAD_SECONDS = 15
_WORKERS = (Heartbeat.Part.URGENT, Heartbeat.Part.ROUTINE)


@dataclass(frozen=True)
class Health:
    waiting: PendingSummary
    feeds: list[LinkStatus]
    delivery: LinkStatus
    stopped_workers: list[str]
    playing: bool | None  # None: an outside BMH does the playing

    @classmethod
    def of(cls, office: Office, now: datetime) -> "Health":
        *feeds, delivery = links(office, now)
        alive = Heartbeat.alive(now)
        return cls(
            waiting=PendingSummary.of(office, now),
            feeds=[feed for feed in feeds if feed.state is not LinkState.OFF],
            delivery=delivery,
            stopped_workers=[part.label for part in _WORKERS if not alive[part]],
            playing=Lease.current(office.id) is not None if office.plays else None,
        )

    @property
    def failing_feeds(self) -> list[LinkStatus]:
        return [feed for feed in self.feeds if feed.state is LinkState.FAILING]

    @property
    def doubt(self) -> str:
        """Why something could be in force without the console's knowing."""
        if self.stopped_workers:
            return "A worker has stopped, so products may not be formatted."
        if self.failing_feeds:
            return "A feed is failing, so products may be missing."
        return "" if self.last_heard else "No feed has brought anything yet."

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
    found, health = in_force(office, now), Health.of(office, now)
    context = {"health": health, **_board(office, found, health.doubt, now), **hazard_map(office, found)}
    return render(request, "console/overview/page.html", context | {"statuses": context["board"].statuses})


@office_view(Role.VIEWER)
@require_safe
def board(request: OfficeRequest) -> HttpResponse:
    office, now = request.office, timezone.now()
    unsettled = (office.crs_files.undelivered().count(), office.crs_files.filter(UNSETTLED).count())
    tracked = list(office.events.remembered(now).order_by("pk").values_list("pk", "areas"))
    return render_changed(
        request,
        "console/overview/board.html",
        (tracked, unsettled, _air_state(office)),
        lambda: _board(office, in_force(office, now), Health.of(office, now).doubt, now),
        shared=True,
    )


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
    state = (found, office.counters.config_stamp)
    return render_changed(
        request, "console/overview/events.html", state, lambda: hazard_map(office, found), shared=True
    )


@office_view(Role.VIEWER)
@require_safe
def transmitters(request: OfficeRequest) -> HttpResponse:
    office = request.office
    return render_changed(
        request,
        "console/overview/transmitters.html",
        _air_state(office),
        lambda: {"statuses": statuses(office)},
        shared=True,
    )


def _board(office: Office, found: list[InForce], doubt: str, now: datetime) -> dict[str, Any]:
    board = Board.of(office, found, now)
    return {"board": board, "verdict": verdict_of(board, doubt, plays=office.plays)}


def _air_state(office: Office) -> tuple[object, ...]:
    return (
        office.counters.stamp,
        sorted(office.airings.filter(outcome=Airing.Outcome.PLAYING).values_list("pk", flat=True)),
        timezone.now().timestamp() // _AIR_REREAD_SECONDS,
    )
