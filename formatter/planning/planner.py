"""The entry points: plan a product, approve, send or withdraw a message, and let time pass."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from formatter.config import OfficeConfig
from formatter.crs import Tone
from formatter.planning.bmh_checks import fit_to_bmh
from formatter.planning.bulletins import Bulletin, Kind, Standing
from formatter.planning.copies import again, call_left, header_areas
from formatter.planning.drafts import draft_messages
from formatter.planning.endings import call_off_ended
from formatter.planning.inspection import inspect, is_too_large
from formatter.planning.late_issuance import toned_follow_ups
from formatter.planning.ledger import Ledger
from formatter.planning.news import NewsFinder
from formatter.planning.owed import inheriting, toned_late
from formatter.planning.replacement import (
    follow_outsider,
    overtake_pending,
    release,
    replace_again,
    supplant,
    take_off_air,
)
from formatter.planning.shared_files import share_files, state_of, with_pil_ending
from formatter.planning.state import Plan, State
from formatter.planning.summaries import refresh_summary
from formatter.planning.tracking import Tracker
from formatter.products import Product
from formatter.times import write_time


def plan(
    product: Product, config: OfficeConfig, state: State, now: datetime, *, assume_approved: bool = False
) -> Plan:
    """The messages that a product gives, the events that it changes, and a trace of every decision.

    `assume_approved` releases at once what would wait in pending, to show what it would replace.
    """
    ledger = Ledger(config, state, now)
    if is_too_large(product, ledger):
        return ledger.close()
    inspect(product, ledger)
    tracker = Tracker(product, ledger)
    finders = [NewsFinder(product, transmitter, tracker, ledger) for transmitter in config.transmitters]
    drafted = [draft_messages(finder, tracker.issued, ledger) for finder in finders]
    tracker.commit()
    for finder, drafts in zip(finders, drafted, strict=True):
        _enter(drafts, ledger, assume_approved)
        _enter(toned_follow_ups(finder, ledger), ledger, assume_approved)
    may_end_events = not all(vtec.action.starts for vtec in product.vtec)
    # Every transmitter gets its warning before any gets its summary.
    for transmitter in (finder.transmitter for finder in finders if finder.has_tracked):
        if may_end_events:
            call_off_ended(transmitter.label, ledger)
        refresh_summary(transmitter, ledger, config.node or product.office[1:])
    return _finish(ledger)


def approve(pending: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Release pending messages, as edited, in place of whatever is on the air now."""
    ledger = Ledger(config, state, now)
    once = {bulletin.number: bulletin for bulletin in pending}.values()
    batches = _by_transmitter(each for each in once if _is_still(each, Standing.PENDING, ledger))
    for batch in batches.values():
        release([_starting_now(bulletin, ledger) for bulletin in batch], ledger)
    for label, batch in batches.items():
        if any(bulletin.events for bulletin in batch):
            refresh_summary(ledger.audience(label).transmitter, ledger, batch[0].crs.pil[:3])
    return _finish(ledger)


def send(drafts: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Release messages that come from no product: an operator's, or another program's."""
    ledger = Ledger(config, state, now)
    drafts = list(drafts)
    in_state = state_of((area for draft in drafts for area in draft.crs.areas), config)
    for draft in drafts:
        bulletin = ledger.enter(
            with_pil_ending(draft, in_state, ledger) if draft.kind is Kind.MANUAL else draft
        )
        release([bulletin], ledger)
        follow_outsider(bulletin, ledger)
    return _finish(ledger)


def withdraw(live: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Take messages off the air, here and on an outside BMH."""
    ledger = Ledger(config, state, now)
    for bulletin in live:
        if _is_still(bulletin, Standing.LIVE, ledger):
            take_off_air(bulletin, Standing.REMOVED, ledger)
    return _finish(ledger)


def withdraw_again(ended: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Take replaced messages off an outside BMH that may have missed what replaced them."""
    ledger = Ledger(config, state, now)
    for bulletin in ended:
        replace_again(bulletin, ledger)
    return _finish(ledger)


def refresh(config: OfficeConfig, state: State, now: datetime) -> Plan:
    """What time calls for: tones after a blackout, the end of timed calls, removals and summaries."""
    ledger = Ledger(config, state, now)
    for transmitter in config.transmitters:
        call_off_ended(transmitter.label, ledger)
        for bulletin in ledger.standing(transmitter.label, Standing.LIVE):
            if ledger.is_standing(bulletin, Standing.LIVE) and (copy := toned_late(bulletin, ledger)):
                supplant(ledger.current(bulletin), ledger.enter(copy), ledger)
        refresh_summary(transmitter, ledger, config.node)
    for bulletin in ledger.live_anywhere():
        # BMH has no timed call to action, so the message is sent again without it.
        if (
            bulletin.crs.call_to_action
            and not call_left(bulletin, ledger)
            and bulletin.kind is not Kind.EXTERNAL
        ):
            supplant(bulletin, ledger.enter(again(bulletin, Kind.RESENT, ledger)), ledger)
    return _finish(ledger)


def _finish(ledger: Ledger) -> Plan:
    share_files(ledger)
    fit_to_bmh(ledger)
    return ledger.close()


def _enter(drafts: list[Bulletin], ledger: Ledger, assume_approved: bool) -> None:
    """Put one transmitter's drafts in pending, and release those that need no approval."""
    entered = overtake_pending(drafts, ledger) if drafts else []
    for bulletin in entered:
        _trace(bulletin, ledger)
    if going := [bulletin for bulletin in entered if assume_approved or not bulletin.needs_approval]:
        release(going, ledger)


def _is_still(bulletin: Bulletin, standing: Standing, ledger: Ledger) -> bool:
    current = ledger.current(bulletin)
    has_expired = current.crs.expired(ledger.now) or bulletin.crs.expired(ledger.now)
    if current.standing is standing and not has_expired:
        return True
    ledger.skip(
        f"{bulletin.crs.pil} is {'expired' if has_expired else current.standing}", bulletin.transmitter
    )
    return False


def _starting_now(bulletin: Bulletin, ledger: Ledger) -> Bulletin:
    crs = replace(bulletin.crs, created=ledger.minute, effective=max(bulletin.crs.effective, ledger.minute))
    announced = [claim for claim in bulletin.claims if claim.key in bulletin.sounds_for and not claim.ended]
    if announced and not any(claim.holds(ledger.now) for claim in announced):
        ledger.note("not toned: the event ended while the message waited", bulletin.transmitter)
        crs = replace(crs, tone=Tone.NONE, areas=header_areas(bulletin, bulletin.keys, ledger))
    return inheriting(replace(bulletin, crs=crs), bulletin.owed, ledger)


def _by_transmitter(bulletins: Iterable[Bulletin]) -> dict[str, list[Bulletin]]:
    batches = defaultdict(list)
    for bulletin in bulletins:
        batches[bulletin.transmitter].append(bulletin)
    return batches


def _trace(bulletin: Bulletin, ledger: Ledger) -> None:
    crs = bulletin.crs
    route = "waits for approval" if bulletin.needs_approval else "goes out automatically"
    if bulletin.release_at:
        route += f", or until {write_time(bulletin.release_at)}"
    opening = crs.tone.words + (", interrupts" if crs.interrupt else "")
    ledger.note(
        f"{crs.pil} for {' '.join(crs.areas)}: {opening}; {route}", bulletin.transmitter, bulletin.segment
    )
