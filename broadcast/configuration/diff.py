"""Changes in words, field by field."""

import calendar
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from broadcast.configuration.changes import NAMING, Change, Item, ItemKind, differing
from broadcast.configuration.labels import LANGUAGE_NAMES, STORAGE_NAMES, label_of
from broadcast.configuration.snapshot import AREA_LISTS, BLANK_OPTIONS
from formatter.areas import directory

NOTHING = "(none)"

_NAMES_OF_VALUES: Mapping[str, Mapping[Any, str]] = {
    "language": LANGUAGE_NAMES,
    "storage": STORAGE_NAMES,
    "weekly_test_day": dict(enumerate(calendar.day_name)),
}
_TIMES = ("blackout_start", "blackout_end", "weekly_test_time")
# Lists that are too long to compare by eye.
_SETS = (*AREA_LISTS, "members", "triggers")
_EMPTY: tuple[object, ...] = (None, "", [], {})


@dataclass(frozen=True)
class Difference:
    label: str
    before: str  # either is empty where there is nothing to show
    after: str

    def __str__(self) -> str:
        return f"{self.label}: {' -> '.join(filter(None, (self.before, self.after)))}"


def differences(change: Change) -> list[Difference]:
    kind, before, after = change.kind, change.before, change.after
    if before is not None and after is not None:
        return [each for name in change.fields for each in _of_field(kind, name, before, after)]
    shown = [(label_of(kind, name), in_words(name, value)) for name, value in _fields_worth_showing(change)]
    return [Difference(label, text, "") if before else Difference(label, "", text) for label, text in shown]


def in_lines(changes: Sequence[Change], limit: int | None = None) -> list[str]:
    def lines() -> Iterator[str]:
        for change in changes:
            yield f"{change.title}: {change.verb}"
            yield from (f"  {each}" for each in differences(change))

    rest = lines()
    return [*islice(rest, limit), *(["..."] if next(rest, None) else [])]


def in_words(name: str, value: Any) -> str:
    if value in _EMPTY:
        return NOTHING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        told = (f"{_part(name, part)}: {in_words(part, each)}" for part, each in value.items() if each != [])
        return "; ".join(told) or NOTHING
    if isinstance(value, list):
        return ", ".join(" replaces ".join(each) if isinstance(each, list) else str(each) for each in value)
    if name in _TIMES:
        return str(value).removesuffix(":00") if len(value) > len("HH:MM") else str(value)
    return _NAMES_OF_VALUES.get(name, {}).get(value, str(value))


def _part(name: str, part: str) -> str:
    return label_of(ItemKind.TRANSMITTER if name == "summary" else ItemKind.PRODUCT, f"{name}.{part}", part)


def _fields_worth_showing(change: Change) -> Iterator[tuple[str, Any]]:
    """The fields of an added or deleted item that do not hold their default."""
    for name, value in (change.before or change.after or {}).items():
        if change.kind is ItemKind.PRODUCT:
            is_default = BLANK_OPTIONS.get(name) == value
        else:
            is_default = change.kind is not ItemKind.OVERRIDE and (value in _EMPTY or value is False)
        if not is_default and name not in NAMING[change.kind]:
            yield name, value


def _of_field(kind: ItemKind, name: str, before: Item, after: Item) -> Iterator[Difference]:
    label, old, new = label_of(kind, name), before.get(name), after.get(name)
    if isinstance(old, dict) and isinstance(new, dict):
        for part in differing(old, new):
            words = (in_words(part, each.get(part)) for each in (old, new))
            yield Difference(f"{label}, {_part(name, part)}", *words)
    elif name in _SETS and isinstance(old, list) and isinstance(new, list):
        yield from _of_list(label, *(_named(name, codes) for codes in (old, new)))
    else:
        unset = "as the office" if kind is ItemKind.OVERRIDE else NOTHING
        yield Difference(
            label, *(in_words(name, it[name]) if name in it else unset for it in (before, after))
        )


def _named(field: str, codes: list[str]) -> list[str]:
    areas = ((code, directory().area(code) if field in AREA_LISTS else None) for code in codes)
    return [f"{area.name} ({code})" if area and area.name else code for code, area in areas]


def _of_list(label: str, old: list[str], new: list[str]) -> Iterator[Difference]:
    if removed := [each for each in old if each not in new]:
        yield Difference(f"{label}, taken out", ", ".join(removed), "")
    if added := [each for each in new if each not in old]:
        yield Difference(f"{label}, put in", "", ", ".join(added))
    was, now = [each for each in old if each in new], [each for each in new if each in old]
    if moved := [place for place, pair in enumerate(zip(was, now, strict=False)) if pair[0] != pair[1]]:
        span = slice(moved[0], moved[-1] + 1)
        yield Difference(f"{label}, order", ", ".join(was[span]), ", ".join(now[span]))
