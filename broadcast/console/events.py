"""Events in force and past, and each one's way from product to file to airing."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.models import Event, Message, Office, Product, Role
from broadcast.status.heard import hearings
from broadcast.status.heard_states import Hearing
from broadcast.status.in_force import alerts_in_force
from broadcast.web.display_names import Sites, area_names, hazard_class
from broadcast.web.htmx import render_live
from broadcast.web.maps import Polygon, ground_of, pins_of
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest, office_view
from formatter.grouping import grouped
from formatter.hazards import hazard
from formatter.planning import AreaState, Kind
from formatter.planning.events import event_code
from formatter.products import Action

_ACTIONS = {
    Action.NEW: "Issued",
    Action.CON: "Continued",
    Action.EXT: "Time changed",
    Action.EXA: "Areas added",
    Action.EXB: "Areas added, time changed",
    Action.UPG: "Upgraded",
    Action.CAN: "Cancelled",
    Action.EXP: "Expiring",
    Action.COR: "Corrected",
    Action.ROU: "Routine",
}
_ENDINGS = {Action.CAN: "Cancelled", Action.UPG: "Upgraded", Action.ROU: "Routine"}


@dataclass(frozen=True)
class AreaGroup:
    """The areas of an event that have the same state and times."""

    ending: str  # empty while it is in force
    begin: datetime | None  # None once it has begun
    end: datetime | None
    areas: list[str]
    names: str


@dataclass(frozen=True)
class EventSummary:
    event: Event
    now: datetime

    @property
    def name(self) -> str:
        return f"{self.event.name} no. {self.event.number}"

    @property
    def ended(self) -> bool:
        return not self.in_force

    @cached_property
    def area_groups(self) -> list[AreaGroup]:
        """The groups of areas: those in force first, then the latest to end."""
        states = self.event.tracked.areas
        alike = grouped(states, lambda area: self._ending_and_times(states[area]))
        area_groups = (AreaGroup(*key, areas, self.named(areas)) for key, areas in alike.items())
        return sorted(area_groups, key=lambda each: (not each.ending, each.end or self.now), reverse=True)

    @cached_property
    def in_force(self) -> list[AreaGroup]:
        return [group for group in self.area_groups if not group.ending]

    def named(self, areas: list[str]) -> str:
        return area_names(areas, self.event.office, fire=self.event.tracked.is_fire)

    def _ending_and_times(self, state: AreaState) -> tuple[str, datetime | None, datetime | None]:
        if state.in_force(self.now):
            return "", state.begin if state.begin and state.begin > self.now else None, state.end
        if state.action in _ENDINGS:
            return _ENDINGS[state.action], None, state.issued
        return "Expired", None, state.issued if state.action.ends and not state.end else state.lapses


@dataclass(frozen=True)
class TimelineStep:
    """A product of the event, with what it said of which areas, and its messages."""

    product: Product
    actions: dict[str, str]
    hearings: list[tuple[str, Hearing]]  # each with its transmitter's site


@office_view(Role.VIEWER)
@require_safe
def events(request: OfficeRequest) -> HttpResponse:
    office, now = request.office, timezone.now()
    remembered = (EventSummary(each, now) for each in office.events.remembered(now))
    current = sorted(
        (each for each in remembered if each.in_force),
        key=lambda each: (hazard(each.event.hazard).rank, each.event.number),
    )
    past = office.events.exclude(pk__in=[each.event.pk for each in current]).order_by("-forgotten", "-pk")
    page = page_of(request, past)
    context = {
        "alerts": sorted(alerts_in_force(office, now), key=lambda each: each.rank),
        "current": current,
        "page": page,
        "past": [EventSummary(each, now) for each in page],
    }
    return render_live(request, "console/events/list.html", "console/events/rows.html", context)


@office_view(Role.VIEWER)
@require_safe
def event(request: OfficeRequest, pk: int) -> HttpResponse:
    office, now = request.office, timezone.now()
    summary = EventSummary(get_object_or_404(office.events, pk=pk), now)
    transmitters = list(office.transmitters.all())
    colour = hazard_class(summary.event.hazard)
    corners = summary.event.polygon
    pale = " under" if corners else ""
    area_groups = [(area, group) for group in summary.area_groups for area in group.areas]
    context = {
        "summary": summary,
        "steps": _steps(summary, office, Sites((each.label, each.site) for each in transmitters)),
        "ground": ground_of(transmitters),
        "pins": pins_of(transmitters),
        "tints": {area: f"{colour} over" if group.ending else colour + pale for area, group in area_groups},
        "polygons": [Polygon(corners, colour, summary.name)] if corners else [],
        "notes": {area: group.ending or "In force" for area, group in area_groups},
    }
    return render_live(request, "console/events/event.html", "console/events/timeline.html", context)


def _steps(summary: EventSummary, office: Office, sites: Sites) -> list[TimelineStep]:
    event = summary.event
    products = list(event.products.defer("raw", "trace").order_by("received", "pk"))
    rows = list(Message.objects.filter(product__in=products).select_related("file").order_by("number"))
    subject = event.tracked.subject
    own = {row.number for row in rows if any(claim.subject == subject for claim in row.bulletin.claims)}
    rows = [
        row for row in rows if row.number in own or (row.kind == Kind.REMOVAL and row.bulletin.copy_of in own)
    ]
    found = defaultdict(list)
    for row, hearing in zip(rows, hearings(office, rows, summary.now), strict=True):
        found[row.product_id].append((sites[row.transmitter], hearing))
    return [TimelineStep(product, _actions(product, summary), found[product.pk]) for product in products]


def _actions(product: Product, summary: EventSummary) -> dict[str, str]:
    actions: dict[str, list[str]] = defaultdict(list)
    for segment in product.decoded().segments:
        for vtec in segment.vtec:
            if event_code(vtec) == summary.event.code:
                actions[_ACTIONS[vtec.action]] += segment.areas
    return {action: summary.named(areas) for action, areas in actions.items()}
