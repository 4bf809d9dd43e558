"""Edits an alert, on all its transmitters or some, and keeps what a colleague has changed meanwhile."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from broadcast.models import AuditEntry, Message
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.message_checks import MessageError, check
from broadcast.pipeline.office_state import LockedOffice, lock_office
from formatter import planning
from formatter.crs import CrsMessage
from formatter.crs.message import visible
from formatter.grouping import grouped
from formatter.planning import Bulletin, Edit, MessageState
from formatter.planning.coverage import serving
from formatter.planning.edits import as_one, claims_left, editable, merged_edit, sharing_a_file


@dataclass(frozen=True)
class Conflict:
    """Copies in which someone else has changed the same fields."""

    copies: list[Message]
    present: CrsMessage
    fields: tuple[str, ...]


class EditConflictError(MessageError):
    def __init__(self, conflicts: list[Conflict]) -> None:
        super().__init__("it has changed since you saw it")
        self.conflicts = conflicts


@dataclass(frozen=True)
class EditResult:
    waiting: list[Message]  # what is pending afterwards on the chosen transmitters, changed or not
    changed: list[Message]  # with those that share their file
    is_merged: bool  # the result has changes that the editor has not seen


def newest_copies(message: Message, now: datetime) -> list[Message]:
    """Each transmitter's latest copy of a message's alert: the pending one, or else the live one."""
    rows = list(message.office.messages.copies(message.alert, now).order_by("number"))
    waiting = {row.transmitter for row in rows if row.standing == MessageState.PENDING}
    return [row for row in rows if row.standing == MessageState.PENDING or row.transmitter not in waiting]


def by_words(copies: Iterable[Message]) -> dict[str, list[Message]]:
    """Gather the copies that say the same."""
    return dict(grouped(copies, lambda row: row.bulletin.words))


def edit_alert(
    message: Message,
    labels: Collection[str],
    opened: CrsMessage,
    wanted: CrsMessage,
    by: str,
    *,
    tone_again: bool = False,
    overruled: Mapping[int, int] | None = None,
) -> EditResult:
    """Apply, on these transmitters, what one person changed from `opened` to `wanted`.

    `overruled` gives by number the revisions whose conflicting changes they have seen, and still replace.
    Raises `EditConflictError` or another `MessageError`, and then saves nothing.
    """
    with lock_office(message.office_id) as locked:
        copies = newest_copies(message, locked.now)
        if not (picked := [row for row in copies if row.transmitter in labels]):
            message.refresh_from_db()
            raise MessageError(message.why_not_pending(locked.now) or "no transmitter was ticked")
        reached = sharing_a_file([row.bulletin for row in picked], [row.bulletin for row in copies])
        edits: list[tuple[Bulletin, Edit]] = []
        conflicts = []
        for alike in by_words(copies).values():
            if rows := [row for row in alike if row.bulletin in reached]:
                present = as_one([row.bulletin for row in alike])
                edit, fields = merged_edit(opened, wanted, present, by)
                if fields and any((overruled or {}).get(row.number) != row.revision for row in rows):
                    conflicts.append(Conflict(rows, present, fields))
                _check(edit, rows, copies, locked)
                edits += [(row.bulletin, edit) for row in rows]
        if conflicts:
            raise EditConflictError(conflicts)
        changed = _carry_out(edits, message, locked, by, tone_again)
        waiting = [row for row in newest_copies(message, locked.now) if row.standing == MessageState.PENDING]
    wake(message.office_id)
    is_merged = any(editable(edit.crs) != editable(wanted) for _, edit in edits)
    return EditResult([row for row in waiting if row.transmitter in labels], changed, is_merged)


def _check(edit: Edit, rows: list[Message], copies: list[Message], locked: LockedOffice) -> None:
    known = tuple(area for row in copies for area in row.bulletin.all_areas)
    check(edit.crs, list(dict.fromkeys(row.transmitter for row in rows)), locked.config, locked.now, known)
    gaining = {each.label for each in serving(edit.added, locked.config)}
    for row in (row for row in rows if row.standing == MessageState.LIVE):
        if not (row.transmitter in gaining or claims_left(row.bulletin, edit)):
            raise MessageError(
                f"{row.transmitter} has it on the air, and would have no area. Remove it there"
            )


def _carry_out(
    edits: list[tuple[Bulletin, Edit]], message: Message, locked: LockedOffice, by: str, tone_again: bool
) -> list[Message]:
    state = locked.state([message.series])
    planned = planning.edit(edits, locked.config, state, locked.now, tone_again=tone_again)
    locked.carry_out(planned, by=by)
    before = {copy.transmitter: copy for copy, _ in edits}
    changed = list(locked.office.messages.filter(number__in=[each.number for each in planned.bulletins]))
    for row in changed:
        was = visible(before[row.transmitter].crs.written())
        AuditEntry.record(row.office_id, by, "edited", f"{row.described}\n\nIt was:\n{was}", row.number)
    return changed
