"""States a VTEC event in words, and finds whether a product's text has done so already."""

import re
from datetime import timedelta
from functools import lru_cache
from typing import NamedTuple

from formatter.crs import Language
from formatter.hazards import CONVECTIVE_WATCHES, hazard
from formatter.products import Action, Vtec
from formatter.wording.grammar import article, capitalized
from formatter.wording.phrases import PHRASES, name_in
from formatter.wording.speech import to_ascii
from formatter.wording.spoken_time import SpokenClock

_NEEDS_NO_DAY = timedelta(hours=6)
_STATES = {
    **dict.fromkeys((Action.CON, Action.COR, Action.ROU), "continued"),
    **dict.fromkeys((Action.EXA, Action.EXB), "widened"),
    **{Action.NEW: "announced", Action.EXT: "retimed", Action.CAN: "cancelled", Action.UPG: "upgraded"},
}
_MASCULINE = ("Aviso", "Comunicado", "Pronostico")
# What products call a hazard, where that is not always its full name.
_WRITTEN_AS = {
    **dict.fromkeys(("SW.Y", "SI.Y", "RB.Y"), "SMALL CRAFT ADVISORY"),
    **{"RP.S": "RIP CURRENT", "FA.Y": "(?:FLOOD|STREAM) ADVISORY", "UP.W": "FREEZING SPRAY WARNING"},
    **dict.fromkeys(("FA.A", "FF.A"), "FLOOD WATCH"),
}
_ANOTHER_HAZARD = ("FLASH ", "COASTAL ", "LAKESHORE ", "WINTER ", "TROPICAL ", "ICE ", "DUST ", "HARD ")
_IN_FORCE = re.compile(r"ISSUED|IN EFFECT|CONTINUE|EXTENDED|EXPANDED|REMAINS|UNTIL|EFECTO|EMITIDO|HASTA")
_ENDED = re.compile(r"CANCEL|EXPIR|NO LONGER|REPLACE|UPGRADED|DISCONTINUED|REEMPLAZ")
_SENTENCE_REACH = 200


class Announcer(NamedTuple):
    clock: SpokenClock
    is_test: bool

    def statement(self, vtec: Vtec, areas: str = "", *, others: tuple[Vtec, ...] = ()) -> str:
        """The hazard, its state and its times. `others` are the events spoken for beside it."""
        is_replaced = vtec.action is Action.UPG and any(not other.action.ends for other in others)
        return capitalized(self._clause("replaced" if is_replaced else self._state(vtec), vtec, areas))

    def repetition(self, vtec: Vtec, areas: str) -> str:
        state = "issued" if vtec.action.starts else self._state(vtec)
        return PHRASES[self.clock.language].repeating.format(self._clause(state, vtec, areas, briefly=True))

    def _state(self, vtec: Vtec) -> str:
        if vtec.action is Action.EXP:
            return "expiring" if vtec.end and vtec.end > self.clock.now else "expired"
        # Another hazard's EXT may bring its end forward.
        is_extended = vtec.action is Action.EXT and vtec.hazard in CONVECTIVE_WATCHES
        return "extended" if is_extended else _STATES[vtec.action]

    def _clause(self, state: str, vtec: Vtec, areas: str, *, briefly: bool = False) -> str:
        span, end = _times(self.clock, vtec, briefly)
        number = vtec.etn if vtec.hazard in CONVECTIVE_WATCHES else None
        words = clause(state, vtec.hazard, self.clock.language, areas, number=number, span=span, end=end)
        return PHRASES[self.clock.language].test_only.format(words) if self.is_test else words


def clause(
    state: str,
    code: str,
    language: Language,
    areas: str,
    *,
    span: str,
    end: str = "",
    number: int | None = None,
) -> str:
    """A sentence without its opening capital that says a hazard is in one of `Phrases.states`."""
    phrases = PHRASES[language]
    indefinite, definite, ending = _names(code, language, number)
    words = phrases.states[state].format(
        a=indefinite,
        the=definite,
        o=ending,
        span=span,
        end=end,
        areas=areas or phrases.this_area,
        for_areas=phrases.for_areas.format(areas) if areas else "",
    )
    return f"{words}."


def worth_stating(events: tuple[Vtec, ...]) -> list[Vtec]:
    """The events that a listener can tell apart, those in force first.

    An advisory cancelled and issued anew in one breath is, to a listener, still in force.
    """
    in_force = {_spoken_name(vtec) for vtec in events if not vtec.action.ends}
    distinct: dict[object, Vtec] = {}
    for vtec in sorted(events, key=lambda vtec: vtec.action.ends):
        if not vtec.action.ends:
            distinct.setdefault((_spoken_name(vtec), vtec.end), vtec)
        elif _spoken_name(vtec) not in in_force:
            distinct.setdefault(_spoken_name(vtec), vtec)
    return list(distinct.values())


def _spoken_name(vtec: Vtec) -> str:
    return f"{hazard(vtec.hazard).name} {vtec.etn if vtec.hazard in CONVECTIVE_WATCHES else ''}"


def corrects_ending(vtec: Vtec, headlines: str, language: Language) -> bool:
    """Whether a COR corrects a cancellation, which only its headline tells."""
    return (
        vtec.action is Action.COR
        and is_stated(vtec.hazard, True, headlines, language)
        and not is_stated(vtec.hazard, False, headlines, language)
    )


def is_stated(code: str, ends: bool, text: str, language: Language) -> bool:
    return times_stated(code, ends, text, language) > 0


@lru_cache(maxsize=128)
def times_stated(code: str, ends: bool, text: str, language: Language) -> int:
    """How many times a sentence names the hazard and says that it is in force, or that it has ended."""
    count = 0
    name = _WRITTEN_AS.get(code) if language is Language.ENGLISH else None
    capitals = text.upper()
    for found in re.finditer(rf"\b{name or _bare_name(code, language).upper()}", capitals):
        before = capitals[max(found.start() - _SENTENCE_REACH, 0) : found.start()].rpartition(". ")[2]
        after = capitals[found.end() : found.end() + _SENTENCE_REACH].partition(". ")[0]
        words = before.rpartition("\n")[2] + " " + after.partition("\n")[0]
        if (name or not before.endswith(_ANOTHER_HAZARD)) and (_ENDED if ends else _IN_FORCE).search(words):
            count += 1
    return count


@lru_cache(maxsize=128)
def _times(clock: SpokenClock, vtec: Vtec, briefly: bool) -> tuple[str, str]:
    is_soon = vtec.end is not None and vtec.end - clock.now <= _NEEDS_NO_DAY
    # A warning's VTEC may begin a minute after its heading's time; that is still now.
    begin = vtec.begin if vtec.begin and vtec.begin - clock.now > timedelta(minutes=10) else None
    span = clock.span(begin, vtec.end, with_day=not (briefly and is_soon))
    return span, clock.time(vtec.end) if vtec.end else ""


@lru_cache(maxsize=256)
def _names(code: str, language: Language, number: int | None) -> tuple[str, str, str]:
    """The hazard with each article, and the ending of a Spanish participle that agrees with it."""
    name = _bare_name(code, language)
    if language is Language.ENGLISH:
        numbered = f"{name} {number}"
        return (numbered, numbered, "") if number else (f"{article(name)} {name}", f"the {name}", "")
    if number:
        return f"la {name} numero {number}", f"la {name} numero {number}", "a"
    if name.startswith(_MASCULINE):
        return f"un {name}", f"el {name}", "o"
    return f"una {name}", f"la {name}", "a"


def _bare_name(code: str, language: Language) -> str:
    return to_ascii(name_in(language, hazard(code)), language)
