"""The entry points: plan a product, approve, send or withdraw a message, and let time pass."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from formatter.config import OfficeConfig
from formatter.crs import Tone
from formatter.planning.apply_vtec import Tracker
from formatter.planning.bmh_checks import fit_to_bmh
from formatter.planning.build_messages import draft_messages
from formatter.planning.bulletins import Bulletin, Kind, MessageState
from formatter.planning.cap_alerts import succeed_references
from formatter.planning.dangerous_watches import dangerous_watch, mark_dangerous
from formatter.planning.deferred_tones import inheriting, toned_late
from formatter.planning.derived_messages import again, call_left, header_areas
from formatter.planning.late_issuance import toned_follow_ups
from formatter.planning.local_reports import CLIMATE, ROUNDUP
from formatter.planning.new_information import NewsFinder
from formatter.planning.planning_run import PlanningRun
from formatter.planning.product_alarms import check_coverage, inspect, is_too_large
from formatter.planning.replacement import (
    follow_outsider,
    overtake_pending,
    release,
    replace_again,
    supplant,
    take_off_air,
)
from formatter.planning.shared_files import share_files, state_of, with_pil_ending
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
) -> Plan:
    """The messages that a product gives, the events that it changes, and a trace of every decision.

    `assume_approved` releases at once what would wait in pending, to show what it would replace.
    `is_history` is for a product from long before the feed began: it gets no tones, and may have expired.
    """
    run = PlanningRun(config, state, now, is_history=is_history)
    if product.cap and product.cap.bar:
        run.skip(product.cap.bar)
        return run.close()
    if product.cap and product.cap.cancels and not product.vtec:
        for transmitter in config.transmitters:
            succeed_references(product.cap, [], transmitter.label, run)
        run.skip("it cancels earlier alerts, and is not read out")
        return _finish(run)
    if product.category in (ROUNDUP, CLIMATE):
        product = replace(product, segments=())  # a transmitter gets one message from all its tables
    if is_too_large(product, run):
        return run.close()
    if watch := dangerous_watch(product):
        mark_dangerous(watch, run)
        return _finish(run)
    inspect(product, run)
    tracker = Tracker(product, run)
    check_coverage(product, tracker, run)
    finders = [NewsFinder(product, transmitter, tracker, run) for transmitter in config.transmitters]
    drafted = [draft_messages(finder, tracker.issued, run) for finder in finders]
    tracker.commit()
    for finder, drafts in zip(finders, drafted, strict=True):
        if product.cap and (drafts or not finder.serves_any()):
            drafts = succeed_references(product.cap, drafts, finder.transmitter.label, run)
        _enter(drafts, run, assume_approved)
        _enter([] if is_history else toned_follow_ups(finder, run), run, assume_approved)
    may_end_events = not all(vtec.action.starts for vtec in product.vtec)
    # Every transmitter gets its warning before any gets its summary.
    for transmitter in (finder.transmitter for finder in finders if finder.has_tracked):
        if may_end_events:
            call_off_ended(transmitter.label, run)
        refresh_summary(transmitter, run, config.node or product.office[1:])
    return _finish(run)


def approve(pending: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Release pending messages, as edited, in place of whatever is on the air now."""
    run = PlanningRun(config, state, now)
    once = {bulletin.number: bulletin for bulletin in pending}.values()
    batches = _by_transmitter(each for each in once if _is_still(each, MessageState.PENDING, run))
    for batch in batches.values():
        release([_starting_now(bulletin, run) for bulletin in batch], run)
    for label, batch in batches.items():
        if any(bulletin.events for bulletin in batch):
            refresh_summary(run.audience(label).transmitter, run, batch[0].crs.pil[:3])
    return _finish(run)


def send(drafts: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Release messages that come from no product: an operator's, or another program's."""
    run = PlanningRun(config, state, now)
    drafts = list(drafts)
    in_state = state_of((area for draft in drafts for area in draft.crs.areas), config)
    for draft in drafts:
        bulletin = run.enter(with_pil_ending(draft, in_state, run) if draft.kind is Kind.MANUAL else draft)
        release([bulletin], run)
        follow_outsider(bulletin, run)
    return _finish(run)


def withdraw(live: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Take messages off the air, here and on an outside BMH."""
    run = PlanningRun(config, state, now)
    for bulletin in live:
        if _is_still(bulletin, MessageState.LIVE, run):
            take_off_air(bulletin, MessageState.REMOVED, run)
    return _finish(run)


def withdraw_again(ended: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Take replaced messages off an outside BMH that may have missed what replaced them."""
    run = PlanningRun(config, state, now)
    for bulletin in ended:
        replace_again(bulletin, run)
    return _finish(run)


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
    return _finish(run)


def _finish(run: PlanningRun) -> Plan:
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


def _is_still(bulletin: Bulletin, standing: MessageState, run: PlanningRun) -> bool:
    current = run.current(bulletin)
    has_expired = current.crs.expired(run.now) or bulletin.crs.expired(run.now)
    if current.standing is standing and not has_expired:
        return True
    run.skip(f"{bulletin.crs.pil} is {'expired' if has_expired else current.standing}", bulletin.transmitter)
    return False


def _starting_now(bulletin: Bulletin, run: PlanningRun) -> Bulletin:
    crs = replace(bulletin.crs, created=run.minute, effective=max(bulletin.crs.effective, run.minute))
    announced = [claim for claim in bulletin.claims if claim.key in bulletin.sounds_for and not claim.ended]
    if announced and not any(claim.holds(run.now) for claim in announced):
        run.note("not toned: the event ended while the message waited", bulletin.transmitter)
        crs = replace(crs, tone=Tone.NONE, areas=header_areas(bulletin, bulletin.keys, run))
    return inheriting(replace(bulletin, crs=crs), bulletin.owed, run)


def _by_transmitter(bulletins: Iterable[Bulletin]) -> dict[str, list[Bulletin]]:
    batches = defaultdict(list)
    for bulletin in bulletins:
        batches[bulletin.transmitter].append(bulletin)
    return batches


def _trace(bulletin: Bulletin, run: PlanningRun) -> None:
    crs = bulletin.crs
    route = "waits for approval" if bulletin.needs_approval else "goes out automatically"
    if bulletin.release_at:
        route += f", or until {write_time(bulletin.release_at)}"
    opening = crs.tone.words + (", interrupts" if crs.interrupt else "")
    run.note(
        f"{crs.pil} for {' '.join(crs.areas)}: {opening}; {route}", bulletin.transmitter, bulletin.segment
    )
