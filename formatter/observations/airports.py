"""Finds the position and full name of an observing station, from a list of airports."""

import re
import string
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, lru_cache

from formatter.areas.distance import POINTS, Position
from formatter.areas.states import state_name

_TERRITORIES = ("AS", "GU", "MP", "PR", "VI")
_NAME_WIDTH = 14  # a roundup cuts names to this
_ABBREVIATIONS = {
    **dict.fromkeys(("APT", "ARPT", "AIRPT", "AP", "ARP"), "Airport"),
    **{"INTL": "International", "RGNL": "Regional", "MUNI": "Municipal", "EXEC": "Executive"},
    **{"AFB": "Air Force Base", "NAS": "Naval Air Station", "MCAS": "Marine Corps Air Station"},
    **{"CG": "Coast Guard Station", "HELI": "Heliport", "FLD": "Field", "BLDG": "Building"},
    **{"FT": "Fort", "MT": "Mount", "MTN": "Mountain", "ST": "Saint", "STE": "Sainte", "PT": "Point"},
    **{"BCH": "Beach", "LK": "Lake", "RVR": "River", "HBR": "Harbor", "INLT": "Inlet", "ISL": "Island"},
    **{"SPR": "Springs", "SPGS": "Springs", "CTY": "City", "CO": "County", "JCT": "Junction"},
    **{"BU": "Buoy", "BUO": "Buoy", "DWTN": "Downtown", "LAB": "Laboratory"},
}
# No vowel, or three letters that no English word begins with.
_INITIALS = re.compile(r"[^AEIOUY\d]+|(?![BCFGP][LR]|[DT][RW]|[CPSTW]H|S[CKLMNPTW])[^AEIOUY\d]{2}[A-Z]")
_NOT_STATES = ("DE", "LA", "OR", "IN", "MO")  # in a place's name, these are words and not states
_OFFSHORE = re.compile(rf"(\d+) ?({'|'.join(POINTS)}) (.+)")


@dataclass(frozen=True, slots=True)
class Airport:
    name: str
    city: str
    state: str  # its name
    position: Position


def airport(code: str) -> Airport | None:
    """The airport with this ICAO code, or with these last three letters of one."""
    codes = [code] if len(code) > 3 else [f"{prefix}{code}" for prefix in "KPT"]
    return next(filter(None, map(_airports().get, codes)), None)


@lru_cache(maxsize=4096)
def identify(written: str, states: tuple[str, ...]) -> tuple[str, Position | None]:
    """A station's spoken name, and where it is if an airport in one of the states has that name."""
    if offshore := _OFFSHORE.fullmatch(written):
        name, position = identify(offshore[3], states)
        return f"{offshore[1]} miles {POINTS[offshore[2]]} of {name}", position
    words = re.findall(r"[A-Z\d']+", written)
    name = " ".join(_ABBREVIATIONS.get(word) or _spoken_word(word) for word in words)
    local = _in_states(tuple(map(state_name, states)))
    wanted = _letters(name)
    if exact := next((each for each in local if wanted in (_letters(each.city), _letters(each.name))), None):
        return name, exact.position
    # A single word that fits the column is a complete name: Perry is not short for Perryville.
    if len(words) > 1 or len(written) >= _NAME_WIDTH:
        for names in ({each.city: each for each in local}, {each.name: each for each in local}):
            fitting = [full for full in names if _is_short_for(words, full)]
            if len(fitting) == 1:
                return fitting[0], names[fitting[0]].position
    begun = (
        each for each in local if f"{name} ".startswith(f"{each.city} ") or each.name.startswith(f"{name} ")
    )
    return name, next((each.position for each in begun), None)


def _spoken_word(word: str) -> str:
    if _INITIALS.fullmatch(word) and word not in POINTS:
        return " ".join(word)
    name = re.sub(r"^Mc(\w)", lambda found: f"Mc{found[1].upper()}", string.capwords(word))
    state = state_name(word) if len(word) == 2 and word not in _NOT_STATES else None
    return POINTS.get(word, "").title() or state or re.sub(r"vle?$", "ville", name)


def _letters(name: str) -> str:
    words = (_ABBREVIATIONS.get(word, word) for word in re.findall(r"[A-Z]+", name.upper()))
    return "".join(words).upper()


def _is_short_for(words: list[str], name: str) -> bool:
    """Whether each word is the name's word, cut short or with letters left out."""
    full = re.findall(r"[A-Z\d']+", name.upper())
    return len(words) == len(full) and all(
        whole.startswith(word)
        or (not set(word[1:]) & set("AEIOU") and re.match(".*".join(word), whole))
        or _ABBREVIATIONS.get(word, "").upper() == whole
        for word, whole in zip(words, full, strict=True)
    )


@lru_cache(maxsize=16)
def _in_states(names: Collection[str | None]) -> list[Airport]:
    return [each for each in _airports().values() if each.state in names and each.city]


@cache
def _airports() -> dict[str, Airport]:
    """The nation's public airports. One whose code does not start with K, P or T is a private strip."""
    import airportsdata  # only reports need its 28,000 rows

    return {
        code: Airport(
            each["name"],
            each["city"],
            state_name(each["country"]) or each["subd"],
            (each["lat"], each["lon"]),
        )
        for code, each in airportsdata.load().items()
        if each["country"] in _TERRITORIES or (each["country"] == "US" and code[0] in "KPT")
    }
