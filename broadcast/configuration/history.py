"""Records who changed what, and reads it back."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec

from broadcast.configuration.changes import Change, plain
from broadcast.configuration.diff import Difference, differences, in_lines
from broadcast.configuration.snapshot import completed
from broadcast.models import AuditEntry, Revision

_AUDITED_LINES = 20
_MOST_AUTHORS = 10  # each costs a query


@dataclass
class ShownChange:
    """A change as pages show it."""

    title: str
    verb: str
    differences: Sequence[Difference] = ()
    revision: Revision | None = None  # in a conflict, the one that made it


def record(office_id: str, changes: Sequence[Change], *, by: str, summary: str = "") -> Revision:
    """Write saved changes to the history and to the audit trail."""
    summary, subjects = summary or summary_of(changes), "\n".join(each.title for each in changes)
    lines = in_lines(changes, limit=_AUDITED_LINES)
    AuditEntry.record(office_id, by, "changed settings", "\n".join((summary, *lines)))
    return Revision.objects.create(
        office_id=office_id, author=by, summary=summary, subjects=subjects, changes=plain(changes)
    )


def summary_of(changes: Sequence[Change]) -> str:
    first = changes[0]
    others = f", and {len(changes) - 1} more" if changes[1:] else ""
    return f"{first.verb.title()} {first.title[0].lower()}{first.title[1:]}{others}"


def changes_of(revision: Revision) -> list[Change]:
    return msgspec.convert(revision.changes, list[Change])


def undoing(revision: Revision) -> list[Change]:
    """The changes that undo a revision. Settings that its release did not have get their defaults."""
    return [
        Change(each.kind, *(item and completed(each.kind, item) for item in (each.after, each.before)))
        for each in changes_of(revision)
    ]


def shown(changes: Sequence[Change]) -> list[ShownChange]:
    return [ShownChange(each.title, each.verb, differences(each)) for each in changes]


def shown_with_authors(office_id: str, changes: Sequence[Change]) -> list[ShownChange]:
    listed = shown(changes)
    revisions = Revision.objects.filter(office=office_id).order_by("-id").defer("changes")
    for each in listed[:_MOST_AUTHORS]:
        recent = revisions.filter(subjects__contains=each.title)[:50]
        each.revision = next((revision for revision in recent if each.title in revision.titles), None)
    return listed
