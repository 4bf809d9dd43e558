"""Reads a table by its column headings, whether they name quantities (vertical) or times (horizontal)."""

import re
from dataclasses import dataclass
from itertools import groupby, takewhile

from formatter.wording.speech.calendar import DAY_NAMES
from formatter.wording.tables.cells import (
    MISSING,
    NUMBER,
    TableCell,
    amount,
    cells,
    in_full,
    station_name,
    tokens,
)

_MOST_HEADER_LINES = 4
_MOST_COLUMNS = 8  # more cannot be followed by ear
_CLOCK = re.compile(r"\d\d?(?::?\d\d)? ?[AP]M|NOON|MIDNIGHT", re.IGNORECASE)
_PERIOD = re.compile(
    rf"(?:{_CLOCK.pattern}|TODAY|TONIGHT|TOMORROW|(?:MON|TUE|WED|THU|FRI|SAT|SUN)(?:[A-Z]{{0,3}}DAY)?|\d\d/\d\d)\b",
    re.IGNORECASE,
)
_UNSPOKEN = re.compile(r"\b(?:LAT|LON|LATITUDE|LONGITUDE|COORDINATES|PROVIDER|SOURCE|ID|ELEV\w*)\b", re.I)
_SELF_EVIDENT = re.compile(
    r"(?:LOCATION|REGION|COUNTY|STATE|CITY|AMOUNT|TIME|DATE|COMMENTS|OF|MEASUREMENT|[ /])*", re.I
)
_UNIT = re.compile(r"\(([^)]{1,16})\)?|%|\b(?:INCHES|FEET|MPH)\b", re.IGNORECASE)
_TREND = re.compile(r" \([-+]?\d+\)$")  # the change since yesterday
_WIND_AT_HEIGHT = re.compile(r"(\d+) ?FT ?WI?ND[- ]?([AP]M)?", re.IGNORECASE)
_UNIT_NAMES = {
    **{"IN": "inches", "INCHES": "inches", "FT": "feet", "FEET": "feet", "MPH": "MPH", "KT": "KT"},
    **{"KTS": "KT", "F": "degrees", "%": "percent", "MIN": "minutes", "UTC": "UTC", "CFS": "CFS"},
    "FT-AGL": "feet",
}
_USUAL_UNITS = (
    (re.compile(r"(?:TOTAL |NEW )?(?:SNOW|RAIN|PRECIP|PCPN|ICE)\w*(?: DEPTH| TOTAL)?", re.I), "inches"),
    (re.compile(r".*\b(?:STAGE|STG|CREST|POOL)", re.I), "feet"),
)


@dataclass(frozen=True)
class _Label:
    name: str
    unit: str

    @classmethod
    def of(cls, text: str) -> "_Label":
        found = _UNIT.search(text)
        name = " ".join(_UNIT.sub(" ", text).split()).strip("/: ")
        if not found:
            return cls(name, next((unit for kind, unit in _USUAL_UNITS if kind.fullmatch(name)), ""))
        return cls(name, _UNIT_NAMES.get((found[1] or found[0]).upper().split(" ")[-1].strip("."), ""))


def read_columns(table: list[str]) -> list[str]:
    """A sentence for each row, or none at all if any figure might be given the wrong heading."""
    header = list(takewhile(is_header, table))
    rows = table[len(header) :]
    columns = _columns(header) if rows and 0 < len(header) <= _MOST_HEADER_LINES else []
    if not columns:
        return []
    sentences = []
    for line in rows:
        name, *others = cells(line)
        values = _values_by_heading(line, name.end, columns) if others else {}
        if values is None or not any(map(str.isalnum, name.text)):
            return []
        if said := _row(station_name(name.text.strip(".: ")), values) if others else name.text.strip(".: "):
            sentences.append(f"{said}.")
    return sentences


def is_header(line: str) -> bool:
    parts = cells(line)
    is_caption = len(parts) == 1 and parts[0].start < 4
    has_figures = any(part.text[0].isdigit() and not _is_time_heading(part.text) for part in parts[1:])
    heads_periods = sum(bool(_PERIOD.match(part.text)) for part in parts) > 1
    return not is_caption and not has_figures and (heads_periods or not _opens_data(parts))


def _is_time_heading(text: str) -> bool:
    return bool(_PERIOD.fullmatch(text) or re.match(r"\d\d?[- ]?(?:HR|HOUR|DAY)", text, re.IGNORECASE))


def _opens_data(parts: list[TableCell]) -> bool:
    """Whether the line's cells are values that happen to be words, such as PCLDY."""
    values = [part.text for part in parts[1:]]
    return len(set(values)) < len(values) - 1 or any(
        in_full(text).endswith(("cloudy", "clear")) for text in values
    )


def _columns(header: list[str]) -> list[TableCell]:
    """The headings of the fullest line, each with what stands above and below it."""
    lines = [cells(line) for line in header]
    fullest = max(reversed(lines), key=len)
    columns = []
    for column in fullest:
        stacked = (
            cell.text
            for line in lines
            for cell in line
            if cell.overlap(column) > 0 and (cell is column or not _PERIOD.fullmatch(column.text))
        )
        columns.append(column._replace(text=" ".join(stacked)))
    are_distinct = len({column.text for column in columns}) == len(columns)
    return columns if are_distinct and len(columns) <= _MOST_COLUMNS else []


def _values_by_heading(line: str, start: int, columns: list[TableCell]) -> dict[str, str] | None:
    """Each heading's value in one row."""
    values: dict[str, str] = {}
    for cell in (cell for cell in cells(line) if cell.start > start):
        has_figures = any(map(str.isdigit, cell.text))
        spans_columns = has_figures and sum(cell.overlap(column) > 0 for column in columns) > 1
        parts = [token for token in tokens(line) if token.overlap(cell) > 0] if spans_columns else [cell]
        for part in parts:
            column = max(columns, key=part.overlap)
            earlier = values.get(column.text, "")
            # Two figures in a row under one heading: one of them belongs to its neighbour.
            follows_figure = NUMBER.fullmatch(earlier.rpartition(" ")[2]) and NUMBER.fullmatch(part.text)
            if follows_figure and not _UNSPOKEN.search(column.text):
                return None
            values[column.text] = f"{earlier} {part.text}".lstrip()
    return values


def _row(name: str, values: dict[str, str]) -> str:
    known = {
        heading: value
        for heading, value in values.items()
        if value.upper() not in MISSING and not _UNSPOKEN.search(heading)
    }
    if not known:
        return ""
    if all(_PERIOD.match(heading) for heading in known):
        return _over_time(_Label.of(name), known)
    return ", ".join((name, *(_quantity(_Label.of(heading), value) for heading, value in known.items())))


def _quantity(label: _Label, value: str) -> str:
    name = "" if _SELF_EVIDENT.fullmatch(label.name) else in_full(label.name)
    return f"{name} {amount(value, label.unit)}".lstrip()


def _over_time(label: _Label, values: dict[str, str]) -> str:
    phrases = []
    values = {period: _TREND.sub("", value) for period, value in values.items()}
    for value, run in groupby(values, key=values.__getitem__):
        first, *later = (DAY_NAMES.get(period.upper(), period) for period in run)
        if later:
            when = f"from {first} through {later[-1]}"
        else:
            when = f"at {first}" if _CLOCK.fullmatch(first) else first
        unit = f" {label.unit}" if label.unit and value[-1].isdigit() else ""
        phrases.append(f"{in_full(amount(value, '')).replace('light/', 'light and ')}{unit} {when}")
    name = _WIND_AT_HEIGHT.sub(r"\1 foot wind \2", label.name)
    return ", ".join((in_full(name), *phrases))
