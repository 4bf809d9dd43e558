"""Brings a tropical product, which would take ten minutes to read, down to two.

A TCV gives each zone a page on each of four hazards. It is read as the worst threat of each hazard, with
what to do about it. An advisory or a local statement is read by sections, each within an allowance of words.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from formatter.wording.context import Context
from formatter.wording.essentials import sentences_of
from formatter.wording.grammar import word_count
from formatter.wording.product_text import ProductText, read, read_headlines
from formatter.wording.request import WordingRequest, ZoneStatement
from formatter.wording.storm_position import storm_summary_in_words
from formatter.wording.zone_statements import joined_statements

_PRODUCTS = ("TCV", "TCP", "TCU", "HLS")
_MOST_WORDS = 265  # with the title and the statement of each event, under 300
_FEWEST_FOR_A_HAZARD = 35
_FEW_PLACES = 3
_TITLE_WORDS = 4

_HAZARDS = ("STORM SURGE", "WIND", "FLOODING RAIN", "TORNADO")
_HAZARD = re.compile(rf"^\* ({'|'.join(_HAZARDS)}):?$((?:\n(?!\* ).*)*)", re.MULTILINE)
_THREAT_LINE = "THREAT TO LIFE"
_POINT = re.compile(r"^ *- ", re.MULTILINE)
_GRADES = (
    *("NONE", "REALIZED", "LIMITED", "ELEVATED", "SIGNIFICANT", "MODERATE"),
    *("UNFOLDING", "EXTENSIVE", "HIGH", "DEVASTATING", "EXTREME"),
)
_NO_THREAT = re.compile(r"LITTLE TO NO|NOT EXPECTED|^NONE|LESS THAN 39|HAS (?:ENDED|SUBSIDED)", re.IGNORECASE)

_SECTION = re.compile(r"^(?=\S.*\n-{4,}$|\.[A-Z][A-Z /]{4,40}\.\.\.$)", re.MULTILINE)
_CALLS = "PRECAUTIONARY"
# Sections in order of importance, each with the most words that it may have.
_ALLOWANCES = (
    (re.compile(r"^$"), 80),  # what stands above the first title, which has the storm's position
    (re.compile(_CALLS), 60),
    (re.compile(r"WATCHES|VIGILANCIAS|NEW INFORMATION|INFORMACION NUEVA"), 80),
    (re.compile(r"HAZARDS|IMPACT|PELIGROS"), 90),
    (re.compile(r"OVERVIEW|DISCUSS?ION|RESUMEN"), 70),
    (re.compile(r""), 30),
)
_BOILERPLATE = re.compile(
    r".* (?:WARNING|WATCH) MEANS |FOR (?:STORM|FUTURE|ADDITIONAL|MORE|A \w+) (?:INFORMATION|DEPICTION)"
    r"|CHANGES WITH THIS ADVISORY, NONE|(?:SUMMARY OF )?WATCHES AND WARNINGS(?: IN EFFECT)?\.",
    re.IGNORECASE,
)


class _Threat(NamedTuple):
    severity: tuple[int, int]  # its largest figure, then its grade
    words: str


def is_summarized(request: WordingRequest) -> bool:
    """Whether it is a tropical product whose sections the office has not chosen for itself."""
    return request.product.category in _PRODUCTS and not request.options.sections


def tropical_text(context: Context) -> ProductText:
    request, passage, options = context.request, context.passage, context.request.options
    if request.product.category == "TCV" and context.all_ended:
        return ProductText("")
    areas = context.named_areas() if options.area_list or request.vtec else ""
    room = _MOST_WORDS - word_count(read_headlines(passage.headlines, context.language)) - word_count(areas)
    statements = request.statements or (ZoneStatement(request.areas, passage.body),)
    blocks = [block for each in statements for _, block in _HAZARD.findall(each.text)]
    if blocks and all(_THREAT_LINE in block.upper() for block in blocks):
        return _worst_threats(statements, context, room)
    overview = request.product.overview.body if options.overview and request.segment else ""
    own = joined_statements(context) if request.statements else passage.body
    body = "\n\n".join((overview, own, passage.supplement if options.supplement else ""))
    return _main_sections(body, passage.calls_to_action if options.calls_to_action else "", context, room)


def _worst_threats(statements: tuple[ZoneStatement, ...], context: Context, room: int) -> ProductText:
    threats: dict[str, list[tuple[_Threat, tuple[str, ...]]]] = defaultdict(list)
    for zones, text in statements:
        for name, block in _HAZARD.findall(text):
            if threat := _threat(block):
                threats[name].append((threat, zones))
    everywhere = [zone for each in statements for zone in each.zones]
    paragraphs = []
    for name in filter(threats.get, _HAZARDS):
        found = threats[name]
        worst = max(threat for threat, _ in found)
        zones = tuple(zone for threat, own in found if threat.severity == worst.severity for zone in own)
        where = "" if set(zones) == set(everywhere) else ", where it is worst"
        if where and len(context.area_names.places(zones)) <= _FEW_PLACES:
            where = f", worst in {context.area_names.singled_out(zones, among=everywhere)}"
        words = f"{name.capitalize()}{where}. {worst.words}"
        paragraphs.append(
            read(words.upper() if statements[0].text.isupper() else words, context.language).text
        )
    if word_count(*paragraphs) > room:
        share = max(room // max(len(paragraphs), 1), _FEWEST_FOR_A_HAZARD)
        paragraphs = [_main_sentences(each, share) for each in paragraphs]
    return ProductText("\n\n".join(paragraphs), ("only the worst threat of each hazard is read",))


def _threat(block: str) -> _Threat | None:
    """Read one zone's block on one hazard, or return None if it has little or no threat."""
    points = [" ".join(point.split()).rstrip(".") for point in _POINT.split(block)[1:]]
    labelled = {label.upper(): words for label, _, words in (point.partition(": ") for point in points)}
    place = next((place for place, point in enumerate(points) if _THREAT_LINE in point.upper()), None)
    threat = "" if place is None else points[place].partition(": ")[2]
    if place is None or _NO_THREAT.search(threat):
        return None
    grade, action = labelled.get("POTENTIAL IMPACTS", "").upper(), labelled.get("ACT", "")
    if threat.upper() in _GRADES:  # the older form: a grade, its trend, the threat, and what to do
        advice = [point for point in points[place + 2 : place + 5] if ": " not in point]
        grade, threat, action = threat.upper(), advice[0] if advice else "", advice[-1] if advice[1:] else ""
    forecast = (
        f"{label.capitalize()}, {words}"
        for label, words in labelled.items()
        if label.startswith(("PEAK", "WINDOW"))
    )
    figure = max(map(int, re.findall(r"\d+", threat)), default=0)
    rank = max((rank for rank, word in enumerate(_GRADES) if word in grade), default=0)
    return _Threat((figure, rank), " ".join(f"{each}." for each in (threat, action, *forecast) if each))


def _main_sections(body: str, calls: str, context: Context, room: int) -> ProductText:
    top, *titled = _SECTION.split(f"\n{storm_summary_in_words(body)}")
    sections = [("", top), *((each.partition("\n")[0].upper(), each) for each in titled), (_CALLS, calls)]
    spoken = [(title, read(text, context.language).text) for title, text in sections]
    if sum(word_count(text) for _, text in spoken) <= room:
        return ProductText("\n\n".join(text for _, text in spoken if text))
    kept: dict[int, str] = {}
    for kind, allowance in _ALLOWANCES:
        for place, (title, text) in enumerate(spoken):
            if place not in kept and kind.search(title):
                kept[place] = _main_sentences(text, min(allowance, room))
                room -= word_count(kept[place])
    text = "\n\n".join(kept[place] for place in sorted(kept) if kept[place])
    return ProductText(text, ("only the main sentences of each section are read",))


def _main_sentences(text: str, words: int) -> str:
    """Choose sentences within so many words: every paragraph's first, then every paragraph's second."""
    paragraphs = [
        [each for each in sentences_of(part) if not _BOILERPLATE.match(each)] for part in text.split("\n\n")
    ]
    places = sorted((depth, number) for number, part in enumerate(paragraphs) for depth in range(len(part)))
    chosen: list[list[str]] = [[] for _ in paragraphs]
    for depth, number in places:
        sentence = paragraphs[number][depth]
        if len(chosen[number]) == depth and word_count(sentence) <= words:
            chosen[number].append(sentence)
            words -= word_count(sentence)
    said = (" ".join(each) for each in chosen)
    return "\n\n".join(each for each in said if word_count(each) > _TITLE_WORDS)
