"""Plans an office's waiting products, most pressing first and otherwise in order of arrival."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from django.db.models import F, QuerySet
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.models import AuditEntry, Priority, Product
from broadcast.models.stored_bulletins import EVENT_SERIES
from broadcast.pipeline.banners import FAILED, call_for_approval
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.external_crs import plan_external
from broadcast.pipeline.office_state import LockedOffice, lock_office
from broadcast.pipeline.taking_up import recent_products, take_up
from broadcast.pipeline.watch_boxes import announce_watch, dangerous_watches
from formatter import products
from formatter.hazards import CONVECTIVE_WATCHES
from formatter.planning import Correction, Note, Plan, State, alert_keys, plan
from formatter.planning.dangerous_watches import dangerous_watch
from formatter.same_events import SAME_EVENTS
from formatter.watch_boxes import WATCH_BOX_PRODUCTS

logger = logging.getLogger(__name__)

# A product that kills every worker that takes it must not block its office for ever.
MAX_ATTEMPTS = 4
ATTEMPT_INTERVAL = timedelta(seconds=20)


def process_next(office_id: str, down_to: Priority = Priority.ROUTINE) -> Product | None:
    """Plan one product, if any waits. Its messages, events and trace commit together."""
    if not (head := _most_pressing(office_id, down_to)):
        return None
    _count_attempt(head[0])
    product = None
    try:
        with lock_office(office_id) as locked:
            # Another worker may have planned that one while this waited for the lock.
            for product in _most_pressing(office_id, down_to):
                _process(product, locked)
    except DATABASE_UNAVAILABLE:
        raise  # the database is unavailable, and the product waits for it
    except Exception as error:
        if not product:
            raise
        logger.exception("%s could not plan %s", office_id, product)
        with lock_office(office_id):
            _fail(product, repr(error))
    return product


def run_again(product: Product, by: str) -> None:
    """Plan a product again with the present config. Decisions are kept, and no area is toned again."""
    settled = Product.objects.filter(pk=product.pk).exclude(status=Product.Status.REFUSED)
    if settled.update(status=Product.Status.WAITING, attempts=0, attempted=timezone.now()):
        AuditEntry.record(product.office_id, by, "ran again", str(product))
        wake(product.office_id, Priority(product.priority))


def series_of_product(product: products.Product) -> set[str]:
    # A CAP alert may update or cancel one of any other event.
    series = {product.category, *(SAME_EVENTS if product.cap and product.cap.references else ())}
    return series | {EVENT_SERIES} if product.vtec else series


def state_for(decoded: Sequence[products.Product], locked: LockedOffice) -> State:
    """What planning must know of the office for these products."""
    state = locked.state(
        (series for each in decoded for series in series_of_product(each)),
        (key for each in decoded for key in alert_keys(each).values()),
    )
    if any(vtec.hazard in CONVECTIVE_WATCHES for each in decoded for vtec in each.vtec):
        return replace(state, dangerous_watches=dangerous_watches(locked.office, locked.now))
    return state


def correction_of(original: Product | None, by: str, *, tone_again: bool) -> Correction | None:
    """What planning takes of a forecaster's correction. It takes none of a refused input or a CRS file."""
    if not original or original.is_crs or not original.is_readable:
        return None
    return Correction(original.decoded(), by, tone_again)


def _most_pressing(office_id: str, down_to: Priority) -> QuerySet[Product]:
    waiting = Product.objects.waiting().filter(office=office_id, priority__lte=down_to)
    return waiting.order_by("priority", "id")[:1]


def _count_attempt(product: Product) -> None:
    """Count an attempt at a product.

    Counting costs a commit, so it starts only once a product has waited suspiciously long.
    """
    now = timezone.now()
    if (product.attempted or product.received) + ATTEMPT_INTERVAL < now:
        uncounted = Product.objects.filter(pk=product.pk, attempted=product.attempted)
        uncounted.update(attempts=F("attempts") + 1, attempted=now)


def _process(product: Product, locked: LockedOffice) -> None:
    if product.attempts > MAX_ATTEMPTS:
        _fail(product, f"a worker stopped or ran out of time on it {MAX_ATTEMPTS} times")
        return
    # Only its first planning takes the original's place.
    original = product.corrects.first() if product.corrector and not product.messages.exists() else None
    planned = _plan(product, original, locked)
    messages = locked.carry_out(planned, product=product)
    locked.conclude(product, planned)
    call_for_approval(product, messages)
    if original and not product.why_barred(locked.office):
        _restore_earlier_word(original, locked)
    outcome = f"{len(planned.released)} released, {len(planned.held)} pending" if messages else product.reason
    logger.info("%s planned: %s: %s", product.office_id, product, outcome)


def _plan(product: Product, original: Product | None, locked: LockedOffice) -> Plan:
    if barred := product.why_barred(locked.office):
        return Plan(notes=(Note(barred, skipped=True),))
    if product.is_crs:
        return plan_external(product, locked, original)
    decoded = product.decoded()
    if decoded.category in WATCH_BOX_PRODUCTS:
        announced = announce_watch(product, decoded, locked)
        if not dangerous_watch(decoded):
            return announced
        reworded = plan(decoded, locked.config, locked.state({EVENT_SERIES}), locked.now)
        return replace(reworded, notes=announced.notes + reworded.notes)
    correction = correction_of(original, product.corrector, tone_again=product.tone_again)
    state = state_for([decoded, correction.original] if correction else [decoded], locked)
    return plan(
        decoded,
        locked.config,
        state,
        locked.now,
        is_history=product.is_history,
        is_rerun=product.processed is not None,
        correction=correction,
    )


def _restore_earlier_word(original: Product, locked: LockedOffice) -> None:
    """Give areas that a corrected follow-up no longer names the message that it had replaced."""
    related = recent_products(locked).filter(events__in=original.events.all()).distinct()
    if related.filter(pk__lt=original.pk).exists():
        take_up(locked, locked.config.labels, related)


def _fail(product: Product, cause: str) -> None:
    unsettled = Product.objects.waiting().filter(pk=product.pk)
    if unsettled.update(status=Product.Status.FAILED, reason=cause, processed=timezone.now()):
        logger.error("%s failed: %s: %s", product.office_id, product, cause)
        FAILED.report(product.office_id, f"{product.awips_id}: {cause}.", product=product)
