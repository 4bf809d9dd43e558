"""Two texts compared word by word."""

import re
from difflib import SequenceMatcher
from functools import cached_property

from django.utils.html import escape, format_html
from django.utils.safestring import mark_safe

# Each takes in the space that follows it.
_WORDS = re.compile(r"\s*\S+\s*")
_WORDS_WITHOUT_MARKS = re.compile(r"\W*\w+(?:[':]\w+)*\W*")
_NOT_A_LETTER = re.compile(r"\W")
# Matching takes quadratic time, so longer texts are not matched on their commonest words.
_MOST_WORDS_MATCHED_CLOSELY = 1500


class Comparison:
    """Compares two texts. Unless `exact`, it ignores case and punctuation, since nobody hears them."""

    def __init__(self, before: str, after: str, *, exact: bool = False) -> None:
        words = _WORDS if exact else _WORDS_WITHOUT_MARKS
        self._exact = exact
        self._before: list[str] = words.findall(before) if re.search(r"\w", before) else [before]
        self._after: list[str] = words.findall(after) if re.search(r"\w", after) else [after]

    @property
    def before(self) -> str:
        return mark_safe("".join(escape(old) if same else _marked("del", old) for same, old, _ in self._runs))

    @property
    def after(self) -> str:
        return mark_safe("".join(escape(new) if same else _marked("ins", new) for same, _, new in self._runs))

    @property
    def merged(self) -> str:
        parts = []
        for same, old, new in self._runs:
            if not same and old.strip():
                parts.append(_marked("del", old if old[-1].isspace() and not new else f"{old.rstrip()} "))
            parts.append(escape(new) if same else _marked("ins", new))
        return mark_safe("".join(parts))

    @cached_property
    def _runs(self) -> list[tuple[bool, str, str]]:
        before, after = (list(map(self._key, words)) for words in (self._before, self._after))
        long = max(len(before), len(after)) > _MOST_WORDS_MATCHED_CLOSELY
        matcher = SequenceMatcher(None, before, after, autojunk=long)
        return [
            (change == "equal", "".join(self._before[start:end]), "".join(self._after[new_start:new_end]))
            for change, start, end, new_start, new_end in matcher.get_opcodes()
        ]

    def _key(self, word: str) -> str:
        return word.strip() if self._exact else _NOT_A_LETTER.sub("", word).casefold()


def _marked(tag: str, text: str) -> str:
    words = text.rstrip()
    return format_html("<{0}>{1}</{0}>{2}", tag, words, text[len(words) :]) if words else text
