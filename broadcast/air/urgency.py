"""The order of urgency, by which messages take their turn ahead of the cycle."""

import re
from enum import IntEnum

from broadcast.air.cycle_message import TEST_CODES, CycleMessage, ToneAlert
from formatter.same_events import TRANSMITTER_CONTROLS
from formatter.wording.essentials import emergency_sentence

NATIONAL_EMERGENCY = "EAN"

_ACT_NOW = frozenset({"TOR", "EWW", "TSW", "EVI", "SPW"})
_MAY_BE_EMERGENCIES = frozenset({"TOR", "SVS", "FFW", "FFS"})
# SAME codes end in W for a warning, E for an emergency and A for a watch, but for these.
_OTHER_WARNINGS = frozenset({"SVR", "CEM", "BLU"})
_STATEMENTS = frozenset({"SVS", "FFS", "TSU"})
_ACT_NOW_NAMES = re.compile(
    r"(?:tornado|extreme\s+wind|tsunami)\s+warning|aviso\s+de\s+(?:tornado|viento\s+extremo|tsunami)",
    re.IGNORECASE,
)
_ANY_WARNING = re.compile(r"\b(?:warning|aviso\s+de\s+\w+(?:\s+extremo)?)\b", re.IGNORECASE)


class Urgency(IntEnum):
    """The ranks of urgency, the most urgent first."""

    OVERRIDE = 0  # an operator's Emergency Override, or a national emergency
    EMERGENCY = 1  # a tornado or flash flood emergency
    ACT_NOW = 2  # a tornado, extreme wind or tsunami warning, or an order to evacuate or shelter
    WARNING = 3  # any other toned warning
    FOLLOW_UP = 4  # further word on one of the first three
    WATCH = 5  # a toned watch
    OTHER = 6


def urgency_of(entry: CycleMessage, alert: ToneAlert | None) -> Urgency:
    """How urgent a message is on an airing with these tones, or with none."""
    code = alert.event if alert else entry.message.nnn
    if entry.override or code == NATIONAL_EMERGENCY:
        return Urgency.OVERRIDE
    is_emergency = code in _MAY_BE_EMERGENCIES and bool(emergency_sentence(entry.message.text))
    if alert and not entry.ends_event:
        if is_emergency:
            return Urgency.EMERGENCY
        if code in _ACT_NOW:
            return Urgency.ACT_NOW
        if is_signal(code):
            return Urgency.OTHER
        if code.endswith(("W", "E")) or code in _OTHER_WARNINGS:
            return Urgency.WARNING
        if code.endswith("A"):
            return Urgency.WATCH
    return Urgency.FOLLOW_UP if is_emergency or _is_about_act_now(entry) else Urgency.OTHER


def is_signal(code: str) -> bool:
    """Whether a SAME event is a test or a control code, which warns nobody."""
    return code in TEST_CODES or code in TRANSMITTER_CONTROLS


def _is_about_act_now(entry: CycleMessage) -> bool:
    if entry.types & _ACT_NOW:
        return True
    # A statement that is only a file does not say what it follows, except by the first warning it names.
    first = _ANY_WARNING.search(entry.message.text) if entry.message.nnn in _STATEMENTS else None
    return bool(first and _ACT_NOW_NAMES.search(entry.message.text, 0, first.end()))
