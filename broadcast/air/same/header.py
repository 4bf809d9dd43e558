"""The SAME header: `ZCZC-ORG-EEE-PSSCCC+TTTT-JJJHHMM-LLLLLLLL-` (A.2)."""

import math
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from fractions import Fraction

BITS_A_SECOND = Fraction(1_000_000, 1920)
MARK_CYCLES = 4  # in a bit of logic one: 2083.3 Hz
SPACE_CYCLES = 3  # in a bit of logic zero: 1562.5 Hz
PREAMBLE = b"\xab" * 16
START_OF_HEADER = "ZCZC"
END_OF_MESSAGE = "NNNN"
MAX_LOCATIONS = 31
MAX_HEADER_BYTES = 268 - len(PREAMBLE)
SENDER_LENGTH = 8
DEMO_EVENT = "DMO"
DEMO_LOCATION = "999000"
DEFAULT_PURGE_LIMIT = timedelta(hours=6)
MAX_PURGE_LIMIT = timedelta(hours=99, minutes=30)

_QUARTER_HOUR = timedelta(minutes=15)
_HALF_HOUR = timedelta(minutes=30)
_HOUR = timedelta(hours=1)
_HEADER = re.compile(
    rf"{START_OF_HEADER}-([A-Z]{{3}})-([A-Z0-9]{{3}})((?:-[!-*,.-~]{{6}}){{1,{MAX_LOCATIONS}}})"
    rf"\+(\d\d)(\d\d)-(\d{{7}})-([ -,.-~]{{1,{SENDER_LENGTH}}})-",
    re.ASCII,
)


@dataclass(frozen=True, kw_only=True)
class SameHeader:
    originator: str
    event: str
    locations: tuple[str, ...]  # PSSCCC
    purge: timedelta
    issued: str  # JJJHHMM, since a header has no year
    sender: str

    def __str__(self) -> str:
        hours, minutes = divmod(self.purge // timedelta(minutes=1), 60)
        opening = "-".join((START_OF_HEADER, self.originator, self.event, *self.locations))
        return f"{opening}+{hours:02}{minutes:02}-{self.issued}-{self.sender:<{SENDER_LENGTH}}-"

    @staticmethod
    def stamp(time: datetime) -> str:
        return time.astimezone(UTC).strftime("%j%H%M")

    @classmethod
    def read(cls, text: str) -> "SameHeader | None":
        """The header that `text` begins with, if it is a sound one."""
        found = _HEADER.match(text)
        if not found:
            return None
        originator, event, locations, hours, minutes, issued, sender = found.groups()
        return cls(
            originator=originator,
            event=event,
            locations=tuple(locations[1:].split("-")),
            purge=timedelta(hours=int(hours), minutes=int(minutes)),
            issued=issued,
            sender=sender.rstrip(),
        )


def header_text(text: str) -> str:
    """The part of a text that is a sound header, if it begins with one."""
    found = _HEADER.match(text)
    return found[0] if found else ""


def read_sender(text: str) -> str:
    sender = text.strip().upper()
    if not re.fullmatch(rf"[A-Z0-9/ ]{{1,{SENDER_LENGTH}}}", sender):
        raise ValueError(f"{text!r} is not a station such as KCLE/NWS: up to eight letters, digits or /")
    return sender


def purge_time(
    issued: datetime, expires: datetime | None, limit: timedelta = DEFAULT_PURGE_LIMIT
) -> timedelta:
    """The time to expiry, rounded up to a quarter of an hour in the first hour, then to a half (A.2.9)."""
    limit = min(limit, MAX_PURGE_LIMIT)
    valid = limit if expires is None else min(expires - issued, limit)
    step = _QUARTER_HOUR if valid <= _HOUR else _HALF_HOUR
    return max(1, math.ceil(valid / step)) * step


def burst_seconds(text: str) -> float:
    return float(8 * (len(PREAMBLE) + len(text)) / BITS_A_SECOND)
