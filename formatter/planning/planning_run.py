"""The working state of one planning run: the office's state, with the run's decisions applied."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from enum import Enum, auto
from typing import Any

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs.bmh import DISTANT
from formatter.planning.alerts import Approval, Decision, TrackedAlert
from formatter.planning.bulletins import CLOSING_KINDS, NO_TRANSMITTER, Bulletin, Claim, Key, MessageState
from formatter.planning.coverage import Coverage, coverage, together
from formatter.planning.events import CLOCK_SLACK, MEMORY, AreaState, TrackedEvent
from formatter.planning.mrds import MrdPool
from formatter.planning.state import DangerousWatch, Plan, State
from formatter.planning.trace import Alarm, Cause, Note
from formatter.products import Product, Vtec
from formatter.times import whole_minute

logger = logging.getLogger(__name__)

LastWord = dict[Key, tuple[Claim, Bulletin]]  # a transmitter's newest claim on each key, and its message


class Purpose(Enum):
    """Why a product is being planned."""

    ARRIVAL = auto()
    RUN_AGAIN = auto()  # a forecaster has asked
    REPLAY = auto()  # to find what a transmitter that was silent should be saying


class PlanningRun:
    def __init__(
        self,
        config: OfficeConfig,
        state: State,
        now: datetime,
        purpose: Purpose = Purpose.ARRIVAL,
        *,
        is_history: bool = False,
        assume_approved: bool = False,
    ) -> None:
        self.config, self.now, self.minute = config, now, whole_minute(now)
        self.purpose, self.is_history, self.assume_approved = purpose, is_history, assume_approved
        self.events = {event.subject: event for event in state.events}
        self._missing_issuance = {event.subject for event in state.events if event.misses_issuance(now)}
        self._known_dangerous = state.dangerous_watches
        self.dangerous_watches: list[DangerousWatch] = []  # those that this run has learnt of
        self.mrds = MrdPool(*state.mrds(now))
        self._first_number = self._next_number = state.next_number
        self._bulletins: dict[str, dict[int, Bulletin]] = defaultdict(dict)
        self._without_mrd: dict[object, Bulletin] = {}
        for bulletin in state.bulletins:
            self._index(bulletin)
        self._changed: dict[int, Bulletin] = {}
        self._released: list[int] = []
        self._changed_events: dict[str, TrackedEvent] = {}
        self.alerts = {alert.key: alert for alert in state.alerts}
        self.changed_alerts: dict[str, TrackedAlert] = {}
        self.has_edits = any(bulletin.edit for bulletin in state.bulletins)
        self.products: set[str] = set()  # the fingerprints of those that it has planned
        # Recorded once every transmitter has its draft, since each must follow what was decided before.
        self.implied: dict[tuple[Approval, str], list[Bulletin]] = defaultdict(list)
        self._notes: list[Note] = []
        self._alarms: dict[Alarm, None] = {}

    def transmitter(self, label: str) -> TransmitterConfig:
        """Return the transmitter of a message, which may have outlived it. A shared file has them all."""
        if label == NO_TRANSMITTER:
            return together(self.config.transmitters)
        found = (each for each in self.config.transmitters if each.label == label)
        return next(found, None) or TransmitterConfig(label=label)

    def coverage(self, transmitter: TransmitterConfig) -> Coverage:
        return coverage(transmitter, self.config.areas)

    def issued(self, product: Product) -> datetime:
        """Return a product's time. One dated in the future would make all its follow-ups look late."""
        return self.minute if product.issued > self.now + CLOCK_SLACK else product.issued

    def messages(self, label: str | None, *states: MessageState) -> list[Bulletin]:
        """Return a transmitter's unexpired messages in these states, or with None the whole office's."""
        groups = self._bulletins.values() if label is None else [self._bulletins[label]]
        in_state = (each for group in groups for each in group.values() if each.standing in states)
        return [each for each in in_state if not each.crs.expired(self.now)]

    def live(self, label: str | None = None) -> list[Bulletin]:
        return self.messages(label, MessageState.LIVE)

    def pending(self, label: str | None = None) -> list[Bulletin]:
        return self.messages(label, MessageState.PENDING)

    def shared_files(self) -> list[Bulletin]:
        return self.live(NO_TRANSMITTER)

    def copies(self, alert: str, label: str | None = None) -> list[Bulletin]:
        """Return an alert's live and then its pending messages, on one transmitter or on all."""
        groups = [self._bulletins[label]] if label else self._bulletins.values()
        own = (each for group in groups for each in group.values() if alert and each.alert == alert)
        copies = [each for each in own if each.kind not in CLOSING_KINDS and not each.is_shared_file]
        states = (MessageState.LIVE, MessageState.PENDING)
        return [c for state in states for c in copies if c.standing is state and not c.crs.expired(self.now)]

    def decision(self, copy: Bulletin) -> Decision:
        """Return what people have decided about a message's alert on its transmitter."""
        return self.alert(copy.alert).decision_on(copy.transmitter)

    def alert(self, key: str) -> TrackedAlert:
        return self.alerts.get(key) or TrackedAlert(key, self.now)

    def track_alert(
        self, alert: TrackedAlert, copies: Iterable[Bulletin] = (), until: datetime | None = None
    ) -> None:
        """Remember an alert until a day after its copies, their events and `until` have all ended."""
        ends = [self.now, until or self.now]
        for copy in copies:
            ends.append(copy.crs.expires or self.now + DISTANT)
            ends += (claim.until for claim in copy.claims if claim.until)
        alert = replace(alert, forgotten_at=max(alert.forgotten_at, max(ends) + MEMORY))
        self.alerts[alert.key] = self.changed_alerts[alert.key] = alert

    def count_as_toned(self, bulletin: Bulletin) -> None:
        """Record a message's tones with its alert, and with the one that they were first meant for."""
        toned = {bulletin.transmitter: bulletin.toned_areas}
        for key in {bulletin.alert, bulletin.tones_of} - {""}:
            self.track_alert(self.alert(key).with_toned(toned), [bulletin])

    @property
    def released(self) -> list[Bulletin]:
        """The messages that this run has put on the air, in order."""
        return [self._changed[number] for number in self._released]

    def current(self, bulletin: Bulletin) -> Bulletin:
        """Return a message with this run's changes, or as given if the state left it out."""
        return self._bulletins[bulletin.transmitter].get(bulletin.number, bulletin)

    def is_live(self, bulletin: Bulletin) -> bool:
        current = self.current(bulletin)
        return current.standing is MessageState.LIVE and not current.crs.expired(self.now)

    def identical_to(self, new: Bulletin) -> Bulletin | None:
        """Return the live message that BMH will take a new one to replace, as neither has an MRD."""
        old = self._without_mrd.get(new.identity) if new.crs.mrd is None else None
        return old if old and self.is_live(old) else None

    def last_word(self, label: str) -> LastWord:
        """Return what a transmitter last said of each subject and area: pending, live, or since removed."""
        told = self.messages(label, MessageState.PENDING, MessageState.LIVE, MessageState.REMOVED)
        return {
            claim.key: (claim, bulletin)
            for bulletin in sorted(told, key=lambda bulletin: (bulletin.issued, bulletin.number))
            for claim in bulletin.claims
        }

    def has_ended(self, key: Key) -> bool:
        subject, area = key
        return subject in self.events and self.events[subject].has_ended(area, self.now)

    def enter(self, draft: Bulletin) -> Bulletin:
        """Give a new message its number and, if one is free, an MRD."""
        mrd = self.mrds.take(draft.etn) if draft.wants_mrd else draft.crs.mrd
        self._next_number += 1
        return self.update(draft, number=self._next_number - 1, crs=replace(draft.crs, mrd=mrd))

    def update(self, bulletin: Bulletin, **changes: Any) -> Bulletin:
        """Record a message as it is given, with any changes to its fields."""
        bulletin = replace(bulletin, **changes) if changes else bulletin
        self._index(bulletin)
        self._changed[bulletin.number] = bulletin
        return bulletin

    def put_on_air(self, bulletin: Bulletin) -> Bulletin:
        self._released.append(bulletin.number)
        return self.update(bulletin, standing=MessageState.LIVE)

    def is_dangerous_watch(self, vtec: Vtec) -> bool:
        return any((each.hazard, each.number) == (vtec.hazard, vtec.etn) for each in self._known_dangerous)

    def track(self, event: TrackedEvent, changed: Mapping[str, AreaState]) -> None:
        event = replace(event, areas={**event.areas, **changed})
        self.events[event.subject] = self._changed_events[event.subject] = event

    def note(self, text: str, transmitter: str = "", segment: int | None = None) -> None:
        self._notes.append(Note(text, transmitter, segment))

    def skip(self, reason: str, transmitter: str = "", segment: int | None = None) -> None:
        self._notes.append(Note(reason, transmitter, segment, skipped=True))

    def undo(self, what: str, transmitter: str) -> None:
        self._notes.append(Note(what, transmitter, undoes=True))

    def alarm(self, cause: Cause, text: str, subject: str = "") -> None:
        if not (self.is_history and cause in (Cause.EXPIRED, Cause.UNSEEN_ISSUANCE)):
            self._alarms[Alarm(cause, text, subject)] = None

    def fail(self, error: Exception, transmitter: str, segment: int | None) -> None:
        logger.error("segment %s failed on %s", segment, transmitter, exc_info=error)
        self.skip(f"it could not be formatted: {error!r}", transmitter, segment)
        self.alarm(Cause.SEGMENT_FAILED, f"Segment {segment or 1} could not be formatted: {error!r}.")

    def close(self) -> Plan:
        new = (each for each in self._changed.values() if each.number >= self._first_number)
        found = (each for each in self._missing_issuance if not self.events[each].misses_issuance(self.now))
        return Plan(
            bulletins=tuple(self._changed.values()),
            released=tuple(self.released),
            held=tuple(each for each in new if each.standing is MessageState.PENDING),
            events=tuple(self._changed_events.values()),
            alerts=tuple(self.changed_alerts.values()),
            notes=tuple(self._notes),
            alarms=tuple(self._alarms),
            dangerous_watches=tuple(self.dangerous_watches),
            issuances_found=tuple(sorted(found)),
        )

    def _index(self, bulletin: Bulletin) -> None:
        self._bulletins[bulletin.transmitter][bulletin.number] = bulletin
        if bulletin.crs.mrd is None and self.is_live(bulletin):
            self._without_mrd[bulletin.identity] = bulletin
