"""Sets up one transmitter as a station that runs by itself."""

from django.conf import settings
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import Q

from broadcast.configuration.new_office import set_up_office, transmitter_of
from broadcast.models import AuditEntry, Feed, Office, ProductConfig
from broadcast.pipeline.taking_up import changing_service
from formatter.areas import Station

# Tables and special forecasts that would make the cycle last a quarter of an hour.
_LEFT_OUT = ("CCF", "FWF", "LKE", "OFF", "PNS", "REC", "RFD", "RTP", "RVA", "RVD", "SAF", "SFP", "SFT", "SMF")


@transaction.atomic
def set_up_station(station: Station, contact: str, by: str) -> tuple[Office, bool]:
    """The station's office, and whether anything was changed. Raises `ValidationError` for a bad contact.

    An office that is already there keeps its settings. If it was set up as a station, it gains this one too.
    """
    office, is_new = set_up_office(station.office)
    if is_new:
        validate_email(contact)
        _leave_unattended(office)
        office.transmitters.exclude(call_sign=station.call_sign).delete()
        office.feeds.create(kind=Feed.Kind.WEATHER_GOV, address=settings.NWRWEB_NWS_API, contact=contact)
    elif (
        office.whole_area
        or office.transmitters.filter(Q(call_sign=station.call_sign) | Q(label=station.label)).exists()
    ):
        return office, False
    else:
        in_service = office.transmitters.filter(enabled=True).values_list("label", flat=True)
        with changing_service(office.id, [*in_service, station.label]):
            transmitter_of(office, station).save()
    AuditEntry.record(office.id, by, "set up the station", f"{station.call_sign}, {station.site}")
    return office, True


def _leave_unattended(office: Office) -> None:
    configs = list(office.product_configs.all())
    for config in configs:
        config.options |= {"automatic": True, "release_minutes": 0, "enabled": config.key not in _LEFT_OUT}
    ProductConfig.objects.bulk_update(configs, ["options"])
    office.whole_area = False
    office.save()
