"""What the passing of time calls for in an office."""

from datetime import datetime, timedelta

from django.db.models import Q

from broadcast.models import Banner, Event, Message, Office
from broadcast.models.messages import EVENT_SERIES
from broadcast.pipeline.desk import at_desk
from broadcast.pipeline.troubles import HELD, LAPSED, OVERDUE
from formatter.planning import Standing, refresh, withdraw_again

# How far back to look for messages that expired while nothing was running.
_LOOK_BACK = timedelta(hours=1)


def busy_offices(now: datetime) -> list[Office]:
    """Those with events, recent messages, or a banner that may be due to clear."""
    banners = Banner.objects.filter(code__in=(HELD.code, OVERDUE.code), cleared=None)
    return [
        office
        for office in Office.objects.all()
        if Message.objects.filter(office=office, ends__gt=now - _LOOK_BACK).exists()
        or Event.objects.filter(office=office).remembered(now).exists()
        or banners.filter(office=office).exists()
    ]


def keep_time(office: Office, now: datetime | None = None) -> None:
    """Plan what time calls for, and raise banners for messages that have been pending too long."""
    with at_desk(office.id, now) as desk:
        is_timed = Q(data__owed__has_key="due") | Q(data__crs__call_to_action__has_key="minutes")
        timed = office.messages.live(desk.now).filter(is_timed)
        state = desk.state({EVENT_SERIES, *timed.values_list("series", flat=True)})
        desk.carry_out(refresh(desk.config, state, desk.now))
    _watch_pending(office, desk.now)
    _report_lapsed(office, desk.now)


def remove_lingering(office: Office) -> bool:
    """Send a second remover for each collected message whose replacement BMH may have missed."""
    lingering = office.messages.filter(may_linger=True, awaits_collection=False)
    if not lingering.exists():
        return False
    with at_desk(office.id) as desk:
        rows = list(lingering)
        unexpired = [row for row in rows if row.expires > desk.now and desk.office.operational]
        state = desk.state(row.series for row in unexpired)
        desk.carry_out(withdraw_again([row.bulletin for row in unexpired], desk.config, state, desk.now))
        lingering.filter(pk__in=[row.pk for row in rows]).update(may_linger=False)
    return True


def _watch_pending(office: Office, now: datetime) -> None:
    pending = office.messages.pending(now)
    late = pending.filter(created__lte=now - timedelta(minutes=office.overdue_minutes))
    overdue = set(late.values_list("product", "title"))
    for product_id, title in overdue:
        text = f"{title} has waited for more than {office.overdue_minutes} minutes."
        OVERDUE.report(office.id, text, key=str(product_id))
    # A newer product may have superseded what a banner was raised for.
    waiting = {str(product_id) for product_id in pending.values_list("product", flat=True)}
    banners = office.banners.filter(Q(code=HELD.code) | Q(code=OVERDUE.code), cleared=None)
    if settled := list(banners.exclude(key__in=waiting).values_list("pk", flat=True)):
        banners.filter(pk__in=settled).update(cleared=now)


def _report_lapsed(office: Office, now: datetime) -> None:
    lapsed = office.messages.filter(standing=Standing.PENDING, ends__range=(now - _LOOK_BACK, now))
    for row in lapsed.select_related("product"):
        starts_something = row.bulletin.events and any(not claim.ended for claim in row.bulletin.claims)
        if (starts_something or row.crs.toned) and not row.bulletin.claims[0].subject.startswith("TEST"):
            LAPSED.report(office.id, f"{row.title}.", key=str(row.product_id), product=row.product)
