"""Puts one message together from its parts, as its options ask."""

import re
from functools import lru_cache, partial

from formatter.crs import Language
from formatter.wording.climate import climate_parts
from formatter.wording.context import Context
from formatter.wording.events import corrects_ending, is_stated, worth_stating
from formatter.wording.from_vtec import generated_parts, is_generated
from formatter.wording.grammar import mid_sentence
from formatter.wording.headlines import without_repeats
from formatter.wording.localize import localized, typed
from formatter.wording.marine import reason_to_skip, shared_synopsis, without_synopsis
from formatter.wording.openings import event_opening, product_opening, without_own_area_list
from formatter.wording.product_text import ProductText, read, read_headlines
from formatter.wording.request import Script, WordingRequest
from formatter.wording.roundup import roundup_parts
from formatter.wording.speech import say
from formatter.wording.styles import Parts, in_style
from formatter.wording.tags import emergency_opening, tag_sentences
from formatter.wording.travelers import travelers_forecast
from formatter.wording.tropical_summary import is_summarized, tropical_text
from formatter.wording.zone_statements import joined_statements

_REPORTS = {"RWR": roundup_parts, "CLI": climate_parts}
_ALSO_IN_FORCE = re.compile(
    r"(?:\S+\s+){0,6}(?:WATCH|WARNING|ADVISORY)\s+(?:\S+\s+){0,3}(?:IN\s+EFFECT|CONTINUES)", re.IGNORECASE
)


def compose(request: WordingRequest | None = None, *, brief: WordingRequest | None = None) -> Script:
    """The words of one message. `brief` is another name for `request`, which other programs may use."""
    if request is None and brief is not None:
        return compose(brief)
    if request is None or brief is not None:
        raise TypeError("compose() takes either request or brief")
    context, options = Context.of(request), request.options
    language = context.language
    if reason := reason_to_skip(request):
        return Script("", language, (reason,))
    notes: list[str] = []
    if is_generated(context):
        parts = [*generated_parts(context), _repeat_line(context)]
    elif report_parts := _REPORTS.get(request.product.category):
        parts = [say(part, Language.ENGLISH) for part in report_parts(context)]
    else:
        parts, notes = _read_parts(context)
    if not parts:
        return Script("", language, (*notes, "the product has no text that can be read"))
    if context.is_translation:
        notes.append("the text is in another language, so the message is made from the VTEC")
    parts = [typed(options.lead_in, language), *parts, typed(options.trailer, language)]
    if request.product.is_test:
        parts = [context.phrases.test_opening, *parts, context.phrases.test_closing]
    localize = partial(localized, request.audience, language, say_zone=options.time_zone)
    timed_call = "" if context.all_ended else localize(typed(options.timed_call, language))
    return Script(localize(*parts), language, tuple(dict.fromkeys(notes)), timed_call)


def _read_parts(context: Context) -> tuple[list[str], list[str]]:
    """The paragraphs of a message that is read from the product, and the notes on them."""
    request, language = context.request, context.language
    body, closing = _body(context), [] if is_summarized(request) else _closing(context)
    notes = [note for reading in (*body, *closing) for note in reading.notes]
    text = "\n\n".join(reading.text for reading in body if reading.text)
    calls = [reading.text for reading in closing]
    headlines = _headlines(context)
    if not (request.vtec or headlines or text or any(calls)):
        return [], notes
    opening = (event_opening if request.vtec else product_opening)(context, headlines, text)
    text = without_repeats(text, headlines) if headlines else text
    text = without_own_area_list(text, context) if opening.names_areas else text
    tags = context.passage.tags
    says_tags = tags and language is Language.ENGLISH and not context.all_ended
    emergency, added = _tags(tuple(tags.items()), headlines, text, *calls) if says_tags else ("", "")
    advice, repeat = "\n\n".join(filter(None, calls)), _repeat_line(context)
    parts = Parts(emergency, opening.words, text, added, advice, opening.long_area_list, repeat)
    return in_style(parts, context), notes


def _headlines(context: Context) -> str:
    request = context.request
    above = request.product.overview.headlines if request.options.overview else ()
    headlines = (*context.passage.headlines, *above) if request.options.headlines else ()
    return read_headlines(headlines, context.language) if headlines else ""


def _body(context: Context) -> list[ProductText]:
    request, options, language = context.request, context.request.options, context.language
    if request.product.category == "CCF":
        names = {**request.audience.office.area_names, **options.area_names}
        return [travelers_forecast(request.product.text, request.product.issued, names)]
    if is_summarized(request):
        return [tropical_text(context)]
    overview = request.product.overview.body if options.overview and request.segment else ""
    body = joined_statements(context) if request.statements else context.passage.body
    texts = (overview, body) if options.synopsis else (without_synopsis(overview), without_synopsis(body))
    return [
        read(shared_synopsis(request), language),
        *(read(text, language, options.sections) for text in texts),
    ]


def _closing(context: Context) -> list[ProductText]:
    options, passage = context.request.options, context.passage
    # River products give their calls to action once, above all the forecast points.
    shared = "" if context.all_ended else context.request.product.overview.calls_to_action
    calls = (passage.calls_to_action or shared) if options.calls_to_action else ""
    is_all_there_is = not (passage.body or passage.headlines or context.request.vtec)
    supplement = passage.supplement if options.supplement or is_all_there_is else _watches(passage.supplement)
    return [read(text, context.language, options.sections) for text in (calls, supplement) if text]


def _watches(supplement: str) -> str:
    """The paragraphs after `&&` that say what else is in force, which are read even where the rest is not."""
    return "\n\n".join(filter(_ALSO_IN_FORCE.match, supplement.split("\n\n")))


@lru_cache(maxsize=64)
def _tags(tags: tuple[tuple[str, str], ...], headlines: str, *said: str) -> tuple[str, str]:
    """What the tags put before the text, and what they add after it."""
    sentences = tag_sentences(dict(tags), " ".join((headlines, *said)))
    return emergency_opening(dict(tags), headlines), say(sentences, Language.ENGLISH) if sentences else ""


def _repeat_line(context: Context) -> str:
    request = context.request
    if not request.options.repeat_line:
        return ""
    phrases, language = context.phrases, context.language
    headline = "" if is_generated(context) else read_headlines(context.passage.headlines[:1], language)
    if request.vtec:
        lead = worth_stating(request.vtec)[0]
        # Another warning may cover the rest of a county, so an ending keeps the headline's "northeastern".
        repeats_ending = lead.action.ends and is_stated(lead.hazard, True, headline, language)
        if not (repeats_ending or corrects_ending(lead, headline, language)):
            return context.announcer.repetition(lead, context.listed_areas())
    if headline:
        return phrases.repeating.format(headline)
    areas = context.listed_areas()
    return phrases.repeating.format(mid_sentence(phrases.applies_to.format(areas))) if areas else ""
