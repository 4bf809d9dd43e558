"""Celery tasks. Each only looks in the database for work, so any may be lost or repeated.

`CELERY_BEAT_SCHEDULE` in the settings says how often the periodic ones run.
"""

import time
from functools import partial
from typing import Any

from celery import shared_task
from celery.signals import beat_init, worker_ready
from django.db.models import Min, Q
from django.utils import timezone

from broadcast.delivery.collection import LONGEST_HOLD
from broadcast.delivery.health_checks import watch_backlogs, watch_ready_folders
from broadcast.delivery.pending_folder import mirror_pending
from broadcast.delivery.sender import deliver
from broadcast.feeds.health_checks import watch_feeds
from broadcast.models import CrsFile, Heartbeat, Message, Office, Priority, Product, Recipient
from broadcast.monitoring.heartbeats import HeartbeatMonitor, announce
from broadcast.monitoring.isolation import run_all
from broadcast.monitoring.notifications import notify
from broadcast.operations import retention
from broadcast.operations.secrets import watch_secrets
from broadcast.pipeline import message_actions, periodic
from broadcast.pipeline.enqueue import URGENT_QUEUE, wake
from broadcast.pipeline.outage_notice import tell_of_outage
from broadcast.pipeline.processing import process_next
from broadcast.status.unheard_warnings import watch_warnings

# After this many seconds an office goes to the back of the queue, so that its backlog holds up no other.
TURN_SECONDS = 2

_monitor = HeartbeatMonitor()


@worker_ready.connect
def _announce_worker(sender: Any, **_: Any) -> None:
    announce(f"the worker {sender.hostname}")


@beat_init.connect
def _announce_scheduler(**_: Any) -> None:
    announce("the scheduler")


@shared_task
def work(office_id: str, urgent_only: bool) -> None:
    """Plan an office's waiting products, and deliver their files."""
    down_to = Priority.URGENT if urgent_only else Priority.ROUTINE
    office = Office(id=office_id)
    turn_ends = time.monotonic() + TURN_SECONDS
    while True:
        product = process_next(office_id, down_to)
        deliver(office)
        if not product or time.monotonic() > turn_ends:
            break
    if periodic.remove_lingering(office):
        deliver(office)
    mirror_pending(office)
    if product:
        wake(office_id, down_to)


@shared_task
def sweep() -> None:
    """Find the work that a lost task left, end countdowns, and check the heartbeats."""
    Heartbeat.beat(Heartbeat.Part.URGENT)
    waiting = Product.objects.waiting().values_list("office").annotate(Min("priority"))
    # Files that lie uncollected for longer are left to `refresh_office`.
    just_sent = Q(awaits_collection=True, delivered__gt=timezone.now() - 2 * LONGEST_HOLD)
    unsettled = CrsFile.objects.filter(
        Q(awaits_delivery=True) | just_sent | Q(may_linger=True, awaits_collection=False)
    )
    undelivered = unsettled.values_list("office", flat=True).distinct()
    for office_id, priority in {*waiting, *((office_id, Priority.URGENT) for office_id in undelivered)}:
        wake(office_id, Priority(priority))
    due = Message.objects.due_for_release(timezone.now()).values_list("office", flat=True)
    for office_id in set(due):
        release_due.apply_async((office_id,), queue=URGENT_QUEUE)
    _monitor.look(timezone.now())


@shared_task
def release_due(office_id: str) -> None:
    message_actions.release_due(Office(id=office_id))


@shared_task(name="broadcast.tasks.keep_time")
def refresh_offices() -> None:
    Heartbeat.beat(Heartbeat.Part.ROUTINE)
    # Should the warning worker be down, its products go out late and not never.
    for office_id in set(Product.objects.waiting().values_list("office", flat=True)):
        wake(office_id, Priority.ROUTINE)
    for office in periodic.busy_offices(timezone.now()):
        refresh_office.apply_async((office.id,), expires=15)


@shared_task(name="broadcast.tasks.keep_office_time")
def refresh_office(office_id: str) -> None:
    """Bring an office's messages and files up to the present time, and look for unheard warnings."""
    office = Office.objects.get(id=office_id)
    steps = (
        periodic.refresh_messages,
        deliver,
        mirror_pending,
        lambda it: watch_warnings(it, timezone.now()),
    )
    run_all(partial(step, office) for step in steps)


@shared_task(name="broadcast.tasks.keep_watch")
def check_health() -> None:
    """Raise and clear the banners for delivery, feeds and secrets, and tell listeners of an outage."""
    now = timezone.now()
    checks = [partial(check, now) for check in (watch_backlogs, watch_feeds, watch_ready_folders)]
    outages = [partial(tell_of_outage, office, now) for office in Office.objects.all()]
    run_all([*checks, *outages, watch_secrets, _start_notifying])


def _start_notifying() -> None:
    if Recipient.objects.filter(enabled=True).exists():
        send_notifications.apply_async(expires=15)


@shared_task
def send_notifications() -> None:
    notify(timezone.now())


@shared_task(name="broadcast.tasks.tidy")
def apply_retention() -> None:
    apply_retention_to.delay(list(Office.objects.values_list("id", flat=True)))
    retention.forget_sessions(timezone.now())


@shared_task(name="broadcast.tasks.tidy_offices")
def apply_retention_to(office_ids: list[str]) -> None:
    """Delete old rows and files in short steps, so that products never queue behind more than one."""
    office, rest = Office.objects.filter(id=office_ids[0]).first() if office_ids else None, office_ids[1:]
    try:
        if office and not retention.tidy(office, timezone.now(), TURN_SECONDS):
            rest.append(office.id)
    finally:
        if rest:
            apply_retention_to.delay(rest)


# The names under which these tasks were released.
keep_time, keep_office_time, keep_watch = refresh_offices, refresh_office, check_health
tidy, tidy_offices = apply_retention, apply_retention_to
