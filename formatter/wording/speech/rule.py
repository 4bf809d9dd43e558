"""One rewriting rule, and what it can learn about the text around a match."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

from formatter.wording.grammar import capitalized

Match = re.Match[str]
_Spoken = str | Callable[[Match], str]  # a format over the match's groups, or a function of the match

_REACH = 32  # how far a rule looks to either side
_LAST_WORD = re.compile(r"(?:[\w']+|\S)(?= ?$)")
_FIRST_WORD = re.compile(r" ?(\w+|\S)")


class Rule:
    """A pattern and its replacement. It is compiled and run only when one of its cues is in the text.

    Cues are runs of capitals or of digits, or single marks, as they stand before any rule has run.
    """

    def __init__(
        self, cues: str | Iterable[str], pattern: str, spoken: _Spoken, *, any_case: bool = True
    ) -> None:
        self.cues = frozenset(cues.split() if isinstance(cues, str) else cues)
        self.pattern, self.spoken = pattern, spoken
        self.flags = re.MULTILINE | re.ASCII | (re.IGNORECASE if any_case else re.NOFLAG)

    @cached_property
    def _regex(self) -> re.Pattern[str]:
        return re.compile(self.pattern, self.flags)

    def apply(self, text: str) -> str:
        return self._regex.sub(self._replacement, text)

    def _replacement(self, found: Match) -> str:
        spoken = self.spoken
        words = spoken.format(found[0], *found.groups("")) if isinstance(spoken, str) else spoken(found)
        if in_capitals(found):
            return words.upper()
        opens_sentence = found[0][:1].isupper() and word_before(found) in ("", ".")
        return capitalized(words) if opens_sentence else words


def glossary(words: Mapping[str, str], *, followed_by: str = "") -> Rule:
    """A rule that replaces whole words, given in capitals."""
    return Rule(words, rf"\b({either(words)})\b{followed_by}", lambda found: words[found[1].upper()])


def either(words: Iterable[str]) -> str:
    return "|".join(sorted(words, key=len, reverse=True))


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def text_before(found: Match) -> str:
    return found.string[max(found.start() - _REACH, 0) : found.start()].rpartition("\n")[2]


def text_after(found: Match) -> str:
    return found.string[found.end() : found.end() + _REACH].partition("\n")[0]


def word_before(found: Match) -> str:
    """The word or mark before a match, as written; empty at the start of a paragraph."""
    word = _LAST_WORD.search(text_before(found))
    return word[0] if word else ""


def word_after(found: Match) -> str:
    word = _FIRST_WORD.match(text_after(found))
    return word[1] if word else ""


def in_capitals(found: Match) -> bool:
    return f"{text_before(found)}{found[0]}{text_after(found)}".isupper()
