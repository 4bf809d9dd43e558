"""Records what people decide about an alert, and makes each new copy of it follow that."""

from collections.abc import Iterable
from dataclasses import replace

from formatter.grouping import grouped
from formatter.planning.alerts import Approval, Decision, Edit
from formatter.planning.bulletins import NO_TRANSMITTER, Bulletin, Key, Kind, MessageState
from formatter.planning.derived_messages import without_tones
from formatter.planning.edits import with_edit
from formatter.planning.planning_run import PlanningRun, Purpose
from formatter.planning.summaries import leave_unannounced


def record(copies: Iterable[Bulletin], approval: Approval | None, by: str, run: PlanningRun) -> None:
    """Record an approval and each copy's edit, or with None the edits alone."""
    by_alert = grouped(copies, lambda copy: copy.alert)
    by_alert.pop("", None)
    for key, decided in by_alert.items():
        alert = run.alert(key)
        made = {copy.transmitter: _decision(copy, approval, by, run) for copy in decided}
        decisions = {copy.transmitter: alert.decision_on(copy.transmitter) for copy in run.copies(key)} | made
        # An edit that changes only areas does not touch every copy.
        fullest = max(made.values(), key=lambda each: each.edit.count if each.edit else 0)
        refusals = {label: each for label, each in alert.exceptions.items() if each.approval.is_refusal}
        if len({_words(each.newest_edit) for each in decisions.values()}) == 1:
            # If Run again brings a refused copy back, it must say what the others say.
            refusals = {label: replace(each, edit=fullest.newest_edit) for label, each in refusals.items()}
        if all(_is_alike(each, fullest) for each in decisions.values()):
            kept = {label: each for label, each in (refusals | decisions).items() if each != fullest}
            alert = replace(alert, decision=fullest, exceptions=kept)
        else:
            alert = replace(alert, exceptions={**alert.exceptions, **refusals, **made})
        run.track_alert(alert, decided)


def record_implied(run: PlanningRun) -> None:
    """Record the decisions that follow from Run again or a correction."""
    for (approval, by), drafts in run.implied.items():
        record(drafts, approval, by, run)
    run.implied.clear()


def following_decisions(draft: Bulletin, run: PlanningRun) -> Bulletin | None:
    """A draft as people have decided that its alert should air, or None if it gives no new message."""
    alert, label = run.alert(draft.alert), draft.transmitter
    decision = alert.decision_on(label)
    if decision.edit:
        draft = with_edit(draft, decision.edit, run)
        if not draft.claims or draft.crs.expired(run.now):
            run.skip(f"{decision.edit.by}'s edit leaves it no area or no time", label, draft.segment)
            return None
        run.note(f"it keeps {decision.edit.by}'s edit", label, draft.segment)
    if toned := alert.toned_on(label):
        draft = without_tones(draft, {key for key in draft.keys if key[1] in toned}, run)
    copies = run.copies(draft.alert, label)
    if decision.approval.is_refusal and not copies:
        return _after_refusal(draft, decision, run)
    if copies and (decision != Decision() or draft.needs_approval) and _adds_nothing(draft, copies, run):
        run.skip(f"it is {copies[-1].standing} already, and stays as it is", label, draft.segment)
        return None
    for old in run.messages(label, MessageState.PENDING, MessageState.LIVE) if run.has_edits else ():
        if old.edit and old.alert != draft.alert and old.keys & draft.keys:
            note_lost_edit(old.edit, label, run)
    return _routed(draft, decision, copies, run)


def note_lost_edit(edit: Edit, label: str, run: PlanningRun) -> None:
    run.undo(f"it takes the place of {edit.by}'s edit", label)


def stop_countdowns(run: PlanningRun) -> None:
    """Make a message wait if it is held, or would replace what a person approved here or in a shared file."""
    counting = [each for each in run.pending() if each.release_at]
    live = (each for each in run.live() if each.approved_by) if counting else ()
    approvers = {place: each.approved_by for each in live for place in _places(each)}
    for each in counting:
        if by := next(filter(None, map(approvers.get, _places(each))), None):
            why = f"it has no countdown, since it would replace what {by} approved"
            run.note(why, each.transmitter, each.segment)
            run.update(each, release_at=None)
        elif run.decision(each).approval is Approval.HELD:
            run.update(each, release_at=None)


def _places(bulletin: Bulletin) -> list[tuple[str, Key]]:
    labels = (bulletin.transmitter, NO_TRANSMITTER) if bulletin.shared_text else (bulletin.transmitter,)
    return [(label, key) for label in labels if not bulletin.is_shared_file for key in bulletin.keys]


def _decision(copy: Bulletin, approval: Approval | None, by: str, run: PlanningRun) -> Decision:
    earlier = run.decision(copy)
    is_on_air = any(each.standing is MessageState.LIVE for each in run.copies(copy.alert, copy.transmitter))
    if is_on_air and approval in (None, Approval.HELD, Approval.REJECTED):
        # These concern only the copy that waits. The live copy stays approved.
        is_proposed = copy.kind is Kind.EDITED and approval is not Approval.REJECTED
        return replace(earlier, proposed=copy.edit if is_proposed else None)
    return Decision(approval, by, copy.edit) if approval else replace(earlier, edit=copy.edit)


def _is_alike(one: Decision, other: Decision) -> bool:
    first, second = ((_words(each.edit), _words(each.proposed)) for each in (one, other))
    return one.approval is other.approval and (first == second or one.approval.is_refusal)


def _words(edit: Edit | None) -> str:
    return edit.crs.text if edit and "text" in edit.fields else ""


def _after_refusal(draft: Bulletin, decision: Decision, run: PlanningRun) -> Bulletin | None:
    refusal = f"{decision.by or 'a forecaster'} {decision.approval} it"
    leave_unannounced(draft, run)
    if run.purpose is Purpose.RUN_AGAIN:
        run.undo(f"{refusal}, and it returns to Pending, where it waits for approval", draft.transmitter)
        run.implied[Approval.HELD, decision.by].append(draft)
        return replace(draft, needs_approval=True, release_at=None)
    if run.purpose is Purpose.REPLAY and decision.approval is Approval.REMOVED:
        return replace(draft, needs_approval=False, release_at=None)  # it replaced others before its removal
    run.skip(refusal, draft.transmitter, draft.segment)
    return None


def _adds_nothing(draft: Bulletin, copies: list[Bulletin], run: PlanningRun) -> bool:
    """Whether a transmitter's copies say all that a new one would. Only Run again rewords them."""
    newest = copies[-1]
    if newest.kind is Kind.EDITED and newest.standing is MessageState.PENDING:
        return True
    if not draft.keys <= {key for copy in copies for key in copy.keys}:
        return False
    return run.purpose is not Purpose.RUN_AGAIN or _content(draft) == _content(newest)


def _content(copy: Bulletin) -> object:
    crs = copy.crs
    return copy.own_words, bool(copy.shared_text), crs.pil[6:], crs.expires, crs.periodicity, crs.storage


def _routed(draft: Bulletin, decision: Decision, copies: list[Bulletin], run: PlanningRun) -> Bulletin:
    """Send a draft out or to Pending, with or without a countdown."""
    approval = decision.approval
    # Only a replay reuses an approval: any other new copy may have other words, or be out of date.
    if approval.is_release and run.purpose is Purpose.REPLAY:
        return replace(draft, needs_approval=False, release_at=None, approved_by=decision.by)
    if approval is Approval.APPROVED or approval.stops_countdown:
        return replace(draft, needs_approval=True, release_at=None)
    if not draft.needs_approval:
        return draft
    if waiting := [copy for copy in copies if copy.standing is MessageState.PENDING]:
        return replace(draft, release_at=waiting[-1].release_at)
    # People have dealt with the other transmitters one by one, so they must deal with this one too.
    is_in_hand = any(each.by for each in run.alert(draft.alert).decisions)
    return replace(draft, release_at=None) if is_in_hand else draft
