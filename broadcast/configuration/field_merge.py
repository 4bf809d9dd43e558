"""The three-way merge of `formatter.merging`, with what it cannot know about settings."""

from collections.abc import Sequence

from broadcast.configuration.changes import Item
from formatter.merging import merge

Groups = Sequence[tuple[str, ...]]  # each names fields that make sense only as a whole

# Two people who each choose another time zone do not want both.
_TOGETHER: Groups = [("time_zones",)]
# Lists that share no member: a transmitter's areas, and the actions that get each kind of tone.
_EITHER_OR = (("core", "fringe"), ("alert", "same"))


def merge_fields(base: Item, mine: Item, theirs: Item, together: Groups = ()) -> tuple[Item, bool]:
    """Return both people's changes, and whether they conflict. Where they do, mine win."""
    groups = {" ".join(names): names for names in (*_TOGETHER, *together)}
    merged = merge(*(_grouped(each, groups) for each in (base, mine, theirs)))
    values = {name: value for name, value in merged.values.items() if name not in groups}
    values |= {name: value for group in groups for name, value in merged.values[group]}
    settled = _in_one_list_each(values, mine, theirs)
    return settled, bool(merged.conflicts) or settled != values


def with_conflicts_seen(base: Item, mine: Item, theirs: Item, together: Groups = ()) -> Item:
    """Return the base for a second try: `base`, with their side of each conflict and nothing else of theirs.

    Mine then replace theirs only where the two conflict.
    """
    mine_winning, _ = merge_fields(base, mine, theirs, together)
    theirs_winning, _ = merge_fields(base, theirs, mine, together)
    return merge_fields(mine_winning, theirs_winning, base, together)[0]


def _grouped(item: Item, groups: dict[str, tuple[str, ...]]) -> Item:
    """Make one tuple of each group, since the merge does not look inside a tuple."""
    rest = {name: value for name, value in item.items() if not any(name in it for it in groups.values())}
    return rest | {
        group: tuple((name, item[name]) for name in names if name in item) for group, names in groups.items()
    }


def _in_one_list_each(merged: Item, mine: Item, theirs: Item) -> Item:
    """Where the merge has put something in both lists of a pair, leave it in the one that I chose."""
    settled = dict(merged)
    for name, value in merged.items():
        if all(isinstance(each.get(name), dict) for each in (merged, mine, theirs)):
            settled[name] = _in_one_list_each(value, mine[name], theirs[name])
    for pair in _EITHER_OR:
        if all(isinstance(each.get(name), list) for each in (merged, mine, theirs) for name in pair):
            first, second = pair
            twice = [it for it in merged[first] if it in merged[second]]
            contested = [it for it in twice if it not in theirs[first] or it not in theirs[second]]
            for name in pair:
                settled[name] = [it for it in merged[name] if it not in contested or it in mine[name]]
    return settled
