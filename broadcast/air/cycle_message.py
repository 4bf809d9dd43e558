"""A message as one transmitter holds it, and the tones that its first airing carries."""

import re
from dataclasses import dataclass
from datetime import datetime

from formatter.crs import CrsMessage, Tone, replacement
from formatter.hazards import Hazard
from formatter.same_events import SameEvent, same_event

_ENDED = re.compile(
    r"\b(?:cancell?ed|has expired|will expire|allowed to expire|no longer in effect"
    r"|(?:cancel|expir)ad[oa])\b",
    re.IGNORECASE,
)
_IN_FORCE = re.compile(r"\b(?:(?:remains?|continues?|now) in effect|has issued|en efecto)\b", re.IGNORECASE)
_OPENING_CHARACTERS = 300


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
    hazards: tuple[Hazard, ...] = ()  # those of its events that have VTEC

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
        return bool(self.message.text) and not same_event(self.message.nnn).is_signal

    @property
    def announces(self) -> tuple[Hazard | SameEvent, ...]:
        """What it says is in force: its hazards where they are known, and otherwise its type."""
        if self.ends_event or not self.repeats:
            return ()
        return self.hazards or (same_event(self.message.nnn),)

    @property
    def is_warning(self) -> bool:
        return any(each.is_warning for each in self.announces)

    @property
    def is_watch(self) -> bool:
        return any(each.is_watch for each in self.announces)

    @property
    def must_be_heard(self) -> bool:
        """Whether it is a warning, or announces something else with tones."""
        return self.is_warning or (self.message.toned and bool(self.announces))

    @property
    def is_pressing(self) -> bool:
        """Whether its speech is made ahead of routine speech."""
        return self.must_be_heard or self.message.interrupt or self.requested is not None

    def follows(self, other: "CycleMessage") -> bool:
        """Whether its F names the other message."""
        same_language = self.message.language is other.message.language
        return self._shares_mrds(other) and same_language and other.message.mrd in self.message.follows

    def replaces_by_mrd(self, other: "CycleMessage") -> bool:
        return replacement.replaces_by_mrd(self.message, other.message) and self._shares_mrds(other)

    def is_version_of(self, other: "CycleMessage", by_type: replacement.TypeReplacements) -> bool:
        is_comparable = self.message.mrd is None or self._shares_mrds(other)
        return is_comparable and replacement.is_version(self.message, other.message, by_type)

    def _shares_mrds(self, other: "CycleMessage") -> bool:
        return other is not self and self.external == other.external


@dataclass(frozen=True)
class ToneAlert:
    event: str  # the SAME event code
    tone: Tone
    areas: tuple[str, ...]
    interrupt: bool
    since: datetime | None = None  # when the first message with these tones was free to air
    origins: tuple[int, ...] = ()  # the keys of the messages whose tones these are

    @classmethod
    def of(cls, message: CrsMessage) -> "ToneAlert | None":
        return cls(message.nnn, message.tone, message.areas, message.interrupt) if message.toned else None


def reads_as_ending(text: str) -> bool:
    """Whether a message cancels its hazard. CRS files have no field for that, so only the words can tell."""
    text = " ".join(text.split())
    return bool(_ENDED.search(text, 0, _OPENING_CHARACTERS)) and not _IN_FORCE.search(text)
