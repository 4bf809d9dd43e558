"""Codes and marks that are only for the eye, and the pauses that take their place."""

import re
from collections.abc import Iterable

from formatter.crs import Language
from formatter.wording.speech.rule import Rule

_SPACE_BEFORE_MARK = re.compile(r" (?:(?=[,.;:!?)](?!\d))|(?<=\( ))")
_MARKS = re.compile(r"[,.;:!?]{2,}")
_OPENING_MARKS = re.compile(r"^[,.;:!? -]+", re.MULTILINE)
_CLOSING_PAUSE = re.compile(r"[,;:]$", re.MULTILINE)
_DECADE = re.compile(r"0'?S\b")


def code_rules() -> list[Rule]:
    """For codes that a mistyped product leaves among its words."""
    return [
        Rule("/", r"/[OTEX]\.[A-Z]{3}\.[\w.-]{0,60}/?|/\w{5}\.\w\.\w\w\.[\w.]{0,60}/?", ""),
        Rule("Z", r"\b\d{6}T\d{4}Z\b", ""),
        Rule("- >", r"\b[A-Z]{2}[CZ]\d{3}(?:[->] ?(?:[A-Z]{2}[CZ])?\d{3,6})*[->]", ""),
        Rule("LAT TIME", r"\b(?:LAT\.+LON|TIME\.+MOT\.+LOC)\b(?: \d+(?:Z|DEG|KT)?\b)*", ""),
        Rule("DEG", r"\b\d{4}Z \d{1,3}DEG \d+KT\b(?: \d{4,5}\b)*", ""),
        Rule("IN", r"\bIN [A-Z]{2}[CZ]\d{3}(?:\.\.\.|,) ?", ""),
        Rule("LAT", r"\b(?:(?:START|END) )?LAT/LON\b[:, ]*(?:-?\d{1,3}\.\d+[ /,]*){2}", ""),
        Rule("PRECAUTIONARY", r"PRECAUTIONARY ?/ ?PREPAREDNESS(?: ACTIONS)?", ""),
        Rule("TEST", r"\bTEST(?:\.\.\. ?TEST\b)+", ""),
    ]


def mark_rules(language: Language) -> list[Rule]:
    conjunction = "y" if language is Language.SPANISH else "and"
    return [
        Rule("& $", r"&&+|\$\$+", " "),
        Rule("& +", r"&|(?<=[A-Z ])\+(?=[A-Z ])", f" {conjunction} "),
        Rule("*", r"\*+", ""),
        # These words lead straight into their list, with no pause.
        Rule(".", r"\b(for|includes?|including|near|were|para)\.\.\.+ ?(?=\w)", "{1} "),
        Rule(".", r"\.\.+", ", "),
        Rule("- = _ |", r"[-=_]{2,}| - |\|", ", "),
        Rule("-", r"(?<=[A-Z])- | -(?=[A-Z])", " "),
        Rule("/", r"\b(?:AND/(OR)|Y/(O))\b", "{1}{2}"),
        Rule("/", r" / | /|/ ", ", "),
        Rule("/", r"(?<=[A-Z])/|/(?=[A-Z]|$)", " "),
        Rule("< > [ ] { } ^ \\ _ = + # ~", r"[<>\[\]{}^\\_=+#~]", " "),
        Rule("(", r"\( *\)", ""),
    ]


def tidy(paragraphs: Iterable[str]) -> str:
    """One space between words, one mark at each pause, and no empty paragraph."""
    text = "\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)
    text = _MARKS.sub(_strongest, _SPACE_BEFORE_MARK.sub("", text))
    text = _CLOSING_PAUSE.sub(".", _OPENING_MARKS.sub("", text))
    # A voice reads 70s as "seventies", and 70S as "seventy S".
    return "\n\n".join(filter(None, _DECADE.sub("0s", text).split("\n")))


def _strongest(marks: re.Match[str]) -> str:
    return next(mark for mark in "!?.:;," if mark in marks[0])
