"""Changes as pages show them."""

from collections.abc import Sequence
from dataclasses import dataclass

from broadcast.configuration.changes import Change
from broadcast.configuration.diff import Difference, differences
from broadcast.configuration.history import last_to_change
from broadcast.models import Revision

_MOST_AUTHORS = 10  # each costs a query


@dataclass(frozen=True)
class ShownChange:
    title: str
    verb: str
    differences: Sequence[Difference] = ()
    revision: Revision | None = None  # in a conflict, the one that made it


def shown(changes: Sequence[Change]) -> list[ShownChange]:
    return [ShownChange(each.title, each.verb, differences(each)) for each in changes]


def shown_with_authors(office_id: str, changes: Sequence[Change]) -> list[ShownChange]:
    named = [
        ShownChange(each.title, each.verb, differences(each), last_to_change(office_id, each))
        for each in changes[:_MOST_AUTHORS]
    ]
    return named + shown(changes[_MOST_AUTHORS:])
