"""The pending list, in an order that holds still while someone is working in it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby

from broadcast.console.naming import hazard_of, sites_of
from broadcast.console.pending.seen import write_seen
from broadcast.console.pending.tones import will_tone
from broadcast.models import Message, Office, Priority
from broadcast.pipeline.review import Seen
from formatter.hazards import hazard
from formatter.planning import Standing

# Twice this many must fit in the header by which a page says what it shows.
MOST_SHOWN = 300

_NO_HAZARD = (99, 99)


@dataclass(frozen=True)
class Row:
    message: Message
    site: str
    seen: int  # the revision that the page has shown
    fate: str  # empty while it is pending

    @property
    def changed(self) -> bool:
        return not self.fate and self.seen != self.message.revision

    @property
    def decidable(self) -> bool:
        return not self.fate and not self.changed

    @property
    def mark(self) -> str:
        return write_seen({self.message.number: self.seen})


@dataclass(frozen=True)
class Group:
    """The messages of one product."""

    key: str
    rows: list[Row]
    overdue: bool

    @property
    def lead(self) -> Message:
        return self.rows[0].message

    @property
    def marks(self) -> str:
        return " ".join(row.mark for row in self.rows if not row.fate)

    @property
    def release_at(self) -> datetime | None:
        """When the first of its messages goes out by itself."""
        return min(
            (row.message.release_at for row in self.rows if row.message.release_at and not row.fate),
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
    groups: list[Group]
    waiting: int
    unshown: int
    untidy: bool  # tidying would move or remove a row
    outranked: bool  # a row is more urgent than one above it


def queue_of(office: Office, now: datetime, shown: Seen, *, tidy: bool = False) -> Queue:
    """Rows that are `shown` keep their places, even once settled, and new ones follow. `tidy` sorts anew."""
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
        Row(
            message,
            site=sites.get(message.transmitter, message.transmitter),
            seen=shown.get(message.number, message.revision),
            fate=fate_of(message, now),
        )
        for message in listed
    ]
    still = [row.message for row in rows if not row.fate]
    return Queue(
        groups=list(_groups(rows, now - timedelta(minutes=office.overdue_minutes))),
        waiting=len(waiting),
        unshown=len(waiting) - len(still),
        untidy=listed != proper,
        outranked=still != _by_urgency(still),
    )


def fate_of(message: Message, now: datetime) -> str:
    """What became of a message that was pending."""
    if message.standing == Standing.PENDING:
        return "" if message.ends > now else "Expired unapproved"
    if message.standing == Standing.SUPERSEDED:
        return "Superseded by a newer product"
    verb = "Rejected" if message.standing == Standing.REJECTED else "Sent"
    return f"{verb} by {message.decided_by}" if message.decided_by else verb


def _urgency(message: Message) -> tuple[int, bool, tuple[int, int]]:
    code = hazard_of(message.bulletin)
    return message.priority, not will_tone(message), hazard(code).rank if code else _NO_HAZARD


def _by_urgency(messages: list[Message]) -> list[Message]:
    """Each product at the place of its most urgent message; among equals, the oldest first."""
    ranked = sorted(messages, key=lambda message: (_urgency(message), message.number))
    places = {product: place for place, product in enumerate(dict.fromkeys(m.product_id for m in ranked))}
    return sorted(ranked, key=lambda message: places[message.product_id])


def _groups(rows: list[Row], overdue_before: datetime) -> Iterator[Group]:
    runs: Counter[int | None] = Counter()
    for product, run in groupby(rows, key=lambda row: row.message.product_id):
        runs[product] += 1
        members = list(run)
        yield Group(f"{product}-{runs[product]}", members, members[0].message.created <= overdue_before)
