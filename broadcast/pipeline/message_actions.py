"""What a forecaster does with alerts: edit, hold, approve, reject, send and remove."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from broadcast.models import Message, Office, Recording
from broadcast.models.stored_bulletins import series_of, series_replaced_by
from broadcast.pipeline.banners import HELD, OVERDUE, call_for_approval
from broadcast.pipeline.editing import edit_alert
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.message_checks import MessageError as MessageError
from broadcast.pipeline.message_checks import check
from broadcast.pipeline.office_state import LockedOffice, lock_office
from formatter import planning
from formatter.crs import CrsMessage
from formatter.planning import Bulletin, Cause, Kind, MessageState

Seen = Mapping[int, int]  # by message number, the revision that the forecaster was looking at
COUNTDOWN = "the countdown"  # in place of a user's name


class AlreadySentError(MessageError):
    pass


@dataclass(frozen=True)
class ActionResult:
    done: list[Message]
    refused: list[tuple[Message, str]]  # each with the reason


def approve(office: Office, seen: Seen, by: str) -> ActionResult:
    with lock_office(office.id) as locked:
        outcome = _approve(locked, seen, by)
    wake(office.id)
    return outcome


def release_due(office: Office) -> None:
    """Approve the pending messages whose countdown has run out."""
    # Under one lock, so that no hold can come between finding them and sending them.
    with lock_office(office.id) as locked:
        due = office.messages.due_for_release(locked.now)
        _approve(locked, dict(due.values_list("number", "revision")), COUNTDOWN)
    wake(office.id)


def hold(office: Office, numbers: Iterable[int], by: str, *, but: Collection[int] = ()) -> ActionResult:
    """Stop the countdown of these messages' alerts, on every transmitter `but` those of some messages.

    Each then waits until someone approves or rejects it.
    """
    with lock_office(office.id) as locked:
        named = list(office.messages.filter(number__in=numbers).order_by("number"))
        alike = office.messages.pending(locked.now).filter(alert__in=[row.alert for row in named])
        held = list(alike.exclude(number__in=but).order_by("number"))
        state = locked.state(row.series for row in held)
        locked.carry_out(
            planning.hold([row.bulletin for row in held], locked.config, state, locked.now, by=by)
        )
        locked.audit([row for row in held if row.release_at], by, "held")
        for product in {row.product for row in held if row.product and row.release_at}:
            call_for_approval(product, list(product.messages.pending(locked.now).order_by("number")))
        places = {(row.alert, row.transmitter) for row in held}
        missed = (row for row in named if (row.alert, row.transmitter) not in places)
        return ActionResult(held, [(row, why) for row in missed if (why := row.why_not_pending(locked.now))])


def reject(office: Office, seen: Seen, by: str) -> ActionResult:
    with lock_office(office.id) as locked:
        outcome = _still_pending(locked, seen)
        _reject(locked, outcome.done, by)
    wake(office.id)
    return outcome


def edit(office: Office, number: int, revision: int, crs: CrsMessage, by: str) -> Message:
    """Change the text, times, areas or tones of one pending message, and of those that share its file."""
    with lock_office(office.id) as locked:
        outcome = _still_pending(locked, {number: revision})
        if not outcome.done:
            raise MessageError(outcome.refused[0][1] if outcome.refused else "there is no such message")
        [row] = outcome.done
        check(crs, [row.transmitter], locked.config, locked.now, row.crs.areas)
        opened = replace(row.crs, text=row.bulletin.words)
        wanted = replace(crs, text=opened.text) if crs.text == row.crs.text else crs
        edit_alert(row, [row.transmitter], opened, wanted, by)
    return office.messages.get(number=number)


def send(
    office: Office,
    title: str,
    messages: Mapping[str, CrsMessage],
    by: str,
    recording: Recording | None = None,
    once: str = "",
    *,
    override: bool = False,
    shared_text: str = "",
) -> list[Message]:
    """Put an operator's messages, by transmitter label, on the air. `once` names their form.

    `shared_text` is for their one file, where the transmitters share a PIL and their own texts differ.
    """
    with lock_office(office.id) as locked:
        if once and office.messages.exclude(send_key="").filter(send_key=once).exists():
            raise AlreadySentError("it has already been sent")
        for label, crs in messages.items():
            check(crs, [label], locked.config, locked.now)
        if recording and not recording.pk:
            recording.save()
        drafts = [
            Bulletin(
                transmitter=label,
                title=title,
                crs=crs,
                issued=crs.created,
                kind=Kind.MANUAL,
                override=override,
                shared_text=shared_text,
            )
            for label, crs in messages.items()
        ]
        planned = planning.send(drafts, locked.config, locked.state(map(series_of, drafts)), locked.now)
        sent = locked.carry_out(planned, by=by, recording=recording)
        office.messages.filter(pk__in=[row.pk for row in sent]).update(send_key=once)
        locked.audit(sent, by, "sent")
    wake(office.id)
    return sent


def remove(office: Office, numbers: Iterable[int], by: str) -> list[Message]:
    """Take these messages' alerts off their transmitters, and off an outside BMH.

    That ends whichever copy is there by now, and rejects any that waits to go out.
    """
    with lock_office(office.id) as locked:
        named = list(office.messages.filter(number__in=numbers))
        places = {(row.alert, row.transmitter) for row in named if row.alert}
        current = office.messages.filter(ends__gt=locked.now).exclude(kind=Kind.REMOVAL).order_by("number")
        rows = [row for row in current if row in named or (row.alert, row.transmitter) in places]
        live = [row for row in rows if row.standing == MessageState.LIVE]
        _reject(locked, [row for row in rows if row not in live], by)
        state = locked.state(row.series for row in live)
        planned = planning.withdraw([row.bulletin for row in live], locked.config, state, locked.now, by=by)
        locked.carry_out(planned, by=by)
        locked.audit(live, by, "removed")
    wake(office.id)
    return rows


def _approve(locked: LockedOffice, seen: Seen, by: str) -> ActionResult:
    outcome = _still_pending(locked, seen)
    state = locked.state(series for row in outcome.done for series in series_replaced_by(row.bulletin))
    bulletins, person = [row.bulletin for row in outcome.done], "" if by == COUNTDOWN else by
    stored = locked.carry_out(planning.approve(bulletins, locked.config, state, locked.now, by=person), by=by)
    _settle(locked, outcome.done, by, "approved")
    return replace(outcome, done=[row for row in stored if row.number in seen])


def _reject(locked: LockedOffice, rows: list[Message], by: str) -> None:
    if rows:
        state = locked.state(row.series for row in rows)
        planned = planning.reject([row.bulletin for row in rows], locked.config, state, locked.now, by=by)
        locked.carry_out(planned, by=by)
        _settle(locked, rows, by, "rejected")


def _still_pending(locked: LockedOffice, seen: Seen) -> ActionResult:
    outcome = ActionResult([], [])
    for row in locked.office.messages.filter(number__in=seen).order_by("number"):
        changed = "it has changed since you saw it" if row.revision != seen[row.number] else None
        if reason := row.why_not_pending(locked.now) or changed:
            outcome.refused.append((row, reason))
        else:
            outcome.done.append(row)
    return outcome


def _settle(locked: LockedOffice, rows: list[Message], by: str, action: str) -> None:
    locked.audit(rows, by, action)
    pending = locked.office.messages.pending(locked.now)
    waiting_products = set(pending.values_list("product", flat=True))
    settled = {row.product_id for row in rows} - waiting_products
    for banner_type in (HELD, OVERDUE):
        # Nobody saw what the countdown sent, so its banner stays to be read.
        end_banner = banner_type.clear if by == COUNTDOWN else banner_type.withdraw
        for product_id in settled:
            end_banner(locked.office.id, str(product_id))
    if by != COUNTDOWN:
        locked.office.banners.filter(code=Cause.TEST, product__in=settled, acknowledged=None).update(
            acknowledged=locked.now, acknowledged_by=by
        )
