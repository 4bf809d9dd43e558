"""Warnings that listeners did not hear, will hear late, or will not hear again."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from broadcast.air.airing_script import StationIdentity
from broadcast.air.cycle import Memory, Program, waiting
from broadcast.air.cycle_message import CycleMessage
from broadcast.air.live_messages import CycleState, LiveMessages
from broadcast.air.simulation import simulate_cycle

LONGEST_WAIT = 60  # seconds, from a toned message's release to its first SAME bit


class MissReason(StrEnum):
    NO_SUITE = "belongs to no suite, so the cycle will not play it"
    EXPIRED_UNAIRED = "expired before it was aired"


@dataclass(frozen=True)
class MissedWarning:
    entry: CycleMessage
    reason: MissReason

    def __str__(self) -> str:
        return f"{self.entry.message.pil} {self.reason}"


@dataclass(frozen=True)
class Delay:
    entry: CycleMessage
    seconds: float | None  # the whole wait, as predicted; None if it will expire first


def find_delays(
    program: Program, station: StationIdentity, memory: Memory, now: datetime, free: datetime
) -> list[Delay]:
    """The toned messages that will wait too long or expire unaired, if the air is free for them at `free`."""
    untoned = {
        cue.key: cue.entry for cue in waiting(program, memory, now) if cue.entry and cue.alerts_listeners
    }
    delays: list[Delay] = []
    slots = simulate_cycle(program, station, memory, free)
    while untoned:
        slot = next(slots)
        if slot.cue.place is None:  # the queue has run out
            expired = (entry for entry in untoned.values() if entry.message.expired(slot.start))
            return delays + [Delay(entry, None) for entry in expired]
        if (entry := untoned.pop(slot.cue.key, None)) and (slot.wait or 0) > LONGEST_WAIT:
            delays.append(Delay(entry, slot.wait))
    return delays


def find_alarms(program: Program, live_messages: LiveMessages, memory: Memory) -> list[MissedWarning]:
    placed = {nnn for suite in program.suites if not suite.manual_only for nnn in suite.positions}
    alarms = []
    for entry in program.entries:
        state = live_messages.states.get(entry.key)
        if not entry.must_be_heard or not entry.message.storage.airs:
            continue
        if state in (CycleState.LIVE, CycleState.WAITING) and placed.isdisjoint(entry.types):
            alarms.append(MissedWarning(entry, MissReason.NO_SUITE))
        elif state in (CycleState.EXPIRED, CycleState.SAVED) and entry.key not in memory.aired:
            alarms.append(MissedWarning(entry, MissReason.EXPIRED_UNAIRED))
    return alarms
