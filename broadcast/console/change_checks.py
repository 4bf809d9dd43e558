"""Values that are cheap to read and that change whenever a part of a page would."""

from datetime import datetime, timedelta

from django.db.models import Count, Max, Sum

from broadcast.models import Lease, Office, OfficeCounters
from broadcast.models.crs_files import UNSETTLED
from broadcast.status.transmitters import IDLE_AFTER

# Messages start and expire, and workers stop, with nothing written to say so. This divides a minute, so
# that what is due on the minute shows at once.
_REREAD_SECONDS = 15
_STEP_SECONDS = 5
_LONGEST_AIRING = timedelta(minutes=10)


def of_air(office: Office, now: datetime, label: str | None = None) -> object:
    """The released messages, the suites, the lasting faults, and what every transmitter or one is playing."""
    # On a busy night some transmitter starts an airing every second, so pages of all follow them in steps.
    step = now if label else now - timedelta(seconds=now.timestamp() % _STEP_SECONDS)
    recent = office.airings.filter(started__range=(now - _LONGEST_AIRING, step))
    latest = recent.values_list("transmitter").annotate(Max("pk"), Max("ended")).order_by("transmitter")
    # Only a transmitter's own page shows when an airing will end.
    playing = [
        (pk, ended > step - IDLE_AFTER, label and ended) for key, pk, ended in latest if label in (key, None)
    ]
    faults = office.banners.filter(cleared=None).exclude(key="").order_by("pk").values_list("pk")
    return _of_office(office, now), Lease.current(office.id) is None, playing, list(faults)


def of_transmitter(office: Office, label: str, now: datetime) -> object:
    return of_air(office, now, label), office.plays or _of_delivery(office)


def of_events(office: Office, now: datetime) -> object:
    """What is in force. An event can change without a message."""
    return _of_office(office, now), _tracked(office, now)


def _of_delivery(office: Office) -> object:
    return office.crs_files.undelivered().count(), office.crs_files.filter(UNSETTLED).count()


def of_everything(office: Office, now: datetime) -> object:
    # An edit or a hold changes none of the office's counters.
    pending = office.messages.pending(now).aggregate(Sum("revision"), Count("release_at"))
    # Other faults, such as a misread burst, raise a banner.
    newest_banner = office.banners.order_by("-raised").values_list("pk").first()
    return of_air(office, now), _tracked(office, now), _of_delivery(office), pending, newest_banner


def _tracked(office: Office, now: datetime) -> object:
    return list(office.events.remembered(now).order_by("pk").values_list("pk", "areas"))


def _of_office(office: Office, now: datetime) -> object:
    return OfficeCounters.objects.get(office=office).stamp, now.timestamp() // _REREAD_SECONDS
