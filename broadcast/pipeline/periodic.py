"""The work that an office needs every few seconds: summaries, late tones, removers and banners."""

from datetime import datetime, timedelta

from django.db.models import Q

from broadcast.models import Banner, Event, Message, Office
from broadcast.models.stored_bulletins import EVENT_SERIES
from broadcast.pipeline.banners import HELD, OVERDUE
from broadcast.pipeline.office_state import lock_office
from broadcast.pipeline.taking_up import suspend
from formatter.planning import Kind, refresh, withdraw_again

# How far back to look for messages that expired while nothing was running.
_LOOK_BACK = timedelta(hours=1)


def busy_offices(now: datetime) -> list[Office]:
    """The offices with events, recent messages, or a banner that may be due to clear."""
    banners = Banner.objects.filter(code__in=(HELD.code, OVERDUE.code), cleared=None)
    return [
        office
        for office in Office.objects.all()
        if Message.objects.filter(office=office, ends__gt=now - _LOOK_BACK).exists()
        or Event.objects.filter(office=office).remembered(now).exists()
        or banners.filter(office=office).exists()
    ]


def refresh_messages(office: Office, now: datetime | None = None) -> None:
    """Renew summaries, send tones that are due, and raise banners for what has been pending too long."""
    with lock_office(office.id, now) as locked:
        # Saving the settings does this at once. A transmitter's row can also be changed in other ways.
        stranded = office.messages.filter(ends__gt=locked.now).exclude(transmitter__in=locked.config.labels)
        if labels := set(stranded.exclude(kind=Kind.REMOVAL).values_list("transmitter", flat=True)):
            suspend(locked, labels)
        is_timed = Q(data__owed__has_key="due") | Q(data__crs__call_to_action__has_key="minutes")
        timed = office.messages.live(locked.now).filter(is_timed)
        state = locked.state({EVENT_SERIES, *timed.values_list("series", flat=True)})
        locked.carry_out(refresh(locked.config, state, locked.now))
    _report_overdue(office, locked.now)


def remove_lingering(office: Office) -> bool:
    """Send a second remover for each collected message whose replacement BMH may have missed."""
    lingering = office.crs_files.filter(may_linger=True, awaits_collection=False)
    if not lingering.exists():
        return False
    with lock_office(office.id) as locked:
        rows = list(lingering)
        unexpired = [row for row in rows if row.expires > locked.now and locked.office.operational]
        state = locked.state((row.series for row in unexpired), (row.bulletin.alert for row in unexpired))
        locked.carry_out(
            withdraw_again([row.bulletin for row in unexpired], locked.config, state, locked.now)
        )
        lingering.filter(pk__in=[row.pk for row in rows]).update(may_linger=False)
    return True


def _report_overdue(office: Office, now: datetime) -> None:
    pending = office.messages.pending(now)
    late = pending.filter(created__lte=now - timedelta(minutes=office.overdue_minutes))
    overdue = set(late.values_list("product", "title"))
    for product_id, title in overdue:
        text = f"{title} has waited for more than {office.overdue_minutes} minutes."
        OVERDUE.report(office.id, text, key=str(product_id))
    # A newer product may have superseded what a banner was raised for.
    waiting = {str(product_id) for product_id in pending.values_list("product", flat=True)}
    banners = office.banners.filter(code__in=(HELD.code, OVERDUE.code), cleared=None)
    if settled := list(banners.exclude(key__in=waiting).values_list("pk", flat=True)):
        banners.filter(pk__in=settled).update(cleared=now)
