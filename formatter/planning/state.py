"""What planning knows of an office beforehand, and what it decides."""

from dataclasses import dataclass
from datetime import datetime

from formatter.planning.alerts import TrackedAlert
from formatter.planning.bulletins import Bulletin, MessageState
from formatter.planning.events import TrackedEvent
from formatter.planning.trace import NOT_SERVED, Alarm, Note


@dataclass(frozen=True)
class DangerousWatch:
    """A watch that the Storm Prediction Center calls a particularly dangerous situation."""

    hazard: str
    number: int
    forgotten_at: datetime


@dataclass(frozen=True)
class Plan:
    bulletins: tuple[Bulletin, ...] = ()  # new ones, and earlier ones that changed
    released: tuple[Bulletin, ...] = ()  # those that go to the air now, in the order of delivery
    held: tuple[Bulletin, ...] = ()  # new ones that wait for a forecaster
    events: tuple[TrackedEvent, ...] = ()  # those that changed
    notes: tuple[Note, ...] = ()
    alarms: tuple[Alarm, ...] = ()
    issuances_found: tuple[str, ...] = ()  # events that missed their issuance, and no longer do
    dangerous_watches: tuple[DangerousWatch, ...] = ()  # those that this product has made known
    alerts: tuple[TrackedAlert, ...] = ()  # those that changed

    @property
    def messages(self) -> tuple[Bulletin, ...]:
        """The new messages of single transmitters."""
        return tuple(each for each in self.released + self.held if not each.is_shared_file)

    @property
    def files(self) -> tuple[Bulletin, ...]:
        """The released messages that go to BMH, in the order of delivery."""
        return tuple(each for each in self.released if each.has_file)

    @property
    def reason(self) -> str:
        """Why there are no messages. Unserved areas count as a reason only if there is no other."""
        reasons = dict.fromkeys(note.text for note in self.notes if note.skipped)
        return "; ".join([each for each in reasons if each != NOT_SERVED] or reasons)


@dataclass(frozen=True)
class State:
    events: tuple[TrackedEvent, ...] = ()
    bulletins: tuple[Bulletin, ...] = ()  # unexpired; replaced and superseded ones may be left out
    taken_mrds: frozenset[int] = frozenset()  # in use, besides those of `bulletins`
    resting_mrds: frozenset[int] = frozenset()  # lately given up
    next_number: int = 1
    dangerous_watches: tuple[DangerousWatch, ...] = ()
    alerts: tuple[TrackedAlert, ...] = ()  # at least those of `bulletins`, and of the product to be planned

    def after(self, plan: Plan, now: datetime) -> "State":
        """The state once a plan is carried out, for callers that keep no database."""
        events = {event.subject: event for event in (*self.events, *plan.events)}
        bulletins = {bulletin.number: bulletin for bulletin in (*self.bulletins, *plan.bulletins)}
        alerts = {alert.key: alert for alert in (*self.alerts, *plan.alerts)}
        return State(
            alerts=tuple(alert for alert in alerts.values() if alert.forgotten_at > now),
            events=tuple(event for event in events.values() if event.forgotten_at > now),
            bulletins=tuple(bulletin for bulletin in bulletins.values() if not bulletin.crs.expired(now)),
            taken_mrds=self.taken_mrds,
            resting_mrds=self.resting_mrds,
            next_number=max(self.next_number, max(bulletins, default=0) + 1),
            dangerous_watches=tuple(
                each for each in self.dangerous_watches + plan.dangerous_watches if each.forgotten_at > now
            ),
        )

    def mrds(self, now: datetime) -> tuple[set[int], set[int]]:
        """Every MRD that is taken, and every one that was lately given up."""
        taken, resting = set(self.taken_mrds), set(self.resting_mrds)
        for bulletin in self.bulletins:
            crs = bulletin.crs
            if crs.mrd is not None:
                is_current = bulletin.standing in (MessageState.PENDING, MessageState.LIVE)
                (taken if is_current and not crs.expired(now) else resting).add(crs.mrd)
        return taken, resting
