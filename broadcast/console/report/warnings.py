"""Finds the warnings of a period, and how each first reached listeners on each transmitter."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import Min
from django.utils import timezone

from broadcast.models import Event, Message, Office, Priority
from broadcast.models.stored_bulletins import EVENT_SERIES
from broadcast.status.heard import hearings
from broadcast.status.heard_states import Hearing
from broadcast.status.in_force import by_sending
from formatter.hazards import hazard
from formatter.planning import Kind


@dataclass
class ReportedWarning:
    name: str
    hazard: str
    code: str  # of its event, if it has one
    threat: str
    arrived: datetime
    ends: datetime
    lines: list[Hearing] = field(default_factory=list)  # see `_firsts`

    @property
    def worst(self) -> Hearing | None:
        return min(self.lines, key=lambda line: line.progress, default=None)

    @property
    def worst_wait(self) -> float | None:
        return max((line.wait for line in self.lines if line.wait is not None), default=None)


def warnings_between(office: Office, since: datetime, until: datetime) -> list[ReportedWarning]:
    """The warnings and alerts that had a product or a message in the period, in order of arrival."""
    touched = office.events.filter(forgotten__gte=since, products__received__range=(since, until))
    events = office.events.filter(pk__in=[each.pk for each in touched if hazard(each.hazard).is_warning])
    # An event's first airing may lie before the period.
    products = Event.products.through.objects.filter(event__in=events).values("product")
    alerts = office.messages.filter(ends__gte=since, created__range=(since, until))
    alerts = alerts.exclude(priority=Priority.ROUTINE).exclude(series=EVENT_SERIES).values("pk")
    made = Message.objects.filter(
        pk__in=alerts.union(Message.objects.filter(product__in=products).values("pk"))
    )
    made = made.exclude(kind__in=(Kind.SUMMARY, Kind.REMOVAL))
    rows = list(made.with_arrival().select_related("file").order_by("number"))
    arrivals = dict(events.values_list("pk").annotate(Min("products__received")))
    by_subject = defaultdict(list)
    for row in rows:
        for subject in {claim.subject for claim in row.bulletin.claims if not claim.ended}:
            by_subject[subject].append(row)
    found = [
        (_of_event(each, arrivals[each.pk]), _firsts(by_subject[each.tracked.subject])) for each in events
    ]
    found += [(_of_alert(each[0]), _firsts(each)) for each in by_sending(row for row in rows if row.is_alert)]
    listed = [row for _, firsts in found for row in firsts]
    heard = dict(zip(listed, hearings(office, listed, timezone.now()), strict=True))
    for warning, firsts in found:
        warning.lines = [heard[row] for row in firsts]
        warning.threat = next(
            (row.bulletin.threat for row in firsts[::-1] if row.bulletin.threat), warning.threat
        )
    return sorted((warning for warning, _ in found), key=lambda each: each.arrived)


def _of_event(event: Event, arrived: datetime) -> ReportedWarning:
    states = event.tracked.areas.values()
    ends = max(state.issued if state.action.ends else state.lapses for state in states)
    name = f"{event.name} no. {event.number}"
    return ReportedWarning(name, event.hazard, event.code, event.threat, arrived, max(ends, arrived))


def _of_alert(row: Message) -> ReportedWarning:
    threat = "Override" if row.bulletin.override else ""
    return ReportedWarning(row.title, row.crs.nnn, "", threat, row.arrived, row.ends)


def _firsts(rows: Iterable[Message]) -> list[Message]:
    """A warning's first message on each transmitter and in each mode, and any later one with tones."""
    firsts, seen = [], set()
    for row in rows:
        place = row.transmitter, bool(row.released and row.practice)
        if row.crs.toned or place not in seen:
            firsts.append(row)
        seen.add(place)
    return sorted(firsts, key=lambda row: row.transmitter)
