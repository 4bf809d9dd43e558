"""What a forecaster does with messages: edit, hold, approve, reject, send and remove."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from broadcast.models import AuditEntry, Message, Office, Recording
from broadcast.models.messages import series_of
from broadcast.pipeline.banners import HELD, OVERDUE
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.office_state import LockedOffice, lock_office
from formatter import planning
from formatter.config import OfficeConfig
from formatter.config.checks import tone_problem
from formatter.crs import CrsMessage, crs_text
from formatter.crs.message import visible
from formatter.planning import Bulletin, Cause, Kind
from formatter.planning.coverage import coverage
from formatter.same_events import TRANSMITTER_CONTROLS

Seen = Mapping[int, int]  # by message number, the revision that the forecaster was looking at
COUNTDOWN = "the countdown"  # in place of a user's name


class MessageError(ValueError):
    """Why a message cannot be changed or sent."""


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
        _approve(
            locked,
            dict(office.messages.due_for_release(locked.now).values_list("number", "revision")),
            COUNTDOWN,
        )
    wake(office.id)


def hold(office: Office, numbers: Iterable[int], by: str) -> ActionResult:
    """Stop the countdown of pending messages. Each then waits until someone approves or rejects it."""
    with lock_office(office.id) as locked:
        outcome = _still_pending(
            locked, dict(office.messages.filter(number__in=numbers).values_list("number", "revision"))
        )
        counting = [row for row in outcome.done if row.release_at]
        for row in counting:
            row.store(replace(row.bulletin, release_at=None), locked.now)
            # Not its revision: what it says is as the forecaster saw it.
            row.save(update_fields=["data", "release_at"])
        _audit(locked, counting, by, "held")
    return outcome


def reject(office: Office, seen: Seen, by: str) -> ActionResult:
    with lock_office(office.id) as locked:
        outcome = _still_pending(locked, seen)
        locked.drop(outcome.done, by)
        _settle(locked, outcome.done, by, "rejected")
    wake(office.id)
    return outcome


def edit(office: Office, number: int, revision: int, crs: CrsMessage, by: str) -> Message:
    """Change a pending message's text, times, areas or tones."""
    with lock_office(office.id) as locked:
        outcome = _still_pending(locked, {number: revision})
        if not outcome.done:
            raise MessageError(outcome.refused[0][1] if outcome.refused else "there is no such message")
        [row] = outcome.done
        before = row.crs
        crs = replace(crs, mrd=before.mrd, replaces=before.replaces, follows=before.follows)
        _check(crs, row.transmitter, locked.config, locked.now, known_areas=before.areas)
        locked.revise(row, row.bulletin.edited(crs))
        AuditEntry.record(
            office.id, by, "edited", f"{_described(row)}\n\nIt was:\n{visible(before.written())}"
        )
    wake(office.id)
    return row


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
            _check(crs, label, locked.config, locked.now)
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
        _audit(locked, sent, by, "sent")
    wake(office.id)
    return sent


def remove(office: Office, numbers: Iterable[int], by: str) -> list[Message]:
    """Take live messages off the air, with the files that take them off an outside BMH."""
    with lock_office(office.id) as locked:
        rows = list(office.messages.live(locked.now).filter(number__in=numbers).exclude(kind=Kind.REMOVAL))
        ours = [row for row in rows if row.kind != Kind.EXTERNAL]
        state = locked.state(row.series for row in ours)
        locked.carry_out(
            planning.withdraw([row.bulletin for row in ours], locked.config, state, locked.now), by=by
        )
        # A file that named another program's MRD could silence a warning of ours that has the same.
        locked.drop((row for row in rows if row not in ours), by)
        office.messages.filter(pk__in=[row.pk for row in ours]).update(decided_by=by)
        _audit(locked, rows, by, "removed")
    wake(office.id)
    return rows


def _approve(locked: LockedOffice, seen: Seen, by: str) -> ActionResult:
    outcome = _still_pending(locked, seen)
    state = locked.state(row.series for row in outcome.done)
    bulletins = [row.bulletin for row in outcome.done]
    stored = locked.carry_out(planning.approve(bulletins, locked.config, state, locked.now), by=by)
    _settle(locked, outcome.done, by, "approved")
    return replace(outcome, done=[row for row in stored if row.number in seen])


def _still_pending(locked: LockedOffice, seen: Seen) -> ActionResult:
    outcome = ActionResult([], [])
    for row in locked.office.messages.filter(number__in=seen).order_by("number"):
        changed = "it has changed since you saw it" if row.revision != seen[row.number] else None
        if reason := row.why_not_pending(locked.now) or changed:
            outcome.refused.append((row, reason))
        else:
            outcome.done.append(row)
    return outcome


def _check(
    crs: CrsMessage, label: str, config: OfficeConfig, now: datetime, known_areas: tuple[str, ...] = ()
) -> None:
    transmitter = next((each for each in config.transmitters if each.label == label), None)
    if not transmitter:
        raise MessageError(f"{label} is not a transmitter in use")
    if not crs_text(crs.text) and not (crs.toned and crs.nnn in TRANSMITTER_CONTROLS):
        raise MessageError("there is no text")
    if crs.expired(max(now, crs.effective)):
        raise MessageError("it would expire before it could air")
    if crs.toned and (problem := tone_problem(crs.nnn)):
        raise MessageError(f"it cannot be toned: {problem}")
    if not crs.areas and (crs.toned or known_areas):
        raise MessageError("it is for no area")
    served = coverage(transmitter, config.areas)
    if strays := [area for area in crs.areas if area not in known_areas and not served.serves(area)]:
        raise MessageError(f"{label} does not serve {' '.join(strays)}")


def _settle(locked: LockedOffice, rows: list[Message], by: str, action: str) -> None:
    _audit(locked, rows, by, action)
    pending = locked.office.messages.pending(locked.now)
    waiting_products = set(pending.values_list("product", flat=True))
    settled = {row.product_id for row in rows} - waiting_products
    for banner_type in (HELD, OVERDUE):
        for product_id in settled:
            # Nobody saw what the countdown sent, so its banner stays to be read.
            (banner_type.clear if by == COUNTDOWN else banner_type.withdraw)(
                locked.office.id, str(product_id)
            )
    if by != COUNTDOWN:
        locked.office.banners.filter(code=Cause.TEST, product__in=settled, acknowledged=None).update(
            acknowledged=locked.now, acknowledged_by=by
        )


def _audit(locked: LockedOffice, rows: list[Message], by: str, action: str) -> None:
    for row in rows:
        AuditEntry.record(locked.office.id, by, action, _described(row))


def _described(row: Message) -> str:
    return f"{row.name}, {row}, {row.crs.tone.words}, for {' '.join(row.crs.areas) or row.transmitter}"
