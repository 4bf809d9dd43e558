"""The climate summary."""

from collections.abc import Callable
from datetime import date

from formatter.areas.states import state_name
from formatter.observations.airports import identify
from formatter.observations.climate import TRACE, ClimateReport, Reading, read_climate
from formatter.wording.context import Context
from formatter.wording.grammar import degrees, joined_clauses

_NOTHING = Reading()
_EVENING = 15  # from this hour, the sunrise that matters is tomorrow's


def climate_parts(context: Context) -> list[str]:
    local = context.request.product.issued.astimezone(context.clock.zone)
    coming = date.fromordinal(local.toordinal() + (local.hour >= _EVENING))
    parts = []
    for report in read_climate(context.request.product.text):
        if observed := [each for each in (_temperatures(report), _amounts(report)) if each]:
            parts += [_title(report), *observed, _normals(report), _sun(report, coming)]
    return [part for part in parts if part]


def _title(report: ClimateReport) -> str:
    place, _, state = report.site.rpartition(" ")
    names_state = place and state_name(state)
    site, _ = identify(place.strip(","), (state,)) if names_state else identify(report.site, ())
    # Its day is named, since it is still heard after midnight.
    day = f", for {report.day:%A, %B} {report.day.day}" if report.day else ""
    return f"Here is the climate summary for {site}{day}{f', as of {report.as_of}' if report.as_of else ''}."


def _temperatures(report: ClimateReport) -> str:
    sentences = []
    for name in ("high", "low"):
        reading = report.readings.get(name, _NOTHING)
        if not _is_figure(reading.observed):
            continue
        sentence = f"The {name} was {_degrees(reading.observed)}"
        if reading.is_record:
            sentence += _record(reading, degrees)
        elif _is_figure(reading.normal):
            above = int(float(reading.observed) - float(reading.normal))
            side = "above" if above > 0 else "below"
            sentence += f", {abs(above)} {side} normal" if above else ", which is normal"
        sentences.append(f"{sentence}.")
    return " ".join(sentences)


def _amounts(report: ClimateReport) -> str:
    rain, snow, depth = (
        report.readings.get(name, _NOTHING) for name in ("precipitation", "snow", "snow_depth")
    )
    sentences = []
    if _is_some(rain.observed):
        sentences.append(f"There was {_inches(rain.observed)} of precipitation{_record(rain, _inches)}")
    elif rain.observed:
        sentences.append("There was no precipitation")
    if _is_some(snow.observed):
        sentences.append(f"Snowfall was {_inches(snow.observed)}{_record(snow, _inches)}")
    if _is_some(depth.observed):
        sentences.append(f"The snow depth was {_inches(depth.observed)}")
    for period in ("month", "year"):
        total = report.readings.get(period, _NOTHING)
        if total.observed:
            normal = f", against a normal of {_inches(total.normal)}" if _is_some(total.normal) else ""
            amount = _inches(total.observed) if _is_some(total.observed) else "zero"
            sentences.append(f"Precipitation for the {period} stands at {amount}{normal}")
    return " ".join(f"{each}." for each in sentences)


def _normals(report: ClimateReport) -> str:
    readings = [(name, report.readings.get(f"next_{name}", _NOTHING)) for name in ("high", "low")]
    normals = [
        f"the normal {name} is {degrees(each.normal)}" for name, each in readings if _is_figure(each.normal)
    ]
    records = [
        f"The record {name} is {degrees(each.record)}, set in {each.record_year}."
        for name, each in readings
        if _is_figure(each.record)
    ]
    if not (report.day and normals):
        return ""
    return " ".join(
        (f"For {date.fromordinal(report.day.toordinal() + 1):%A}, {joined_clauses(normals)}.", *records)
    )


def _sun(report: ClimateReport, day: date) -> str:
    if day not in report.sun:
        return ""
    return "Sunrise on {:%A} is at {}, and sunset is at {}.".format(day, *report.sun[day])


def _record(reading: Reading, spoken: Callable[[str], str]) -> str:
    if not reading.is_record:
        return ""
    if reading.record == reading.observed:
        return ", which set or tied the record for the date"
    old = f" of {spoken(reading.record)}, set in {reading.record_year}" if reading.record else " for the date"
    return f", which {'broke' if reading.record else 'set or tied'} the record{old}"


def _degrees(figure: str) -> str:
    return degrees(figure) + ("" if figure.startswith("-") else " degree" if figure == "1" else " degrees")


def _inches(figure: str) -> str:
    if figure == TRACE:
        return "a trace"
    amount = float(figure)
    if 0 < amount < 1:
        scale, part = (100, "hundredth") if figure[-3:-2] == "." else (10, "tenth")
        count = round(amount * scale)
        return f"{count} {part}{'s' * (count != 1)} of an inch"
    return "1 inch" if amount == 1 else f"{amount:g} inches"


def _is_figure(figure: str) -> bool:
    return figure not in ("", TRACE)


def _is_some(figure: str) -> bool:
    return figure == TRACE or (bool(figure) and float(figure) > 0)
