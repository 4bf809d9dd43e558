"""How a message read from a product begins: what it is, what is in force, where, and when it was issued."""

import re
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from formatter.crs import Language
from formatter.products import Action, Vtec
from formatter.wording.context import Context
from formatter.wording.events import corrects_ending, times_stated, worth_stating
from formatter.wording.grammar import article
from formatter.wording.marine import is_synopsis
from formatter.wording.speech import say

_OPENING_LENGTH = 160  # a title named this early needs no announcing
_LONGEST_OPENING_LIST = 400  # characters, or about half a minute
_JARGON = re.compile(r"^(?:Zone|Tabular) ")
_SAID_AS = {"Evacuation Immediate": "Immediate Evacuation"}
_ROUTINE = ("Forecast", "Outlook", "Summary", "Stages")
_COUNTABLE = (
    "Statement",
    "Report",
    "Message",
    "Warning",
    "Watch",
    "Alert",
    "Advisory",
    "Emergency",
    "Update",
)
# These are known by the storm or number in their own title.
_SELF_TITLED = ("HLS", "TCP", "TCU", "TIB", "TSU")
_NOT_A_TITLE = re.compile(r"^(?:BULLETIN|BOLETIN|URGENTE?)\b(?: - (?:.*(?:REQUESTED|INMEDIAT\w+)$)?|$)", re.I)
_ISSUER = re.compile(r"NWS |NATIONAL WEATHER|SNM |SERVICIO NACIONAL|ISSUED BY|RELAYED BY", re.IGNORECASE)
_OWN_AREA_LIST = re.compile(r"(?:This affects|This applies|AFFECTED AREAS?,) (.*)", re.IGNORECASE)
_FILLER = re.compile(
    r"\b(?:(?:NORTH|SOUTH|EAST|WEST)\w*|CENTRAL|AN?|AND|THE|OF|IN|FOR|FAR|PORTIONS?|PARTS?|ALL|INCLUDING"
    r"|PANHANDLE|FOLLOWING|COUNTY|COUNTIES|PARISH(?:ES)?|AREAS?|FIRE|WEATHER|ZONES?|\d{1,3})\b"
)
_WHERE = re.compile(r"^\* (?:WHERE\.\.\.|[\w ]{1,30} WATCH FOR ).*(?:\n .*)*", re.MULTILINE | re.IGNORECASE)


class Opening(NamedTuple):
    words: str
    long_area_list: str = ""  # one so long that it is read after the text
    names_areas: bool = False


def event_opening(context: Context, headlines: str, text: str) -> Opening:
    """The headlines, and whatever they and the `text` leave unsaid about each event and the areas."""
    request = context.request
    said = f"{headlines}\n{text}"
    events = worth_stating(request.vtec)
    unstated = [
        vtec
        for vtec in events
        if times_stated(vtec.hazard, vtec.action.ends, said, context.language)
        <= _earlier_spells(vtec, events)
        and not (vtec.action is Action.ROU and text)
        and not corrects_ending(vtec, headlines, context.language)
    ]
    sentences = [headlines] if headlines else []
    for vtec in unstated:
        # With no headline to say where, the first statement must.
        areas, others = ("", request.vtec) if sentences else (context.named_areas(), ())
        sentences.append(context.announcer.statement(vtec, areas, others=others))
    lists_areas = request.options.area_list and (headlines or not unstated) and not _text_lists_areas(context)
    opening = _with_areas(context, " ".join(sentences), context.named_areas() if lists_areas else "")
    return opening._replace(names_areas=bool(lists_areas))


def _earlier_spells(vtec: Vtec, events: list[Vtec]) -> int:
    """How many events of the same hazard end before this one. A text states them in that order."""
    ends = (each.end for each in events if each.hazard == vtec.hazard)
    return sum(bool(end and (not vtec.end or end < vtec.end)) for end in ends)


def product_opening(context: Context, headlines: str, text: str) -> Opening:
    """The opening of a product without VTEC. An office's lead-in takes the place of the title."""
    options, segment = context.request.options, context.request.segment
    areas = context.named_areas() if options.area_list and not (segment and is_synopsis(segment)) else ""
    is_named = options.name.upper() in f"{headlines} {text[:_OPENING_LENGTH]}".upper()
    title = "" if options.lead_in or (is_named and not options.is_forecast) else _title(context)
    if not title:
        return _with_areas(context, headlines, areas)
    titled = f"{title}{context.phrases.for_areas.format(areas) if areas else ''}."
    return Opening(" ".join(filter(None, (titled, context.issue_time(), headlines))))


def _with_areas(context: Context, words: str, areas: str) -> Opening:
    is_long = len(areas) > _LONGEST_OPENING_LIST
    phrase = context.phrases.applies_to if words or is_long else context.phrases.following_is_for
    where = phrase.format(areas) if areas else ""
    first = " ".join(filter(None, (words, "" if is_long else where, context.issue_time())))
    return Opening(first, where if is_long else "")


def _title(context: Context) -> str:
    product = context.request.product
    if context.language is Language.SPANISH:
        return _own_title(product.masthead, context.language)
    if product.category in _SELF_TITLED and (title := _own_title(product.masthead, context.language)):
        return f"This is {title}"
    return _announced(context.request.options.name)


@lru_cache(maxsize=128)
def _announced(name: str) -> str:
    name = say(_JARGON.sub("", _SAID_AS.get(name, name)), Language.ENGLISH)
    if name.endswith(_ROUTINE):
        return f"Here {'are' if name.endswith('s') else 'is'} the {name}"
    return f"This is {article(name)} {name}{'' if name.endswith(_COUNTABLE) else ' message'}"


@lru_cache(maxsize=32)
def _own_title(masthead: tuple[str, ...], language: Language) -> str:
    lines = takewhile(lambda line: not _ISSUER.match(line), masthead)
    return say(" ".join(_NOT_A_TITLE.sub("", line) for line in lines), language).rstrip(".")


def _text_lists_areas(context: Context) -> bool:
    where = _WHERE.search(context.passage.body)
    if not where:
        return False
    named = " ".join(where[0].upper().split())
    return all(place.name.upper() in named for place in context.area_names.places(context.request.areas))


def without_own_area_list(text: str, context: Context) -> str:
    """The text without a paragraph that only names its areas or their region, once the opening has."""
    segment = context.request.segment
    places = context.area_names.places(segment.areas if segment else ())
    names = " ".join(f"{place.name} {place.state}" for place in places)
    known = set(re.findall(r"\w+", f"{names} {' '.join(segment.names if segment else ())}".upper()))

    def says_more(paragraph: str) -> bool:
        listed = _OWN_AREA_LIST.fullmatch(paragraph)
        return not listed or not known.issuperset(re.findall(r"\w+", _FILLER.sub("", listed[1].upper())))

    return "\n\n".join(filter(says_more, text.split("\n\n")))
