"""Runs the rules in order."""

import re
from functools import cache

from formatter.crs import Language
from formatter.wording.speech.calendar import calendar_rules
from formatter.wording.speech.contacts import contact_rules
from formatter.wording.speech.geography import geography_rules
from formatter.wording.speech.punctuation import code_rules, mark_rules, tidy
from formatter.wording.speech.quantities import quantity_rules
from formatter.wording.speech.rule import Match, Rule, glossary
from formatter.wording.speech.spelling import RESTORE_ENYE, to_ascii

_CUE = re.compile(r"[A-Z]+|\d+|\S")
_LEADING_ZEROS = re.compile(r"\b0+(?=\d)")
_SHORTHAND = {
    **{"NWS": "National Weather Service", "NHC": "National Hurricane Center"},
    **{"PTWC": "Pacific Tsunami Warning Center", "CNMI": "the Northern Mariana Islands"},
    **{"VSBY": "visibility", "VSBYS": "visibilities", "TSTM": "thunderstorm", "TSTMS": "thunderstorms"},
    **{"TSTRMS": "thunderstorms", "SHWRS": "showers", "PCPN": "precipitation", "PRECIP": "precipitation"},
    **{"TEMPS": "temperatures", "RH": "relative humidity", "THRU": "through", "AFTN": "afternoon"},
    **{"APPROX": "approximately", "OCNL": "occasional", "ETC": "et cetera", "DONT": "don't"},
    **{"ARPT": "Airport", "INTL": "International", "NATL": "National", "AFB": "Air Force Base"},
    **{"MTN": "Mountain", "MTNS": "Mountains", "CNTY": "County", "JCT": "Junction"},
    **{"MSL": "above sea level", "AGL": "above ground level", "MLLW": "above mean lower low water"},
    **{"MHHW": "above mean higher high water", "USVI": "U S Virgin Islands"},
    **{"NP": "National Park", "NF": "National Forest", "CNTRL": "central", "BLM": "B L M"},
    **{"NB": "northbound", "SB": "southbound", "EB": "eastbound", "WB": "westbound"},
    **{"NRN": "northern", "SRN": "southern", "ERN": "eastern", "WRN": "western"},
}


def say(text: str, language: Language) -> str:
    """Speakable ASCII for text that has one paragraph to a line. Blank lines part the result's."""
    return tidy(_rewritten(paragraph, language) for paragraph in to_ascii(text, language).split("\n"))


def _rewritten(paragraph: str, language: Language) -> str:
    paragraph = " ".join(paragraph.split())
    rules, cued = _rules(language), _cued(language)
    cues = cued.keys() & _CUE.findall(paragraph.upper())
    for place in sorted({place for cue in cues for place in cued[cue]}):
        paragraph = rules[place].apply(paragraph)
    return paragraph


@cache
def _cued(language: Language) -> dict[str, list[int]]:
    """For each cue, the places in the order of the rules that it calls for."""
    places: dict[str, list[int]] = {}
    for place, step in enumerate(_rules(language)):
        for cue in step.cues:
            places.setdefault(cue, []).append(place)
    return places


def _zone_numbers(found: Match) -> str:
    return found[1] + _LEADING_ZEROS.sub("", found[2])


@cache
def _rules(language: Language) -> tuple[Rule, ...]:
    if language is Language.SPANISH:
        wording = [RESTORE_ENYE]
    else:
        wording = [
            *geography_rules(),
            glossary(_SHORTHAND),
            Rule("CNMI MSL AGL MLLW MHHW", r"\b(the|above) \1\b", "{1}"),
            Rule("W", r"(?<![\w/])(?-i:w)/(o\b)?", lambda found: "without " if found[1] else "with "),
            Rule("G", r"\be\.g\.,?", "for example,"),
            Rule("I", r"\bi\.e\.,?", "that is,"),
            Rule("ZONE ZONES", r"\b(zones? )((?:\d{3}(?:,? and |, |\.\.\.)?)+)\b", _zone_numbers),
            Rule("EF", r"\bEF-?(\d)\b", "E F {1}"),
            Rule("CAT", r"\bCAT ?([1-5])\b", "category {1}"),
        ]
    return (
        *code_rules(),
        *contact_rules(language),
        *calendar_rules(language),
        *quantity_rules(language),
        *wording,
        *mark_rules(language),
    )
