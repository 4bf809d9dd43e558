"""Says what a warning's closing tags add to its text."""

import re
from collections.abc import Mapping

from formatter.products import Passage
from formatter.wording.grammar import article

EMERGENCY = "Emergency"

_SMALLEST_HAIL_INCHES = 0.75
_FIGURE = re.compile(r"([<>]?) ?(\d{0,3}\.?\d{1,3}) ?(IN|MPH|KTS?)")
_SEEN = r"CONFIRMED|OBSERVED|REPORTED|SIGHTED|SPOTTED|ON THE GROUND"
_POSSIBLE = r"{0}(?:E?S)? [^.]{{0,40}}(?:POSSIBLE|DEVELOP|FORM)|(?:PRODUC\w+|POSSIBLE) (?:\w+ ){{0,2}}{0}"
_COUNTABLE = ("TORNADO", "SPOUT", "SQUALL", "FLOOD", "STORM")
_SAYS_NOTHING = re.compile(r"NONE|N/?A|BASE|GENERAL|.*INDICATED")  # the text gives the source
_RAIN_TO_COME = re.compile(r"(?:EXPECTED|ADDITIONAL) RAINFALL")
_SENTENCE_END = re.compile(r"(?<!\.)[.!](?: |$)")
_DENIAL = re.compile(r"\b(?:NO LONGER|NOT AN?|CANCELL?ED|HAS EXPIRED|HAS ENDED)\b")
_PAST = re.compile(r"\b(?:EARLIER|PREVIOUS\w*|PROMPTED|HAD|WAS|DOWNGRADED)\b")
EMERGENCY_TAGS = {
    ("TORNADO DAMAGE THREAT", "CATASTROPHIC"): "Tornado Emergency",
    ("FLASH FLOOD DAMAGE THREAT", "CATASTROPHIC"): "Flash Flood Emergency",
}
_DAMAGE_TAGS = {
    "TO.W": "TORNADO DAMAGE THREAT",
    "FF.W": "FLASH FLOOD DAMAGE THREAT",
    "SV.W": "THUNDERSTORM DAMAGE THREAT",
    "SQ.W": "SNOW SQUALL IMPACT",
}
_DAMAGE = ("CONSIDERABLE", "DESTRUCTIVE", "SIGNIFICANT")


def declares(passage: Passage, phrase: str) -> bool:
    """Whether a text has a phrase, or a tag written NAME...VALUE, and does not deny it.

    Calls to action are stock text, so they do not count. An emergency counts in a tag or a headline, and in
    the body only where a sentence declares it: the body may also recall one, or mention one elsewhere.
    """
    wanted = " ".join(phrase.upper().split())
    tag, _, value = wanted.partition("...")
    if value and passage.tags.get(tag.strip(), "").strip() == value.strip():
        return True
    body = _SENTENCE_END.split(" ".join(passage.body.upper().split()))
    if "EMERGENCY" in wanted:
        body = [each for each in body if _is_declaration(each, wanted, has_tags=bool(passage.tags))]
    sentences = (*(headline.upper() for headline in passage.headlines), *body)
    return any(wanted in each and not _DENIAL.search(each) for each in sentences)


def threat_of(passage: Passage, hazard: str) -> str:
    """What sets a warning apart from others of its kind: an emergency or a damage tag, in a word."""
    tag = _DAMAGE_TAGS.get(hazard, "")
    damage, emergency = passage.tags.get(tag, "").strip(), EMERGENCY_TAGS.get((tag, "CATASTROPHIC"))
    if (tag, damage) in EMERGENCY_TAGS or (emergency and declares(passage, emergency)):
        return EMERGENCY
    return damage.capitalize() if damage in _DAMAGE else ""


def _is_declaration(sentence: str, emergency: str, *, has_tags: bool) -> bool:
    name = re.escape(emergency)
    if re.search(rf"(?:^[.* ]*|THIS IS AN? ){name}(?! (?:REMAINS|CONTINUES|IS|HAS|WAS))", sentence):
        return True
    # Before there were tags, the body was the only place for it.
    return not has_tags and not _PAST.search(sentence)


def emergency_opening(tags: Mapping[str, str], headlines: str) -> str:
    """The sentence that declares an emergency.

    It is said first, even where the product has it late or only in a tag.
    """
    names = (name for tag, name in EMERGENCY_TAGS.items() if tag in tags.items())
    return " ".join(f"This is a {name}." for name in names if name.upper() not in headlines.upper())


def tag_sentences(tags: Mapping[str, str], said: str) -> str:
    """Sentences for the tags whose meaning is not already in `said`."""
    capitals = said.upper()
    return " ".join(filter(None, (_sentence(name, value, capitals) for name, value in tags.items())))


def _sentence(name: str, value: str, said: str) -> str:
    if _SAYS_NOTHING.fullmatch(value) or (name, value) in EMERGENCY_TAGS:
        return ""
    if figure := _FIGURE.fullmatch(value):
        return _size(name, figure, said)
    if value in ("OBSERVED", "POSSIBLE"):
        return _sighting(name.removesuffix(" THREAT"), value, said)
    if name.endswith(" FAILURE"):
        return "" if "FAIL" in said and value in said else f"{name.capitalize()} is {value.lower()}."
    is_said = value in said or (name.startswith("EXPECTED RAINFALL") and _RAIN_TO_COME.search(said))
    return "" if is_said else f"The {_spoken(name)} is {value.lower()}."


def _spoken(name: str) -> str:
    return name.lower().replace("max ", "maximum ")


def _size(name: str, figure: re.Match[str], said: str) -> str:
    bound, amount, unit = figure[1], float(figure[2]), figure[3]
    size = f"{'more than' if bound else 'up to'} {amount:g}"
    if bound == "<" or not amount:
        return ""
    if "HAIL" in name:
        is_news = "HAIL" not in said and amount >= _SMALLEST_HAIL_INCHES
        return f"Hail of {size}IN in diameter is possible." if is_news else ""
    if re.search(rf"\b{amount:g} (?:MILE|KNOT|INCH)", said):
        return ""
    if "WIND" in name:
        return f"{'Winds' if name == 'MAX WIND' else 'Wind gusts'} of {size} {unit} are possible."
    return f"The {_spoken(name)} is {size}{unit}."


def _sighting(subject: str, value: str, said: str) -> str:
    name = subject.lower() if subject != "WIND" else "damaging wind"
    named = (f"{article(name)} {name}" if subject.endswith(_COUNTABLE) else name).capitalize()
    if value == "POSSIBLE":
        return "" if re.search(_POSSIBLE.format(subject), said) else f"{named} is possible."
    # The sighting must be of this thing: hail that was reported says nothing of a tornado.
    seen_first = rf"(?:{_SEEN})(?:(?! CAPABLE | POSSIBLE| COULD | MAY )[^.]){{0,60}}{subject}"
    seen_after = rf"(?<!OF PRODUCING A ){subject}(?:E?S|ING)? (?:\w+ ){{0,3}}(?:{_SEEN})"
    return "" if re.search(f"{seen_first}|{seen_after}", said) else f"{named} has been observed."
