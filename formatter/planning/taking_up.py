"""The entry points for transmitters that leave the air, and for those that take up what is current.

What a transmitter should be saying is found by planning the recent products again, in order, for it alone,
as if it had been silent. Decisions hold there as anywhere. Only the outcome goes on the air.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from formatter.config import OfficeConfig
from formatter.planning.alerts import Approval
from formatter.planning.bulletins import CLOSING_KINDS, Bulletin, Kind, MessageState, UnheardTones
from formatter.planning.corrections import record_displaced
from formatter.planning.decisions import record_implied
from formatter.planning.deferred_tones import taking_tones
from formatter.planning.derived_messages import again, narrowed
from formatter.planning.edits import edited_copy
from formatter.planning.planner import finish, plan_product
from formatter.planning.planning_run import PlanningRun, Purpose
from formatter.planning.replacement import enter_pending, release, release_without_product, take_off_air
from formatter.planning.state import Plan, State
from formatter.planning.summaries import leave_unannounced, refresh_summary
from formatter.products import Product


@dataclass(frozen=True)
class Received:
    product: Product
    is_history: bool = False


def suspend(labels: Collection[str], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Take all that these transmitters have off the air, here and on an outside BMH."""
    run = PlanningRun(config, state, now)
    for label in labels:
        for bulletin in run.messages(label, MessageState.PENDING, MessageState.LIVE):
            if bulletin.standing is MessageState.PENDING:
                run.update(bulletin, standing=MessageState.SUSPENDED)
            elif bulletin.kind is not Kind.REMOVAL:
                take_off_air(bulletin, MessageState.SUSPENDED, run)
    return finish(run)


def take_up(
    labels: Collection[str],
    received: Iterable[Received],
    sent: Iterable[Bulletin],
    config: OfficeConfig,
    state: State,
    now: datetime,
    *,
    tones: bool = True,
    countdowns: bool = True,
) -> Plan:
    """Give transmitters what they lack of these products, oldest first, and of these messages of no product.

    With `tones`, each tones what it has never toned. What waits for approval keeps its tones in any case.
    Without `countdowns`, as at a change of mode, what would have one is held.
    """
    transmitters = [each for each in config.transmitters if each.label in labels]
    silent = State(alerts=state.alerts, dangerous_watches=state.dangerous_watches)
    replay = PlanningRun(config, silent, now, Purpose.REPLAY)
    for each in received:
        replay.is_history = each.is_history
        plan_product(each.product, transmitters, replay)
    for old in replay.live():
        if replay.alert(old.alert).corrected_by not in {"", *replay.products}:  # its correction is long past
            replay.update(old, standing=MessageState.REPLACED)
    record_displaced(replay)
    run = PlanningRun(config, state, now)
    _learn(replay, run)
    for transmitter in transmitters:
        _adopt(transmitter.label, replay, run, tones=tones, countdowns=countdowns)
    record_implied(run)
    for old in sent:
        _send_again(old, run, tones=tones)
    for transmitter in transmitters:
        refresh_summary(transmitter, run, config.node)
    return finish(run)


def _learn(replay: PlanningRun, run: PlanningRun) -> None:
    """Take over what the replay knows and the office does not, such as events in areas that nobody served."""
    for event in replay.events.values():
        known = run.events[event.subject].areas if event.subject in run.events else {}
        newer = {
            area: replace(state, told=known[area].told) if area in known else state
            for area, state in event.areas.items()
            if area not in known or known[area].issued < state.issued
        }
        if newer:
            run.track(replace(event, areas=known), newer)
    for alert in replay.changed_alerts.values():
        run.track_alert(alert)


def _adopt(label: str, replay: PlanningRun, run: PlanningRun, *, tones: bool, countdowns: bool) -> None:
    """Give a transmitter the messages that the replay left it with, for whatever it is not saying yet."""
    said = {key for each in run.messages(label, MessageState.PENDING, MessageState.LIVE) for key in each.keys}
    unheard = [_never_toned(old, run) for old in replay.released if old.transmitter == label]
    live, waiting = [], []
    for old in replay.messages(label, MessageState.PENDING, MessageState.LIVE):
        claims = tuple(claim for claim in old.claims if claim.key not in said)
        if old.kind in CLOSING_KINDS or not claims:
            continue
        if _is_removed(old, run):
            leave_unannounced(old, run)
        elif old.standing is MessageState.PENDING:
            waiting.append(narrowed(replace(old, copy_of=None), claims, run))
            if old.release_at and not countdowns:
                run.implied[Approval.HELD, "a change of mode"].append(old)
        else:
            copy = narrowed(replace(again(old, Kind.PRODUCT, run), copy_of=None, owed=None), claims, run)
            toned = copy
            for each in (*unheard, old.owed):
                toned = taking_tones(toned, each, run)
            if toned.crs.toned and not tones:  # or it would be toned on its next return
                run.count_as_toned(toned)
            live.append(run.enter(toned if tones else copy))
    release(live, run)
    for copy in map(run.current, live):
        if proposed := run.decision(copy).proposed:
            run.enter(edited_copy(copy, proposed, run, tone_again=False))
    enter_pending(waiting, run)


def _never_toned(old: Bulletin, run: PlanningRun) -> UnheardTones | None:
    """The tones of a replayed message, for the areas that have not been told of its event."""

    def is_told(subject: str, area: str) -> bool:
        state = run.events[subject].areas.get(area) if subject in run.events else None
        is_raised = any(claim.raised for claim in old.claims)
        return bool(state and old.transmitter in state.told and not is_raised)

    keys = frozenset(key for key in old.toned_keys if not is_told(*key))
    return old.tones_for(keys) if keys and not _is_removed(old, run) else None


def _is_removed(bulletin: Bulletin, run: PlanningRun) -> bool:
    return run.decision(bulletin).approval is Approval.REMOVED


def _send_again(old: Bulletin, run: PlanningRun, *, tones: bool) -> None:
    """Release an operator's or another program's message once more."""
    if old.crs.expired(run.now) or _is_removed(old, run) or run.copies(old.alert, old.transmitter):
        return
    is_toned = tones and not run.alert(old.alert).toned_on(old.transmitter)
    # Another program's message keeps its MRD, by which that program will replace it.
    copy = again(old, old.kind, run)
    crs = replace(old.crs, tone=copy.crs.tone, interrupt=False) if old.kind is Kind.EXTERNAL else copy.crs
    crs = replace(crs, tone=old.crs.tone, interrupt=old.crs.interrupt) if is_toned else crs
    if old.crs.toned and not tones:
        run.count_as_toned(old)
    release_without_product(replace(copy, crs=crs, override=old.override and is_toned), run)
