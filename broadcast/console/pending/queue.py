"""The pending list, in an order that stays the same while someone is working in it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import groupby, takewhile

from broadcast.models import Message, Office, Priority
from broadcast.pipeline.message_actions import Seen
from broadcast.web.display_names import hazard_of, shown_as_one, sites_of
from broadcast.web.revision_refs import write_seen
from formatter.crs import CrsMessage
from formatter.hazards import hazard
from formatter.planning import MessageState
from formatter.planning.bulletins import WHOLE_TRANSMITTER


def will_tone(message: Message) -> bool:
    """Whether approving it sets off tones, now or after a blackout."""
    return message.crs.toned or message.bulletin.owed is not None


def toned_areas(message: Message) -> set[str]:
    deferred = message.bulletin.owed
    areas = set(message.crs.areas if message.crs.toned else ())
    return (areas | {area for _, area in (deferred.keys if deferred else ())}) - {WHOLE_TRANSMITTER}


# Twice this many must fit in the header by which a page says what it shows.
MOST_SHOWN = 300

_NO_HAZARD = (99, 99)
_LEAD_WORDS = 2


@dataclass(frozen=True)
class PendingCopy:
    message: Message
    site: str
    seen: int  # the revision that the page has shown
    outcome: str  # empty while it is pending


@dataclass(frozen=True)
class PendingRow:
    """The copies of one alert that say the same."""

    copies: list[PendingCopy]
    lookalikes: set[str]  # the texts of the listed messages with its title, transmitter and areas

    @property
    def number(self) -> int:
        return self.copies[0].message.number

    @property
    def waiting(self) -> list[PendingCopy]:
        return [copy for copy in self.copies if not copy.outcome]

    @property
    def message(self) -> Message:
        return (self.waiting or self.copies)[0].message

    @cached_property
    def crs(self) -> CrsMessage:
        return shown_as_one([copy.message for copy in self.waiting or self.copies])

    @property
    def excerpt(self) -> str:
        """Its text, from shortly before where it differs from those of messages that look like it."""
        words, others = self.crs.text.split(), self.lookalikes - {it.message.crs.text for it in self.copies}
        shared = max(
            (sum(takewhile(bool, map(str.__eq__, words, other.split()))) for other in others), default=0
        )
        return f"… {' '.join(words[shared - _LEAD_WORDS :])}" if shared > _LEAD_WORDS else self.crs.text

    @property
    def sites(self) -> str:
        return ", ".join(copy.site for copy in self.copies)

    @property
    def outcome(self) -> str:
        outcomes = {copy.outcome for copy in self.copies}
        return "" if self.waiting else outcomes.pop() if len(outcomes) == 1 else "Settled"

    @property
    def changed(self) -> bool:
        return any(copy.seen != copy.message.revision for copy in self.waiting)

    @property
    def decidable(self) -> bool:
        return not self.outcome and not self.changed

    @property
    def marks(self) -> str:
        """What a decision on the row names."""
        return write_seen({copy.message.number: copy.seen for copy in self.waiting})

    @property
    def shown_marks(self) -> str:
        return write_seen({copy.message.number: copy.seen for copy in self.copies})

    @property
    def present_marks(self) -> str:
        return write_seen({copy.message.number: copy.message.revision for copy in self.copies})


@dataclass(frozen=True)
class PendingGroup:
    """The alerts of one product, or of one sending."""

    key: str
    rows: list[PendingRow]
    overdue: bool

    @property
    def lead(self) -> Message:
        return self.rows[0].message

    @property
    def marks(self) -> str:
        return " ".join(row.marks for row in self.rows if row.waiting)

    @property
    def release_at(self) -> datetime | None:
        """When the first of its messages goes out by itself."""
        times = (copy.message.release_at for row in self.rows for copy in row.waiting)
        return min(filter(None, times), default=None)

    @property
    def mixed(self) -> bool:
        return len({row.message.title for row in self.rows}) > 1

    @property
    def urgent(self) -> bool:
        return self.lead.priority == Priority.URGENT


@dataclass(frozen=True)
class PendingQueue:
    groups: list[PendingGroup]
    waiting: int
    unshown: int
    untidy: bool  # tidying would move or remove a row
    outranked: bool  # a row is more urgent than one above it


def queue_of(office: Office, now: datetime, shown: Seen, *, tidy: bool = False) -> PendingQueue:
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
    copies = [
        PendingCopy(
            message,
            site=sites[message.transmitter],
            seen=shown.get(message.number, message.revision),
            outcome=outcome_of(message, now),
        )
        for message in listed
    ]
    still = [copy.message for copy in copies if not copy.outcome]
    alerts = {message.alert for message in waiting}
    return PendingQueue(
        groups=list(_groups(copies, now - timedelta(minutes=office.overdue_minutes))),
        waiting=len(alerts),
        unshown=len(alerts - {message.alert for message in still}),
        untidy=listed != proper,
        outranked=still != _by_urgency(still),
    )


def waiting_alike(message: Message, now: datetime) -> list[Message]:
    """The pending copies of a message's alert that say what it says."""
    waiting = message.office.messages.pending(now).filter(alert=message.alert).order_by("number")
    return [row for row in waiting if row.bulletin.words == message.bulletin.words]


def outcome_of(message: Message, now: datetime) -> str:
    """What became of a message that was pending."""
    if message.standing == MessageState.PENDING:
        return "" if message.ends > now else "Expired unapproved"
    if message.standing == MessageState.SUPERSEDED:
        return "Superseded by a newer product"
    if not message.released and message.standing != MessageState.REJECTED:
        return "Withdrawn" if message.standing == MessageState.WITHDRAWN else "Out of service"
    verb = "Rejected" if message.standing == MessageState.REJECTED else "Sent"
    return f"{verb} by {message.decided_by}" if message.decided_by else verb


def _urgency(message: Message) -> tuple[int, bool, tuple[int, int]]:
    code = hazard_of(message.bulletin)
    return message.priority, not will_tone(message), hazard(code).rank if code else _NO_HAZARD


def _by_urgency(messages: list[Message]) -> list[Message]:
    """Each product at the place of its most urgent message; among equals, the oldest first."""
    ranked = sorted(messages, key=lambda message: (_urgency(message), message.number))
    places = {origin: place for place, origin in enumerate(dict.fromkeys(m.origin for m in ranked))}
    return sorted(ranked, key=lambda message: places[message.origin])


def _groups(copies: list[PendingCopy], overdue_before: datetime) -> Iterator[PendingGroup]:
    runs: Counter[object] = Counter()
    texts = defaultdict(set)
    for copy in copies:
        texts[_appearance(copy.message)].add(copy.message.crs.text)
    for origin, run in groupby(copies, key=lambda copy: copy.message.origin):
        runs[origin] += 1
        alike, seen = defaultdict(list), Counter[tuple[str, str]]()
        for copy in run:
            # A transmitter's later copy starts a row of its own, since the earlier one keeps its place.
            place = copy.message.alert, copy.message.transmitter
            seen[place] += 1
            alike[copy.message.alert, copy.message.bulletin.words, seen[place]].append(copy)
        rows = [PendingRow(row, texts[_appearance(row[0].message)]) for row in alike.values()]
        yield PendingGroup(f"{origin}-{runs[origin]}", rows, rows[0].message.created <= overdue_before)


def _appearance(message: Message) -> object:
    return message.name, message.transmitter, message.crs.areas
