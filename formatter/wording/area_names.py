"""Names areas aloud, with the right grammar for one or many counties, parishes and states."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from types import MappingProxyType
from typing import NamedTuple

from formatter.areas import Area, AreaKind, Directory
from formatter.areas.states import is_marine, state_name
from formatter.config import OfficeConfig
from formatter.crs import Language
from formatter.products import Segment
from formatter.products.ugc import is_statewide, is_zone
from formatter.wording.phrases import PHRASES, Phrases
from formatter.wording.speech import say, to_ascii

_PART_OF_COUNTY = re.compile(
    r"(?:(?:(?:north|south|east|west)\w*|central|coastal|inland|mainland|upper|lower|far|interior) )*"
)
_NOT_A_LETTER = re.compile(r"[^a-z\d]")
# Two letters are left alone, since they may be a state's. IN is one where a name ends.
_WORD_IN_CAPITALS = re.compile(r"(?<![\w'])(?:[A-Z']{3,}|TO|OF|ST|LA|DE(?= (?!TO ))|IN(?= (?!TO )))\b")
_MINOR_WORDS = frozenset({"TO", "OF", "IN", "AND", "THE", "FROM", "OUT"})
_LAKES = {
    **{"LS": "Lake Superior", "LM": "Lake Michigan", "LH": "Lake Huron", "LC": "Lake Saint Clair"},
    **{"LE": "Lake Erie", "LO": "Lake Ontario"},
}
_KINDS = tuple(AreaKind)


class Place(NamedTuple):
    state: str  # its spoken name; empty at sea, or where the place is the state
    kind: AreaKind
    name: str


class AreaNames(NamedTuple):
    """The sources of names, most trusted first: the office's own, then the directory and the name lines."""

    office: OfficeConfig
    language: Language
    fire: bool = False
    own_names: Mapping[str, str] = MappingProxyType({})
    segments: Sequence[Segment] = ()

    def places(self, areas: Iterable[str]) -> list[Place]:
        places = {code: self._place(code) for code in areas}
        named = {self._whole_county(code, places) or place for code, place in places.items()}
        # A zone that has lost its county would otherwise be named again.
        duplicates = {
            place._replace(kind=AreaKind.OTHER) for place in named if place.kind is not AreaKind.OTHER
        }
        return sorted(named - duplicates, key=_spoken_order)

    def _whole_county(self, zone: str, places: Mapping[str, Place]) -> Place | None:
        """The county of which a zone is one side, such as Northern Nassau, if all its sides are named."""
        known = self.office.areas
        counties = known.counties_of(zone) if is_zone(zone) and not self.fire else ()
        if len(counties) != 1 or not (county := known.area(counties[0])):
            return None
        sides = [code for code in known.zones_of(county.code) if (side := known.area(code)) and side.current]
        are_named = all(code in places and places[code].kind is county.kind for code in sides)
        return self._place(county.code) if zone in sides and len(sides) > 1 and are_named else None

    def named(self, areas: Iterable[str]) -> str:
        """Name areas, as in "Barry and Stone Counties in Missouri"."""
        return _named(self.places(areas), PHRASES[self.language])

    def singled_out(self, areas: Iterable[str], *, among: Iterable[str]) -> str:
        """Some of the areas that have been named. Their state is said again only if there were several."""
        places = self.places(areas)
        if len({place.state for place in self.places(among)}) == 1:
            places = [place._replace(state="") for place in places]
        return _named(places, PHRASES[self.language])

    def listed(self, areas: Iterable[str]) -> str:
        """List areas, as in "the following counties, in Missouri, Barry and Stone"."""
        places, phrases = self.places(areas), PHRASES[self.language]
        kinds = {place.kind for place in places}
        if len(places) == 1 or len(kinds) != 1 or not (following := phrases.following.get(kinds.pop())):
            return _named(places, phrases)
        states = [
            f"{phrases.within} {state}, {phrases.series([place.name for place in group])}"
            for state, group in groupby(places, key=lambda place: place.state)
        ]
        return f"{following}, {phrases.series(states, pause=True)}"

    def _place(self, code: str) -> Place:
        if own := self.own_names.get(code) or self.office.area_names.get(code):
            return _own_place(self.office.areas, code, own, self.language)
        segment = next((segment for segment in self.segments if code in segment.areas), None)
        name_line = (segment.names, segment.name_of(code)) if segment else ((), None)
        return _known_place(self.office.areas, code, self.fire, self.language, *name_line)


def _spoken_order(place: Place) -> tuple[bool, str, int, str]:
    # The District of Columbia comes last, or it would seem to be in the state that follows it.
    comes_last = place.state in ("", place.name)
    return comes_last, place.state, _KINDS.index(place.kind), place.name.upper()


def _named(places: list[Place], phrases: Phrases) -> str:
    states = []
    for state, in_state in groupby(places, key=lambda place: place.state):
        groups: list[str] = []
        for kind, group in groupby(in_state, key=lambda place: place.kind):
            names = [place.name for place in group]
            if forms := phrases.kinds.get(kind):
                groups.append(forms[len(names) > 1].format(phrases.series(names)))
            else:
                groups += names
        words = phrases.series(groups, pause=any(f" {phrases.conjunction} " in group for group in groups))
        placed = f"{words} {phrases.within} {state}" if state and state not in groups else words
        states.append(placed.replace("District of Columbia", "the District of Columbia"))
    return phrases.series(states, pause=True) or phrases.this_area


@lru_cache(maxsize=2048)
def _own_place(directory: Directory, code: str, name: str, language: Language) -> Place:
    """A place under the office's own name for it.

    A bare respelling of a county is still followed by "County"; any other name is said as given.
    """
    area = directory.area(code)
    if area and code[2] == "C" and " " not in name.strip():
        return Place(_state(code, language), area.kind, say(name, language))
    return Place("", AreaKind.OTHER, say(name, language))


@lru_cache(maxsize=4096)
def _known_place(
    directory: Directory,
    code: str,
    fire: bool,
    language: Language,
    names: tuple[str, ...],
    listed: str | None,
) -> Place:
    phrases, state = PHRASES[language], _state(code, language)
    if is_statewide(code):
        return Place("", AreaKind.OTHER, state or _LAKES.get(code[:2], phrases.coastal_waters))
    area = directory.area(code, fire=fire)
    name = _current_name(code, area, names, listed)
    if not name:
        counties = [Place("", each.kind, say(each.name, language)) for each in _counties(directory, area)]
        unnamed = phrases.part_of.format(_named(counties, phrases)) if counties else phrases.other_areas
        return Place(state, AreaKind.OTHER, phrases.coastal_waters if is_marine(code) else unnamed)
    # The directory's names, and so their abbreviations, are English.
    written_in = Language.ENGLISH if area and name == area.name else language
    spoken = say(to_ascii(name, language).replace("/", f" {phrases.conjunction} "), written_in).rstrip(".")
    if code[2].isdigit():
        spoken = phrases.partitions[int(code[2]) - 1].format(spoken)
    return Place(state, _kind(directory, code, area, name), spoken)


def _current_name(code: str, area: Area | None, names: tuple[str, ...], listed: str | None) -> str:
    """An area's name.

    Zones are renumbered, so a name line outranks the directory. Its order is not always the UGC's.
    """
    known = area.name if area else ""
    if not listed or (known and not is_zone(code)):
        return known
    if known and _letters(known) in {_letters(_without_state(name, code)) for name in names}:
        return known
    name = _without_state(listed, code)
    return _WORD_IN_CAPITALS.sub(_titled, name) if name.isupper() else name


def _titled(word: re.Match[str]) -> str:
    return word[0].lower() if word[0] in _MINOR_WORDS else word[0].capitalize()


def _without_state(name: str, code: str) -> str:
    for state in (code[:2], state_name(code) or code):
        bare = name[: -len(state) - 1]
        if name.upper().endswith(f" {state.upper()}") and not _PART_OF_COUNTY.fullmatch(f"{bare.lower()} "):
            return bare if len(state) == 2 or " " not in bare else name
    return name


def _kind(directory: Directory, code: str, area: Area | None, name: str) -> AreaKind:
    """What to call an area. A zone that is a county, or one side of it, is spoken of as that county."""
    if not is_zone(code):
        return area.kind if area else AreaKind.PARISH if code.startswith("LA") else AreaKind.COUNTY
    side = _PART_OF_COUNTY.match(name.lower())
    bare_names = {_letters(name), _letters(name[side.end() if side else 0 :])}
    counties = (county for county in _counties(directory, area) if _letters(county.name) in bare_names)
    return min((county.kind for county in counties), key=_KINDS.index, default=AreaKind.OTHER)


def _counties(directory: Directory, area: Area | None) -> list[Area]:
    return [county for code in (area.counties if area else ()) if (county := directory.area(code))]


def _state(code: str, language: Language) -> str:
    return say(state_name(code, spanish=language is Language.SPANISH) or "", language)


def _letters(name: str) -> str:
    return _NOT_A_LETTER.sub("", name.lower().replace("saint", "st"))
