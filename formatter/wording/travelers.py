"""The travelers' forecast, decoded from the coded cities forecast (CCF)."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta

from formatter.crs import Language
from formatter.products.dates import WEEKDAYS
from formatter.wording.airport_cities import CITIES
from formatter.wording.grammar import degrees
from formatter.wording.product_text import ProductText
from formatter.wording.speech import say

_TEMPERATURE = r"(\d{3}|MMM)"
_STATION = re.compile(
    rf"^([A-Z\d]{{3,5}}) +([A-Z?]{{2}})[A-Z?]? +{_TEMPERATURE}/{_TEMPERATURE} +{_TEMPERATURE}/{_TEMPERATURE}"
    r" +(?:\d{3}|MMM) +\w\w([-+\d/M]{3})",
    re.MULTILINE,
)
_WEATHER = {
    **{"A": "fair", "B": "partly cloudy", "C": "cloudy", "D": "dust", "E": "mostly cloudy", "F": "fog"},
    **{"G": "very hot", "H": "haze", "I": "very cold", "J": "snow showers", "K": "smoke", "L": "drizzle"},
    **{"M": "flurries", "N": "windy", "O": "rain and snow", "P": "blizzard conditions", "Q": "blowing snow"},
    **{"R": "rain", "S": "snow", "T": "thunderstorms", "U": "sunny", "V": "clear", "W": "showers"},
    **{"X": "sleet", "Y": "freezing rain", "Z": "freezing drizzle"},
}
_BELOW_ZERO = 900  # 905 is five below
# The product has no date line. Eastern time tells a morning issuance from an afternoon one nationwide.
_BEHIND_UTC = timedelta(hours=5)
_NOON = 12


def travelers_forecast(text: str, issued: datetime, names: Mapping[str, str]) -> ProductText:
    """Two days for each city. Where `names` names any of the stations, only those are read."""
    stations = list(_STATION.finditer(text))
    stations = [station for station in stations if station[1] in names] or stations
    cities = {station[1]: names.get(station[1]) or CITIES.get(station[1]) for station in stations}
    today = issued - _BEHIND_UTC
    begins_tonight = today.hour >= _NOON
    paragraphs = [
        f"For {cities[station[1]] or ' '.join(station[1])}, {_periods(station, today, begins_tonight)}"
        for station in stations
    ]
    unnamed = " ".join(code for code, city in cities.items() if not city)
    notes = (f"stations with no spoken name are spelled out: {unnamed}",) if unnamed else ()
    return ProductText(say("\n".join(paragraphs), Language.ENGLISH), notes)


def _periods(station: re.Match[str], today: datetime, begins_tonight: bool) -> str:
    sentences = []
    chances = station[7].ljust(4)
    for index, temperature in enumerate(station.groups()[2:6]):
        days_ahead, is_night = divmod(index + begins_tonight, 2)
        day = WEEKDAYS[(today.weekday() + days_ahead) % 7]
        phrases = [
            "" if is_night else _WEATHER.get(station[2][index // 2], ""),
            _temperature("low" if is_night else "high", temperature),
            _chance(chances[index]),
        ]
        if any(phrases):
            sentences.append(", ".join(filter(None, (f"{day} night" if is_night else day, *phrases))) + ".")
    return " ".join(sentences)


def _temperature(label: str, code: str) -> str:
    if not code.isdigit():
        return ""
    figure = int(code)
    return f"{label} {degrees(figure if figure < _BELOW_ZERO else _BELOW_ZERO - figure)}"


def _chance(code: str) -> str:
    if code == "+":
        return "chance of precipitation near 100 percent"
    return f"chance of precipitation {code}0 percent" if code in "123456789" else ""
