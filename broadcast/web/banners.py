"""The banners that are showing, and where each one leads."""

from django.db.models import Q, QuerySet

from broadcast.models import Banner, Level, Office
from broadcast.pipeline.banners import HELD, OVERDUE
from broadcast.pipeline.watch_boxes import WATCH_BOX, watch_in_force
from formatter.planning import Cause

_SETTLED_IN_PENDING = (HELD.code, OVERDUE.code, Cause.TEST, Cause.UNKNOWN_HAZARD)


def points_to_pending(banner: Banner) -> bool:
    return banner.code in _SETTLED_IN_PENDING and not banner.cleared


def starts_watch(banner: Banner) -> bool:
    """Whether it tells of a watch box from which a local watch can still be started."""
    return bool(banner.code == WATCH_BOX.code and banner.product and watch_in_force(banner.product))


def showing_banners(office: Office) -> QuerySet[Banner]:
    """The unacknowledged banners: uncleared before cleared, then alarms before alerts, then newest first."""
    showing = office.banners.filter(acknowledged=None)
    showing = showing.alias(over=Q(cleared__isnull=False), silent=Q(level=Level.ALERT))
    return showing.order_by("over", "silent", "-raised")
