"""The hourly roundup: the first station in full, the others by sky and temperature, and then the waters."""

from datetime import timedelta

from formatter.observations.observation import Observation
from formatter.wording.context import Context
from formatter.wording.grammar import capitalized, degrees, joined_clauses

_SKIES = ("clear", "cloudy", "sunny", "fair", "obscured")  # any other word is a kind of weather
_FRACTIONS = {
    "1/4": "a quarter of a mile",
    "1/2": "half a mile",
    "3/4": "three quarters of a mile",
    "1": "1 mile",
}
# Reports are made from some minutes before the hour, and sent until well after it.
_AHEAD_OF_THE_HOUR = timedelta(minutes=15)
_GUSTY = 5  # above the wind


def roundup_parts(context: Context) -> list[str]:
    observations = context.request.observations
    land = [each for each in observations if not each.at_sea]
    sea = [each for each in observations if each.at_sea]
    if not observations:
        return []
    hour = (context.request.product.issued + _AHEAD_OF_THE_HOUR).replace(minute=0, second=0)
    parts = [f"Here are the weather reports for {context.clock.time(hour)}."]
    parts += [_in_full(land[0])] if land else []
    if others := [each for each in land[1:] if each.sky or each.temperature is not None]:
        parts.append(" ".join(("Elsewhere.", *map(_in_brief, others))))
    return [*parts, " ".join(("On the water.", *map(_at_sea, sea)))] if sea else parts


def _in_full(report: Observation) -> str:
    figures = [
        f"the {name} was {degrees(value)}{unit if value >= 0 else ''}"
        for name, value, unit in (
            ("temperature", report.temperature, " degrees"),
            ("dew point", report.dew_point, ""),
            ("relative humidity", report.humidity, " percent"),
        )
        if value is not None
    ]
    felt = (("wind chill", report.wind_chill), ("heat index", report.heat_index))
    tendency = f" and {report.tendency}" if report.tendency else ""
    clauses = [
        _sky(report.sky),
        joined_clauses(figures),
        _wind(report, "miles an hour"),
        *(f"the {name} was {degrees(value)}" for name, value in felt if value is not None),
        f"the visibility was {_miles(report.visibility)}" if report.visibility else "",
        f"the pressure was {report.pressure:.2f} inches{tendency}" if report.pressure else "",
    ]
    first, *rest = filter(None, clauses)
    return " ".join((f"At {report.name}, {first}.", *(f"{capitalized(each)}." for each in rest)))


def _in_brief(report: Observation) -> str:
    temperature = "" if report.temperature is None else degrees(report.temperature)
    if not report.sky:
        return f"At {report.name}, the temperature was {temperature}."
    with_temperature = f", with a temperature of {temperature}" if temperature else ""
    return f"At {report.name}, {_sky(report.sky)}{with_temperature}."


def _at_sea(report: Observation) -> str:
    waves = {None: "", 0: "waves were under 1 foot", 1: "waves were 1 foot"}
    water = report.water_temperature
    clauses = [
        _wind(report, "knots"),
        waves.get(report.waves, f"waves were {report.waves} feet"),
        "" if report.temperature is None else f"the air temperature was {degrees(report.temperature)}",
        "" if water is None else f"the water temperature was {degrees(water)}",
    ]
    return f"At {report.name}, {joined_clauses(clauses)}."


def _sky(sky: str) -> str:
    if not sky or sky == "obscured":
        return sky and "the sky was obscured"
    if sky.endswith(_SKIES):
        return f"it was {sky}"
    article = "a " if sky.endswith(("storm", "shower", "cloud", "tornado")) else ""
    return f"there {'were' if sky.endswith('s') else 'was'} {article}{sky}"


def _wind(report: Observation, unit: str) -> str:
    if not report.wind:
        return "" if report.wind is None else "the wind was calm"
    unit = unit.replace("s", "", 1) if report.wind == 1 else unit
    gusts = f", gusting to {report.gusts}" if (report.gusts or 0) >= report.wind + _GUSTY else ""
    return f"the wind was {report.wind_from} at {report.wind} {unit}{gusts}"


def _miles(visibility: str) -> str:
    figure = visibility.lstrip("<")
    words = _FRACTIONS.get(figure) or (
        "under a quarter of a mile" if "/" in figure or figure == "0" else f"{figure} miles"
    )
    return f"under {words}" if visibility.startswith("<") and not words.startswith("under") else words
