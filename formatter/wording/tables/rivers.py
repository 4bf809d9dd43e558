"""Reads a table of river stages: flood stage, the latest reading, and a forecast for each day."""

import re
from itertools import takewhile

from formatter.wording.speech.calendar import DAY_NAMES
from formatter.wording.tables.cells import NUMBER, TableCell, cells, tokens

_MOST_HEADER_LINES = 4
_FLOOD_STAGE = re.compile(r"\b(?:FS|FLD|FLOOD)\b", re.IGNORECASE)
_OBSERVED = re.compile(r"\b(?:OBS\w*|LATEST|CURRENT)\b", re.IGNORECASE)
_OTHER_FIGURES = re.compile(r"\b(?:CHG|CHANGE|CREST|FLOW|CFS|KCFS|ACTION|METERS)\b", re.IGNORECASE)
_FORECAST_HOUR = re.compile(r"\b(?:FORECASTS?|FOR)(?: at)? \(?(\d\d? ?[AP]M)", re.IGNORECASE)
_DATE = re.compile(r"\d\d?/\d\d?")
_STAGE = r"(-?\d{1,5}(?:\.\d\d?)?)"
_READING = re.compile(
    rf" *(\S.{{0,40}}?) *(?<![\d.]){_STAGE}(?: +{_STAGE})?? +{_STAGE}"
    r"(?: +((?:[A-Z]{3} +)?\d\d?(?::?\d\d)? ?[AP]M(?: [A-Z/\d]{3,5})?))? *",
    re.IGNORECASE,
)
_DAY_FIRST = re.compile(r"([A-Za-z]{3}) +(.*)")
_CUT_SHORT = re.compile(r"Lock and(?: Da?)?$", re.IGNORECASE)  # by the width of the column
_OVERHANG = 3  # how far a figure may start to the left of its heading


def read_river_stages(table: list[str]) -> list[str]:
    header = list(takewhile(lambda line: len(cells(line)) > 1 and not _has_stage(line), table))
    if not 0 < len(header) <= _MOST_HEADER_LINES or not _heads_stages(header):
        return []
    days = [token for token in tokens(header[-1]) if _is_day(token.text)]
    has_bankfull = "BANK" in " ".join(header).upper()
    hour = _FORECAST_HOUR.search(" ".join(header))
    sentences, river = [], ""
    for line in table[len(header) :]:
        if len(cells(line)) == 1:
            river = line.strip(" :.")
            continue
        edge = days[0].start - _OVERHANG if days else len(line)
        forecasts = [token for token in tokens(line) if token.start >= edge and not token.text.isalpha()]
        stages_end = max((token.end for token in tokens(line) if token.start < edge), default=0)
        reading = _READING.fullmatch(line, 0, stages_end)
        if not reading or bool(reading[3]) != has_bankfull:
            return []
        sentences.append(_observed(river, reading) + _forecast(forecasts, days, hour[1] if hour else ""))
    return sentences


def _has_stage(line: str) -> bool:
    return any("." in token and NUMBER.fullmatch(token) for token in line.split())


def _heads_stages(header: list[str]) -> bool:
    flood = [found.start() for line in header if (found := _FLOOD_STAGE.search(line))]
    observed = [found.start() for line in header if (found := _OBSERVED.search(line))]
    return bool(flood and observed and flood[0] < observed[0]) and not _OTHER_FIGURES.search(" ".join(header))


def _is_day(heading: str) -> bool:
    return heading.upper() in DAY_NAMES or bool(_DATE.fullmatch(heading))


def _observed(river: str, reading: re.Match[str]) -> str:
    place, flood_stage, _, stage, time = reading.groups("")
    if (dated := _DAY_FIRST.fullmatch(time)) and dated[1].upper() in DAY_NAMES:
        time = f"{dated[2]} {DAY_NAMES[dated[1].upper()]}"
    place = _CUT_SHORT.sub("Lock and Dam", place)
    where = f"On the {river} at {place}" if river else f"At {place}"
    when = f" at {time}" if time else ""
    return f"{where}, the stage was {stage} feet{when}. Flood stage is {flood_stage} feet."


def _forecast(figures: list[TableCell], days: list[TableCell], hour: str) -> str:
    phrases: list[str] = []
    for figure in figures:
        if NUMBER.fullmatch(figure.text):
            day = max(days, key=figure.overlap).text
            phrases.append(f"{figure.text}{'' if phrases else ' feet'} on {DAY_NAMES.get(day.upper(), day)}")
    return f" The forecast{f' for {hour}' if hour else ''} is {', '.join(phrases)}." if phrases else ""
