"""The answers to "was it heard?", how bad each is, and how several messages' answers make one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum, IntEnum

from broadcast.models import Airing, Message
from broadcast.models.messages import seconds_between
from formatter.planning import MessageState


class Progress(IntEnum):
    """How far a message has got, the worst first."""

    KEPT_OFF = 0  # by a setting or a person, so an alarm must say so
    FAULT = 1  # in playout or delivery, which raise their own alarms
    PENDING = 2
    UNDER_WAY = 3
    DOUBTFUL = 4  # some listeners may have missed it
    PAUSED = 5
    DONE = 6
    NOT_NEEDED = 7


class Heard(Enum):
    """The answers to "was it heard?". The API gives their names in lower case."""

    TURNED_OFF = "Off", Progress.KEPT_OFF
    NO_MESSAGE = "None", Progress.KEPT_OFF
    REJECTED = "Rejected", Progress.KEPT_OFF
    REMOVED = "Removed", Progress.KEPT_OFF
    HELD = "Held", Progress.KEPT_OFF
    CARRIER_OFF = "No carrier", Progress.KEPT_OFF
    NO_FILE = "No file", Progress.KEPT_OFF
    SILENT = "Silent", Progress.FAULT
    BAD_TONES = "Bad tones", Progress.FAULT
    MISSED = "Missed", Progress.FAULT
    LATE = "Late", Progress.FAULT
    PENDING = "Pending", Progress.PENDING
    WAITING = "Waiting", Progress.UNDER_WAY
    UNCOLLECTED = "Written", Progress.UNDER_WAY
    ON_AIR = "On air", Progress.UNDER_WAY
    UNTONED = "Untoned", Progress.DOUBTFUL
    IN_PART = "In part", Progress.DOUBTFUL
    OUT_OF_SERVICE = "Out of service", Progress.DOUBTFUL
    PAUSED = "Paused", Progress.PAUSED
    SCHEDULED = "Starts", Progress.PAUSED
    TONED = "Toned", Progress.DONE
    AIRED = "Aired", Progress.DONE
    COLLECTED = "Collected", Progress.DONE
    WRITTEN = "Written", Progress.DONE
    REPLACED = "Replaced", Progress.NOT_NEEDED
    WITHDRAWN = "Withdrawn", Progress.NOT_NEEDED

    def __init__(self, label: str, progress: Progress) -> None:
        self.label, self.progress = label, progress


@dataclass(frozen=True)
class Hearing:
    """Whether one message was heard on its transmitter."""

    state: Heard
    time: datetime | None = None  # when that happened, or since when it has been so
    reason: str = ""
    airing: Airing | None = None  # the one that carried its tones, or else the first that said its words
    message: Message | None = None  # None where the board finds none
    issuance: "Hearing | None" = None  # for a follow-up, that of the message which toned its event

    @property
    def progress(self) -> Progress:
        """Its state's progress, except that a routine message is never a reason for alarm."""
        is_routine = self.message and not self.message.is_hazard
        return (
            Progress.DOUBTFUL if is_routine and self.state.progress <= Progress.FAULT else self.state.progress
        )

    @property
    def transmitter(self) -> str:
        return self.message.transmitter if self.message else ""

    @property
    def is_waiting(self) -> bool:
        return self.state in (Heard.LATE, Heard.PENDING, Heard.WAITING, Heard.UNCOLLECTED)

    @property
    def tells_of_tones(self) -> bool:
        """Whether it says how tones went out, or that their file still lies uncollected."""
        is_on_its_way = (
            self.state in (Heard.LATE, Heard.UNCOLLECTED) and self.message and self.message.crs.toned
        )
        return self.state in (Heard.TONED, Heard.BAD_TONES) or bool(is_on_its_way)

    @property
    def wait(self) -> float | None:
        """The seconds from the message's arrival to the start of its airing."""
        return self._since_arrival(self.airing.started if self.airing else None)

    @property
    def instruction_wait(self) -> float | None:
        """The seconds from its arrival until that airing began to say what to do."""
        return self._since_arrival(self.airing.instructed if self.airing else None)

    @property
    def is_practice(self) -> bool:
        """Whether it went out in practice mode, and so reached no BMH and set off no receiver."""
        return bool(self.message and self.message.released and self.message.practice)

    def _since_arrival(self, time: datetime | None) -> float | None:
        return seconds_between(self.message.waits_from, time) if self.message and time else None


OUT_OF_SERVICE = Hearing(Heard.OUT_OF_SERVICE, reason="the transmitter is out of service")


def summed_up(found: Sequence[Hearing]) -> Hearing:
    """The one answer for an alert or an event on a transmitter, from those of its messages, oldest first.

    That is the present message's. But once the tones have sounded a follow-up may take its time, and if
    they have not gone out, a follow-up does not make up for that.
    """
    present = max(reversed(found), key=_how_present)
    earlier = (each for each in reversed(found) if each.is_practice == present.is_practice)
    toned = next((each for each in earlier if each.tells_of_tones), None)
    if toned is None or present.message is None or present.message.crs.toned:
        return present
    can_wait = toned.state is Heard.TONED and present.progress in (Progress.UNDER_WAY, Progress.DONE)
    return (
        replace(toned, message=present.message) if can_wait or toned.progress < present.progress else present
    )


def _how_present(hearing: Hearing) -> tuple[bool, ...]:
    row = hearing.message
    # Tones that wait for approval matter more than an earlier message that is on the air.
    return (
        bool(row and row.crs.toned and hearing.state is Heard.PENDING),
        bool(row and row.standing == MessageState.LIVE),
        hearing.progress is not Progress.NOT_NEEDED,
    )
