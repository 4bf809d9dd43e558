"""The working state of one planning run: the office's state, with the run's decisions applied."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from enum import Enum, auto

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs.bmh import DISTANT
from formatter.planning.alerts import Approval, TrackedAlert
from formatter.planning.bulletins import (
    CLOSING_KINDS,
    NO_TRANSMITTER,
    Bulletin,
    Claim,
    Key,
    MessageState,
)
from formatter.planning.coverage import together
from formatter.planning.events import MEMORY, TrackedEvent
from formatter.planning.mrds import MrdPool
from formatter.planning.state import DangerousWatch, Plan, State
from formatter.planning.trace import Alarm, Cause, Note
from formatter.products import Vtec
from formatter.times import whole_minute
from formatter.wording import Audience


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
        *,
        is_history: bool = False,
        purpose: Purpose = Purpose.ARRIVAL,
    ) -> None:
        self.purpose = purpose
        self.is_history = is_history
        self.config = config
        self.now = now
        self.minute = whole_minute(now)
        self.events = {event.subject: event for event in state.events}
        self._unannounced = {event.subject for event in state.events if event.misses_issuance(now)}
        self._known_dangerous = state.dangerous_watches
        self.dangerous_watches: list[DangerousWatch] = []  # those that this run has learnt of
        self.mrds = MrdPool(*state.mrds(now))
        self._first_number = self._next_number = state.next_number
        self._bulletins: dict[str, dict[int, Bulletin]] = defaultdict(dict)
        self._without_mrd: dict[object, Bulletin] = {}
        for bulletin in state.bulletins:
            self._file(bulletin)
        self._changed: dict[int, Bulletin] = {}
        self._released: list[int] = []
        self._changed_events: dict[str, TrackedEvent] = {}
        self._alerts = {alert.key: alert for alert in state.alerts}
        self._changed_alerts: dict[str, TrackedAlert] = {}
        self.has_edits = any(bulletin.edit for bulletin in state.bulletins)
        self.products: set[str] = set()  # the fingerprints of those that it has planned
        # Recorded once every transmitter has its draft, since each must follow what was decided before.
        self.implied: dict[tuple[Approval, str], list[Bulletin]] = defaultdict(list)
        self._notes: list[Note] = []
        self._alarms: dict[Alarm, None] = {}

    def audience(self, label: str) -> Audience:
        found = (transmitter for transmitter in self.config.transmitters if transmitter.label == label)
        if label == NO_TRANSMITTER:
            return Audience(self.config, together(self.config.transmitters), self.now)
        # A message can outlive its transmitter.
        return Audience(self.config, next(found, None) or TransmitterConfig(label=label), self.now)

    def standing(self, transmitter: str, *standings: MessageState) -> list[Bulletin]:
        """A transmitter's unexpired messages that are pending, live, or either."""
        return [
            bulletin
            for bulletin in self._bulletins[transmitter].values()
            if bulletin.standing in standings and not bulletin.crs.expired(self.now)
        ]

    def anywhere(self, *standings: MessageState) -> list[Bulletin]:
        return [bulletin for label in self._bulletins for bulletin in self.standing(label, *standings)]

    def live_anywhere(self) -> list[Bulletin]:
        return self.anywhere(MessageState.LIVE)

    def shared_files(self) -> list[Bulletin]:
        return self.standing(NO_TRANSMITTER, MessageState.LIVE)

    def copies(self, alert: str, label: str | None = None) -> list[Bulletin]:
        """An alert's live and then its pending messages, on one transmitter or on all."""
        lanes = [self._bulletins[label]] if label else self._bulletins.values()
        own = (each for lane in lanes for each in lane.values() if alert and each.alert == alert)
        copies = [each for each in own if each.kind not in CLOSING_KINDS and each.transmitter]
        standings = (MessageState.LIVE, MessageState.PENDING)
        return [each for standing in standings for each in copies if self.is_standing(each, standing)]

    def alert(self, key: str) -> TrackedAlert:
        return self._alerts.get(key) or TrackedAlert(key, self.now)

    @property
    def corrected_alerts(self) -> list[TrackedAlert]:
        return [alert for alert in self._alerts.values() if alert.corrected_by]

    def track_alert(
        self, alert: TrackedAlert, copies: Iterable[Bulletin] = (), until: datetime | None = None
    ) -> None:
        """Remember an alert until a day after its copies, their events and `until` have all ended."""
        ends = [self.now, until or self.now]
        for copy in copies:
            ends += [
                copy.crs.expires or self.now + DISTANT,
                *(claim.until or self.now for claim in copy.claims),
            ]
        alert = replace(alert, forgotten_at=max(alert.forgotten_at, max(ends) + MEMORY))
        self._alerts[alert.key] = self._changed_alerts[alert.key] = alert

    @property
    def changed_alerts(self) -> tuple[TrackedAlert, ...]:
        return tuple(self._changed_alerts.values())

    def count_as_toned(self, bulletin: Bulletin) -> None:
        """Record a message's tones with its alert, and with the one that they were first meant for."""
        for key in {bulletin.alert, bulletin.tones_of} - {""}:
            alert, label = self.alert(key), bulletin.transmitter
            toned = {**alert.toned, label: alert.toned_on(label) | bulletin.toned_areas}
            self.track_alert(replace(alert, toned=toned), [bulletin])

    def leave_unannounced(self, bulletin: Bulletin) -> None:
        """Keep what a message says out of its transmitter's summary, until there is newer word."""
        for subject, area in bulletin.keys:
            event = self.events.get(subject)
            if event and (state := event.areas.get(area)) and state.issued <= bulletin.issued:
                state = replace(state, unannounced=state.unannounced | {bulletin.transmitter})
                self.track(replace(event, areas={**event.areas, area: state}))

    @property
    def released(self) -> list[Bulletin]:
        """The messages that this run has put on the air, in order."""
        return [self._changed[number] for number in self._released]

    def current(self, bulletin: Bulletin) -> Bulletin:
        """A message as it now stands; as given, if the state left it out."""
        return self._bulletins[bulletin.transmitter].get(bulletin.number, bulletin)

    def is_standing(self, bulletin: Bulletin, standing: MessageState) -> bool:
        current = self.current(bulletin)
        return current.standing is standing and not current.crs.expired(self.now)

    def twin(self, bulletin: Bulletin) -> Bulletin | None:
        """The live message that BMH will take this one to replace, as neither has an MRD."""
        twin = self._without_mrd.get(bulletin.identity) if bulletin.crs.mrd is None else None
        return twin if twin and self.is_standing(twin, MessageState.LIVE) else None

    def last_word(self, transmitter: str) -> dict[Key, tuple[Claim, Bulletin]]:
        """The newest word on each subject and area that is pending, live, or withdrawn by an operator."""
        told = self.standing(transmitter, MessageState.PENDING, MessageState.LIVE, MessageState.REMOVED)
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
        return self.update(replace(draft, number=self._next_number - 1, crs=replace(draft.crs, mrd=mrd)))

    def update(self, bulletin: Bulletin) -> Bulletin:
        self._file(bulletin)
        self._changed[bulletin.number] = bulletin
        return bulletin

    def put_on_air(self, bulletin: Bulletin) -> Bulletin:
        self._released.append(bulletin.number)
        return self.update(replace(bulletin, standing=MessageState.LIVE))

    def is_dangerous_watch(self, vtec: Vtec) -> bool:
        return any((each.hazard, each.number) == (vtec.hazard, vtec.etn) for each in self._known_dangerous)

    def track(self, event: TrackedEvent) -> None:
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

    def close(self) -> Plan:
        self._note_who_was_told()
        for bulletin in (each for each in self.released if each.crs.toned):
            self.count_as_toned(bulletin)
        changed = self._changed.values()
        return Plan(
            bulletins=tuple(changed),
            released=tuple(self.released),
            held=tuple(
                b for b in changed if b.number >= self._first_number and b.standing is MessageState.PENDING
            ),
            events=tuple(self._changed_events.values()),
            alerts=self.changed_alerts,
            notes=tuple(self._notes),
            alarms=tuple(self._alarms),
            dangerous_watches=tuple(self.dangerous_watches),
            issuances_found=tuple(
                subject
                for subject in sorted(self._unannounced)
                if not self.events[subject].misses_issuance(self.now)
            ),
        )

    def _note_who_was_told(self) -> None:
        """Record each event's transmitters, which it remembers for longer than their messages last, so none
        tones it twice.
        """
        told: dict[Key, set[str]] = defaultdict(set)
        toned: set[Key] = set()
        for bulletin in (each for each in self.released if not each.is_shared_file):
            toned |= bulletin.toned_keys
            for key in bulletin.holding(self.now) - (bulletin.owed.keys if bulletin.owed else set()):
                told[key].add(bulletin.transmitter)
        for subject in {subject for subject, _ in told} & self.events.keys():
            event = self.events[subject]
            areas = {
                area: replace(
                    state,
                    told=state.told.union(told.get((subject, area), ())),
                    unannounced=state.unannounced.difference(told.get((subject, area), ())),
                    missed_after=None if (subject, area) in toned else state.missed_after,
                )
                for area, state in event.areas.items()
            }
            if areas != event.areas:
                self.track(replace(event, areas=areas))

    def _file(self, bulletin: Bulletin) -> None:
        self._bulletins[bulletin.transmitter][bulletin.number] = bulletin
        if bulletin.crs.mrd is None and self.is_standing(bulletin, MessageState.LIVE):
            self._without_mrd[bulletin.identity] = bulletin
