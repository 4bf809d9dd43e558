"""The entry points: plan a product, send a message, and let time pass."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.planning.alerts import alert_keys
from formatter.planning.apply_vtec import Tracker
from formatter.planning.bmh_checks import fit_to_bmh
from formatter.planning.build_messages import draft_messages
from formatter.planning.bulletins import Bulletin, Kind, MessageState
from formatter.planning.corrections import Correction, Originals, record_displaced
from formatter.planning.coverage import state_of
from formatter.planning.dangerous_watches import dangerous_watch, mark_dangerous
from formatter.planning.decisions import following_decisions, record_implied, stop_countdowns
from formatter.planning.deferred_tones import toned_late
from formatter.planning.derived_messages import again, call_left
from formatter.planning.late_issuance import toned_follow_ups
from formatter.planning.local_reports import CLIMATE, ROUNDUP
from formatter.planning.new_information import NewsFinder
from formatter.planning.planning_run import PlanningRun, Purpose
from formatter.planning.product_alarms import check_coverage, inspect, is_too_large
from formatter.planning.replacement import (
    follow_outsider,
    overtake_pending,
    release,
    replace_again,
    supplant,
)
from formatter.planning.shared_files import share_files, with_pil_ending
from formatter.planning.silent_endings import call_off_ended
from formatter.planning.state import Plan, State
from formatter.planning.summaries import refresh_summary
from formatter.products import Product
from formatter.times import write_time


def plan(
    product: Product,
    config: OfficeConfig,
    state: State,
    now: datetime,
    *,
    assume_approved: bool = False,
    is_history: bool = False,
    is_rerun: bool = False,
    correction: Correction | None = None,
) -> Plan:
    """The messages that a product gives, the events that it changes, and a trace of every decision.

    `assume_approved` releases at once what would wait in pending, to show what it would replace.
    `is_history` is for a product from long before the feed began: it gets no tones, and may have expired.
    `is_rerun` is a forecaster's Run again, which returns to pending what was rejected or removed.
    """
    purpose = Purpose.RUN_AGAIN if is_rerun else Purpose.ARRIVAL
    run = PlanningRun(config, state, now, is_history=is_history, purpose=purpose)
    tracking = plan_product(product, config.transmitters, run, correction, assume_approved=assume_approved)
    # Every transmitter gets its warning before any gets its summary.
    for transmitter in tracking:
        refresh_summary(transmitter, run, config.node or product.office[1:])
    return finish(run)


def plan_product(
    product: Product,
    transmitters: Sequence[TransmitterConfig],
    run: PlanningRun,
    correction: Correction | None = None,
    *,
    assume_approved: bool = False,
) -> list[TransmitterConfig]:
    """Enter a product's messages for these transmitters. Returns those whose events may have changed."""
    if product.cap and product.cap.bar:
        run.skip(product.cap.bar)
        return []
    alerts = alert_keys(product)
    run.products.add(product.fingerprint)
    if product.cap and product.cap.cancels and not product.vtec:
        cancelled = Originals(product, alerts, correction, run)
        for transmitter in transmitters:
            cancelled.make_way(transmitter.label, [])
        run.skip("it cancels earlier alerts, and is not read out")
        return []
    if product.category in (ROUNDUP, CLIMATE):
        product = replace(product, segments=())  # a transmitter gets one message from all its tables
    if is_too_large(product, run):
        return []
    if watch := dangerous_watch(product):
        mark_dangerous(watch, run)
        return []
    inspect(product, run)
    originals = Originals(product, alerts, correction, run)
    product, tone_again = originals.product, bool(correction and correction.tone_again)
    tracker = Tracker(product, run)
    check_coverage(product, tracker, run)
    finders = [
        NewsFinder(product, each, tracker, alerts, run, tone_again=tone_again) for each in transmitters
    ]
    drafted = [draft_messages(finder, tracker.issued, run) for finder in finders]
    tracker.commit()
    for finder, drafts in zip(finders, drafted, strict=True):
        label = finder.transmitter.label
        drafts = [originals.claiming(draft) for draft in drafts]
        # A CAP update that cannot air where it is meant to must not silence its alert.
        is_unaired = product.cap and not (drafts or originals.is_corrected) and finder.serves_any()
        was_live = not is_unaired and originals.make_way(label, drafts)
        decided = [each for draft in drafts if (each := following_decisions(draft, run))]
        _enter([originals.routed(each, was_live=was_live) for each in decided], run, assume_approved)
        _enter([] if run.is_history else toned_follow_ups(finder, run), run, assume_approved)
    originals.resend_narrowed()
    record_implied(run)
    tracking = [finder.transmitter for finder in finders if finder.has_tracked or correction]
    for transmitter in tracking if not all(vtec.action.starts for vtec in product.vtec) else ():
        call_off_ended(transmitter.label, run)
    return tracking


def send(drafts: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Release messages that come from no product: an operator's, or another program's."""
    run = PlanningRun(config, state, now)
    drafts = list(drafts)
    in_state = state_of((area for draft in drafts for area in draft.crs.areas), config)
    for draft in drafts:
        draft = replace(draft, alert=draft.alert or f"sent-{state.next_number}")
        bulletin = run.enter(with_pil_ending(draft, in_state, run) if draft.kind is Kind.MANUAL else draft)
        release([bulletin], run)
        follow_outsider(bulletin, run)
    return finish(run)


def withdraw_again(ended: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Take replaced messages off an outside BMH that may have missed what replaced them."""
    run = PlanningRun(config, state, now)
    for bulletin in ended:
        replace_again(bulletin, run)
    return finish(run)


def refresh(config: OfficeConfig, state: State, now: datetime) -> Plan:
    """What time calls for: tones after a blackout, the end of timed calls, removals and summaries."""
    run = PlanningRun(config, state, now)
    for transmitter in config.transmitters:
        call_off_ended(transmitter.label, run)
        for bulletin in run.standing(transmitter.label, MessageState.LIVE):
            if run.is_standing(bulletin, MessageState.LIVE) and (copy := toned_late(bulletin, run)):
                supplant(run.current(bulletin), run.enter(copy), run)
        refresh_summary(transmitter, run, config.node)
    for bulletin in run.live_anywhere():
        # BMH has no timed call to action, so the message is sent again without it.
        if (
            bulletin.crs.call_to_action
            and not call_left(bulletin, run)
            and bulletin.kind is not Kind.EXTERNAL
        ):
            supplant(bulletin, run.enter(again(bulletin, Kind.RESENT, run)), run)
    return finish(run)


def finish(run: PlanningRun) -> Plan:
    """Do what follows from any change to the messages, and close the run."""
    record_displaced(run)
    stop_countdowns(run)
    share_files(run)
    fit_to_bmh(run)
    return run.close()


def _enter(drafts: list[Bulletin], run: PlanningRun, assume_approved: bool) -> None:
    """Put one transmitter's drafts in pending, and release those that need no approval."""
    entered = overtake_pending(drafts, run) if drafts else []
    for bulletin in entered:
        _trace(bulletin, run)
    if going := [bulletin for bulletin in entered if assume_approved or not bulletin.needs_approval]:
        release(going, run)


def _trace(bulletin: Bulletin, run: PlanningRun) -> None:
    crs = bulletin.crs
    route = "waits for approval" if bulletin.needs_approval else "goes out automatically"
    if bulletin.release_at:
        route += f", or until {write_time(bulletin.release_at)}"
    opening = crs.tone.words + (", interrupts" if crs.interrupt else "")
    run.note(
        f"{crs.pil} for {' '.join(crs.areas)}: {opening}; {route}", bulletin.transmitter, bulletin.segment
    )
