"""Runs the cycle ahead on a simulated clock, for `nwrweb simulate`, the console and the alarm for delays."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from broadcast.air.airing_script import AiringScript, StationIdentity, write_script
from broadcast.air.cycle import IDLE_INTERVAL, Announcement, Cue, Cut, Memory, Program, cut_of, next_cue


@dataclass(frozen=True)
class Slot:
    start: datetime
    end: datetime
    cue: Cue
    script: AiringScript  # as far as it was meant to go, before any cut at once
    cut: bool  # it stopped before the end of its words, to make way, or as it expired or ran out of time
    memory: Memory  # as it stands afterwards

    @property
    def wait(self) -> float | None:
        """For a toned airing, the seconds from its message's release to its first SAME bit."""
        since = self.cue.alert and self.cue.alert.since
        return (self.start - since).total_seconds() if since else None

    @property
    def instructed(self) -> datetime | None:
        """When it began to say what to do, if it did."""
        offset = self.script.seconds_before_instruction
        time = None if offset is None else self.start + timedelta(seconds=offset)
        return time if time and time < self.end else None


def simulate_cycle(
    program: Program, station: StationIdentity, memory: Memory, start: datetime
) -> Iterator[Slot]:
    """Every airing from `start` on, without end, if no other message arrives."""
    now = start
    while True:
        cue = next_cue(program, memory, now)
        if cue is None:
            now = _next_chance(program, memory, now)
            continue
        slot = _air(cue, program, station, memory, now)
        yield slot
        now, memory = slot.end, slot.memory


def _air(cue: Cue, program: Program, station: StationIdentity, memory: Memory, start: datetime) -> Slot:
    """One airing, as its expiry and the messages that wait or arrive meanwhile shorten it."""
    written = script = write_script(cue, station, start)
    end = start + timedelta(seconds=script.seconds())
    times = (cue.expires, *(entry.starts for entry in program.entries))
    changes = {time for time in times if time and start < time < end}
    for time in sorted(changes | {start} if cue.place else changes):
        cut = cut_of(cue, program, memory, time) if time < end else None
        elapsed = (time - start).total_seconds()
        if cut is Cut.AT_ONCE:
            stop = min(end, time + timedelta(seconds=script.seconds_to_stop))
            said = cue.urgent and elapsed >= script.seconds_of_essentials
            after = memory.after(cue, start, whole=False) if said else memory
            return Slot(start, stop, cue, script, cut=True, memory=after)
        if cut is Cut.AFTER_ESSENTIALS or time == cue.expires:
            script = script.hurried(elapsed, expired=time == cue.expires)
            end = start + timedelta(seconds=script.seconds())
    whole = script is written and not script.overruns
    after = memory.after(cue, start, whole=whole)
    return Slot(start, end, cue, script, cut=not (whole or script.is_short), memory=after)


def _next_chance(program: Program, memory: Memory, now: datetime) -> datetime:
    """When an idle station may next have something to say."""
    times = [memory.aired[Announcement.STATIONID] + IDLE_INTERVAL]
    for entry in program.entries:
        times.append(entry.starts)
        if entry.message.periodicity and entry.key in memory.aired:
            times.append(memory.aired[entry.key] + entry.message.periodicity)
    return min(time for time in times if time > now)
