"""Three-way merges, which combine the changes that two people made to the same thing.

`base` is what both started from. Where both changed the same part in different ways, `mine` wins and the
result names the conflict, so that the caller can ask first.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

_ABSENT = object()
_WORD = re.compile(r"\s*\S+")
_SENTENCE_ENDS = (".", "!", "?")
_PHRASE_GAP = 3  # differences with no more words than this between them are one phrase, such as a list


@dataclass(frozen=True)
class Merged:
    values: dict[str, Any]
    conflicts: tuple[str, ...]  # the names of the fields


def merge(base: Mapping[str, Any], mine: Mapping[str, Any], theirs: Mapping[str, Any]) -> Merged:
    """Merge field by field, within a mapping key by key, and within a list member by member."""
    values, conflicts = {}, []
    for name in {**theirs, **mine}:
        value, is_conflict = _merge_value(*(each.get(name, _ABSENT) for each in (base, mine, theirs)))
        if value is not _ABSENT:
            values[name] = value
        if is_conflict:
            conflicts.append(name)
    return Merged(values, tuple(conflicts))


def with_own_words(base: str, edited: str, own: str) -> str:
    """Apply an edit of the text `base` to `own`, a variant of it with, say, another list of counties.

    Each phrase in which `own` differs from `base` is kept, unless the edit changed that phrase.
    """
    if own == base or edited == base:
        return edited if own == base else own
    old, new, others = (_WORD.findall(text) for text in (base, edited, own))
    untouched = _matcher(old, new).get_matching_blocks()
    for start, end, words in reversed(_differing_phrases(old, others)):
        # A word that is put in beside a phrase may change its sense, unless a sentence ends between them.
        first = start - (start > 0 and (start == end or not old[start - 1].endswith(_SENTENCE_ENDS)))
        last = end + (end < len(old) and (end == 0 or not old[end - 1].endswith(_SENTENCE_ENDS)))
        if block := next(
            (each for each in untouched if each.a <= first and last <= each.a + each.size), None
        ):
            new[start - block.a + block.b : end - block.a + block.b] = words
    return "".join(word if word[0].isspace() else f" {word}" for word in new).lstrip()


def _matcher(first: list[str], second: list[str]) -> "SequenceMatcher[str]":
    return SequenceMatcher(None, [word.strip() for word in first], [word.strip() for word in second])


def _differing_phrases(old: list[str], own: list[str]) -> list[tuple[int, int, list[str]]]:
    """Where two texts differ: a range of the first one's words, and what the second has there."""
    spans: list[tuple[int, int, int, int]] = []
    for tag, start, end, own_start, own_end in _matcher(old, own).get_opcodes():
        if tag != "equal":
            if spans and start - spans[-1][1] <= _PHRASE_GAP:
                start, _, own_start, _ = spans.pop()
            spans.append((start, end, own_start, own_end))
    return [(start, end, own[own_start:own_end]) for start, end, own_start, own_end in spans]


def _merge_value(base: Any, mine: Any, theirs: Any) -> tuple[Any, bool]:
    if mine in (base, theirs):
        return theirs, False
    if theirs == base:
        return mine, False
    if all(isinstance(each, dict) for each in (base, mine, theirs)):
        merged = merge(base, mine, theirs)
        return merged.values, bool(merged.conflicts)
    if all(map(_is_mergeable_list, (base, mine, theirs))):
        return _merge_lists(base, mine, theirs)
    return mine, True


def _is_mergeable_list(value: Any) -> bool:
    # A list of numbers, such as the corners of a box, means something only as a whole.
    return isinstance(value, list) and not any(isinstance(each, int | float) for each in value)


def _merge_lists(base: list[Any], mine: list[Any], theirs: list[Any]) -> tuple[list[Any], bool]:
    """Merge both sides' additions, removals and reordering. Two different reorderings conflict."""
    kept = [each for each in base if each in mine and each in theirs]
    my_order, their_order = ([each for each in side if each in kept] for side in (mine, theirs))
    first, second = (theirs, mine) if my_order == kept else (mine, theirs)
    members = [each for each in first if each in kept or each not in base]
    place = 0
    for each in second:
        if each not in base and each not in members:
            members.insert(place, each)
        if each in members:
            place = members.index(each) + 1
    return members, kept != my_order != their_order != kept
