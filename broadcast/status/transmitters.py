"""What pages show of the air. It is worked out from the database, so it needs no running playout."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import islice

from django.utils import timezone

from broadcast.air.cycle import (
    Announcement,
    Cue,
    Forced,
    Memory,
    Program,
    current_suite,
    next_cue,
    playing_order,
    waiting,
)
from broadcast.air.cycle_message import CycleMessage
from broadcast.air.live_messages import CycleState, LiveMessages
from broadcast.air.missed_warnings import LONGEST_WAIT
from broadcast.air.queue import Stage
from broadcast.air.simulation import Slot, simulate_cycle
from broadcast.air.suites import CycleSuite
from broadcast.models import Airing, Lease, Message, Office, Transmitter
from broadcast.playout import banners
from broadcast.playout.load_messages import LoadedTransmitter, load_transmitters
from formatter import planning

SAVED_SHOWN = timedelta(days=7)
IDLE_AFTER = timedelta(seconds=3)  # from the end of an airing, until its transmitter is shown as idle

_LOOK_BACK = timedelta(minutes=10)
_SLOTS_AHEAD = 80
_ALL = ""  # stands for every transmitter's label
# By the code of the banner that playout keeps up while it lasts.
_FAULTS = {
    banners.NO_VOICE.code: "there is no voice",
    banners.UNREADABLE.code: "playout cannot read the office's messages",
    banners.SILENCE.code: "only silence goes out",
    banners.SOUND_CARD_DOWN.code: "the sound card is not playing",
}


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
class CycleItem:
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
class TransmitterStatus:
    transmitter: Transmitter
    suite: CycleSuite
    forced_by: str | None  # None while the suite is automatic
    forced_since: datetime | None
    alive: bool  # a playout process is driving it
    playing: Airing | None
    next: CycleItem | None
    messages: list[Message]  # what the suite plays, in order
    forced_until: datetime | None = None
    fault: str = ""  # why nothing of it can be heard, if that is so
    # These are by message number.
    held: Mapping[int, Held] = field(default_factory=dict)
    waiting_for_tones: Mapping[int, datetime] = field(default_factory=dict)  # since when
    unvoiced: Collection[int] = ()  # its speech is not ready, so the cycle passes over it

    @property
    def forced(self) -> bool:
        return self.forced_since is not None


@dataclass(frozen=True)
class Cycle:
    status: TransmitterStatus
    coming: list[CycleItem]  # each thing once, at its next airing
    held: list[tuple[Message, Held]]


def statuses(office: Office, now: datetime | None = None) -> list[TransmitterStatus]:
    """The status of each transmitter in use."""
    now = now or timezone.now()
    playout = PlayoutStatus.of(office, now)
    return [_status(each, playout) for each in load_transmitters(office, now, _LOOK_BACK)]


def cycle_of(office: Office, label: str, now: datetime | None = None) -> Cycle | None:
    """A transmitter's cycle, or None if no transmitter in use has the label."""
    for loaded in load_transmitters(office, now or timezone.now(), _LOOK_BACK, label=label):
        status = _status(loaded, PlayoutStatus.of(office, loaded.read))
        coming = _coming(loaded, status)
        listed = [item.message for item in coming]
        rows = (row for row in loaded.messages.values() if row.number in status.held and row not in listed)
        held = [(row, status.held[row.number]) for row in rows]
        return Cycle(status, coming, held + _saved(loaded))
    return None


def warnings_held_by(office: Office, labels: Collection[str], suite_name: str) -> list[Message]:
    """The live warnings that would not repeat on these transmitters, were a suite forced on them."""
    now, held = timezone.now(), []
    for loaded in load_transmitters(office, now, _LOOK_BACK):
        if loaded.transmitter.label in labels:
            program, memory = replace(loaded.program, forced=Forced(suite_name, now)), loaded.state.memory
            live_messages = program.line_up(memory, now)
            order = playing_order(program, live_messages, current_suite(program, live_messages), memory)
            warnings = (entry for entry in live_messages.live if entry.must_be_heard and entry not in order)
            held += [loaded.messages[entry.key] for entry in warnings]
    return held


@dataclass(frozen=True)
class PlayoutStatus:
    """What the database shows of the playout process. Its mappings are by label."""

    alive: bool
    playing: Mapping[str, Airing]
    faults: Mapping[str, str]

    @classmethod
    def of(cls, office: Office, now: datetime) -> "PlayoutStatus":
        if Lease.current(office.id) is None:
            return cls(False, {}, {_ALL: "playout is not running"} if office.plays else {})
        airings = office.airings.select_related("message")
        # In the pause between two airings a transmitter is not idle.
        pausing = airings.filter(
            started__gt=now - _LOOK_BACK, ended__gt=now - IDLE_AFTER, outcome__in=Airing.HEARD
        )
        playing = [*pausing.order_by("started"), *airings.filter(outcome=Airing.Outcome.PLAYING)]
        lasting = office.banners.filter(code__in=_FAULTS, cleared=None).values_list("code", "key")
        of_all = (banners.NO_VOICE.code, banners.UNREADABLE.code)
        faults = {_ALL if code in of_all else key: _FAULTS[code] for code, key in lasting}
        return cls(True, {airing.transmitter: airing for airing in playing}, faults)


def _status(loaded: LoadedTransmitter, playout: PlayoutStatus) -> TransmitterStatus:
    program, state, now, label = loaded.program, loaded.state, loaded.read, loaded.transmitter.label
    playing, fault = playout.playing.get(label), playout.faults.get(label) or playout.faults.get(_ALL, "")
    live_messages = program.line_up(state.memory, now)
    suite = current_suite(program, live_messages)
    forced = program.forced_at(now)
    forced = forced if forced and forced.suite == suite.name else None
    memory = _memory_after(loaded, suite, playing)
    cue, queue = next_cue(program, memory, now), waiting(program, memory, now)
    order = playing_order(program, live_messages, suite, state.memory)
    rows = loaded.messages
    return TransmitterStatus(
        transmitter=loaded.transmitter,
        suite=suite,
        forced_by=state.forced_by if forced else None,
        forced_since=forced.since if forced else None,
        forced_until=forced.until if forced else None,
        alive=playout.alive,
        playing=playing,
        next=_item(cue, loaded) if cue else None,
        messages=[rows[entry.key] for entry in order],
        held={rows[key].number: why for key, why in _held(program, live_messages, order).items()},
        fault="the carrier is off" if state.carrier_off else fault,
        waiting_for_tones={rows[each.key].number: each.alert.since or now for each in queue if each.alert},
        unvoiced={rows[entry.key].number for entry in program.entries if not entry.voiced},
    )


def _memory_after(loaded: LoadedTransmitter, suite: CycleSuite, playing: Airing | None) -> Memory:
    memory = loaded.state.memory
    if playing is None:
        return memory
    key = playing.message and playing.message.sequence
    entry = next((entry for entry in loaded.program.entries if entry.key == key), None)
    item = entry or Announcement.__members__.get(playing.pil)
    if item is None:
        return memory
    # To the memory, a toned airing and an interrupt are alike: each is a first airing.
    cue = Cue(item, replace(suite, name=playing.suite), interrupt=playing.interrupt or playing.toned)
    return memory.after(cue, playing.started, whole=playing.whole)


def _item(cue: Cue, loaded: LoadedTransmitter) -> CycleItem:
    message = loaded.messages.get(cue.key)
    requested = cue.place is not None and cue.place.stage in (Stage.REQUESTED, Stage.REQUESTED_TONES)
    return CycleItem(
        loaded.title_of(cue), cue.pil, message, cue.interrupt, cue.alert is not None, requested=requested
    )


def _coming(loaded: LoadedTransmitter, status: TransmitterStatus) -> list[CycleItem]:
    memory = _memory_after(loaded, status.suite, status.playing)
    start = max(loaded.read, status.playing.ended) if status.playing else loaded.read
    queue = waiting(loaded.program, memory, loaded.read)
    wanted = {*Announcement, *(message.sequence for message in status.messages), *(cue.key for cue in queue)}
    slots: dict[int, Slot] = {}
    for slot in islice(simulate_cycle(loaded.program, loaded.station, memory, start), _SLOTS_AHEAD):
        if slot.cue.entry is None or slot.cue.entry.starts <= loaded.read:
            slots.setdefault(slot.cue.key, slot)
        if wanted <= slots.keys():
            break
    timed = [
        replace(
            _item(slot.cue, loaded),
            start=slot.start,
            seconds=slot.script.seconds(),
            headers=slot.script.headers,
            short=slot.cut or slot.script.is_short,
            wait=slot.wait,
        )
        for slot in slots.values()
    ]
    # A long period, or an expiry, can put a message's turn out of sight.
    lost = [_item(cue, loaded) for cue in queue if cue.alert and cue.key not in slots]
    listed = [item.message for item in (*timed, *lost)]
    untimed = (row for row in status.messages if row not in listed)
    return (
        timed + lost + [CycleItem(row.title, row.pil, row, interrupt=False, toned=False) for row in untimed]
    )


def _held(program: Program, live_messages: LiveMessages, order: list[CycleMessage]) -> dict[int, Held]:
    held, playing = {}, {entry.key for entry in order}
    for entry in program.entries:
        state = live_messages.states.get(entry.key)
        if state is CycleState.WAITING:
            held[entry.key] = Held.FUTURE
        elif state is CycleState.INACTIVE:
            held[entry.key] = Held.INACTIVE
        elif state is not CycleState.LIVE or entry.key in playing:
            continue
        elif entry.repeats:
            placed = any(suite.holds(entry.types) for suite in program.suites)
            held[entry.key] = Held.OTHER_SUITE if placed else Held.NO_SUITE
        elif entry.key not in live_messages.alerts:
            held[entry.key] = Held.AIRED
    return held


def _saved(loaded: LoadedTransmitter) -> list[tuple[Message, Held]]:
    """The latest saved message of each PIL."""
    rows = loaded.office.messages.filter(
        ends__range=(loaded.read - SAVED_SHOWN, loaded.read),
        transmitter=loaded.transmitter.label,
        standing=planning.MessageState.LIVE,
        data__crs__save=True,
    )
    return list({row.pil: (row, Held.SAVED) for row in rows.order_by("ends")}.values())
