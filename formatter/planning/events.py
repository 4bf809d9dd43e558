"""VTEC events, tracked area by area."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from formatter.hazards import CONVECTIVE_WATCHES, hazard
from formatter.products import Action, Vtec
from formatter.products.text_parts import Passage, Point
from formatter.wording.tags import threat_of

STORM_PREDICTION_CENTER = "KWNS"
HURRICANE_CENTER = "KNHC"
# An event "until further notice" whose cancellation is lost must not stay in force for ever.
SILENCE_ENDS_EVENT = timedelta(days=2)
# How long an ended event is remembered, so that a late product cannot revive it.
MEMORY = timedelta(days=1)
# How far ahead of our clock a product's time is still believed.
CLOCK_SLACK = timedelta(minutes=30)
# How long after its follow-ups a product may still arrive.
LATEST_ARRIVAL = timedelta(days=7)

_TROPICAL = ("HU", "TR", "SS")
_FIRST_NATIONAL_ETN = 1000


@dataclass(frozen=True)
class AreaState:
    action: Action
    issued: datetime
    begin: datetime | None
    end: datetime | None
    lapses: datetime  # `end`, or when to give up on an event that has none
    missed_after: datetime | None = None  # set if its issuance never came: the earliest time that it can have
    told: frozenset[str] = frozenset()  # the transmitters that have announced it, by label
    polygon: tuple[Point, ...] = ()
    threat: str = ""  # see `threat_of`
    unannounced: frozenset[str] = frozenset()  # the transmitters on which a person rejected or removed it

    def following(self, earlier: "AreaState | None") -> "AreaState":
        """This state, with what is known of its issuance from the one before it."""
        if self.action.starts:
            goes_on = earlier and earlier.is_same(self.action, self.end) and earlier.in_force(self.issued)
            return replace(self, told=earlier.told) if earlier and goes_on else self
        if earlier is None:
            return replace(self, missed_after=self.issued - LATEST_ARRIVAL)
        if earlier.action.ends and not self.action.ends:
            return replace(self, missed_after=earlier.issued)
        return replace(self, missed_after=earlier.missed_after, told=earlier.told)

    def is_same(self, action: Action, end: datetime | None) -> bool:
        """Return whether a line is about this issuance. A NEW with another end reuses its ETN for another."""
        return action is not Action.NEW or end == self.end

    def awaits(self, issued: datetime, now: datetime) -> bool:
        """Whether an issuance of that time is the one that its follow-ups came without."""
        return self.missed_after is not None and self.missed_after <= issued and self.in_force(now)

    def in_force(self, now: datetime) -> bool:
        if self.action in (Action.CAN, Action.UPG, Action.ROU) or (self.action.ends and not self.end):
            return False
        return self.lapses > now


@dataclass(frozen=True)
class TrackedEvent:
    code: str  # see `event_code`
    year: int  # ETNs start again each year
    hazard: str
    areas: Mapping[str, AreaState] = field(default_factory=dict, hash=False)

    @property
    def subject(self) -> str:
        return f"{self.code}/{self.year}"

    @property
    def is_fire(self) -> bool:
        """Whether its zones are fire weather zones."""
        return hazard(self.hazard).is_fire

    @property
    def last_issued(self) -> datetime:
        return max(state.issued for state in self.areas.values())

    @property
    def forgotten_at(self) -> datetime:
        return max(max(state.lapses, state.issued) for state in self.areas.values()) + MEMORY

    def in_force(self, now: datetime) -> dict[str, AreaState]:
        return {area: state for area, state in self.areas.items() if state.in_force(now)}

    def misses_issuance(self, now: datetime) -> bool:
        """Whether it is in force anywhere that has had only its follow-ups."""
        return any(state.missed_after and state.in_force(now) for state in self.areas.values())

    def has_ended(self, area: str, now: datetime) -> bool:
        """An area that a forecaster added to a message ends with the last of the others."""
        states = [self.areas[area]] if area in self.areas else self.areas.values()
        return not any(state.action is Action.ROU or state.in_force(now) for state in states)


def national_center(vtec: Vtec) -> str | None:
    """The center that shares this event, and its ETN, with every local office concerned."""
    if vtec.hazard in CONVECTIVE_WATCHES:
        return STORM_PREDICTION_CENTER
    if vtec.phenomenon in _TROPICAL and vtec.etn > _FIRST_NATIONAL_ETN:
        return HURRICANE_CENTER
    return None


def event_code(vtec: Vtec) -> str:
    """One name for a watch under all its offices, and one for each forecast point of a river."""
    code = f"{national_center(vtec) or vtec.office}.{vtec.hazard}.{vtec.etn:04}"
    return f"{code}.{vtec.forecast_point}" if vtec.forecast_point else code


def identify(
    lines: Iterable[Vtec], issued: datetime, known: Mapping[str, Iterable[TrackedEvent]]
) -> dict[Vtec, TrackedEvent]:
    """The event that each of a segment's VTEC lines means. Around New Year, two can share an ETN."""
    found: dict[Vtec, TrackedEvent] = {}
    for vtec in sorted(lines, key=lambda vtec: vtec.action is not Action.NEW):
        code = event_code(vtec)
        taken = {event.year for event in found.values() if event.code == code}
        candidates = [
            event
            for event in known.get(code, ())
            if event.year not in taken and _could_be(event, vtec, issued)
        ]
        unseen = TrackedEvent(code, min(taken, default=issued.year + 1) - 1, vtec.hazard)
        found[vtec] = max(
            candidates, key=lambda event: (_ends_at(event, vtec.end), event.year), default=unseen
        )
    return found


def area_state(vtec: Vtec, issued: datetime, expires: datetime, passage: Passage) -> AreaState:
    lapses = vtec.end or expires + SILENCE_ENDS_EVENT
    threat = "" if vtec.action.ends else threat_of(passage, vtec.hazard)
    return AreaState(
        vtec.action, issued, vtec.begin, vtec.end, lapses, polygon=passage.polygon, threat=threat
    )


def _could_be(event: TrackedEvent, vtec: Vtec, issued: datetime) -> bool:
    if event.year == issued.year:
        return True
    if event.last_issued - issued > LATEST_ARRIVAL:
        return False
    return vtec.action is not Action.NEW or _ends_at(event, vtec.end)


def _ends_at(event: TrackedEvent, end: datetime | None) -> bool:
    return any(state.end == end for state in event.areas.values())
