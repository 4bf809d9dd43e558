"""The office's word list: whole words, phrases and patterns, each replaced once."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from formatter.config import OfficeConfig, WordConfig
from formatter.crs import Language
from formatter.defaults import default_products
from formatter.hazards import Hazard, hazard
from formatter.same_events import SAME_EVENTS, SameEvent
from formatter.wording.phrases import name_in
from formatter.wording.speech import say, to_ascii

MAX_ENTRY_LENGTH = 200
MAX_REPLACEMENT_LENGTH = 500

_PATTERN_MEMORY = 1 << 18
_SET_MEMORY = 1 << 28  # a ceiling; RE2 takes only what it needs
# 1.5, 6:45 and don't are one token each; a possessive is not, so that an entry for a name covers it.
_TOKEN = re.compile(r"\w+(?:(?:'(?![sS]\b)|(?<=\d)[.:](?=\d))\w+)*|\n|\S")
_GROUP_REFERENCE = re.compile(r"\\(\d)")
_DOUBLED_PAUSE = re.compile(r"(?:, ?| )(?=[,.!?](?!\d))| (?= )")


class _Hit(NamedTuple):
    start: int
    end: int
    replacement: str


def word_problem(word: WordConfig) -> str | None:
    """Why an entry cannot be used."""
    if not to_ascii(word.text, word.language).strip():
        return "there is nothing to look for"
    if len(word.text) > MAX_ENTRY_LENGTH:
        return f"the text is longer than {MAX_ENTRY_LENGTH} characters"
    if len(word.replacement) > MAX_REPLACEMENT_LENGTH:
        return f"the replacement is longer than {MAX_REPLACEMENT_LENGTH} characters"
    return _pattern_problem(word) if word.is_pattern else None


def erased_name(word: WordConfig) -> str | None:
    """The name of a hazard or alert from which an entry would drop a word, if there is one."""
    if word.replacement.strip() or word_problem(word):
        return None
    named: list[Hazard | SameEvent] = [hazard(key) for key in default_products() if "." in key]
    named += [event for event in SAME_EVENTS.values() if event.is_warning]
    names = (name_in(word.language, each) for each in named)
    words = WordList([word])
    return next((name for name in names if words.apply(name) != name), None)


@lru_cache(maxsize=64)
def word_list(office: OfficeConfig, language: Language) -> "WordList":
    # A faulty entry is passed over: it must never hold up a warning.
    return WordList([word for word in office.words if word.language is language and not word_problem(word)])


class WordList:
    """Applies a word list, at one look-up for each word of a text and one pass for all the patterns."""

    def __init__(self, words: list[WordConfig]) -> None:
        plain = [word for word in words if not word.is_pattern]
        # The list sees speakable text, so an entry for "I-44" must also find "Interstate 44".
        self._phrases = {_key(say(word.text, word.language)): _replacement(word) for word in plain}
        self._phrases |= {_key(to_ascii(word.text, word.language)): _replacement(word) for word in plain}
        self._openings = {key[:length] for key in self._phrases for length in range(1, len(key) + 1)}
        self._patterns = [(_compiled(word), _replacement(word)) for word in words if word.is_pattern]
        self._pattern_set = _pattern_set([pattern.pattern for pattern, _ in self._patterns])

    def apply(self, text: str) -> str:
        pieces = []
        position = 0
        hits = [*self._phrase_hits(text), *self._pattern_hits(text)]
        for hit in sorted(hits, key=lambda hit: (hit.start, -hit.end)):
            if hit.start >= position:
                pieces += [text[position : hit.start], hit.replacement]
                position = hit.end
        return _DOUBLED_PAUSE.sub("", "".join(pieces) + text[position:]).strip() if hits else text

    def _phrase_hits(self, text: str) -> Iterator[_Hit]:
        tokens = list(_TOKEN.finditer(text.upper())) if self._phrases else []
        for first, opening in enumerate(tokens):
            key: tuple[str, ...] = ()
            for last in range(first, len(tokens)):
                key += (tokens[last][0],)
                if key not in self._openings:
                    break
                if key in self._phrases:
                    yield _Hit(opening.start(), tokens[last].end(), self._phrases[key])

    def _pattern_hits(self, text: str) -> Iterator[_Hit]:
        for index in sorted(self._pattern_set.Match(text) or ()) if self._patterns else ():
            pattern, replacement = self._patterns[index]
            for found in pattern.finditer(text):
                start, end = found.span()
                if start < end and not _splits_word(text, start) and not _splits_word(text, end):
                    yield _Hit(start, end, _expanded(replacement, found))


def _key(text: str) -> tuple[str, ...]:
    return tuple(_TOKEN.findall(" ".join(text.upper().split())))


def _replacement(word: WordConfig) -> str:
    return " ".join(to_ascii(word.replacement, word.language).split())


def _expanded(replacement: str, found: Any) -> str:
    return _GROUP_REFERENCE.sub(lambda reference: found.group(int(reference[1])) or "", replacement)


def _splits_word(text: str, position: int) -> bool:
    return 0 < position < len(text) and text[position - 1 : position + 1].isalnum()


def _pattern_problem(word: WordConfig) -> str | None:
    import re2

    try:
        pattern = _compiled(word)
    except re2.error as error:
        reason = error.args[0]
        return f"the pattern cannot be used: {reason.decode() if isinstance(reason, bytes) else reason}"
    if pattern.fullmatch(""):
        return "the pattern matches even where there is no text"
    highest = max(map(int, _GROUP_REFERENCE.findall(word.replacement)), default=0)
    if highest > pattern.groups:
        return f"the replacement uses \\{highest}, but the pattern has no such group"
    return None


def _compiled(word: WordConfig) -> Any:
    import re2  # loaded only by an office that has patterns

    return re2.compile(to_ascii(word.text, word.language), _options(_PATTERN_MEMORY))


def _pattern_set(patterns: list[str]) -> Any:
    if not patterns:
        return None
    import re2

    pattern_set = re2.Set.SearchSet(_options(_SET_MEMORY))
    for pattern in patterns:
        pattern_set.Add(pattern)
    pattern_set.Compile()
    return pattern_set


def _options(memory: int) -> Any:
    import re2

    options = re2.Options()
    options.case_sensitive = False
    options.longest_match = True
    options.never_nl = True
    options.log_errors = False
    options.max_mem = memory
    return options
