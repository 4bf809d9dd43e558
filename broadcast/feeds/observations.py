"""Makes an hourly roundup from api.weather.gov's observations, where the office has none or it is late."""

import logging
from datetime import datetime, timedelta
from typing import Any
from urllib.parse import quote, urlsplit

import msgspec

from broadcast.feeds.weather_gov_api import WeatherGov
from broadcast.feeds.web_service import ServiceError
from broadcast.models import Office
from broadcast.pipeline.config_cache import office_config
from broadcast.pipeline.intake import receive
from formatter.areas.distance import Position, direction_of
from formatter.observations.airports import airport
from formatter.observations.metars import OLDEST
from formatter.observations.observation import Observation
from formatter.observations.roundup import write_table
from formatter.planning.local_reports import FETCHED_ROUNDUP, ROUNDUP

logger = logging.getLogger(__name__)

STATIONS = 6  # for each transmitter

_SOURCE = "api.weather.gov observations"
_RETRY = timedelta(minutes=10)
_START_UP_DELAY = timedelta(seconds=20)  # lets the office's own roundup be planned first
_TIMEOUT = 5
# To the units of a roundup, by the service's unit code.
_CONVERSIONS = {
    "degC": lambda value: value * 1.8 + 32,
    "km_h-1": lambda value: value / 1.609344,
    "m_s-1": lambda value: value * 2.236936,
    "Pa": lambda value: value / 3386.389,
}
_REJECTED = ("X", "B")  # by the service's quality control


class _Quantity(msgspec.Struct, frozen=True, rename="camel"):
    value: float | None = None
    unit_code: str = ""
    quality_control: str = ""

    @property
    def converted(self) -> float | None:
        if self.value is None or self.quality_control in _REJECTED:
            return None
        return float(_CONVERSIONS.get(self.unit_code.rpartition(":")[2], float)(self.value))

    @property
    def whole(self) -> int | None:
        return None if self.converted is None else round(self.converted)


class _Report(msgspec.Struct, rename="camel"):
    timestamp: datetime
    text_description: str | None = None
    temperature: _Quantity = _Quantity()
    dewpoint: _Quantity = _Quantity()
    relative_humidity: _Quantity = _Quantity()
    wind_direction: _Quantity = _Quantity()
    wind_speed: _Quantity = _Quantity()
    wind_gust: _Quantity = _Quantity()
    barometric_pressure: _Quantity = _Quantity()
    wind_chill: _Quantity = _Quantity()


class ObservationFetcher:
    def __init__(self, api: WeatherGov) -> None:
        self._api = api
        self._stations: dict[Position, dict[str, str]] = {}  # the nearest ones' names, by id
        self._due: datetime | None = None
        self._queue: list[Position] = []
        self._reports: dict[str, Observation | None] = {}

    def fill_in(self, office: Office, now: datetime) -> bool:
        """Fetch the stations of one transmitter that has no fresh roundup. Return whether others remain."""
        self._due = self._due or now + _START_UP_DELAY
        if not self._queue and now >= self._due:
            self._queue, self._reports = _positions_without_roundup(office, now), {}
        if not self._queue:
            return False
        self._due = now + _RETRY
        try:
            for code, name in self._nearest(self._queue.pop()).items():
                if code not in self._reports:
                    self._reports[code] = self._latest(code, name, now)
        except ServiceError as error:
            logger.warning("%s %s: %s", office.id, _SOURCE, error)
        if not self._queue and (found := list(filter(None, self._reports.values()))):
            receive(_as_product(office, found, now).encode(), _SOURCE, office, within=[office.id])
        return bool(self._queue)

    def _nearest(self, position: Position) -> dict[str, str]:
        if position not in self._stations:
            # The service redirects a point with more than four decimals, or with trailing zeros.
            point = self._get(
                "/points/" + ",".join(f"{each:.4f}".rstrip("0").rstrip(".") for each in position)
            )
            try:
                listing = self._get(urlsplit(point["observationStations"]).path)
                stations = map(_properties, listing.get("@graph") or listing["features"])
                named = {str(each["stationIdentifier"]): str(each["name"]) for each in stations}
            except (KeyError, TypeError, AttributeError) as error:
                raise ServiceError(f"its list of stations cannot be read: {error!r}") from None
            # Airports report the sky, and their cities have names that listeners know.
            chosen = sorted(list(named)[: 3 * STATIONS], key=lambda code: not airport(code))[:STATIONS]
            self._stations[position] = {code: named[code] for code in chosen}
        return self._stations[position]

    def _latest(self, code: str, name: str, now: datetime) -> Observation | None:
        try:
            answer = self._get(f"/stations/{quote(code, safe='')}/observations/latest")
            report = msgspec.convert(answer, _Report)
        except (ServiceError, msgspec.ValidationError) as error:
            if isinstance(error, ServiceError) and error.overloaded:
                raise
            return None
        if not report.timestamp.tzinfo or now - report.timestamp > OLDEST:
            return None
        known, direction = airport(code), report.wind_direction.converted
        return Observation(
            station=code,
            name=(known and known.city) or name.partition(",")[0],
            code=code,
            sky=report.text_description or "",
            temperature=report.temperature.whole,
            dew_point=report.dewpoint.whole,
            humidity=report.relative_humidity.whole,
            wind_from="variable" if direction is None else direction_of(direction),
            wind=report.wind_speed.whole,
            gusts=report.wind_gust.whole,
            pressure=report.barometric_pressure.converted,
            wind_chill=report.wind_chill.whole,
        )

    def _get(self, path: str) -> dict[str, Any]:
        return _properties(self._api.get(path, dict[str, Any], timeout=_TIMEOUT))


def _properties(answer: dict[str, Any]) -> dict[str, Any]:
    """An answer's fields. As GeoJSON they lie under `properties`, and as JSON-LD at the top."""
    return dict(answer.get("properties") or answer)


def _positions_without_roundup(office: Office, now: datetime) -> list[Position]:
    """The positions of the transmitters that are set to read a roundup and have no fresh one."""
    config = office_config(office.id)
    fresh = office.messages.current(now).filter(series=ROUNDUP, product__issued__gt=now - OLDEST)
    hour = now.replace(minute=0, second=0, microsecond=0)
    # A roundup that this module made is fresh only until the end of its hour.
    fresh = fresh.exclude(product__awips_id=FETCHED_ROUNDUP, product__issued__lt=hour)
    others = office.messages.live(now).filter(pil__contains="HWR").exclude(series=ROUNDUP)
    supplied = {*fresh.values_list("transmitter", flat=True), *others.values_list("transmitter", flat=True)}
    unsupplied = (each for each in config.transmitters if each.label not in supplied)
    return [
        each.position
        for each in unsupplied
        if each.position and (options := config.options(ROUNDUP, each)) and options.enabled
    ]


def _as_product(office: Office, observations: list[Observation], now: datetime) -> str:
    return (
        f"ASUS40 {office.icao} {now:%d%H%M}\n{FETCHED_ROUNDUP}\n\nLatest observations\n"
        f"Gathered by nwrweb from api.weather.gov\n{now:%H%M} UTC {now:%a %b %d %Y}\n\n"
        f"{write_table(observations)}\n$$\n"
    )
