"""Live messages, grouped by the product that they came from, or by the form that sent them."""

from dataclasses import dataclass
from datetime import datetime

from broadcast.models import Message, Office
from formatter.grouping import grouped
from formatter.planning import Kind


@dataclass(frozen=True)
class MessageGroup:
    """The live messages of one origin, on all transmitters."""

    messages: list[Message]

    @property
    def first(self) -> Message:
        return self.messages[0]

    @property
    def one_per_title(self) -> list[Message]:
        """One message for each title, preferring one whose hazard has not ended."""
        ranked = sorted(self.messages, key=lambda row: any(not claim.ended for claim in row.bulletin.claims))
        return list({row.name: row for row in ranked}.values())

    @property
    def labels(self) -> list[str]:
        return sorted({row.transmitter for row in self.messages})

    @property
    def areas(self) -> set[str]:
        return {area for row in self.messages for area in row.bulletin.all_areas}

    @property
    def last(self) -> Message:
        """The one that expires last."""
        return max(self.messages, key=lambda row: row.ends)


def live_messages(office: Office, now: datetime) -> list[Message]:
    """The live messages, most urgent and then newest first.

    Removers are left out, as only BMH acts on them.
    """
    rows = office.messages.live(now).exclude(kind=Kind.REMOVAL).with_files(office)
    return sorted(rows, key=lambda row: (row.priority, -(row.sequence or 0)))


def groups(messages: list[Message]) -> list[MessageGroup]:
    return [MessageGroup(rows) for rows in grouped(messages, lambda row: row.origin).values()]
