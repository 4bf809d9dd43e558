"""The order of urgency, by which messages take their turn ahead of the cycle."""

import re
from enum import IntEnum

from broadcast.air.cycle_message import CycleMessage, ToneAlert
from formatter.hazards import hazard
from formatter.same_events import SAME_EVENTS, Significance, same_event
from formatter.wording.essentials import emergency_sentence

NATIONAL_EMERGENCY = "EAN"

_MAY_BE_EMERGENCIES = frozenset({"TOR", "SVS", "FFW", "FFS"})
_STATEMENTS = frozenset({"SVS", "FFS", "TSU"})
_ACT_NOW_HAZARDS = [hazard(event.hazard) for event in SAME_EVENTS.values() if event.act_now and event.hazard]
_ACT_NOW_NAMES = re.compile(
    "|".join(f"{each.name}|{each.spanish}" for each in _ACT_NOW_HAZARDS).replace(" ", r"\s+"), re.IGNORECASE
)
_ANY_WARNING = re.compile(r"\b(?:warning|aviso\s+de\s+\w+(?:\s+extremo)?)\b", re.IGNORECASE)


class Urgency(IntEnum):
    """The ranks of urgency, the most urgent first."""

    OVERRIDE = 0  # an operator's Emergency Override, or a national emergency
    EMERGENCY = 1  # a tornado or flash flood emergency
    ACT_NOW = 2  # a tornado, extreme wind or tsunami warning, or an order to evacuate or shelter
    WARNING = 3  # any other toned warning
    FOLLOW_UP = 4  # a follow-up of one of the first three
    WATCH = 5  # a toned watch, or tones under a code that tells nothing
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
        event = same_event(code)
        is_unknown = event.significance is Significance.UNKNOWN
        toned_for = entry.hazards if is_unknown else (event,)
        if event.is_signal:
            return Urgency.OTHER
        if any(each.act_now for each in toned_for):
            return Urgency.ACT_NOW
        if any(each.is_warning for each in toned_for):
            return Urgency.WARNING
        # Tones for something unknown cut into the cycle, but never go ahead of a warning.
        if not toned_for or any(each.is_watch for each in toned_for):
            return Urgency.WATCH
    return Urgency.FOLLOW_UP if is_emergency or _is_about_act_now(entry) else Urgency.OTHER


def _is_about_act_now(entry: CycleMessage) -> bool:
    if any(each.act_now for each in entry.hazards) or any(same_event(nnn).act_now for nnn in entry.types):
        return True
    # A statement that is only a file does not say what it follows, except by the first warning it names.
    first = _ANY_WARNING.search(entry.message.text) if entry.message.nnn in _STATEMENTS else None
    return bool(first and _ACT_NOW_NAMES.search(entry.message.text, 0, first.end()))
