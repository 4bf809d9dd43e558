"""Finds the warnings of a period, and how each first reached listeners on each transmitter."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import Min

from broadcast.models import Airing, Event, Message, Office, Priority
from broadcast.models.messages import seconds_between
from broadcast.status.in_force import by_sending, is_alert
from formatter.planning import Kind, MessageState


@dataclass(frozen=True)
class Line:
    """A warning's first message on one transmitter, or a later one that had tones."""

    message: Message
    airing: Airing | None  # the one that carried its tones, or else its first

    @property
    def wait(self) -> float | None:
        """The seconds from its arrival to the start of that airing."""
        return seconds_between(self.message.waits_from, self.airing.started if self.airing else None)

    @property
    def instruction_wait(self) -> float | None:
        return seconds_between(self.message.waits_from, self.airing.instructed if self.airing else None)

    @property
    def outcome(self) -> str:
        row = self.message
        if self.airing:
            return self.airing.get_outcome_display() + ("" if self.airing.toned else ", without tones")
        if not row.released:
            return "Not approved" if row.standing == MessageState.PENDING else row.standing.capitalize()
        if row.office.plays:
            return "Not aired"
        return "File collected" if row.collected else "File written" if row.delivered else "No file"


@dataclass
class ReportedWarning:
    name: str
    hazard: str
    code: str  # of its event, if it has one
    threat: str
    arrived: datetime
    ends: datetime
    lines: list[Line] = field(default_factory=list)

    @property
    def worst_wait(self) -> float | None:
        return max((line.wait for line in self.lines if line.wait is not None), default=None)


def warnings_between(office: Office, since: datetime, until: datetime) -> list[ReportedWarning]:
    """The warnings and alerts that had a product or a message in the period, in order of arrival."""
    made = office.messages.filter(ends__gte=since, created__range=(since, until))
    made = made.exclude(priority=Priority.ROUTINE).exclude(kind__in=(Kind.SUMMARY, Kind.REMOVAL))
    rows = list(made.with_arrival().select_related("file").order_by("number"))
    events = office.events.filter(
        forgotten__gte=since, hazard__endswith=".W", products__received__range=(since, until)
    ).annotate(arrived=Min("products__received"))
    by_subject = defaultdict(list)
    for row in rows:
        for subject in {claim.subject for claim in row.bulletin.claims if not claim.ended}:
            by_subject[subject].append(row)
    arrivals = dict(events.values_list("pk", "arrived"))
    found = [
        (_of_event(each, arrivals[each.pk]), _firsts(by_subject[each.tracked.subject])) for each in events
    ]
    found += [(_of_alert(each[0]), _firsts(each)) for each in by_sending(filter(is_alert, rows))]
    airings = _airings(office, [row for _, firsts in found for row in firsts])
    for warning, firsts in found:
        warning.lines = [Line(row, airings.get(row.pk)) for row in firsts]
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
    firsts, seen = [], set()
    for row in rows:
        if row.crs.toned or row.transmitter not in seen:
            firsts.append(row)
        seen.add(row.transmitter)
    return sorted(firsts, key=lambda row: row.transmitter)


def _airings(office: Office, rows: list[Message]) -> dict[int, Airing]:
    """By message key. A message's tones may have gone out on the one that replaced it."""
    toned_at = {row.first_toned for row in rows if row.first_toned}
    toned = {(each.transmitter, each.started): each for each in office.airings.filter(started__in=toned_at)}
    untoned = Airing.objects.filter(message__in=[row.pk for row in rows if not row.first_toned])
    firsts = Airing.objects.filter(pk__in=untoned.values("message").annotate(first=Min("pk")).values("first"))
    found = {each.message_id or 0: each for each in firsts}
    for row in rows:
        if row.first_toned and (airing := toned.get((row.transmitter, row.first_toned))):
            found[row.pk] = airing
    return found
