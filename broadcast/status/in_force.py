"""What is in force in an office's area: VTEC events, and alerts that are only messages."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from broadcast.models import Event, Message, Office
from broadcast.models.products import DEMONSTRATION
from broadcast.models.stored_bulletins import EVENT_SERIES
from formatter.grouping import grouped
from formatter.hazards import Hazard, hazard
from formatter.planning import MessageState
from formatter.products.text_parts import Point
from formatter.same_events import SameEvent, same_event
from formatter.wording.tags import EMERGENCY

_OVERRIDE = "Override"
_CURRENT = (MessageState.LIVE, MessageState.PENDING)
_KEPT_OFF = (MessageState.REJECTED, MessageState.SUSPENDED)
_LONGEST = timedelta(days=7)  # that an alert lasts; it lets the query use an index


@dataclass(frozen=True)
class InForce:
    pk: int  # of its event; for an alert, the number of its first message
    hazard: str  # such as TO.W; for an alert, its SAME event
    number: int | None
    areas: tuple[str, ...]
    begins: datetime | None  # None: it has begun
    ends: datetime | None  # None: until further notice
    demonstration: bool = False
    title: str = ""
    subject: str = ""  # what messages claim of an event; empty for an alert
    messages: tuple[int, ...] = ()  # an alert's, by number
    made: datetime | None = None  # an alert's first message
    threat: str = ""
    polygon: tuple[Point, ...] = ()

    @property
    def key(self) -> str:
        return f"{'alert' if self.messages else 'event'}-{self.pk}"

    @property
    def name(self) -> str:
        return f"{self.title} no. {self.number}" if self.number else self.title

    @property
    def fire(self) -> bool:
        return hazard(self.hazard).is_fire

    @property
    def kind(self) -> Hazard | SameEvent:
        return same_event(self.hazard) if self.messages else hazard(self.hazard)

    @property
    def is_warning(self) -> bool:
        return self.threat == _OVERRIDE or self.kind.is_warning

    @property
    def rank(self) -> tuple[object, ...]:
        """Sorts the most pressing first."""
        is_grave = self.threat in (EMERGENCY, _OVERRIDE)
        return not is_grave, bool(self.begins), self.kind.rank, not self.threat, -self.pk


def in_force(office: Office, now: datetime) -> list[InForce]:
    """The events and alerts in force, the most pressing first."""
    remembered = office.events.remembered(now)
    invented = set(remembered.filter(products__source=DEMONSTRATION).values_list("pk", flat=True))
    events = (_event(each, each.pk in invented, now) for each in remembered)
    return sorted((*filter(None, events), *alerts_in_force(office, now)), key=lambda each: each.rank)


def alerts_in_force(office: Office, now: datetime) -> list[InForce]:
    """Civil emergencies, overrides and other alerts without VTEC.

    Nothing cancels these, so one is over once a forecaster has removed it everywhere. One that was only
    rejected, or whose transmitters have left service, is still in force unless another message speaks for it.
    """
    suspended = office.messages.filter(
        standing=MessageState.SUSPENDED, ends__gt=now - _LONGEST, expires__gt=now
    )
    rows = (office.messages.current(now) | suspended).exclude(series=EVENT_SERIES).order_by("number")
    alerts = [row for row in rows if row.is_alert]
    spoken_for = {key for row in alerts if row.standing not in _KEPT_OFF for key in row.bulletin.keys}
    return [
        _alert(sending, now)
        for sending in by_sending(alerts)
        if any(row.standing in _CURRENT for row in sending)
        or all(row.standing in _KEPT_OFF and not row.bulletin.keys & spoken_for for row in sending)
    ]


def by_sending(rows: Iterable[Message]) -> list[list[Message]]:
    """Group messages by their product or sending, and their type."""
    return list(grouped(rows, lambda row: (row.origin, row.crs.nnn)).values())


def _event(event: Event, is_invented: bool, now: datetime) -> InForce | None:
    if not (areas := event.tracked.in_force(now)):
        return None
    begins = min(state.begin or now for state in areas.values())
    ends = [state.end for state in areas.values() if state.end]
    return InForce(
        pk=event.pk,
        hazard=event.hazard,
        number=event.number,
        areas=tuple(sorted(areas)),
        begins=begins if begins > now else None,
        ends=max(ends) if len(ends) == len(areas) else None,
        demonstration=is_invented,
        title=event.name,
        subject=event.tracked.subject,
        threat=event.threat,
        polygon=event.polygon,
    )


def _alert(rows: list[Message], now: datetime) -> InForce:
    first = next((row for row in rows if row.standing in _CURRENT), rows[0])
    return InForce(
        pk=first.number,
        hazard=first.crs.nnn,
        number=None,
        areas=tuple(sorted({area for row in rows for area in row.bulletin.all_areas})),
        begins=first.crs.effective if first.crs.effective > now else None,
        ends=first.crs.expires,
        title=first.title,
        messages=tuple(row.number for row in rows),
        made=first.created,
        threat=_OVERRIDE if first.bulletin.override else "",
    )
