"""The three-way merge: what two people did to one thing, put together.

`base` is what both started from. Where both changed the same part in different ways, `mine` wins and the
result names the conflict, so that the caller can ask first.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

_ABSENT = object()


@dataclass(frozen=True)
class Merged:
    values: dict[str, Any]
    conflicts: tuple[str, ...]  # the names of the fields


def merge(base: Mapping[str, Any], mine: Mapping[str, Any], theirs: Mapping[str, Any]) -> Merged:
    """Merge field by field, within a mapping key by key, and within a list member by member."""
    values, conflicts = {}, []
    for name in {**theirs, **mine}:
        value, is_conflict = _value(*(each.get(name, _ABSENT) for each in (base, mine, theirs)))
        if value is not _ABSENT:
            values[name] = value
        if is_conflict:
            conflicts.append(name)
    return Merged(values, tuple(conflicts))


def _value(base: Any, mine: Any, theirs: Any) -> tuple[Any, bool]:
    if mine in (base, theirs):
        return theirs, False
    if theirs == base:
        return mine, False
    if all(isinstance(each, dict) for each in (base, mine, theirs)):
        merged = merge(base, mine, theirs)
        return merged.values, bool(merged.conflicts)
    if all(map(_has_members, (base, mine, theirs))):
        return _members(base, mine, theirs)
    return mine, True


def _has_members(value: Any) -> bool:
    # A list of numbers, such as the corners of a box, means something only as a whole.
    return isinstance(value, list) and not any(isinstance(each, int | float) for each in value)


def _members(base: list[Any], mine: list[Any], theirs: list[Any]) -> tuple[list[Any], bool]:
    """Keep what either put in and drop what either took out, in the order of whoever changed the order."""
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
