"""The entry points for what a forecaster does to an alert: edit, hold, approve, reject and withdraw."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from formatter.config import OfficeConfig
from formatter.grouping import grouped
from formatter.planning.alerts import Approval, Edit
from formatter.planning.bulletins import NO_TRANSMITTER, Bulletin, Kind, MessageState
from formatter.planning.decisions import record
from formatter.planning.deferred_tones import taking_tones
from formatter.planning.derived_messages import toning_only
from formatter.planning.edits import claims_left, edited_copy
from formatter.planning.planner import finish
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import release, take_off_air
from formatter.planning.state import Plan, State
from formatter.planning.summaries import leave_unannounced, refresh_summary


def approve(
    pending: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime, *, by: str = ""
) -> Plan:
    """Release pending messages, as edited, in place of whatever is on the air now.

    `by` names the person. It is empty when a countdown has ended.
    """
    run = PlanningRun(config, state, now)
    batches = grouped(_still(pending, MessageState.PENDING, run), lambda each: each.transmitter)
    approved = [bulletin for batch in batches.values() for bulletin in batch]
    for bulletin in (each for each in approved if each.edit):
        _drop_removed_areas(bulletin, run)
    for batch in batches.values():
        release([_starting_now(replace(bulletin, approved_by=by), run) for bulletin in batch], run)
    record(approved, Approval.APPROVED if by else Approval.RELEASED, by, run)
    for label, batch in batches.items():
        if any(bulletin.events for bulletin in batch):
            refresh_summary(run.transmitter(label), run, batch[0].crs.pil[:3])
    return finish(run)


def hold(pending: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime, *, by: str) -> Plan:
    """Stop the countdown of pending messages. Each then waits until someone approves or rejects it."""
    run = PlanningRun(config, state, now)
    held = [run.update(each, release_at=None) for each in _still(pending, MessageState.PENDING, run)]
    record(held, Approval.HELD, by, run)
    return finish(run)


def reject(
    pending: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime, *, by: str
) -> Plan:
    """Turn pending messages down. Where an earlier wording of the alert is on the air, that stays."""
    run = PlanningRun(config, state, now)
    _reject(_still(pending, MessageState.PENDING, run), by, run)
    return finish(run)


def edit(
    edits: Iterable[tuple[Bulletin, Edit]],
    config: OfficeConfig,
    state: State,
    now: datetime,
    *,
    tone_again: bool = False,
) -> Plan:
    """Change copies of an alert. A live one plays on until its edited copy is approved.

    A pending copy that is left without an area is rejected.
    """
    run = PlanningRun(config, state, now)
    edited = []
    for copy, change in edits:
        new = edited_copy(copy, change, run, tone_again=tone_again)
        if copy.standing is MessageState.LIVE:
            if new.claims and (new.edit != copy.edit or new.crs.toned):
                edited.append(run.enter(new))
        elif not new.claims:
            _reject([copy], change.by, run)
        elif new != copy:
            edited.append(run.update(new))
    record(edited, None, "", run)
    for copy in edited:
        alert = run.alert(copy.alert)
        # The file of a shared type tones an area once, unless a person asks for it again.
        if again := alert.toned_on(copy.transmitter) & copy.toned_areas:
            toned = {**alert.toned, NO_TRANSMITTER: alert.toned_on(NO_TRANSMITTER) - again}
            run.track_alert(replace(alert, toned=toned), [copy])
    return finish(run)


def withdraw(
    live: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime, *, by: str = ""
) -> Plan:
    """Take messages off the air: here, on an outside BMH, and in the summary."""
    run = PlanningRun(config, state, now)
    removed = _still(live, MessageState.LIVE, run)
    for bulletin in removed:
        take_off_air(bulletin, MessageState.REMOVED, run)
        leave_unannounced(bulletin, run)
    record(removed, Approval.REMOVED, by, run)
    for label in dict.fromkeys(each.transmitter for each in removed if each.events):
        summaries = [each for each in run.live(label) if each.kind is Kind.SUMMARY]
        refresh_summary(run.transmitter(label), run, config.node)
        # Playout lets a replaced message play to its end, and this one names what was removed.
        for old in (each for each in summaries if not run.is_live(each)):
            run.update(run.current(old), standing=MessageState.WITHDRAWN)
    return finish(run)


def _reject(pending: list[Bulletin], by: str, run: PlanningRun) -> None:
    for bulletin in pending:
        run.update(bulletin, standing=MessageState.REJECTED)
        leave_unannounced(bulletin, run)
    record(pending, Approval.REJECTED, by, run)


def _drop_removed_areas(approved: Bulletin, run: PlanningRun) -> None:
    """Keep the live copy that an edit replaces from playing on for the areas that the edit took out."""
    for old in run.copies(approved.alert, approved.transmitter):
        if approved.edit and old.standing is MessageState.LIVE:
            if left := claims_left(old, approved.edit):
                run.update(old, claims=left)
            else:
                take_off_air(old, MessageState.REPLACED, run)


def _still(bulletins: Iterable[Bulletin], state: MessageState, run: PlanningRun) -> list[Bulletin]:
    """Return those that are still in this state, and say why each of the others is skipped."""
    found = []
    for bulletin in {each.number: each for each in bulletins}.values():
        current = run.current(bulletin)
        has_expired = current.crs.expired(run.now) or bulletin.crs.expired(run.now)
        if current.standing is state and not has_expired:
            found.append(bulletin)
        else:
            why = "expired" if has_expired else current.standing
            run.skip(f"{bulletin.crs.pil} is {why}", bulletin.transmitter)
    return found


def _starting_now(bulletin: Bulletin, run: PlanningRun) -> Bulletin:
    announced = [claim for claim in bulletin.claims if claim.key in bulletin.sounds_for and not claim.ended]
    if announced and not any(claim.holds(run.now) for claim in announced):
        run.note("not toned: the event ended while the message waited", bulletin.transmitter)
        bulletin = toning_only(bulletin, frozenset(), run)
    crs = replace(bulletin.crs, created=run.minute, effective=max(bulletin.crs.effective, run.minute))
    return taking_tones(replace(bulletin, crs=crs), bulletin.owed, run)
