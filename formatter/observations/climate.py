"""Reads the daily climate report (CLI)."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from formatter.products.dates import MONTHS

TRACE = "T"

_TITLE = re.compile(r"\.{3}(?!\.) *(?:THE\s+)?([^\n]{1,80}?)\s+CLIMATE\s+SUMMARY\s+(?:FOR|FROM)\s+([^.]+)")
_COLUMN = re.compile(r"OBSERVED|TIME|RECORD|YEAR|NORMAL|DEPARTURE|LAST")
_SECTION = re.compile(
    r" *(TEMPERATURE|PRECIPITATION|SNOW ?FALL|DEGREE DAYS|WIND|SKY|RELATIVE|.*NORMALS? FOR)"
)
_ROW = re.compile(r" *(MAXIMUM|MINIMUM|YESTERDAY|TODAY|MONTH TO DATE|SINCE (?:JAN 1|1 JAN)|SNOW DEPTH)\b")
_TIME_OF_DAY = re.compile(r"\b\d{1,2}:?\d\d ?[AP]M\b")
_VALUE = re.compile(r"(?<![\w.(])(-?\d*\.?\d+|T|MM?)(?: ?(R)\b|\b)")
_YEAR = re.compile(r"(?:18|19|20)\d\d")
_SUN = re.compile(
    r"^(.+?)\.* *SUNRISE +(\d{1,2}):?(\d\d) ?([AP]M).*?SUNSET +(\d{1,2}):?(\d\d) ?([AP]M)", re.M
)
_ITEMS = {
    ("TEMPERATURE", "MAXIMUM"): "high",
    ("TEMPERATURE", "MINIMUM"): "low",
    **{("PRECIPITATION", day): "precipitation" for day in ("YESTERDAY", "TODAY")},
    ("PRECIPITATION", "MONTH TO DATE"): "month",
    **{("PRECIPITATION", since): "year" for since in ("SINCE JAN 1", "SINCE 1 JAN")},
    **{("SNOWFALL", day): "snow" for day in ("YESTERDAY", "TODAY")},
    ("SNOWFALL", "SNOW DEPTH"): "snow_depth",
    ("NORMALS", "MAXIMUM"): "next_high",
    ("NORMALS", "MINIMUM"): "next_low",
}
_ROUNDING = 1.01  # how far a departure may be from observed minus normal, in units of the last digit


@dataclass(frozen=True)
class Reading:
    """One row. Its figures are as written, `TRACE`, or empty where they are missing."""

    observed: str = ""
    normal: str = ""
    record: str = ""
    record_year: str = ""
    is_record: bool = False  # it set or tied the record


@dataclass
class ClimateReport:
    site: str
    day: date | None
    as_of: str = ""  # a time of day, where the day was not over
    readings: dict[str, Reading] = field(default_factory=dict)  # by the values of `_ITEMS`
    sun: dict[date, tuple[str, str]] = field(default_factory=dict)  # rise and set


def read_climate(text: str) -> list[ClimateReport]:
    _, *parts = _TITLE.split(text.upper())  # for each report: its site, its day and its text
    return list(map(_report, parts[::3], parts[1::3], parts[2::3]))


def _report(site: str, written_day: str, text: str) -> ClimateReport:
    as_of = re.search(r"VALID .*?AS OF 0?(\d{1,2}):?(\d\d) ?([AP]M)", text)
    report = ClimateReport(site.strip(". "), _date(written_day), _clock(*as_of.groups()) if as_of else "")
    section, columns = "", dict[str, float]()
    for line in text.split("\n"):
        if "WEATHER ITEM" in line or (section == "NORMALS" and line.split()[:1] == ["NORMAL"]):
            columns = {each[0]: (each.start() + each.end()) / 2 for each in _COLUMN.finditer(line)}
        elif named := _SECTION.match(line):
            section = "NORMALS" if "NORMAL" in named[1] else named[1].replace("SNOW F", "SNOWF")
        elif (row := _ROW.match(line)) and (item := _ITEMS.get((section, row[1]))):
            blanked = _TIME_OF_DAY.sub(lambda time: " " * len(time[0]), line)
            if values := list(_VALUE.finditer(blanked, row.end())):
                report.readings.setdefault(item, _reading(values, columns))
    for sun in _SUN.finditer(text):
        if day := _date(sun[1]):
            report.sun[day] = _clock(*sun.groups()[1:4]), _clock(*sun.groups()[4:])
    return report


def _reading(values: list[re.Match[str]], columns: dict[str, float]) -> Reading:
    """Put each figure in the nearest column. Offices align them loosely, so a doubtful one is left out."""
    cells: dict[str, str] = {}
    for place, value in enumerate(values):
        middle = (value.start() + value.end(1)) / 2
        column = min(columns, key=lambda name: abs(columns[name] - middle), default="OBSERVED")
        if place and _YEAR.fullmatch(value[1]):
            column, cells["RECORD"] = "YEAR", values[place - 1][1]
        cells.setdefault("OBSERVED" if place == 0 and column == "TIME" else column, value[1])
    observed, normal, record, departure = (
        "" if (cell := cells.get(name, "")).startswith("M") else cell
        for name in ("OBSERVED", "NORMAL", "RECORD", "DEPARTURE")
    )
    with suppress(ValueError):
        last_place = 10 ** -len(observed.partition(".")[2])
        if abs(float(observed) - float(normal) - float(departure)) > _ROUNDING * last_place:
            normal = ""
    year = cells.get("YEAR", "") if record and _YEAR.fullmatch(cells.get("YEAR", "")) else ""
    return Reading(observed, normal, record if year else "", year, bool(values[0][2]))


def _date(words: str) -> date | None:
    named = (number for number, name in enumerate(MONTHS, 1) if re.search(rf"\b{name[:3].upper()}", words))
    month = next(named, None)
    day, year = re.search(r"\b(\d\d?)(?:ST|ND|RD|TH)?\b", words), re.search(r"\b\d{4}\b", words)
    try:
        return date(int(year[0]), month, int(day[1])) if month and day and year else None
    except ValueError:
        return None


def _clock(hour: str, minute: str, half: str) -> str:
    return f"{int(hour)}:{minute} {half}"
