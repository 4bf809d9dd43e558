"""The default configuration of each forecast office, with its real transmitters."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from formatter.areas import ForecastOffice, Station, directory
from formatter.config import OfficeConfig, ProductOptions, Style, TransmitterConfig
from formatter.config.options import BY_STATE
from formatter.crs import Language
from formatter.defaults import default_products

# The offices whose BMH tables are public, and the types that do not end in a transmitter's label there.
_PIL_ENDINGS = {
    "SGF": {
        "AQI HWO RWS": "ALL",
        "ADR CAE CDW CEM EQW EVI FRW HMW LAE LEW MEP NUW RHW SPW TOE": BY_STATE,
    }
}


class UnknownOfficeError(LookupError):
    def __init__(self, office_id: str) -> None:
        super().__init__(f"{office_id!r} is not a forecast office; give an id such as SGF or KOAX")


def forecast_office(office_id: str) -> ForecastOffice:
    office = directory().office(office_id)
    if not office:
        raise UnknownOfficeError(office_id)
    return office


def default_office(office_id: str, style: Style = Style.PLAIN) -> OfficeConfig:
    office = forecast_office(office_id)
    transmitters = tuple(map(default_transmitter, directory().stations(office.id)))
    return OfficeConfig(
        id=office.id,
        node=office.node,
        transmitters=transmitters,
        products=office_products(office.id),
        style=style,
    )


@cache
def office_products(office_id: str) -> Mapping[str, ProductOptions]:
    """Return the default product configs, with the PIL endings that an office's BMH is known to have."""
    endings = {
        nnn: ending for types, ending in _PIL_ENDINGS.get(office_id, {}).items() for nnn in types.split()
    }
    return {
        key: replace(options, pil_ending=endings[options.nnn]) if options.nnn in endings else options
        for key, options in default_products().items()
    }


def default_transmitter(station: Station) -> TransmitterConfig:
    return TransmitterConfig(
        label=station.label,
        core=frozenset(station.counties + station.marine_zones),
        forecast_zones=frozenset(station.forecast_zones),
        time_zones=station.time_zones,
        language=Language.SPANISH if station.spanish else Language.ENGLISH,
        position=(station.latitude, station.longitude),
    )


def any_office(style: Style = Style.PLAIN) -> OfficeConfig:
    """A configuration for any office's products, with one transmitter that covers every area."""
    everywhere = TransmitterConfig(label="ALL", covers_everything=True)
    return OfficeConfig(transmitters=(everywhere,), products=default_products(), style=style)
