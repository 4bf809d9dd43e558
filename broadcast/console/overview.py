"""The overview. Each of its parts refreshes alone, and does no work while nothing has changed."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.console import change_checks
from broadcast.console.accounts import LAST_OFFICE
from broadcast.console.hazard_map import hazard_map
from broadcast.console.verdict import verdict_of
from broadcast.models import Heartbeat, Lease, Office, Role
from broadcast.status.board import Board
from broadcast.status.feeds_and_delivery import LinkState, LinkStatus, links
from broadcast.status.in_force import in_force
from broadcast.status.transmitters import statuses
from broadcast.web.htmx import SharedPart, render_changed
from broadcast.web.page_status import PendingSummary
from broadcast.web.permissions import OfficeRequest, office_view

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
    parts = {"board": _board(request), "events": _events(request), "transmitters": _transmitters(request)}
    return render(request, "console/overview/page.html", {"health": Health.of(office, now), **parts})


@office_view(Role.VIEWER)
@require_safe
def board(request: OfficeRequest) -> HttpResponse:
    return _board(request).response()


@office_view(Role.VIEWER)
@require_safe
def health(request: OfficeRequest) -> HttpResponse:
    found = Health.of(request.office, timezone.now())
    return render_changed(request, "console/overview/health.html", found, lambda: {"health": found})


@office_view(Role.VIEWER)
@require_safe
def events(request: OfficeRequest) -> HttpResponse:
    return _events(request).response()


@office_view(Role.VIEWER)
@require_safe
def transmitters(request: OfficeRequest) -> HttpResponse:
    return _transmitters(request).response()


def _board(request: OfficeRequest) -> SharedPart:
    office = request.office

    def context(now: datetime) -> dict[str, Any]:
        found = Board.of(office, in_force(office, now), now)
        return {"board": found, "verdict": verdict_of(found, Health.of(office, now).doubt, office)}

    return SharedPart(
        request, "console/overview/board.html", partial(change_checks.of_everything, office), context
    )


def _events(request: OfficeRequest) -> SharedPart:
    office, state = request.office, partial(change_checks.of_events, request.office)
    return SharedPart(
        request, "console/overview/events.html", state, lambda now: hazard_map(office, in_force(office, now))
    )


def _transmitters(request: OfficeRequest) -> SharedPart:
    office, state = request.office, partial(change_checks.of_air, request.office)
    return SharedPart(
        request, "console/overview/transmitters.html", state, lambda now: {"statuses": statuses(office, now)}
    )
