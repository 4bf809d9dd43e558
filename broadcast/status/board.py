"""The overview's board: for each event or alert in force, whether it was heard on each transmitter."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache

from broadcast.models import Office, Transmitter
from broadcast.pipeline.config_cache import office_config
from broadcast.status.heard import hearings
from broadcast.status.heard_states import OUT_OF_SERVICE, Heard, Hearing, Progress, summed_up
from broadcast.status.in_force import InForce, in_force
from broadcast.status.transmitters import TransmitterStatus, statuses
from formatter.areas import directory
from formatter.config import TransmitterConfig
from formatter.grouping import grouped
from formatter.planning import Kind
from formatter.planning.bulletins import Key
from formatter.planning.coverage import coverage


@dataclass(frozen=True)
class BoardRow:
    event: InForce
    cells: dict[str, Hearing]  # by label, for the transmitters that it concerns
    unserved: tuple[str, ...] = ()  # areas that no transmitter in service covers, here or in another office

    @property
    def progress(self) -> Progress:
        worst = min((cell.progress for cell in self.cells.values()), default=Progress.DONE)
        return Progress.KEPT_OFF if self.unserved else worst

    @property
    def states(self) -> set[Heard]:
        return {cell.state for cell in self.cells.values()}

    @property
    def is_failing(self) -> bool:
        """Whether listeners should have it and do not. A warning in Pending counts."""
        return self.progress <= (Progress.PENDING if self.event.is_warning else Progress.FAULT)

    def causes(self, progress: Progress | None = None) -> list[str]:
        """Why it is not being heard, in clauses such as "on BRA it is turned off in Settings".

        They are for the cells that have got no further than `progress`, or else than the worst.
        """
        limit = self.progress if progress is None else progress
        behind = (label for label, cell in self.cells.items() if cell.progress <= limit)
        labels = grouped(behind, lambda label: self.cells[label].reason)
        causes = [f"on {', '.join(where)} {reason}" for reason, where in labels.items()]
        return causes + [f"no transmitter in service covers {' '.join(self.unserved)}"] * bool(self.unserved)

    @property
    def all_causes(self) -> list[str]:
        return self.causes(Progress.DOUBTFUL)


@dataclass(frozen=True)
class Board:
    statuses: list[TransmitterStatus]  # of the transmitters in service
    out_of_service: list[Transmitter]
    rows: list[BoardRow]

    @classmethod
    def of(cls, office: Office, events: list[InForce], now: datetime) -> "Board":
        """Work out the board. `events` are read first, so that none of them is newer than its messages."""
        reader = _BoardReader(office, now)
        return cls(reader.statuses, reader.out_of_service, [reader.row(event) for event in events])

    @classmethod
    def of_warnings(cls, office: Office, now: datetime) -> "Board":
        """The board of the warnings alone. With none in force, it is empty and costs little."""
        warnings = [each for each in in_force(office, now) if each.is_warning]
        return cls.of(office, warnings, now) if warnings else cls([], [], [])

    @property
    def transmitters(self) -> list[Transmitter]:
        """Its columns: each transmitter in service, and any other that has a cell."""
        labels = {label for row in self.rows for label in row.cells}
        others = (each for each in self.out_of_service if each.label in labels)
        return sorted((*(each.transmitter for each in self.statuses), *others), key=lambda each: each.label)

    @property
    def grid(self) -> list[tuple[BoardRow, list[tuple[str, Hearing | None]]]]:
        labels = [each.label for each in self.transmitters]
        return [(row, [(label, row.cells.get(label)) for label in labels]) for row in self.rows]

    @property
    def failing(self) -> list[BoardRow]:
        return [row for row in self.rows if row.is_failing]

    @property
    def troubled(self) -> list[BoardRow]:
        """The rows whose causes are listed under the board."""
        return self.failing + self.at(Progress.DOUBTFUL)

    def at(self, progress: Progress) -> list[BoardRow]:
        return [row for row in self.rows if row.progress is progress]


class _BoardReader:
    """Reads an office's messages and transmitters once, for all of the board's cells."""

    def __init__(self, office: Office, now: datetime) -> None:
        self.office, self.config = office, office_config(office.id)
        self.statuses = statuses(office, now)
        self.out_of_service = list(office.transmitters.filter(enabled=False))
        current = office.messages.current(now).exclude(kind=Kind.REMOVAL).with_files(office)
        rows = [row for row in current.order_by("number") if row.is_hazard or row.kind == Kind.SUMMARY]
        self.by_number: dict[int, Hearing] = {}
        self.by_claim: dict[tuple[str, Key], list[Hearing]] = defaultdict(list)
        self.summaries: dict[str, Hearing] = {}
        for row, hearing in zip(rows, hearings(office, rows, now, self.statuses), strict=True):
            self.by_number[row.number] = hearing
            if row.kind == Kind.SUMMARY and row.ends > now:
                self.summaries[row.transmitter] = hearing
            for key in row.bulletin.keys:
                self.by_claim[row.transmitter, key] += filter(None, (hearing.issuance, hearing))

    def row(self, event: InForce) -> BoardRow:
        stopped = {each.label: self._served(event, each.config({})) for each in self.out_of_service}
        cells = {label: OUT_OF_SERVICE for label, areas in stopped.items() if areas}
        unserved = set(event.areas)
        if any(number in self.by_number for number in event.messages):
            # Another program's file may name other offices' areas too.
            unserved = {area for areas in stopped.values() for area in areas}
        for transmitter in self.config.transmitters:
            areas = self._served(event, transmitter)
            unserved.difference_update(areas)
            if found := list(self._hearings(event, transmitter, areas)):
                cells[transmitter.label] = min(
                    found, key=lambda it: (it.progress, it.state is not Heard.TONED)
                )
        return BoardRow(event, cells, tuple(sorted(self._beyond_neighbours(unserved, event.fire))))

    def _served(self, event: InForce, transmitter: TransmitterConfig) -> list[str]:
        served = coverage(transmitter, self.config.areas)
        return [area for area in event.areas if served.serves(area, fire=event.fire)]

    def _hearings(
        self, event: InForce, transmitter: TransmitterConfig, areas: list[str]
    ) -> Iterator[Hearing]:
        """An alert's one answer on a transmitter, or an event's for each of its areas there."""
        copies = filter(None, map(self.by_number.get, event.messages))
        if own := [each for each in copies if each.transmitter == transmitter.label]:
            yield summed_up(own)
        for area in areas if event.subject else ():
            found = self.by_claim.get((transmitter.label, (event.subject, area)))
            yield summed_up(found) if found else self._without_message(event, transmitter)

    def _without_message(self, event: InForce, transmitter: TransmitterConfig) -> Hearing:
        options, summary = (
            self.config.options(event.hazard, transmitter),
            self.summaries.get(transmitter.label),
        )
        if options and not options.enabled:
            return Hearing(Heard.TURNED_OFF, reason="it is turned off in Settings")
        if options and options.in_summary and transmitter.summary.replaces_messages and summary:
            return replace(summary, reason=summary.reason or "the summary of hazards speaks for it")
        return Hearing(Heard.NO_MESSAGE, reason="it has no message, or its last one has expired")

    def _beyond_neighbours(self, areas: Iterable[str], fire: bool) -> Iterator[str]:
        """The areas that no other office's transmitter serves either. Waters may be out of radio range."""
        elsewhere = _counties_of_others(self.office.id)
        for area in areas:
            counties = self.config.areas.counties_of(area, fire=fire)
            if not self.config.areas.area(area, fire=fire) or not elsewhere.issuperset(counties):
                yield area


@cache
def _counties_of_others(office_id: str) -> frozenset[str]:
    others = (each for each in directory().offices() if each.id != office_id)
    stations = (station for each in others for station in directory().stations(each.id))
    return frozenset(county for station in stations for county in station.counties)
