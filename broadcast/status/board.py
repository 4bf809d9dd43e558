"""Whether listeners have been told: for each thing in force, how far it has got on each transmitter."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import IntEnum
from functools import cache

from broadcast.air.missed_warnings import LONGEST_WAIT
from broadcast.models import Message, Office
from broadcast.pipeline.config_cache import office_config
from broadcast.status.in_force import InForce
from broadcast.status.transmitters import Held, TransmitterStatus, statuses
from formatter.areas import directory
from formatter.config import TransmitterConfig
from formatter.planning import Kind, MessageState
from formatter.planning.bulletins import Key
from formatter.planning.coverage import coverage

_LONGEST_TONE_WAIT = timedelta(seconds=LONGEST_WAIT)
_LONGEST_TURN = timedelta(minutes=10)  # for a message without tones, which waits for its place in the cycle


class Progress(IntEnum):
    """How far a message has got, the worst first."""

    NOT_CARRIED = 0  # a setting or a forecaster keeps it off the air
    STALLED = 1  # playout or delivery has stopped, which has its own banner
    LATE = 2
    PENDING = 3
    WAITING = 4
    PAUSED = 5  # it has aired, and makes way for a higher suite
    TOLD = 6


@dataclass(frozen=True)
class Cell:
    """One thing in force on one transmitter."""

    progress: Progress
    words: str
    time: datetime | None = None  # when that happened, or since when it has been so
    why: str = ""
    message: int | None = None

    @property
    def is_waiting(self) -> bool:
        return self.progress in (Progress.LATE, Progress.PENDING, Progress.WAITING)


@dataclass(frozen=True)
class Row:
    event: InForce
    cells: dict[str, Cell]  # by label, for the transmitters that it concerns
    labels: tuple[str, ...]  # of all transmitters in use
    unserved: tuple[str, ...] = ()  # areas that no transmitter serves, here or in another office

    @property
    def columns(self) -> list[tuple[str, Cell | None]]:
        return [(label, self.cells.get(label)) for label in self.labels]

    @property
    def progress(self) -> Progress:
        worst = min((cell.progress for cell in self.cells.values()), default=Progress.TOLD)
        return Progress.NOT_CARRIED if self.unserved else worst

    @property
    def is_loud(self) -> bool:
        """Whether listeners should have it and do not. A warning in Pending counts."""
        return self.progress <= (Progress.PENDING if self.event.is_warning else Progress.LATE)

    def causes(self, worst: Progress = Progress.PENDING) -> dict[str, list[str]]:
        """Why it is not being heard, each with the labels of the transmitters."""
        labels = defaultdict(list)
        for label, cell in self.cells.items():
            if cell.progress <= worst:
                labels[cell.why].append(label)
        return dict(labels)


@dataclass(frozen=True)
class Board:
    statuses: list[TransmitterStatus]  # its columns
    rows: list[Row]

    @classmethod
    def of(cls, office: Office, events: list[InForce], now: datetime) -> "Board":
        """Work out the board. `events` are read first, so that none of them is newer than its messages."""
        reader = _Reader(office, events, now)
        return cls(list(reader.statuses.values()), [reader.row(event) for event in events])

    @property
    def loud(self) -> list[Row]:
        return [row for row in self.rows if row.is_loud]

    @property
    def under_way(self) -> list[Row]:
        return [row for row in self.rows if not row.is_loud and row.progress <= Progress.WAITING]


class _Reader:
    """Reads an office's messages and air once, for all of the board's cells."""

    def __init__(self, office: Office, events: list[InForce], now: datetime) -> None:
        self.office, self.now, self.config = office, now, office_config(office.id)
        current = office.messages.current(now).with_files(office).order_by("number")
        self.messages = {row.number: row for row in current}
        self.claiming: dict[tuple[str, Key], list[Message]] = defaultdict(list)
        for row in self.messages.values():
            for key in row.bulletin.keys if row.kind != Kind.REMOVAL else ():
                self.claiming[row.transmitter, key].append(row)
        # The message that was toned has often been replaced since.
        tracked = [each.pk for each in events if each.subject]
        toned = Message.objects.filter(product__events__in=tracked, first_toned__isnull=False)
        toned = toned.filter(practice=not office.operational)
        self.toned: dict[tuple[str, Key], datetime | None] = {
            (row.transmitter, key): row.first_toned
            for row in toned.order_by("-first_toned")
            for key in row.bulletin.toned_keys
        }
        self.statuses = {each.transmitter.label: each for each in statuses(office, now)}

    def row(self, event: InForce) -> Row:
        if event.messages:
            copies = defaultdict(list)
            for row in (self.messages[number] for number in event.messages if number in self.messages):
                copies[row.transmitter].append(row)
            telling = map(_most_telling, copies.values())
            cells = {row.transmitter: self._cell(row, row.first_toned) for row in telling}
            return Row(event, cells, tuple(self.statuses))
        cells, unserved = {}, set(event.areas)
        for transmitter in self.config.transmitters:
            served = coverage(transmitter, self.config.areas)
            areas = [area for area in event.areas if served.serves(area, fire=event.fire)]
            unserved.difference_update(areas)
            if found := list(self._cells(event, transmitter, areas)):
                cells[transmitter.label] = min(found, key=lambda cell: (cell.progress, cell.words != "Toned"))
        beyond = sorted(self._beyond_neighbours(unserved, event.fire))
        return Row(event, cells, tuple(self.statuses), tuple(beyond))

    def _beyond_neighbours(self, areas: Iterable[str], fire: bool) -> Iterator[str]:
        """The areas that no other office's transmitter serves either. Waters may be out of radio range."""
        elsewhere = _counties_of_others(self.office.id)
        for area in areas:
            counties = self.config.areas.counties_of(area, fire=fire)
            if not self.config.areas.area(area, fire=fire) or not elsewhere.issuperset(counties):
                yield area

    def _cells(self, event: InForce, transmitter: TransmitterConfig, areas: list[str]) -> Iterator[Cell]:
        label = transmitter.label
        for key in ((event.subject, area) for area in areas):
            if rows := self.claiming.get((label, key)):
                yield self._cell(_most_telling(rows), self.toned.get((label, key)))
            else:
                yield self._without_message(event, transmitter)

    def _without_message(self, event: InForce, transmitter: TransmitterConfig) -> Cell:
        options = self.config.options(event.hazard, transmitter)
        if options and not options.enabled:
            return Cell(Progress.NOT_CARRIED, "Off", why="it is turned off in Settings")
        if options and options.in_summary and transmitter.summary.replaces_messages:
            own = (row for row in self.messages.values() if row.transmitter == transmitter.label)
            if summary := next(
                (row for row in own if row.kind == Kind.SUMMARY and row.ends > self.now), None
            ):
                return replace(self._cell(summary, None), why="the summary of hazards stands in for it")
        return Cell(Progress.NOT_CARRIED, "None", why="it has no message, or its last one has expired")

    def _cell(self, row: Message, toned: datetime | None) -> Cell:
        if row.standing == MessageState.PENDING:
            cell = Cell(Progress.PENDING, "Pending", row.created, "it waits for approval")
        elif row.standing != MessageState.LIVE:
            why = f"it was {row.standing} by {row.decided_by or 'a forecaster'}"
            cell = Cell(Progress.NOT_CARRIED, row.standing.capitalize(), row.ends, why)
        elif not row.crs.storage.airs:
            cell = Cell(Progress.NOT_CARRIED, "Stored", why=f"it {Held.INACTIVE}")
        else:
            cell = self._on_air(row, toned) if self.office.plays else self._filed(row)
        return replace(cell, message=row.number)

    def _on_air(self, row: Message, toned: datetime | None) -> Cell:
        status = self.statuses.get(row.transmitter)
        if status is None:
            return Cell(Progress.NOT_CARRIED, "Off", why="the transmitter is not in use")
        if not status.alive:
            return Cell(Progress.STALLED, "Silent", why="playout is not running")
        held, aired = status.held.get(row.number), status.aired.get(row.number)
        if since := status.untoned.get(row.number):
            return self._waiting(since, _LONGEST_TONE_WAIT, "its tones wait for the air")
        if held is Held.FUTURE:
            return Cell(Progress.PAUSED, "Starts", row.crs.effective, f"it {held}")
        if held is Held.OTHER_SUITE:
            why = f"it is not in the {'forced ' if status.forced else ''}suite, {status.suite.name}"
            has_told = (toned or aired) and not status.forced
            return Cell(Progress.PAUSED if has_told else Progress.NOT_CARRIED, "Held", why=why)
        if held is Held.NO_SUITE:
            return Cell(Progress.NOT_CARRIED, "Held", why=f"it {held}")
        if toned or aired:
            why = "a blackout holds its tones back" if row.bulletin.owed else ""
            return Cell(Progress.TOLD, "Toned" if toned else "Aired", toned or aired, why)
        return self._waiting(row.released or row.created, _LONGEST_TURN, "it waits for its turn in the cycle")

    def _waiting(self, since: datetime, longest: timedelta, why: str) -> Cell:
        return Cell(Progress.LATE if self.now - since > longest else Progress.WAITING, "Waiting", since, why)

    def _filed(self, row: Message) -> Cell:
        """All that is known where a BMH does the broadcasting: the file is written, and collected."""
        file = row.filed
        if file.collected:
            return Cell(Progress.TOLD, "Collected", file.collected)
        if file.delivered and not file.awaits_collection:
            return Cell(Progress.TOLD, "Written", file.delivered, "nothing shows whether it was collected")
        if file.delivered:
            waiting = self._waiting(file.delivered, _LONGEST_TONE_WAIT, "its file has not been collected")
            return replace(waiting, words="Written")
        if file.awaits_delivery:
            return self._waiting(row.released or row.created, _LONGEST_TONE_WAIT, "its file is not written")
        why = file.delivery_note or "another program's file is not passed on to BMH"
        return Cell(Progress.NOT_CARRIED, "No file", why=why)


def _most_telling(rows: list[Message]) -> Message:
    """Of a transmitter's messages for one thing, oldest first, the one that its cell shows."""
    live = [row for row in rows if row.standing == MessageState.LIVE]
    # Tones that wait for approval matter more than an earlier message that is on the air.
    urgent = [row for row in rows if row.standing == MessageState.PENDING and row.crs.toned]
    return (urgent or live or rows)[-1]


@cache
def _counties_of_others(office_id: str) -> frozenset[str]:
    others = (each for each in directory().offices() if each.id != office_id)
    stations = (station for each in others for station in directory().stations(each.id))
    return frozenset(county for station in stations for county in station.counties)
