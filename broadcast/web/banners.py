"""The banners that are showing, and where each one leads."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet

from broadcast.models import Banner, Level, Office
from broadcast.pipeline.banners import HELD, OVERDUE
from broadcast.pipeline.watch_boxes import WATCH_BOX, standing_watch
from formatter.planning import Cause

_SETTLED_IN_PENDING = (HELD.code, OVERDUE.code, Cause.TEST, Cause.UNKNOWN_HAZARD)


@dataclass(frozen=True)
class ShownBanner:
    banner: Banner

    @property
    def points_to_pending(self) -> bool:
        return self.banner.code in _SETTLED_IN_PENDING and not self.banner.cleared

    @property
    def starts_watch(self) -> bool:
        product = self.banner.product if self.banner.code == WATCH_BOX.code else None
        return bool(product and standing_watch(product))


def showing_banners(office: Office) -> QuerySet[Banner]:
    """The unacknowledged banners: standing before cleared, alarms before alerts, newest first."""
    showing = office.banners.filter(acknowledged=None)
    showing = showing.alias(over=Q(cleared__isnull=False), silent=Q(level=Level.ALERT))
    return showing.order_by("over", "silent", "-raised")
