"""Words a warning in a few seconds: the hazard, the areas, the end and the main instruction."""

from datetime import datetime
from functools import cache

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs import CrsMessage, Language
from formatter.defaults import default_products
from formatter.hazards import Hazard, hazard
from formatter.same_events import CIVIL_EVENTS, SAME_EVENTS
from formatter.wording.area_names import AreaNames
from formatter.wording.calls_to_action import advice
from formatter.wording.essentials import (
    first_fact,
    gravity_sentence,
    main_instruction,
    reads_as_test,
    sentences_of,
    stated_span,
)
from formatter.wording.grammar import capitalized
from formatter.wording.localize import localized
from formatter.wording.phrases import PHRASES, name_in
from formatter.wording.request import Audience
from formatter.wording.spoken_time import SpokenClock, home_zone

# Characters. A longer instruction gives way to the standard one, where the hazard has one.
_LONGEST_INSTRUCTION = 140
_LONGEST_GRAVITY = 90


def short_form(
    message: CrsMessage,
    event: str,
    areas: tuple[str, ...],
    office: OfficeConfig,
    transmitter: TransmitterConfig,
    now: datetime,
) -> tuple[str, str] | None:
    """A message's opening and its instruction, for the SAME `event` and the areas that it is toned for.

    None where a few words could mislead: for a test, a code that names no warning or watch, and a civil
    message in which no instruction can be found.
    """
    text = f"{message.text}\n\n{message.call_to_action.text}" if message.call_to_action else message.text
    sentences, language = sentences_of(text), message.language
    named = _named_hazard(event, sentences, language)
    instruction = _instruction(sentences, named, language)
    if not sentences or reads_as_test(text) or not (named or (event in CIVIL_EVENTS and instruction)):
        return None
    name = name_in(language, named or SAME_EVENTS[event])
    audience = Audience(office, transmitter, now)
    span = stated_span(sentences, name)
    # The purge time of a longer-fused hazard is when the next statement is due, not when the hazard ends.
    ends_at_purge = named.short_fused if named else " until " not in instruction.lower()
    if not span and message.expires and ends_at_purge:
        clock = SpokenClock(home_zone(audience, areas, (), now), now, language)
        span = clock.span(None, message.expires, with_day=named is None)
    places = localized(audience, language, AreaNames(office, language).named(areas))
    opening = capitalized(f"{name}{PHRASES[language].for_areas.format(places)}{span and f', {span}'}.")
    detail = gravity_sentence(text) if named else first_fact(sentences)
    if named and len(detail) > _LONGEST_GRAVITY:
        detail = _clipped(detail)
    return "\n\n".join(filter(None, (opening, "" if detail in instruction else detail))), instruction


def _named_hazard(event: str, sentences: tuple[str, ...], language: Language) -> Hazard | None:
    """The hazard that the text names, of those that go out under the code: HUW may be a typhoon."""
    hazards = _hazards_by_code().get(event, ())
    words = " ".join(sentences).lower()
    named = (each for each in hazards if name_in(language, each).lower() in words)
    usual_name = SAME_EVENTS[event].name if event in SAME_EVENTS else None
    usual = next((each for each in hazards if each.name == usual_name), None)
    return min(named, key=lambda each: words.index(name_in(language, each).lower()), default=usual)


@cache
def _hazards_by_code() -> dict[str, list[Hazard]]:
    hazards: dict[str, list[Hazard]] = {}
    for key, options in default_products().items():
        named = hazard(key)
        if (named.is_warning or named.is_watch) and options.nnn not in CIVIL_EVENTS:
            hazards.setdefault(options.nnn, []).append(named)
    return hazards


def _instruction(sentences: tuple[str, ...], named: Hazard | None, language: Language) -> str:
    """The forecaster's own if it is a short, plain order, or if the hazard has no standard one."""
    own = main_instruction(sentences)
    if own and own.is_order and len(own.text) <= _LONGEST_INSTRUCTION:
        return own.text
    chosen = (named and main_instruction(sentences_of(advice(named.code, language)))) or own
    return chosen.text if chosen else ""


def _clipped(sentence: str) -> str:
    """A long declaration without its list of places."""
    for preposition in (" for ", " FOR ", " para "):
        sentence = sentence.partition(preposition)[0]
    return f"{sentence.rstrip('.!')}."
