"""The difference between the two styles: the order of a message's parts, and a few phrases.

Every part is first worded as NWRWAVES words it. The plain style then moves what to do ahead of the storm's
position and the lists of towns, and leaves out what is said twice.
"""

import re
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from formatter.config import Style
from formatter.crs import Language
from formatter.hazards import SHORT_FUSED
from formatter.same_events import SAME_EVENTS
from formatter.wording.bullets import IMPACT_LEAD
from formatter.wording.context import Context
from formatter.wording.essentials import gravity_sentence, main_instruction, sentences_of
from formatter.wording.grammar import word_count
from formatter.wording.phrases import PHRASES

# In words. The first leaves room for a lead-in and a second time zone within 80.
_MOST_BEFORE_INSTRUCTION = 72
_LONGEST_PLACE_LIST = 36
_TWO_MINUTES = 280  # a toned airing is cut after that, so a repeat line must fit in it

_STORM_HAZARDS = frozenset({*SHORT_FUSED, "FA.W", "FA.Y", "DS.Y"}) - {"TS.W"}  # tsunami.py orders that
_STORM_PRODUCTS = {code for code, event in SAME_EVENTS.items() if event.short_fused} - {"TSW"}  # without VTEC

_PLACE_LIST = re.compile(
    r"(?P<head>.{0,90}?\b(?:Warning|Advisory)(?: \w+){0,2} for),? (?P<places>.*?)"
    r"(?P<tail>, (?:until|from) .*|\.)",
    re.IGNORECASE,
)
_COUNTY = re.compile(
    r"(?P<name>.+?) (?P<kind>County|Parish)"
    r"(?: in (?:(?:(?:north|south|east|west)\w*|central|the|panhandle of|extreme) )*?"
    r"(?P<state>(?:(?:North|South) (?=Carolina|Dakota)|West (?=Virginia)|New |Rhode )?\w+)"
    r"(?: Panhandle)?)?",
    re.IGNORECASE,
)
_SIDE = re.compile(r"^(?:(?:(?:north|south|east|west)\w*ern|(?:\w+ )?central|extreme) )+", re.IGNORECASE)
_PLURALS = {"county": "Counties", "parish": "Parishes"}

_WHERE = re.compile(r"For the following areas|This affects|This applies|Until ", re.IGNORECASE)
_HOW_BAD = re.compile(
    r"Expected hazards |This is a radar indicated|This threat is based|This was reported by|Damage threat"
    r"|(?:\w+ ){1,4}(?:report|indicate|confirm|measure)(?:s|e?d)? ",
    re.IGNORECASE,
)
_DANGER = re.compile(r"tornado|spout|hail|wind|gust|rain|flood|snow|dust|fail|severe", re.IGNORECASE)
_IMPACT = re.compile(rf"{IMPACT_LEAD}(\w)", re.IGNORECASE)
_LIST = re.compile(
    r"(?:some |other )?locations\b|this includes\b|(?:\S+ ){1,8}will (?:be near|(?:also )?impact the)\b",
    re.IGNORECASE,
)
_UNIT_BEFORE_NOUN = re.compile(r"(?<=\d )(mile|knot)s( per hour)?(?= (?:\w+ly )?(?:wind|gust))", re.I)


class Parts(NamedTuple):
    """A message's speakable parts, in NWRWAVES' order."""

    emergency: str
    opening: str
    text: str
    from_tags: str
    calls_to_action: str
    long_area_list: str
    repeat_line: str


def in_style(parts: Parts, context: Context) -> list[str]:
    """Return a message's paragraphs in the order and the phrases of its office's style."""
    request = context.request
    if request.audience.office.style is Style.NWRWAVES or context.language is not Language.ENGLISH:
        return list(parts)
    hazards = {vtec.hazard for vtec in request.vtec}
    is_storm = hazards & _STORM_HAZARDS or request.product.category in _STORM_PRODUCTS
    paragraphs = _instruction_early(parts) if is_storm and not context.all_ended else list(parts[:-1])
    paragraphs = [_rephrased(each) for each in paragraphs]
    repeats = not context.all_ended and word_count(*paragraphs, parts.repeat_line) <= _TWO_MINUTES
    return [*paragraphs, parts.repeat_line] if repeats else paragraphs


def _instruction_early(parts: Parts) -> list[str]:
    """Order a warning: what, where, until when, how bad and what to do; then the storm, then the lists."""
    body = _paragraphs(parts.text)
    said, all_places = [parts.emergency, parts.opening], ""
    if body and (not parts.opening or _PLACE_LIST.fullmatch(body[0])):
        opening, all_places = _with_places_grouped(body.pop(0))
        said.append(opening)
    while body and not (
        _is_position(body[0]) or _LIST.match(body[0]) or _DANGER.search(body[0]) or _instructs(body[0])
    ):
        said.append(body.pop(0))  # the opening goes on
    said += _take(body, _WHERE.match)

    impacts = _take(body, _IMPACT.match)
    calls = _take(body, lambda each: _instructs(each) and not _is_position(each))
    calls += _paragraphs(parts.calls_to_action)
    lists = _take(body, _LIST.match)
    grave = _take(body, lambda each: gravity_sentence(each) and not _is_position(each))
    # With no HAZARD line, the forecaster's first paragraph may say how bad it is.
    hazard = _take(body, lambda each: _HOW_BAD.match(each) and not _is_position(each))
    hazard = hazard or _take(body, lambda each: each == body[0] and _DANGER.search(each))

    preamble, instruction = _take_main_instruction(calls)
    later = []
    for paragraph in (*grave, *hazard, parts.from_tags, preamble):
        fitting = (
            _fitting(paragraph, _MOST_BEFORE_INSTRUCTION - word_count(*said)) if instruction else paragraph
        )
        said.append(fitting)
        later.append(paragraph.removeprefix(fitting).strip())
    return [*said, instruction, *later, *calls, *impacts, *body, all_places, parts.long_area_list, *lists]


def _take_main_instruction(calls: list[str]) -> tuple[str, str]:
    """Remove the paragraph with the main instruction, and return it cut before its first instruction."""
    best = main_instruction(tuple(each for call in calls for each in sentences_of(call)))
    place = next((place for place, call in enumerate(calls) if best and best.sentences[0] in call), 0)
    sentences = sentences_of(calls.pop(place) if calls else "")
    first = next((place for place, each in enumerate(sentences) if _instructs(each)), 0)
    return " ".join(sentences[:first]), " ".join(sentences[first:])


def _with_places_grouped(opening: str) -> tuple[str, str]:
    """Return a warning's opening with its counties as one list, and the whole list if that had to be cut."""
    found = _PLACE_LIST.fullmatch(opening)
    if not found:
        return opening, ""
    entries = [each.strip() for each in found["places"].split(",")]
    places, whole = _grouped(entries), ""
    if word_count(places) > _LONGEST_PLACE_LIST and all(map(_COUNTY.fullmatch, entries)):
        whole = f"The warned area is {places}."
        places = f"parts of {_grouped([_SIDE.sub('', each) for each in entries])}"
    words = f"{found['head']} {places}{found['tail']}"
    return (words.upper(), whole.upper()) if opening.isupper() else (words, whole)


def _grouped(entries: list[str]) -> str:
    """Name the counties of one state together. Other entries, such as cities and waters, stay as they are."""
    series = PHRASES[Language.ENGLISH].series
    groups: list[str] = []
    counties = [(each, _COUNTY.fullmatch(each)) for each in dict.fromkeys(entries)]
    for key, alike in groupby(counties, key=lambda pair: pair[1] and pair[1].group("kind", "state")):
        names = [_SIDE.sub(lambda side: side[0].lower(), its["name"] if its else each) for each, its in alike]
        if key:
            noun = key[0] if len(names) == 1 else _PLURALS[key[0].lower()]
            names = [f"{series(names)} {noun}" + (f" in {key[1]}" if key[1] else "")]
        groups += (name.removeprefix("and ").removeprefix("AND ") for name in names)
    return series(groups, pause=len(entries) > 2)


def _rephrased(paragraph: str) -> str:
    paragraph = _IMPACT.sub(lambda found: found[1].upper(), paragraph)
    return _UNIT_BEFORE_NOUN.sub(lambda found: found[1] + (found[2] or ""), paragraph)


def _fitting(paragraph: str, words: int) -> str:
    """As many of a paragraph's first sentences as have at most so many words."""
    kept: list[str] = []
    for sentence in sentences_of(paragraph):
        if word_count(*kept, sentence) > words:
            break
        kept.append(sentence)
    return " ".join(kept)


def _instructs(text: str) -> bool:
    return main_instruction(sentences_of(text)) is not None


def _is_position(paragraph: str) -> bool:
    return paragraph.upper().startswith("AT ")


def _take(paragraphs: list[str], is_wanted: Callable[[str], object]) -> list[str]:
    """Remove the wanted paragraphs from a list, and return them."""
    taken = [each for each in paragraphs if is_wanted(each)]
    paragraphs[:] = [each for each in paragraphs if each not in taken]
    return taken


def _paragraphs(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, text.split("\n\n"))))
