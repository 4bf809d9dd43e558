"""A CRS message, and how it is written."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum

from anyascii import anyascii

BEGIN = "\x1ba"
END = "\x1bb"
CALL_TO_ACTION_MARK = "\x1e"
CONTROL_SPELLINGS = {"<ESC>": "\x1b", "<RS>": CALL_TO_ACTION_MARK}
NEVER_EXPIRES = "9999999999"
MAX_REPLACED = 20
MAX_FOLLOWED = 10

# Bytes translate much faster than text does.
_CONTROLS = bytes((*range(32), 127)).replace(b"\n", b"")
_UNPRINTABLE = bytes.maketrans(_CONTROLS, b" " * len(_CONTROLS))


class Language(StrEnum):
    ENGLISH = "ENG"
    SPANISH = "SPA"


class Tone(StrEnum):
    ALERT = "A"  # SAME bursts and the 1050 Hz tone
    SAME = " "  # SAME bursts alone
    NONE = "N"

    @property
    def words(self) -> str:
        return {"A": "SAME and 1050 Hz", " ": "SAME alone", "N": "no tones"}[self]

    @property
    def strength(self) -> int:
        return (Tone.NONE, Tone.SAME, Tone.ALERT).index(self)


class Storage(StrEnum):
    ACTIVE = "A"
    ACTIVE_FOR_VOICE = "C"
    INACTIVE = "I"
    INACTIVE_FOR_OVERRIDE = "X"

    @property
    def airs(self) -> bool:
        return self in (Storage.ACTIVE, Storage.ACTIVE_FOR_VOICE)


@dataclass(frozen=True)
class CallToAction:
    """Closing words that air only for a message's first minutes."""

    minutes: int
    text: str


@dataclass(frozen=True, kw_only=True)
class CrsMessage:
    pil: str  # CCCNNNXXX, without padding
    created: datetime
    effective: datetime
    expires: datetime | None  # None: no definite end
    text: str  # empty in a control code, and in the older CRS's message that only removes others
    areas: tuple[str, ...] = ()
    language: Language = Language.ENGLISH
    periodicity: timedelta | None = None
    mrd: int | None = None
    replaces: tuple[int, ...] = ()
    follows: tuple[int, ...] = ()
    storage: Storage = Storage.ACTIVE_FOR_VOICE
    save: bool = False
    confirm: bool = False
    interrupt: bool = False
    tone: Tone = Tone.NONE
    call_to_action: CallToAction | None = None

    @property
    def nnn(self) -> str:
        """The product category, which is also the SAME event code."""
        return self.pil[3:6]

    @property
    def toned(self) -> bool:
        return self.tone is not Tone.NONE

    def expired(self, now: datetime) -> bool:
        return self.expires is not None and self.expires <= now

    def written(self) -> str:
        """The whole file."""
        return f"{BEGIN}{self._header()}{self._content()}{END}\n"

    def _header(self) -> str:
        return "".join(
            (
                f"T_{self.language}{self.pil:<9}",
                _timestamp(self.created),
                _timestamp(self.effective),
                _period(self.periodicity),
                self._reference(),
                self.storage,
                "S" if self.save else "D",
                "C" if self.confirm else " ",
                "I" if self.interrupt else " ",
                self.tone,
                "-".join(self.areas),
                "c",
                _timestamp(self.expires) if self.expires else NEVER_EXPIRES,
            )
        )

    def _reference(self) -> str:
        if self.mrd is None:
            return ""
        return f"{self.mrd:03}{_group('R', self.replaces)}{_group('F', self.follows)}"

    def _content(self) -> str:
        content = f"\n\n{crs_text(self.text)}\n\n" if self.text else ""
        if call := self.call_to_action:
            content += f"{CALL_TO_ACTION_MARK}{call.minutes:02}{crs_text(call.text)}\n\n"
        return content


def crs_text(text: str) -> str:
    """Text as a CRS file can hold it: printable ASCII, so that nothing in it can end the message."""
    plain = text if text.isascii() else "".join(map(_ascii, text))
    return plain.encode().translate(_UNPRINTABLE).decode().strip()


def has_words(text: str) -> bool:
    """Whether a voice would have anything to say of a text, once it is in a CRS file."""
    return any(map(str.isalnum, crs_text(text)))


def _ascii(character: str) -> str:
    spelled = anyascii(character)
    is_emoji = len(spelled) > 2 and spelled[0] == spelled[-1] == ":"
    return "" if is_emoji else spelled


def visible(crs_file: str) -> str:
    """A CRS file with its control characters spelled out."""
    for spelling, control in CONTROL_SPELLINGS.items():
        crs_file = crs_file.replace(control, spelling)
    return crs_file


def _timestamp(time: datetime) -> str:
    time = time.astimezone(UTC)
    return f"{time.year % 100:02}{time.month:02}{time.day:02}{time.hour:02}{time.minute:02}"


def _period(period: timedelta | None) -> str:
    if not period:
        return " " * 8
    minutes, seconds = divmod(period.seconds, 60)
    return f"{period.days:02}{minutes // 60:02}{minutes % 60:02}{seconds:02}"


def _group(letter: str, mrds: tuple[int, ...]) -> str:
    return letter + "".join(f"{mrd:03}" for mrd in mrds) if mrds else ""
