"""The events that channels report to the rest of the system, without waiting for an answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime

from broadcast.air.airing_script import AiringScript
from broadcast.air.audio import Audio
from broadcast.air.cycle import Cue, Memory
from broadcast.air.missed_warnings import Delay, MissedWarning
from broadcast.models import Airing, Message
from broadcast.playout.load_messages import LoadedTransmitter


@dataclass(frozen=True)
class Began:
    time: datetime
    cue: Cue
    script: AiringScript
    seconds: float  # expected
    whole: bool = True  # it is expected to say all its words


@dataclass(frozen=True)
class Hurried:
    """An airing will end sooner than was expected, to make way or because its message has expired."""

    began: Began
    ends: datetime
    whole: bool


@dataclass(frozen=True)
class Ended:
    began: Began
    time: datetime
    outcome: Airing.Outcome
    waited: float  # seconds of silence within the airing, while speech was not ready
    stood_in: int  # sentences that the fallback voice spoke, for the same reason
    is_first: bool  # no earlier airing of its message was complete
    memory: Memory
    counts: bool = True  # it said at least its essentials, so it will not be toned again
    headers: tuple[str, ...] = ()  # those that receivers could act on
    instructed: datetime | None = None


@dataclass(frozen=True)
class Sounded:
    """The audio of an airing that has ended, as it went out."""

    began: Began
    audio: Sequence[Audio]
    whole: bool  # each of `headers` was sent and ended three times
    headers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Remembered:
    """The memory has changed between the ends of airings: other messages wait for their speech."""

    memory: Memory


@dataclass(frozen=True)
class Delays:
    """The toned messages that are expected to wait too long. None once the queue is short again."""

    delays: Sequence[Delay]


@dataclass(frozen=True)
class Replaced:
    """The cycle has replaced a message in a way that planning does not know of."""

    message: Message


@dataclass(frozen=True)
class Silence:
    silent: bool


@dataclass(frozen=True)
class VoiceState:
    problem: str | None  # None once speech is made again


@dataclass(frozen=True)
class IcecastState:
    problem: str | None  # None once the server takes the stream


@dataclass(frozen=True)
class SoundCardState:
    problem: str | None  # None once the card plays


Report = (
    Began
    | Hurried
    | Ended
    | Sounded
    | Remembered
    | Replaced
    | MissedWarning
    | Delays
    | Silence
    | VoiceState
    | IcecastState
    | SoundCardState
)
Reporter = Callable[[LoadedTransmitter, Report], None]
