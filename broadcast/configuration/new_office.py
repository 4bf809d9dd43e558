"""Sets up a forecast office with its real transmitters and the defaults."""

import msgspec
from django.db import transaction

from broadcast.air.speech.voice_names import DEFAULT_VOICE
from broadcast.air.suites import default_suites
from broadcast.delivery.files import staging_folder
from broadcast.models import Office, ProductConfig, Suite, Transmitter
from broadcast.models.offices import FOLDERS
from formatter.areas import Station, directory
from formatter.config import Style
from formatter.offices import default_transmitter, forecast_office, office_products

_OUTAGE_NOTICE_MINUTES = 30


def set_up_office(office_id: str) -> tuple[Office, bool]:
    """The office, and whether it is new. One that exists is left as it is."""
    known = forecast_office(office_id)
    facts = {
        "name": known.name,
        "icao": known.icao,
        "node": known.node,
        "time_zone": known.time_zone,
        "latitude": known.latitude,
        "longitude": known.longitude,
        "style": Style.PLAIN,
        "english_voice": DEFAULT_VOICE,
        "outage_notice_minutes": _OUTAGE_NOTICE_MINUTES,
    }
    with transaction.atomic():
        office, created = Office.objects.get_or_create(id=known.id, defaults=facts)
        if created:
            _furnish(office)
    make_folders(office)
    return office, created


def make_folders(office: Office) -> None:
    for folder in (*map(office.folder, FOLDERS), staging_folder(office.folder("ready"))):
        folder.mkdir(parents=True, exist_ok=True)


def _furnish(office: Office) -> None:
    Transmitter.objects.bulk_create(transmitter_of(office, each) for each in directory().stations(office.id))
    ProductConfig.objects.bulk_create(
        ProductConfig(office=office, key=key, options=msgspec.to_builtins(options))
        for key, options in office_products(office.id).items()
    )
    Suite.objects.bulk_create(
        Suite(
            office=office,
            position=position,
            name=suite.name,
            category=suite.category,
            members=list(suite.members),
            triggers=sorted(suite.triggers),
            replacements=list(suite.replacements),
            manual_only=suite.manual_only,
        )
        for position, suite in enumerate(default_suites())
    )
    office.config_changed()


def transmitter_of(office: Office, station: Station) -> Transmitter:
    config = default_transmitter(station)
    return Transmitter(
        office=office,
        label=config.label,
        site=station.site,
        call_sign=station.call_sign,
        frequency=station.frequency,
        latitude=station.latitude,
        longitude=station.longitude,
        language=config.language,
        time_zones=list(config.time_zones),
        core=sorted(config.core),
        forecast_zones=sorted(config.forecast_zones),
    )
