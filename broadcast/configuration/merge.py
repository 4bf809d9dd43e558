"""Merges changes into the current configuration and checks the result, without saving.

A change touches only the fields in which its `before` and `after` differ. So two people can edit one item,
even one list in it, and there is a conflict only where both changed the same thing.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from broadcast.configuration.changes import NAMING, Change, Item, ItemKind, Items, key_of, matching_key
from broadcast.configuration.field_merge import merge_fields, with_conflicts_seen
from broadcast.configuration.snapshot import LABEL_LISTS, Snapshot, completed
from broadcast.configuration.validation import Problem, RefusedError, problems_of


class ConflictError(Exception):
    """Someone else has changed the same things."""

    def __init__(self, theirs: Sequence[Change]) -> None:
        super().__init__(f"someone else has since changed: {', '.join(each.title for each in theirs)}")
        self.theirs = theirs


@dataclass(frozen=True)
class Draft:
    snapshot: Snapshot
    items: Items  # as they would be
    changes: Sequence[Change]  # what really changes, with all that follows from it
    overwritten: Sequence[Change]  # other people's changes that these would undo


def draft(snapshot: Snapshot, requested: Iterable[Change], *, overwrite: bool = False) -> Draft:
    """Merge and check changes. With `overwrite`, they win any conflict.

    Raises `ConflictError`, or `RefusedError` for a configuration that cannot work.
    """
    rebased = [_rebased(each, snapshot.items) for each in requested]
    changes = [change for change, _ in rebased if change.before != change.after]
    theirs = [conflict for _, conflict in rebased if conflict]
    if theirs and not overwrite:
        raise ConflictError(theirs)
    changes += _consequences(changes, snapshot.items)
    items, problems = _applied(changes, snapshot.items)
    if problems := problems or problems_of(changes, items, snapshot):
        raise RefusedError(problems)
    return Draft(snapshot, items, changes, theirs)


def base_after_conflict(mine: Change, current: Item | None, items: Items) -> Item | None:
    """Return the `before` with which a change that met a conflict can be made again, and win it."""
    if mine.after is None or current is None:
        return current
    return with_conflicts_seen(_base(mine, current, items), mine.after, current)


def _rebased(mine: Change, items: Items) -> tuple[Change, Change | None]:
    """The change from the item as it now is, and whatever of someone else's it would overwrite."""
    kind, before, after = mine.kind, mine.before, mine.after
    if before is None:
        added = after and completed(kind, after)
        is_there = added and added == items.get(key_of(kind, added))
        return Change(kind, added if is_there else None, added), None
    current = items.get(key_of(kind, before))
    if current is None:
        if after is None or items.get(mine.key) == after:
            return Change(kind, None, None), None
        return Change(kind, items.get(mine.key), completed(kind, after)), Change(kind, before, None)
    theirs = Change(kind, before, current)
    if after is None:
        return Change(kind, current, None), theirs if theirs.fields else None
    merged, is_conflict = merge_fields(_base(mine, current, items), after, current)
    return Change(kind, current, completed(kind, merged)), theirs if is_conflict else None


def _base(mine: Change, current: Item, items: Items) -> Item:
    """Return what both people started from, which is the office's value if both override an option anew."""
    before, after = mine.before or {}, mine.after or {}
    usual = items.get((ItemKind.PRODUCT, (current["key"],)), {}) if mine.kind is ItemKind.OVERRIDE else {}
    return {name: value for name, value in usual.items() if name in after and name in current} | before


def _consequences(changes: Sequence[Change], items: Items) -> Iterator[Change]:
    """Overrides, suites and message types follow a transmitter or a product that is renamed or deleted."""
    labels, keys = _new_names(changes, ItemKind.TRANSMITTER), _new_names(changes, ItemKind.PRODUCT)
    already_changed = {key_of(each.kind, each.before) for each in changes if each.before is not None}
    for key, item in items.items() if labels or keys else ():
        if key in already_changed:
            continue
        if key[0] is ItemKind.OVERRIDE and (item["transmitter"] in labels or item["key"] in keys):
            label, product = key[1]
            names = {"transmitter": labels.get(label, label), "key": keys.get(product, product)}
            yield Change(ItemKind.OVERRIDE, item, item | names if all(names.values()) else None)
        elif naming := [name for name in LABEL_LISTS.get(key[0], ()) if labels.keys() & item[name]]:
            lists = {name: sorted(filter(None, (labels.get(it, it) for it in item[name]))) for name in naming}
            yield Change(key[0], item, item | lists)


def _new_names(changes: Sequence[Change], kind: ItemKind) -> dict[str, str | None]:
    [naming] = NAMING[kind]
    renamed = (each for each in changes if each.kind is kind and naming in each.fields)
    return {
        each.before[naming]: each.after[naming] if each.after else None for each in renamed if each.before
    }


def _applied(changes: Sequence[Change], items: Items) -> tuple[Items, list[Problem]]:
    gone = {key_of(each.kind, each.before) for each in changes if each.before is not None}
    items = {key: item for key, item in items.items() if key not in gone}
    taken = {matching_key(key[0], item): key for key, item in items.items()}
    problems = []
    for change, after in ((each, each.after) for each in changes if each.after is not None):
        name, why = matching_key(change.kind, after), ""
        is_new_name = change.before is None or matching_key(change.kind, change.before) != name
        if items.setdefault(change.key, after) is not after:
            why = "There is already one of that name."
        elif (other := taken.setdefault(name, change.key)) != change.key and is_new_name:
            why = f"The list already has “{other[1][-1]}”, and capitals make no difference."
        problems += [Problem(change.key, NAMING[change.kind][-1], why)] if why else []
    return items, problems
