"""The entry points: plan a product, send a message, and let time pass.

A product goes through five stages, each in its own module: `track_events`, `choose_news`, `word_messages`,
`replacement` and `make_files`. What depends on the kind of product is left to its handler.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.planning.bulletins import Bulletin, Kind
from formatter.planning.cap_alerts import CapAlert, CivilAlert
from formatter.planning.choose_news import choose_news
from formatter.planning.corrections import Correction, record_displaced
from formatter.planning.coverage import state_of
from formatter.planning.dangerous_watches import WATCH_TEXT, WatchText
from formatter.planning.decisions import record_implied, stop_countdowns
from formatter.planning.deferred_tones import toned_after_blackout, toned_follow_ups
from formatter.planning.derived_messages import again, call_left
from formatter.planning.local_reports import CLIMATE, ROUNDUP, ClimateProduct, Roundup
from formatter.planning.make_files import make_files
from formatter.planning.planning_run import PlanningRun, Purpose
from formatter.planning.replacement import (
    release_without_product,
    remove_again,
    remove_ended,
    replace_earlier,
    send_in_place,
)
from formatter.planning.shared_files import with_pil_ending
from formatter.planning.state import Plan, State
from formatter.planning.summaries import refresh_summary
from formatter.planning.text_products import TextProduct
from formatter.planning.track_events import record_announcements, track_events
from formatter.planning.word_messages import word_messages
from formatter.products import Product
from formatter.same_events import CIVIL_EVENTS

_HANDLERS: dict[str, type[TextProduct]] = {  # by category
    ROUNDUP: Roundup,
    CLIMATE: ClimateProduct,
    WATCH_TEXT: WatchText,
    **dict.fromkeys(CIVIL_EVENTS, CivilAlert),
}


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
    """Return the messages that a product gives, the events that it changes, and a trace of every decision.

    `assume_approved` releases at once what would wait in pending, to show what it would replace.
    `is_history` is for a product from long before the feed began: it gets no tones, and may have expired.
    `is_rerun` is a forecaster's Run again, which returns to pending what was rejected or removed.
    """
    purpose = Purpose.RUN_AGAIN if is_rerun else Purpose.ARRIVAL
    run = PlanningRun(config, state, now, purpose, is_history=is_history, assume_approved=assume_approved)
    # Every transmitter gets its warning before any gets its summary.
    for transmitter in plan_product(product, config.transmitters, run, correction):
        refresh_summary(transmitter, run, config.node or product.office[1:])
    return finish(run)


def plan_product(
    product: Product,
    transmitters: Sequence[TransmitterConfig],
    run: PlanningRun,
    correction: Correction | None = None,
) -> list[TransmitterConfig]:
    """Take a product through the first four stages. Return the transmitters whose events may have changed."""
    handler_type = CapAlert if product.cap else _HANDLERS.get(product.category, TextProduct)
    handler = handler_type(product, correction, run)
    if not handler.admit(transmitters):
        return []
    originals = handler.find_originals()

    # 1. Track events: find the event that each VTEC line means.
    tracker = track_events(handler.product, run)

    # 2. Choose what is new to each transmitter. That is also what the events remember.
    news = [choose_news(handler, transmitter, tracker) for transmitter in transmitters]
    tracker.commit()

    # 3. Word it, and give it tones.
    worded = [word_messages(each, handler) for each in news]

    # 4. Replace earlier messages, as corrections and people's decisions allow.
    for each, drafts in zip(news, worded, strict=True):
        replace_earlier(originals.make_way(each.transmitter, drafts), run)
        replace_earlier(toned_follow_ups(each, run), run)
    originals.resend_narrowed()
    record_implied(run)
    changed = [each.transmitter for each in news if each.changes_events or correction]
    if not all(vtec.action.starts for vtec in product.vtec):
        for transmitter in changed:
            remove_ended(transmitter.label, run)
    return changed


def finish(run: PlanningRun) -> Plan:
    """Do the last stage, which follows any change to the messages, and close the run."""
    record_displaced(run)
    stop_countdowns(run)

    # 5. Make the files for BMH.
    make_files(run)
    record_announcements(run)
    return run.close()


def send(drafts: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Release messages that come from no product: an operator's, or another program's."""
    run = PlanningRun(config, state, now)
    drafts = list(drafts)
    in_state = state_of((area for draft in drafts for area in draft.crs.areas), config)
    for draft in drafts:
        draft = replace(draft, alert=draft.alert or f"sent-{state.next_number}")
        draft = with_pil_ending(draft, in_state, run) if draft.kind is Kind.MANUAL else draft
        release_without_product(draft, run)
    return finish(run)


def withdraw_again(ended: Iterable[Bulletin], config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Take replaced messages off an outside BMH that may have missed what replaced them."""
    run = PlanningRun(config, state, now)
    for bulletin in ended:
        remove_again(bulletin, run)
    return finish(run)


def refresh(config: OfficeConfig, state: State, now: datetime) -> Plan:
    """Do what time calls for: tones after a blackout, the end of timed calls, removals and summaries."""
    run = PlanningRun(config, state, now)
    for transmitter in config.transmitters:
        remove_ended(transmitter.label, run)
        for old in run.live(transmitter.label):
            if run.is_live(old) and (copy := toned_after_blackout(old, run)):
                send_in_place(run.current(old), copy, run)
        refresh_summary(transmitter, run, config.node)
    for old in run.live():
        # BMH has no timed call to action, so the message is sent again without it.
        if old.crs.call_to_action and not call_left(old, run) and old.kind is not Kind.EXTERNAL:
            send_in_place(old, again(old, Kind.RESENT, run), run)
    return finish(run)
