"""The broadcast cycle: given messages, suites, what has aired and the time, what plays next."""

from collections.abc import Container
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import Enum, IntEnum, auto

from broadcast.air.cycle_message import CycleMessage, ToneAlert
from broadcast.air.live_messages import LiveMessages, line_up
from broadcast.air.queue import QueuePlace, place_in_queue
from broadcast.air.suites import Category, CycleSuite
from broadcast.air.urgency import Urgency
from formatter.same_events import TRANSMITTER_CONTROLS, same_event

# With nothing else to say, a station gives its name and the time this often.
IDLE_INTERVAL = timedelta(minutes=1)
_NO_SUITE = CycleSuite("General", Category.GENERAL, ())


class Announcement(IntEnum):
    """The announcements that close each cycle. Their values are used as message keys."""

    STATIONID = -1
    TIME = -2

    @property
    def title(self) -> str:
        return "The time" if self is Announcement.TIME else "Station identification"


@dataclass(frozen=True)
class Forced:
    """An operator's Change Suite."""

    suite: str
    since: datetime
    until: datetime | None = None  # None: until someone ends it


@dataclass(frozen=True)
class Program:
    """What one transmitter has to play."""

    entries: tuple[CycleMessage, ...]
    suites: tuple[CycleSuite, ...]
    forced: Forced | None = None

    def forced_at(self, time: datetime) -> Forced | None:
        forced = self.forced
        return None if forced and forced.until and forced.until <= time else forced

    def without_speech(self, keys: Container[int]) -> "Program":
        """Return the program in which these messages, and no others, wait for their speech."""
        entries = (
            e if e.voiced == (e.key not in keys) else replace(e, voiced=not e.voiced) for e in self.entries
        )
        return replace(self, entries=tuple(entries))

    def line_up(self, memory: "Memory", now: datetime) -> LiveMessages:
        replacements = {pair for suite in self.suites for pair in suite.replacements}
        return line_up(self.entries, now, memory.aired, replacements)


@dataclass(frozen=True)
class Cue:
    """One airing of a message or an announcement, as the cycle chose it."""

    item: CycleMessage | Announcement
    suite: CycleSuite
    alert: ToneAlert | None = None
    interrupt: bool = False
    place: QueuePlace | None = None  # in the queue; None for a turn of the cycle

    @property
    def entry(self) -> CycleMessage | None:
        return self.item if isinstance(self.item, CycleMessage) else None

    @property
    def key(self) -> int:
        return self.item.key if isinstance(self.item, CycleMessage) else self.item.value

    @property
    def pil(self) -> str:
        return self.item.message.pil if isinstance(self.item, CycleMessage) else self.item.name

    @property
    def expires(self) -> datetime | None:
        return self.entry.message.expires if self.entry else None

    @property
    def urgent(self) -> bool:
        """Whether it is a first airing, which only an override stops before its essentials are said."""
        return self.interrupt or self.alert is not None

    @property
    def urgency(self) -> Urgency:
        return self.place.urgency if self.place else Urgency.OTHER

    @property
    def alerts_listeners(self) -> bool:
        """Whether it is toned, and neither a test nor a control code."""
        return self.alert is not None and not same_event(self.alert.event).is_signal

    @property
    def is_control(self) -> bool:
        return self.alert is not None and self.alert.event in TRANSMITTER_CONTROLS

    def precedes(self, other: "Cue") -> bool:
        return self.place is not None and (other.place is None or self.place < other.place)


class Cut(Enum):
    """How an airing makes way for a message that waits."""

    AFTER_ESSENTIALS = auto()  # at the next sentence or list item, once its essentials are said
    AT_ONCE = auto()


@dataclass(frozen=True)
class Memory:
    """What a transmitter has aired. An airing that is cut before its essentials leaves no mark."""

    aired: dict[int, datetime] = field(default_factory=dict)  # the latest start, by key
    suite: str = ""
    played: frozenset[int] = frozenset()  # in this pass through that suite
    last_in_turn: datetime | None = None  # the latest start of anything that is not periodic
    settled: datetime | None = None  # messages that ended before this are done with, and forgotten
    shortened: frozenset[int] = frozenset()  # their first airing left words out
    unvoiced: frozenset[int] = frozenset()  # playout passes over them until their speech is made

    def after(self, cue: Cue, start: datetime, *, whole: bool = True) -> "Memory":
        """Return the memory after a cue has aired.

        Without `whole`, only its essentials aired, and the rest is still to come.
        """
        if not (whole or cue.urgent):
            return self
        played = self.played if cue.suite.name == self.suite else frozenset()
        periodic = cue.entry is not None and cue.entry.message.periodicity is not None
        return replace(
            self,
            aired={**self.aired, cue.key: start},
            suite=cue.suite.name,
            played=frozenset() if cue.item is Announcement.TIME else played | {cue.key},
            last_in_turn=self.last_in_turn if periodic else start,
            shortened=self.shortened - {cue.key} if whole else self.shortened | {cue.key},
        )

    def settling(self, time: datetime, held: Container[int]) -> "Memory":
        """Return the memory without the messages that are no longer loaded. Those never air again."""
        aired = {key: start for key, start in self.aired.items() if key < 0 or key in held}
        settled = max(time, self.settled or time)
        played, shortened = self.played.intersection(aired), self.shortened.intersection(aired)
        return replace(self, aired=aired, played=played, shortened=shortened, settled=settled)


def next_cue(program: Program, memory: Memory, now: datetime) -> Cue | None:
    """What to play now, or None while there is nothing."""
    live_messages = program.line_up(memory, now)
    suite = current_suite(program, live_messages)
    if queue := _queue(live_messages, suite, memory):
        return queue[0]
    order = [entry for entry in playing_order(program, live_messages, suite, memory) if entry.voiced]
    item = _next_in_cycle(order, memory, memory.played if suite.name == memory.suite else frozenset(), now)
    return None if item is None else Cue(item, suite)


def waiting(program: Program, memory: Memory, now: datetime) -> list[Cue]:
    """The queue: what plays ahead of the cycle, in order."""
    live_messages = program.line_up(memory, now)
    return _queue(live_messages, current_suite(program, live_messages), memory)


def cut_of(playing: Cue, program: Program, memory: Memory, now: datetime) -> Cut | None:
    """How an airing must make way for what waits, or None if it may run to its end."""
    # A follow-up of the message that is playing does not wait for its tones.
    queue = waiting(program, memory.after(playing, now), now)
    ahead = [cue for cue in queue if cue.precedes(playing)]
    if any(cue.urgency is Urgency.OVERRIDE for cue in ahead if cue.urgent):
        return Cut.AT_ONCE
    if playing.urgency is Urgency.OVERRIDE and playing.urgent:
        return None
    if not playing.urgent and any(cue.interrupt for cue in ahead):
        return Cut.AT_ONCE
    if any(cue.is_control for cue in (queue if playing.urgent else ahead)):
        return Cut.AFTER_ESSENTIALS
    pressing = queue if playing.alert else [cue for cue in ahead if cue.urgency <= Urgency.WATCH]
    return Cut.AFTER_ESSENTIALS if any(cue.alerts_listeners for cue in pressing) else None


def current_suite(program: Program, live_messages: LiveMessages) -> CycleSuite:
    """The forced suite, or else the highest with a live trigger. The first listed wins a tie."""
    forced = program.forced_at(live_messages.time)
    if chosen := next((suite for suite in program.suites if forced and suite.name == forced.suite), None):
        return chosen
    live = {nnn for entry in live_messages.live if entry.repeats for nnn in entry.types}
    automatic = [suite for suite in program.suites if not suite.manual_only]
    triggered = [suite for suite in automatic if suite.triggers & live]
    if triggered:
        return max(triggered, key=lambda suite: suite.category.rank)
    return min(automatic, key=lambda suite: suite.category.rank, default=_NO_SUITE)


def playing_order(
    program: Program, live_messages: LiveMessages, suite: CycleSuite, memory: Memory
) -> list[CycleMessage]:
    """What a suite plays: by type, then oldest first, with followers behind their leaders."""
    members = [
        entry
        for entry in live_messages.live
        if (entry.repeats or (entry.message.text and entry.key not in memory.aired))
        and (suite.holds(entry.types) or _outranks_force(entry, program, suite, live_messages.time))
    ]
    order = sorted(members, key=lambda entry: (suite.holds(entry.types), suite.place_of(entry.types) or 0))
    return _with_followers(order)


def _outranks_force(entry: CycleMessage, program: Program, suite: CycleSuite, now: datetime) -> bool:
    """Whether a new message repeats in spite of a forced suite, which an operator may have forgotten.

    A warning does. So does what a higher suite plays, or what would call up another suite of the same rank.
    """
    forced = program.forced_at(now)
    if forced is None or entry.starts < forced.since:
        return False
    return entry.must_be_heard or any(
        other.triggers & entry.types if other.category is suite.category else other.holds(entry.types)
        for other in program.suites
        if other.category.rank >= suite.category.rank and not other.manual_only
    )


def _with_followers(order: list[CycleMessage]) -> list[CycleMessage]:
    leaders = {}
    for entry in order:
        named = [other for other in order if entry.message.follows and entry.follows(other)]
        if named:
            leaders[entry.key] = named[-1].key
    placed: dict[int, CycleMessage] = {}
    # Messages that follow one another in a ring have no head, and are picked up last.
    stack = [*(entry for entry in order if entry.key not in leaders), *order][::-1]
    while stack:
        entry = stack.pop()
        if entry.key not in placed:
            placed[entry.key] = entry
            stack.extend(other for other in reversed(order) if leaders.get(other.key) == entry.key)
    return list(placed.values())


def _queue(live_messages: LiveMessages, suite: CycleSuite, memory: Memory) -> list[Cue]:
    """What plays whichever suite is in force."""
    alerts, now = live_messages.alerts, live_messages.time
    cues = []
    for entry in live_messages.live:
        alert, aired = alerts.get(entry.key), memory.aired.get(entry.key)
        shortened = entry.key in memory.shortened
        if place := place_in_queue(entry, alerts, aired, now, shortened=shortened):
            interrupt = alert.interrupt if alert else entry.message.interrupt and aired is None
            cues.append((place, Cue(entry, suite, alert, interrupt, place)))
    return [cue for _, cue in sorted(cues, key=lambda pair: pair[0])]


def _next_in_cycle(
    order: list[CycleMessage], memory: Memory, played: frozenset[int], now: datetime
) -> CycleMessage | Announcement | None:
    in_turn = [entry for entry in order if not entry.message.periodicity]
    due = [entry for entry in order if _is_due(entry, memory, now)]
    # However short their periods, periodic messages let one other message through between their airings.
    for entry in due:
        last = memory.aired.get(entry.key)
        if last is None or (memory.last_in_turn is not None and last <= memory.last_in_turn):
            return entry
    if Announcement.STATIONID in played:
        return Announcement.TIME
    if unplayed := [entry for entry in in_turn if entry.key not in played]:
        return unplayed[0]
    identified = memory.aired.get(Announcement.STATIONID)
    if in_turn or identified is None or identified + IDLE_INTERVAL <= now:
        return Announcement.STATIONID
    return due[0] if due else None


def _is_due(entry: CycleMessage, memory: Memory, now: datetime) -> bool:
    period = entry.message.periodicity
    last = memory.aired.get(entry.key)
    return period is not None and (last is None or last + period <= now)
