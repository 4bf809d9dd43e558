"""Turns labelled items, such as HAZARD, WHERE and forecast periods, into sentences."""

import re
from collections.abc import Callable

from formatter.wording.grammar import mid_sentence
from formatter.wording.layout import TextKind
from formatter.wording.speech.calendar import DAY_NAMES

IMPACT_LEAD = "The following impacts are expected, "

_LABEL = re.compile(r"([A-Za-z][\w /,*]{1,100}?) ?(?:\.{3,}|:(?= |$)| {3,}) *")
_LABEL_WITH_COMMA = re.compile(r"(Forecast|Impact), ")
_STREAM = re.compile(r"(?!the )(?:\w+ ){1,4}(?:River|Bayou)\b", re.IGNORECASE)
_WORD = re.compile(r"[A-Za-z]+")
_WEB_ADDRESS = re.compile(r"(?:https?://|www\.)\S+", re.IGNORECASE)
_COUNTY_IN_STATE = re.compile(
    r"(.{1,80}) in (?:(?:(?:north|south|east|west)\w*|central|the|panhandle of|extreme) )*([a-z ]{4,40})\.*",
    re.IGNORECASE,
)
_COUNTY = re.compile(r"\b(?:County|Parish|Borough|Municipality|City of)\b", re.IGNORECASE)
_VERB = re.compile(
    r"\b(?:will|could|may|can|is|are|should|would|expect|expected|plan|be|occurs?|floods|begins?|likely"
    r"|remains?|continues?|has|have)\b",
    re.IGNORECASE,
)
# Titles that tell a listener nothing that the next sentence does not.
_NEEDLESS_TITLE = re.compile(
    r"EVALUATION|NEW INFORMATION|SITUATION OVERVIEW|DISCUSSION AND .*OUTLOOK|ESTIMATED TIMES OF ARRIVAL"
    r"|NEXT (?:ADVISORY|UPDATE).*|PROXIMA ADVERTENCIA|DISCUSION Y PERSPECTIVAS?.*",
    re.IGNORECASE,
)
_LONE_TORNADO = re.compile(r"(?:damaging |deadly )?tornado\b", re.IGNORECASE)
_RADAR = re.compile(r"(?:doppler )?radar(?: indicated)?", re.IGNORECASE)
# A subject, a verb and what was seen. "Radar indicated rotation" is only the name of a source.
_REPORT_IN_FULL = re.compile(
    r"(?!(?:doppler )?radar indicated \w+$).{3,80}? (?:report|indicate|confirm|measure|observe|estimate|show"
    r"|detect|record|sight|spot)(?:s|e?d|ted)? (?!of |and |by )\w",
    re.IGNORECASE,
)
_CONFIRMED = re.compile(r"(.{1,60} confirmed) (tornado|waterspout)", re.IGNORECASE)


def warned_places(lines: list[str]) -> list[str]:
    """Drops "in southwestern Missouri" from each county of a warning, unless it crosses a state line."""
    places = [_COUNTY_IN_STATE.fullmatch(line) if _COUNTY.search(line) else None for line in lines[1:]]
    one_state = len({place[2].upper() for place in places if place}) == 1
    # A line that wraps is not understood, and could be the one that names another state.
    if not one_state or any(not place for place in places[next(i for i, p in enumerate(places) if p) :]):
        return lines
    named = (f"{place[1]}," if place else line for place, line in zip(places, lines[1:], strict=True))
    return [lines[0], *dict.fromkeys(named)]


def spoken_item(kind: TextKind, words: str) -> str:
    if kind in (TextKind.BULLET, TextKind.POINT) and _WEB_ADDRESS.fullmatch(words):
        return f"More information is at {words}"
    if kind is TextKind.TITLE and _NEEDLESS_TITLE.fullmatch(words):
        return ""
    may_have_label = "..." in words or ":" in words or "   " in words
    labelled = _LABEL_WITH_COMMA.match(words) or (may_have_label and _LABEL.match(words))
    if not labelled or kind in (TextKind.HEADLINE, TextKind.TITLE):
        return words
    label, content = labelled[1].upper(), words[labelled.end() :]
    if kind is TextKind.PROSE and label not in _ALSO_IN_PROSE:
        return words
    if kind is TextKind.FIELD and label in _IMPACT_LINES and content:
        return _IMPACT_LINES[label](content)
    if label in _BULLETS and (content or label in _UNSPOKEN_LABELS):
        return _BULLETS[label](content)
    if label.startswith("THREAT TO LIFE AND PROPERTY"):
        return f"Threat to life and property, {content}"
    name = labelled[1].replace("/", " and ") if kind is TextKind.BULLET else labelled[1]
    if kind is TextKind.PERIOD:
        name = _WORD.sub(_day_in_full, name)
    pause = "" if name.upper().endswith((" FOR", " INCLUDE", " INCLUDES", " NEAR")) else ","
    return f"{name}{pause} {content}".rstrip() if content else f"{name}..."


def _day_in_full(word: re.Match[str]) -> str:
    day = DAY_NAMES.get(word[0].upper(), word[0])
    return day.upper() if word[0].isupper() else day


def _hazard(content: str) -> str:
    return f"Expected hazards include {'a ' if _LONE_TORNADO.match(content) else ''}{mid_sentence(content)}"


def _source(content: str) -> str:
    source, stop, more = content.partition(". ")
    source = source.rstrip(".")
    if _RADAR.fullmatch(source):
        said = "This is a radar indicated threat"
    elif confirmed := _CONFIRMED.fullmatch(source):
        said = f"{confirmed[1]} the {confirmed[2]}"
    elif source.upper().endswith((" REPORTED", " INDICATED", " CONFIRMED")):
        said = f"{source} this threat"
    elif _REPORT_IN_FULL.match(source):
        said = source
    elif " OF " in source.upper() or source.upper().startswith(("RADAR", "OBSERVED", "SATELLITE", "DOPPLER")):
        said = f"This threat is based on {mid_sentence(source)}"
    else:
        said = f"This was reported by {'the public' if source.upper() == 'PUBLIC' else mid_sentence(source)}"
    return f"{said}{stop}{more}"


def _impact_line(content: str) -> str:
    return f"{IMPACT_LEAD}{mid_sentence(content)}"


def _impacts(content: str) -> str:
    is_sentence = _VERB.search(content.partition(". ")[0]) or content[:3].upper() == "AT "
    return content if is_sentence else f"Impacts include {mid_sentence(content)}"


def _where(content: str) -> str:
    opening = content.partition(" ")[0].upper()
    if opening in {"FOR", "IN", "ALONG", "NEAR", "ACROSS", "MAINLY"}:
        return f"This applies {content[0].lower()}{content[1:]}"
    if opening in {"PORTIONS", "PARTS", "A", "THE"}:
        return f"This affects {mid_sentence(content)}"
    return f"This affects {'the ' if _STREAM.match(content) else ''}{content}"


def _when(content: str) -> str:
    if content.partition(" ")[0].upper() in {"UNTIL", "FROM", "THROUGH"}:
        return f"This is in effect {mid_sentence(content)}"
    return content if content.upper().startswith("FOR THE ") else f"Timing, {content}"


def _flood_history(content: str) -> str:
    return "" if content.upper().startswith("NO AVAILABLE") else content


def _forecast(content: str) -> str:
    opening = content.partition(" ")[0].upper()
    if opening in {"RISE", "FALL", "CREST", "REMAIN", "CONTINUE"}:
        return f"It is forecast to {mid_sentence(content)}"
    return content if opening in {"THE", "FLOOD"} else f"Forecast, {content}"


_IMPACT_LINES: dict[str, Callable[[str], str]] = {
    **dict.fromkeys(("HAZARD", "HAZARDS"), _hazard),
    **dict.fromkeys(("IMPACT", "IMPACTS"), _impact_line),
    "SOURCE": _source,
}
# What follows these labels reads as well without them.
_UNSPOKEN_LABELS = frozenset(
    {"WHAT", "ADDITIONAL DETAILS", "RECENT ACTIVITY", "SAFETY MESSAGE", "NOW", "REMEMBER"}
    | {"PLAN", "PREPARE", "ACT", "DISCUSSION", "OVERVIEW", "QUE", "DETALLES ADICIONALES"}
)
_ALSO_IN_PROSE = frozenset({"SAFETY MESSAGE", "DISCUSSION"})
_BULLETS: dict[str, Callable[[str], str]] = {
    **dict.fromkeys(_UNSPOKEN_LABELS, str),
    **dict.fromkeys(("IMPACT", "IMPACTS"), _impacts),
    "WHERE": _where,
    "WHEN": _when,
    "FLOOD HISTORY": _flood_history,
    "FORECAST": _forecast,
    "COORDINATES": lambda _: "",
}
