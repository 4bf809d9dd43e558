"""Values that are cheap to read and that change whenever a part of a page would."""

from datetime import datetime

from django.db.models import Count, Sum

from broadcast.models import Office
from broadcast.models.crs_files import UNSETTLED
from broadcast.status.transmitters import on_air

# Messages start and expire, and workers stop, with nothing written to say so. This divides a minute, so
# that what is due on the minute shows at once.
_REREAD_SECONDS = 15


def of_air(office: Office, now: datetime, label: str | None = None) -> object:
    """The released messages, the suites, and what every transmitter or only one is playing."""
    alive, playing = on_air(office, now)
    airings = sorted((row.pk, row.outcome, row.ended) for key, row in playing.items() if label in (key, None))
    # An idle transmitter may have aired something since it was last seen idle.
    logged = office.airings.filter(transmitter=label) if label else office.airings
    return _of_office(office, now), alive, airings, logged.order_by("-started").values_list("pk").first()


def of_events(office: Office, now: datetime) -> object:
    """What is in force. An event can change without a message."""
    events = office.events.remembered(now).order_by("pk").values_list("pk", "areas")
    return _of_office(office, now), list(events)


def of_delivery(office: Office) -> object:
    return office.crs_files.undelivered().count(), office.crs_files.filter(UNSETTLED).count()


def of_everything(office: Office, now: datetime) -> object:
    # An edit or a hold changes none of the office's counters.
    pending = office.messages.pending(now).aggregate(Sum("revision"), Count("release_at"))
    # Other faults, such as a misread burst, raise a banner.
    newest_banner = office.banners.order_by("-raised").values_list("pk").first()
    return of_air(office, now), of_events(office, now), of_delivery(office), pending, newest_banner


def _of_office(office: Office, now: datetime) -> object:
    return office.counters.stamp, now.timestamp() // _REREAD_SECONDS
