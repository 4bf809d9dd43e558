"""Small points of grammar: capitals, full stops, articles, lists and numbers."""

import re

from formatter.crs import Language
from formatter.wording.phrases import PHRASES

_OPENING_WORD = re.compile(r"[A-Z][a-z-]*(?:$|[ ,.]+(?![A-Z ,.]))|(?:The|An?|Until|From|Through) ")


def capitalized(words: str) -> str:
    return words[:1].upper() + words[1:]


def mid_sentence(words: str) -> str:
    """The words without their opening capital, unless it seems to begin a name of several words."""
    return words[0].lower() + words[1:] if _OPENING_WORD.match(words) else words


def sentence(words: str) -> str:
    """The words with a full stop, unless they have one."""
    words = words.rstrip(" ,;:")
    if words.endswith("..."):
        words = words.rstrip(".")
    return words if not words or words.rstrip("\"')")[-1:] in ".!?" else f"{words}."


def article(name: str) -> str:
    return "an" if name[:1].upper() in "AEIOU" else "a"


def joined_clauses(clauses: list[str]) -> str:
    """Join the clauses that are not empty, as "A, B, and C"."""
    return PHRASES[Language.ENGLISH].series([each for each in clauses if each], pause=True)


def degrees(value: int | str) -> str:
    """A temperature in whole degrees, without its unit: 5, or 5 below zero."""
    number = int(float(value))
    return f"{-number} below zero" if number < 0 else str(number)


def word_count(*texts: str) -> int:
    return sum(len(text.split()) for text in texts)
