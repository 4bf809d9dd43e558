"""What one station reported. A value that is missing is None."""

from dataclasses import dataclass

from formatter.areas.distance import Position


@dataclass(frozen=True, kw_only=True)
class Observation:
    station: str  # as the product writes it
    name: str  # as it is spoken
    code: str = ""  # ICAO
    position: Position | None = None
    areas: tuple[str, ...] = ()  # of the segment that lists the station
    at_sea: bool = False
    sky: str = ""  # or the weather, in words
    temperature: int | None = None  # Fahrenheit
    dew_point: int | None = None
    humidity: int | None = None
    wind_from: str = ""  # a point of the compass, or "variable"
    wind: int | None = None  # miles an hour; at sea, knots
    gusts: int | None = None
    pressure: float | None = None  # inches
    tendency: str = ""
    wind_chill: int | None = None
    heat_index: int | None = None
    visibility: str = ""  # miles, where it is poor
    water_temperature: int | None = None
    waves: int | None = None  # feet

    @property
    def is_missing(self) -> bool:
        return not self.sky and all(each is None for each in (self.temperature, self.wind, self.waves))
