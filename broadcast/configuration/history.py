"""Records who changed what, and reads it back."""

from collections.abc import Sequence

import msgspec

from broadcast.configuration.changes import Change, plain
from broadcast.configuration.diff import in_lines
from broadcast.configuration.snapshot import completed
from broadcast.models import AuditEntry, Revision

_AUDITED_LINES = 20


def record(office_id: str, changes: Sequence[Change], *, by: str, summary: str = "") -> Revision:
    return Revision.objects.create(
        office_id=office_id,
        author=by,
        summary=summary or summary_of(changes),
        subjects="\n".join(each.title for each in changes),
        changes=plain(changes),
    )


def audit(revision: Revision) -> None:
    lines = in_lines(changes_of(revision), limit=_AUDITED_LINES)
    AuditEntry.record(
        revision.office_id, revision.author, "changed settings", "\n".join((revision.summary, *lines))
    )


def summary_of(changes: Sequence[Change]) -> str:
    first = changes[0]
    others = f", and {len(changes) - 1} more" if changes[1:] else ""
    return f"{first.verb.title()} {first.title[0].lower()}{first.title[1:]}{others}"


def changes_of(revision: Revision) -> list[Change]:
    return msgspec.convert(revision.changes, list[Change])


def undoing(revision: Revision) -> list[Change]:
    """The changes that undo a revision. Settings that its release did not have get their defaults."""
    undone = (each.undone() for each in changes_of(revision))
    return [
        Change(each.kind, *(item and completed(each.kind, item) for item in (each.before, each.after)))
        for each in undone
    ]


def last_to_change(office_id: str, change: Change) -> Revision | None:
    recent = Revision.objects.filter(office=office_id, subjects__contains=change.title).order_by("-id")
    return next((each for each in recent.defer("changes")[:50] if change.title in each.titles), None)
