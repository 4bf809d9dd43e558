"""The families of hazards and products, which decide what their settings show first."""

from enum import Enum, auto

from formatter.hazards import hazard
from formatter.planning.local_reports import CLIMATE, ROUNDUP
from formatter.same_events import CIVIL_EVENTS, same_event

_AT_SEA = frozenset("BW GL HF LO MA MF MH MS RB SC SE SI SR SW UP CWF GLF MWS MWW NSH OFF SMW".split())  # noqa: SIM905
_TROPICAL = frozenset({"HU", "HI", "TR", "TI", "TY", "SS", "HLS", "TCP", "TCU", "TWO"})
_ON_THE_COAST = frozenset({"EW", "CF", "TS", "EWW", "TSU"})


class Family(Enum):
    SHORT_FUSED = auto()
    LONG_FUSED = auto()
    TROPICAL = auto()
    CIVIL = auto()
    MARINE = auto()  # its forecasts and statements; its hazards are like any others
    REPORT = auto()  # the roundup and the climate summary
    ROUTINE = auto()


def family_of(key: str) -> Family:
    if hazard(key).is_urgent or same_event(key[:3]).short_fused:
        return Family.SHORT_FUSED
    if _stem(key) in _TROPICAL:
        return Family.TROPICAL
    if "." in key:
        return Family.LONG_FUSED
    if key[:3] in CIVIL_EVENTS:
        return Family.CIVIL
    if key[:3] in (ROUNDUP, CLIMATE):
        return Family.REPORT
    return Family.MARINE if is_at_sea(key) else Family.ROUTINE


def is_at_sea(key: str) -> bool:
    return _stem(key) in _AT_SEA


def needs_a_coast(key: str) -> bool:
    return _stem(key) in _AT_SEA | _TROPICAL | _ON_THE_COAST


def _stem(key: str) -> str:
    return key[:3].rstrip(".")
