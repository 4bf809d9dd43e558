"""What pages show of the air. It is worked out from the database, so it needs no running playout."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import islice

from django.utils import timezone

from broadcast.air.alarms import LONGEST_WAIT
from broadcast.air.cycle import Announcement, Cue, Memory, current_suite, next_cue, playing_order, waiting
from broadcast.air.lineup import Standing
from broadcast.air.queue import Stage
from broadcast.air.suites import Suite
from broadcast.air.timetable import Slot, timetable
from broadcast.models import Airing, Lease, Message, Office, Transmitter
from broadcast.playout.holdings import Holding, read_holdings
from formatter import planning

SAVED_SHOWN = timedelta(days=7)

_LOOK_BACK = timedelta(minutes=10)
_PAUSE = timedelta(seconds=3)
_SLOTS_AHEAD = 80


class Held(StrEnum):
    """Why a message is not playing."""

    FUTURE = "waits for its effective time"
    INACTIVE = "is in inactive storage"
    SAVED = "has expired, and is saved"
    OTHER_SUITE = "is not in this suite"
    NO_SUITE = "is in no suite"
    AIRED = "has had its one airing"

    @property
    def can_play(self) -> bool:
        """Whether Play next can put it on the air."""
        return self in (Held.OTHER_SUITE, Held.NO_SUITE, Held.AIRED)


@dataclass(frozen=True)
class Item:
    """Something that will play."""

    title: str
    pil: str
    message: Message | None  # None for the station's name and the time
    interrupt: bool
    toned: bool  # on this airing
    start: datetime | None = None  # predicted
    seconds: float | None = None
    headers: tuple[str, ...] = ()
    short: bool = False  # it is expected to say only its essentials
    wait: float | None = None  # if toned: the predicted seconds from its release to its tones
    requested: bool = False  # a forecaster has asked for it to play next

    @property
    def is_late(self) -> bool:
        return (self.wait or 0) > LONGEST_WAIT


@dataclass(frozen=True)
class Status:
    transmitter: Transmitter
    suite: Suite
    forced_by: str | None  # None while the suite is automatic
    forced_since: datetime | None
    alive: bool  # a playout process is driving it
    playing: Airing | None
    next: Item | None
    messages: list[Message]  # what the suite plays, in order

    @property
    def forced(self) -> bool:
        return self.forced_since is not None


@dataclass(frozen=True)
class Cycle:
    status: Status
    coming: list[Item]  # each thing once, at its next airing
    held: list[tuple[Message, Held]]


def statuses(office: Office, now: datetime | None = None) -> list[Status]:
    """For each transmitter in use."""
    now = now or timezone.now()
    holdings = read_holdings(office, now, _LOOK_BACK)
    alive, playing = _on_air(office, now)
    return [_status(each, alive, playing.get(each.transmitter.label)) for each in holdings]


def cycle_of(office: Office, label: str, now: datetime | None = None) -> Cycle | None:
    """None if no transmitter in use has the label."""
    for holding in read_holdings(office, now or timezone.now(), _LOOK_BACK, label=label):
        alive, playing = _on_air(office, holding.read)
        status = _status(holding, alive, playing.get(label))
        coming = _coming(holding, status)
        listed = [item.message for item in coming]
        held = [(row, why) for row, why in _held(holding, status) if row not in listed]
        return Cycle(status, coming, held + _saved(holding))
    return None


def title_of(cue: Cue, holding: Holding) -> str:
    return cue.item.title if isinstance(cue.item, Announcement) else holding.messages[cue.key].title


def _on_air(office: Office, now: datetime) -> tuple[bool, dict[str, Airing]]:
    alive = Lease.current(office.id) is not None
    airings = office.airings.select_related("message")
    # In the pause between two airings a transmitter is not idle.
    finished = (Airing.Outcome.AIRED, Airing.Outcome.SHORT, Airing.Outcome.ENDED_EARLY)
    pausing = airings.filter(started__gt=now - _LOOK_BACK, ended__gt=now - _PAUSE, outcome__in=finished)
    found = [*pausing.order_by("started"), *airings.filter(outcome=Airing.Outcome.PLAYING)]
    return alive, {airing.transmitter: airing for airing in found if alive}


def _status(holding: Holding, alive: bool, playing: Airing | None) -> Status:
    program, state, now = holding.program, holding.state, holding.read
    lineup = program.line_up(state.memory, now)
    suite = current_suite(program, lineup)
    forced = program.forced is not None and program.forced.suite == suite.name
    cue = next_cue(program, _memory_after(holding, suite, playing), now)
    return Status(
        transmitter=holding.transmitter,
        suite=suite,
        forced_by=state.forced_by if forced else None,
        forced_since=state.forced_since if forced else None,
        alive=alive,
        playing=playing,
        next=_item(cue, holding) if cue else None,
        messages=[holding.messages[e.key] for e in playing_order(program, lineup, suite, state.memory)],
    )


def _memory_after(holding: Holding, suite: Suite, playing: Airing | None) -> Memory:
    memory = holding.state.memory
    if playing is None:
        return memory
    key = playing.message and playing.message.sequence
    entry = next((entry for entry in holding.program.entries if entry.key == key), None)
    item = entry or Announcement.__members__.get(playing.pil)
    if item is None:
        return memory
    # To the memory, a toned airing and an interrupt are alike: each is a first airing.
    cue = Cue(item, replace(suite, name=playing.suite), interrupt=playing.interrupt or playing.toned)
    return memory.after(cue, playing.started, whole=playing.whole)


def _item(cue: Cue, holding: Holding) -> Item:
    message = holding.messages.get(cue.key)
    requested = cue.place is not None and cue.place.stage in (Stage.REQUESTED, Stage.REQUESTED_TONES)
    return Item(
        title_of(cue, holding), cue.pil, message, cue.interrupt, cue.alert is not None, requested=requested
    )


def _coming(holding: Holding, status: Status) -> list[Item]:
    memory = _memory_after(holding, status.suite, status.playing)
    start = max(holding.read, status.playing.ended) if status.playing else holding.read
    queue = waiting(holding.program, memory, holding.read)
    wanted = {*Announcement, *(message.sequence for message in status.messages), *(cue.key for cue in queue)}
    slots: dict[int, Slot] = {}
    for slot in islice(timetable(holding.program, holding.station, memory, start), _SLOTS_AHEAD):
        if slot.cue.entry is None or slot.cue.entry.starts <= holding.read:
            slots.setdefault(slot.cue.key, slot)
        if wanted <= slots.keys():
            break
    timed = [
        replace(
            _item(slot.cue, holding),
            start=slot.start,
            seconds=slot.script.seconds(),
            headers=slot.script.headers,
            short=slot.cut or slot.script.is_short,
            wait=slot.wait,
        )
        for slot in slots.values()
    ]
    # A long period, or an expiry, can put a message's turn out of sight.
    lost = [_item(cue, holding) for cue in queue if cue.alert and cue.key not in slots]
    listed = [item.message for item in (*timed, *lost)]
    untimed = (row for row in status.messages if row not in listed)
    return timed + lost + [Item(row.title, row.pil, row, interrupt=False, toned=False) for row in untimed]


def _held(holding: Holding, status: Status) -> list[tuple[Message, Held]]:
    program = holding.program
    lineup = program.line_up(holding.state.memory, holding.read)
    held = []
    for entry in program.entries:
        row, standing = holding.messages[entry.key], lineup.standings.get(entry.key)
        if standing is Standing.WAITING:
            held.append((row, Held.FUTURE))
        elif standing is Standing.INACTIVE:
            held.append((row, Held.INACTIVE))
        elif standing is not Standing.LIVE or row in status.messages:
            continue
        elif entry.repeats:
            placed = any(suite.holds(entry.types) for suite in program.suites)
            held.append((row, Held.OTHER_SUITE if placed else Held.NO_SUITE))
        elif entry.key not in lineup.alerts:
            held.append((row, Held.AIRED))
    return held


def _saved(holding: Holding) -> list[tuple[Message, Held]]:
    """The latest of each PIL."""
    rows = holding.office.messages.filter(
        ends__range=(holding.read - SAVED_SHOWN, holding.read),
        transmitter=holding.transmitter.label,
        standing=planning.Standing.LIVE,
        data__crs__save=True,
    )
    return list({row.pil: (row, Held.SAVED) for row in rows.order_by("ends")}.values())
