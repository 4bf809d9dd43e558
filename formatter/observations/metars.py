"""Reads a bulletin of METARs, the airports' own coded reports."""

import math
import re
import warnings
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

from formatter.areas.distance import direction_of
from formatter.observations.airports import Airport, airport
from formatter.observations.observation import Observation

OLDEST = timedelta(minutes=75)  # an older observation is not read

_REPORT = re.compile(r"\b([A-Z][A-Z\d]{3}) (\d\d)(\d\d)(\d\d)Z [^=]*")
# By the greatest cover of any layer, the greatest first.
_SKIES = {
    **{"VV": "obscured", "OVC": "cloudy", "BKN": "mostly cloudy", "SCT": "partly cloudy"},
    **{"FEW": "mostly clear", "CLR": "clear", "SKC": "clear"},
}


@lru_cache(maxsize=8)
def read_metars(text: str, issued: datetime) -> tuple[Observation, ...]:
    """The latest report of each known airport. Old and unreadable ones are left out."""
    from metar.Metar import Metar, ParserError

    found = {}
    reports = _REPORT.finditer(" ".join(text.split()))
    for report in sorted(reports, key=lambda each: _age(each, issued), reverse=True):
        if (known := airport(report[1])) and _age(report, issued) <= OLDEST:
            try:
                with warnings.catch_warnings(action="ignore"):  # it warns of each group that it skips
                    decoded = Metar(report[0], month=1, strict=False)  # any day is valid in January
            except (ParserError, ValueError):
                continue
            found[report[1]] = _observation(report[1], known, decoded)
    return tuple(found.values())


def humidity_of(celsius: float, dew_point: float) -> int:
    """The relative humidity, by the Magnus formula."""
    saturation, actual = (math.exp(17.625 * each / (243.04 + each)) for each in (celsius, dew_point))
    return min(100, round(100 * actual / saturation))


def _age(report: re.Match[str], issued: datetime) -> timedelta:
    """How long before the bulletin a report was made. A report gives only its day and time."""
    for day in (issued + timedelta(days=offset) for offset in (0, -1, 1)):
        # A bulletin does not give its month, so the day before the 1st may be the 28th to the 31st.
        if day.day == int(report[2]) or (day < issued and issued.day == 1 and int(report[2]) >= 28):
            midnight = day.replace(hour=0, minute=0, second=0, microsecond=0)
            return issued - midnight - timedelta(hours=int(report[3]), minutes=int(report[4]))
    return timedelta.max


def _observation(code: str, known: Airport, report: Any) -> Observation:
    def whole(quantity: Any, unit: str) -> int | None:
        return None if quantity is None else round(quantity.value(unit))

    covers = {layer[0] for layer in report.sky}
    clouds = next((words for cover, words in _SKIES.items() if cover in covers), "")
    has_both = report.temp is not None and report.dewpt is not None
    return Observation(
        station=code,
        name=known.city or known.name,
        code=code,
        position=known.position,
        sky=report.present_weather().partition(";")[0].strip() or clouds,
        temperature=whole(report.temp, "F"),
        dew_point=whole(report.dewpt, "F"),
        humidity=humidity_of(report.temp.value("C"), report.dewpt.value("C")) if has_both else None,
        wind_from=direction_of(report.wind_dir.value()) if report.wind_dir else "variable",
        wind=whole(report.wind_speed, "MPH"),
        gusts=whole(report.wind_gust, "MPH"),
        pressure=round(report.press.value("IN"), 2) if report.press else None,
    )
