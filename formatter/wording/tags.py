"""Says what a warning's closing tags add to its text."""

import re
from collections.abc import Mapping

_SMALLEST_HAIL_INCHES = 0.75
_FIGURE = re.compile(r"(>?)(\d{0,3}\.?\d{1,3}) ?(IN|MPH|KTS?)")
_SEEN = re.compile(r"CONFIRMED|OBSERVED|REPORTED|SIGHTED")
_POSSIBLE = r"{0}(?:E?S)? [^.]{{0,40}}(?:POSSIBLE|DEVELOP|FORM)|(?:PRODUC\w+|POSSIBLE) (?:\w+ ){{0,2}}{0}"
_EMERGENCIES = {
    ("TORNADO DAMAGE THREAT", "CATASTROPHIC"): "Tornado Emergency",
    ("FLASH FLOOD DAMAGE THREAT", "CATASTROPHIC"): "Flash Flood Emergency",
}


def emergency_opening(tags: Mapping[str, str], headlines: str) -> str:
    """The sentence that declares an emergency.

    It is said first, even where the product has it late or only in a tag.
    """
    names = (name for tag, name in _EMERGENCIES.items() if tag in tags.items())
    return " ".join(f"This is a {name}." for name in names if name.upper() not in headlines.upper())


def tag_sentences(tags: Mapping[str, str], said: str) -> str:
    """Sentences for the tags whose meaning is not already in `said`."""
    capitals = said.upper()
    return " ".join(filter(None, (_sentence(name, value, capitals) for name, value in tags.items())))


def _sentence(name: str, value: str, said: str) -> str:
    if name.endswith(("DAMAGE THREAT", "IMPACT")):
        is_said = value in said or (name, value) in _EMERGENCIES
        return "" if is_said else f"The {name.lower()} is {value.lower()}."
    if name in ("TORNADO", "WATERSPOUT", "LANDSPOUT"):
        return _vortex(name, value, said)
    if name.endswith(" FAILURE"):
        return "" if "FAIL" in said and value in said else f"{name.capitalize()} is {value.lower()}."
    if name.startswith("EXPECTED RAINFALL"):
        is_said = "EXPECTED RAINFALL" in said or "ADDITIONAL RAINFALL" in said
        return "" if is_said else f"The {name.lower()} is {value.lower()}."
    figure = _FIGURE.fullmatch(value)
    if not figure:
        return ""
    size = f"{'more than ' if figure[1] else 'up to '}{float(figure[2]):g}"
    if figure[3] == "IN":
        is_news = "HAIL" in name and "HAIL" not in said and float(figure[2]) >= _SMALLEST_HAIL_INCHES
        return f"Hail of {size}IN in diameter is possible." if is_news else ""
    is_news = "WIND" in name and "WIND" not in said.replace("WINDOW", "") and float(figure[2]) > 0
    return f"Wind gusts of {size} {figure[3]} are possible." if is_news else ""


def _vortex(name: str, value: str, said: str) -> str:
    if value == "POSSIBLE" and not re.search(_POSSIBLE.format(name), said):
        return f"A {name.lower()} is possible."
    if value == "OBSERVED" and not _SEEN.search(said):
        return f"A {name.lower()} has been observed."
    return ""
