"""Rewrites the words for which an office's BMH would reject a whole message."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from formatter.config import OfficeConfig, RefusedWordConfig
from formatter.crs import Language, crs_text

_MOST_PASSES = 5  # a rewritten word can form a refused phrase with its neighbour
_GAP = r"\s+"
_PATTERN_MEMORY = 1 << 26


class Rewritten(NamedTuple):
    text: str
    changes: dict[str, str]  # by refused word, what stands for it; empty if it was left out


def without_refused_words(text: str, language: Language, office: OfficeConfig, *, respell: bool) -> Rewritten:
    """Return a text that BMH takes.

    A refused word becomes the office's replacement for it. One that has none is left out, or with
    `respell` given a doubled letter, which hardly changes how it is spoken.
    """
    changes: dict[str, str] = {}
    refused = _refused(office, language)
    if refused is None:
        return Rewritten(text, changes)

    def rewritten(found: Any) -> str:
        word = " ".join(found[0].split())
        if word not in changes:
            own = (each for each in office.refused_words if each.replacement and each.language is language)
            given = (crs_text(each.replacement) for each in own if _compiled(_pattern(each)).fullmatch(word))
            choices = (*given, *([word + word[-1:], word[:1] + word] if respell else []))
            changes[word] = next((each for each in choices if not refused.search(each)), "")
        return changes[word]

    for _ in range(_MOST_PASSES):
        text, count = refused.subn(rewritten, text)
        if not count:
            break
    return Rewritten(text, changes)


def refused_word_problem(word: RefusedWordConfig) -> str | None:
    """Return why an entry cannot be used, if it cannot."""
    pattern = _compiled(_pattern(word))
    if not crs_text(word.text) or pattern.fullmatch(""):
        return "there is no word to look for"
    if _compiled(rf"\b(?:{_pattern(word)})\b").search(crs_text(word.replacement)):
        return "BMH would refuse the replacement too"
    return None


@lru_cache(maxsize=64)
def _refused(office: OfficeConfig, language: Language) -> Any:
    words = (word for word in office.refused_words if word.language is language)
    patterns = [_pattern(word) for word in words if crs_text(word.text)]
    return _compiled(rf"\b(?:{'|'.join(patterns)})\b") if patterns else None


def _pattern(word: RefusedWordConfig) -> str:
    """An entry's regular expression, which is how BMH reads it.

    One that is not valid is taken as plain text.
    """
    import re2  # loaded only by an office that has such words

    parts = crs_text(word.text).split()
    try:
        return f"(?:{_compiled(_GAP.join(parts)).pattern})"
    except re2.error:
        return _GAP.join(map(re.escape, parts))


@lru_cache(maxsize=4096)
def _compiled(pattern: str) -> Any:
    import re2

    options = re2.Options()
    options.case_sensitive = False
    options.log_errors = False
    options.max_mem = _PATTERN_MEMORY
    return re2.compile(pattern, options)
