"""The pending list, in an order that stays the same while someone is working in it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby

from broadcast.models import Message, Office, Priority
from broadcast.pipeline.message_actions import Seen
from broadcast.web.display_names import hazard_of, sites_of
from broadcast.web.revision_refs import write_seen
from formatter.hazards import hazard
from formatter.planning import MessageState
from formatter.planning.bulletins import WHOLE_TRANSMITTER


def will_tone(message: Message) -> bool:
    """Whether approving it sets off tones, now or after a blackout."""
    return message.crs.toned or message.bulletin.owed is not None


def toned_areas(message: Message) -> set[str]:
    owed = message.bulletin.owed
    areas = set(message.crs.areas if message.crs.toned else ())
    return (areas | {area for _, area in (owed.keys if owed else ())}) - {WHOLE_TRANSMITTER}


# Twice this many must fit in the header by which a page says what it shows.
MOST_SHOWN = 300

_NO_HAZARD = (99, 99)


@dataclass(frozen=True)
class PendingRow:
    message: Message
    site: str
    seen: int  # the revision that the page has shown
    outcome: str  # empty while it is pending

    @property
    def changed(self) -> bool:
        return not self.outcome and self.seen != self.message.revision

    @property
    def decidable(self) -> bool:
        return not self.outcome and not self.changed

    @property
    def mark(self) -> str:
        return write_seen({self.message.number: self.seen})


@dataclass(frozen=True)
class PendingGroup:
    """The messages of one product."""

    key: str
    rows: list[PendingRow]
    overdue: bool

    @property
    def lead(self) -> Message:
        return self.rows[0].message

    @property
    def marks(self) -> str:
        return " ".join(row.mark for row in self.rows if not row.outcome)

    @property
    def release_at(self) -> datetime | None:
        """When the first of its messages goes out by itself."""
        return min(
            (row.message.release_at for row in self.rows if row.message.release_at and not row.outcome),
            default=None,
        )

    @property
    def mixed(self) -> bool:
        return len({row.message.title for row in self.rows}) > 1

    @property
    def urgent(self) -> bool:
        return self.lead.priority == Priority.URGENT


@dataclass(frozen=True)
class Queue:
    groups: list[PendingGroup]
    waiting: int
    unshown: int
    untidy: bool  # tidying would move or remove a row
    outranked: bool  # a row is more urgent than one above it


def queue_of(office: Office, now: datetime, shown: Seen, *, tidy: bool = False) -> Queue:
    """Build the pending list.

    Rows that are `shown` keep their places, even once settled, and new ones follow. `tidy` sorts anew.
    """
    messages = office.messages.with_arrival()
    waiting = _by_urgency(list(messages.pending(now)))
    listed = proper = waiting[:MOST_SHOWN]
    if not tidy and len(shown) <= MOST_SHOWN:
        known = {message.number: message for message in waiting}
        known |= {message.number: message for message in messages.filter(number__in=shown.keys() - known)}
        kept = [known[number] for number in shown if number in known]
        listed = kept + [message for message in proper if message.number not in shown]
    sites = sites_of(office)
    rows = [
        PendingRow(
            message,
            site=sites.get(message.transmitter, message.transmitter),
            seen=shown.get(message.number, message.revision),
            outcome=outcome_of(message, now),
        )
        for message in listed
    ]
    still = [row.message for row in rows if not row.outcome]
    return Queue(
        groups=list(_groups(rows, now - timedelta(minutes=office.overdue_minutes))),
        waiting=len(waiting),
        unshown=len(waiting) - len(still),
        untidy=listed != proper,
        outranked=still != _by_urgency(still),
    )


def outcome_of(message: Message, now: datetime) -> str:
    """What became of a message that was pending."""
    if message.standing == MessageState.PENDING:
        return "" if message.ends > now else "Expired unapproved"
    if message.standing == MessageState.SUPERSEDED:
        return "Superseded by a newer product"
    verb = "Rejected" if message.standing == MessageState.REJECTED else "Sent"
    return f"{verb} by {message.decided_by}" if message.decided_by else verb


def _urgency(message: Message) -> tuple[int, bool, tuple[int, int]]:
    code = hazard_of(message.bulletin)
    return message.priority, not will_tone(message), hazard(code).rank if code else _NO_HAZARD


def _by_urgency(messages: list[Message]) -> list[Message]:
    """Each product at the place of its most urgent message; among equals, the oldest first."""
    ranked = sorted(messages, key=lambda message: (_urgency(message), message.number))
    places = {product: place for place, product in enumerate(dict.fromkeys(m.product_id for m in ranked))}
    return sorted(ranked, key=lambda message: places[message.product_id])


def _groups(rows: list[PendingRow], overdue_before: datetime) -> Iterator[PendingGroup]:
    runs: Counter[int | None] = Counter()
    for product, run in groupby(rows, key=lambda row: row.message.product_id):
        runs[product] += 1
        members = list(run)
        yield PendingGroup(
            f"{product}-{runs[product]}", members, members[0].message.created <= overdue_before
        )
