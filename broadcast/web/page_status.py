"""What every open page asks for every two seconds: the mode, the pending count and the banners.

A change here makes the page refresh its other parts at once, so that they can poll slowly.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Count, Max, Min
from django.http import HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from broadcast.models import Banner, Heartbeat, Office, Priority, Role
from broadcast.web.banners import showing_banners
from broadcast.web.htmx import render_changed
from broadcast.web.permissions import OfficeRequest, office_view

BANNERS_SHOWN = 2


@dataclass(frozen=True)
class PendingSummary:
    """How many alerts wait in Pending, and how pressing they are."""

    count: int
    oldest: datetime | None
    urgent: bool
    overdue: bool

    @classmethod
    def of(cls, office: Office, now: datetime) -> "PendingSummary":
        found = office.messages.pending(now).aggregate(
            count=Count("alert", distinct=True), oldest=Min("created"), priority=Min("priority")
        )
        overdue = now - (found["oldest"] or now) >= timedelta(minutes=office.overdue_minutes)
        return cls(found["count"], found["oldest"], found["priority"] == Priority.URGENT, overdue)

    @property
    def pressing(self) -> bool:
        return self.urgent or self.overdue


@dataclass(frozen=True)
class PageStatus:
    operational: bool
    pending: PendingSummary
    alerts: int
    shown: list[Banner]  # the most pressing first
    silent_since: datetime | None  # the workers and feeds have all stopped, so nothing can raise a banner

    @classmethod
    def of(cls, office: Office) -> "PageStatus":
        now, showing = timezone.now(), showing_banners(office)
        banners = list(showing[: BANNERS_SHOWN + 1])
        beat = Heartbeat.objects.exclude(part=Heartbeat.Part.PLAYOUT).aggregate(last=Max("seen"))["last"]
        return cls(
            operational=office.operational,
            pending=PendingSummary.of(office, now),
            alerts=showing.count() if len(banners) > BANNERS_SHOWN else len(banners),
            shown=banners[:BANNERS_SHOWN],
            silent_since=beat if beat and now - beat > Heartbeat.PATIENCE else None,
        )

    @property
    def unshown(self) -> int:
        return self.alerts - len(self.shown)


@office_view(Role.VIEWER)
@require_safe
def status(request: OfficeRequest) -> HttpResponse:
    found = PageStatus.of(request.office)
    banners = [(each.pk, each.cleared, each.text) for each in found.shown]
    state = (found, banners, request.office.counters.stamp)
    return render_changed(request, "shell/page_status.html", state, lambda: {"page_status": found})
