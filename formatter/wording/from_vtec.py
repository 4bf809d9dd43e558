"""Messages made wholly from VTEC and areas: watches, whose text is a table, and translations."""

import re

from formatter.crs import Language
from formatter.hazards import CONVECTIVE_WATCHES
from formatter.wording.calls_to_action import advice
from formatter.wording.context import Context
from formatter.wording.events import worth_stating
from formatter.wording.product_text import read
from formatter.wording.speech import say
from formatter.wording.tags import EMERGENCY_TAGS, declares

_CITIES = re.compile(r"^THIS INCLUDES THE CIT(?:Y|IES) OF.*(?:\n.+)*", re.MULTILINE | re.IGNORECASE)
_RIVER_POINT = re.compile(
    r"(?:WHERE\.\.\.|(?:Warning|Watch|Advisory)(?: \w+){0,2} for\s)\s{0,9}(?:the\s+)?"
    r"([\w '\n]{1,60}?\s(?:at|near|above|below)\s[\w '\n]{1,60})",
    re.IGNORECASE,
)
_RIVER_WORDS = {"at": "en", "near": "cerca de", "above": "aguas arriba de", "below": "aguas abajo de"}
_SPANISH_FOR_TAG = {
    ("TORNADO", "OBSERVED"): "Se ha confirmado un tornado.",
    ("TORNADO", "POSSIBLE"): "Es posible que se forme un tornado.",
    ("TORNADO DAMAGE THREAT", "CONSIDERABLE"): "Esta es una situacion particularmente peligrosa.",
    ("TORNADO DAMAGE THREAT", "CATASTROPHIC"): "Esta es una emergencia por tornado. Su vida corre peligro.",
    ("THUNDERSTORM DAMAGE THREAT", "CONSIDERABLE"): "Esta tormenta puede causar danios considerables.",
    ("THUNDERSTORM DAMAGE THREAT", "DESTRUCTIVE"): "Esta es una tormenta destructiva. Su vida corre peligro.",
    ("FLASH FLOOD DAMAGE THREAT", "CONSIDERABLE"): "Estas inundaciones ponen vidas en peligro.",
    ("FLASH FLOOD DAMAGE THREAT", "CATASTROPHIC"): "Esta es una emergencia por inundaciones repentinas.",
}
_WIND_TAG = re.compile(r"(\d{2,3}) ?MPH")
_HAIL_TAG = re.compile(r"([1-9]\.\d\d) ?IN")


def is_generated(context: Context) -> bool:
    events = context.request.vtec
    return bool(events) and (context.is_translation or events[0].hazard in CONVECTIVE_WATCHES)


def generated_parts(context: Context) -> list[str]:
    request = context.request
    events = worth_stating(request.vtec)
    statements = [
        context.announcer.statement(vtec, "" if index else context.listed_areas(), others=request.vtec)
        for index, vtec in enumerate(events)
    ]
    in_force = [vtec for vtec in events if not vtec.action.ends]
    calls = dict.fromkeys(advice(vtec.hazard, context.language) for vtec in in_force)
    return [
        " ".join(statements),
        context.phrases.dangerous_watch if in_force and request.is_dangerous_watch else "",
        _spanish_details(context) if context.language is Language.SPANISH else _cities(context),
        context.issue_time(),
        " ".join(filter(None, calls)) if request.options.calls_to_action else "",
    ]


def _cities(context: Context) -> str:
    """The sentence that names a watch's cities.

    They cannot be told apart by county, so they are read only with all of its counties.
    """
    segment = context.request.segment
    if not segment or context.all_ended or not set(segment.areas) <= set(context.request.areas):
        return ""
    cities = _CITIES.search(segment.passage.body)
    return read(cities[0], context.language).text if cities else ""


def _spanish_details(context: Context) -> str:
    passage = context.passage
    sentences = []
    if context.request.vtec[0].forecast_point and (point := _RIVER_POINT.search(passage.body)):
        place = " ".join(_RIVER_WORDS.get(word.lower(), word) for word in point[1].split())
        sentences.append(say(f"Esto aplica a {place}.", Language.SPANISH))
    if context.all_ended:
        return " ".join(sentences)
    emergencies = (tag for tag, name in EMERGENCY_TAGS.items() if declares(passage, name))
    tags = {*passage.tags.items(), *emergencies}
    sentences += [words for tag, words in _SPANISH_FOR_TAG.items() if tag in tags]
    for value in passage.tags.values():
        if wind := _WIND_TAG.fullmatch(value):
            sentences.append(f"Puede haber vientos de hasta {wind[1]} millas por hora.")
        elif hail := _HAIL_TAG.fullmatch(value):
            size = float(hail[1])
            sentences.append(f"Puede caer granizo de {'una pulgada' if size == 1 else f'{size:g} pulgadas'}.")
    return " ".join(sentences)
