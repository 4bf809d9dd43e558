"""Gathers items that have something in common."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

_Item = TypeVar("_Item")
_Key = TypeVar("_Key")


def grouped(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> defaultdict[_Key, list[_Item]]:
    """Group items by a key, in order. Unlike `itertools.groupby`, it needs no sorting first."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups
