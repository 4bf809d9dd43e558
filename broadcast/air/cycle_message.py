"""A message as one transmitter holds it, and the tones that its first airing carries."""

import re
from dataclasses import dataclass
from datetime import datetime

from formatter.crs import CrsMessage, Tone
from formatter.same_events import TRANSMITTER_CONTROLS

TEST_CODES = frozenset({"DMO", "NPT", "RMT", "RWT"})

_NOT_WARNINGS = TRANSMITTER_CONTROLS | TEST_CODES | {"NOW", "LOW"}
_ENDED = re.compile(
    r"\b(?:cancell?ed|has expired|will expire|allowed to expire|no longer in effect"
    r"|(?:cancel|expir)ad[oa])\b",
    re.IGNORECASE,
)
_IN_FORCE = re.compile(r"\b(?:(?:remains?|continues?|now) in effect|has issued|en efecto)\b", re.IGNORECASE)
_OPENING_CHARACTERS = 300
_WARNING_EVENT = re.compile(r"\.[A-Z]{2}\.W\.")


@dataclass(frozen=True)
class CycleMessage:
    key: int  # unique, and higher for a later arrival
    message: CrsMessage
    arrived: datetime
    events: frozenset[str] = frozenset()  # the events or products it speaks for, where they are known
    ends_event: bool = False  # it says that the hazard is over, so it inherits no tones
    removed: datetime | None = None  # when an operator took it off the air
    voiced: bool = True  # until its speech is made, the cycle passes over it; tones never wait
    replaced: datetime | None = None  # when planning put another message in its place
    further_areas: tuple[str, ...] = ()  # it speaks for these too, though its header leaves them out
    external: bool = False  # another program made it, so its MRDs have nothing to do with ours
    practice: bool = False
    issued_as: frozenset[str] = frozenset()  # the types under which its events were first issued
    toned_events: frozenset[str] = frozenset()  # those that its own tones announce; none named: all
    override: bool = False  # an operator's Emergency Override
    requested: datetime | None = None  # when a forecaster last asked for it to play next

    @property
    def starts(self) -> datetime:
        return max(self.arrived, self.message.effective)

    @property
    def types(self) -> frozenset[str]:
        """The types by which suites know it.

        A statement that replaces a tornado warning is still a tornado warning.
        """
        return self.issued_as | {self.message.nnn}

    @property
    def areas(self) -> tuple[str, ...]:
        return (*self.message.areas, *self.further_areas)

    @property
    def repeats(self) -> bool:
        """Whether it stays in the cycle. Tests, control codes and bare tones air once."""
        return bool(self.message.text) and self.message.nnn not in TRANSMITTER_CONTROLS | TEST_CODES

    @property
    def is_warning(self) -> bool:
        message = self.message
        if self.ends_event or not message.text or message.nnn in _NOT_WARNINGS:
            return False
        named = message.nnn.endswith("W") or message.nnn in ("TOR", "SVR", "EVI", "CEM")
        return named or message.toned or any(map(_WARNING_EVENT.search, self.events))

    @property
    def is_pressing(self) -> bool:
        """Whether its speech is made ahead of routine speech."""
        return self.is_warning or self.message.interrupt or self.requested is not None

    def names(self, other: "CycleMessage", mrds: tuple[int, ...]) -> bool:
        """Whether one of these MRDs, from its own header, means the other message."""
        same_pool = self.external == other.external and self.message.language is other.message.language
        return same_pool and other is not self and other.message.mrd in mrds


@dataclass(frozen=True)
class ToneAlert:
    event: str  # the SAME event code
    tone: Tone
    areas: tuple[str, ...]
    interrupt: bool
    since: datetime | None = None  # when the first message that owed these tones was free to air
    origins: tuple[int, ...] = ()  # the keys of the messages whose tones these are

    @classmethod
    def of(cls, message: CrsMessage) -> "ToneAlert | None":
        return cls(message.nnn, message.tone, message.areas, message.interrupt) if message.toned else None


def reads_as_ending(text: str) -> bool:
    """Whether a message cancels its hazard. CRS files have no field for that, so only the words can tell."""
    text = " ".join(text.split())
    return bool(_ENDED.search(text, 0, _OPENING_CHARACTERS)) and not _IN_FORCE.search(text)
