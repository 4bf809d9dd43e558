"""The cells of a line of a table, and the shorthand that fills them."""

import re
from typing import NamedTuple

from formatter.wording.speech.geography import COMPASS
from formatter.wording.speech.rule import either

NUMBER = re.compile(r"[-+<>]?(?:\d+(?:\.\d*)?|\.\d+)")
MISSING = frozenset({"", "M", "MM", "MSG", "NA", "ND", "NR", "N/A", "-", "--", "---", "MISSING"})

_CELL = re.compile(r"\S+(?: \S+)*")
_TOKEN = re.compile(r"\S+")
_WORD = re.compile(r"[A-Za-z]+")
_OFFSET_STATION = re.compile(rf"(\D+) (\d\d?(?:\.\d)?) ?({either(COMPASS)})")
_AIRPORT = re.compile(r" (?:AP|AIRPRT)$", re.IGNORECASE)
_EQUIPMENT = re.compile(r" A[SW]OS\b")
_SHORTHAND = {
    **{"PTCLDY": "partly cloudy", "PCLDY": "partly cloudy", "MOCLDY": "mostly cloudy"},
    **{"MCLDY": "mostly cloudy", "MCLEAR": "mostly clear", "MOCLR": "mostly clear"},
    **{"PTSUNNY": "partly sunny", "MOSUNNY": "mostly sunny", "VRYHOT": "very hot", "VRYCOLD": "very cold"},
    **{"SNOSHWR": "snow showers", "RNSNOW": "rain and snow", "FZRAIN": "freezing rain"},
    **{"FZDRZL": "freezing drizzle", "DRZL": "drizzle", "BLZZRD": "blizzard", "BLGSNO": "blowing snow"},
    **{"FLRRYS": "flurries", "CIG": "ceiling", "LGT": "light", "VAR": "variable", "HGT": "height"},
    **{"WND": "wind", "SPD": "speed", "DIR": "direction", "TEMP": "temperature", "MAX": "maximum"},
    **{"MIN": "minimum", "PROB": "chance of", "CHC": "chance of", "POP": "chance of precipitation"},
    **{"ETA": "arriving", "LVORI": "low visibility risk index", "LAL": "lightning activity level"},
    **{"AMT": "amount", "HI": "high", "LO": "low", "OBS": "observed", "FCST": "forecast", "CHG": "change"},
    **{"TMP": "temperature", "DP": "dew point", "STG": "stage", "FLD": "flood", "FS": "flood stage"},
}


class TableCell(NamedTuple):
    text: str
    start: int
    end: int

    def overlap(self, other: "TableCell") -> int:
        """How many columns they share; negative, how far apart they are."""
        return min(self.end, other.end) - max(self.start, other.start)


def cells(line: str) -> list[TableCell]:
    """The parts of a line that two or more spaces set apart."""
    return [TableCell(found[0], *found.span()) for found in _CELL.finditer(line)]


def tokens(line: str) -> list[TableCell]:
    return [TableCell(found[0], *found.span()) for found in _TOKEN.finditer(line)]


def count_numbers(line: str) -> int:
    return sum(bool(NUMBER.fullmatch(token)) for token in line.replace("/", " ").split())


def in_full(text: str) -> str:
    return _WORD.sub(lambda word: _SHORTHAND.get(word[0].upper(), word[0]), text)


def station_name(name: str) -> str:
    """Say a gauge's name: Oakley 4W stands 4 miles west of Oakley."""
    name = _EQUIPMENT.sub("", name)
    found = _OFFSET_STATION.fullmatch(name)
    if not found:
        return _AIRPORT.sub(" Airport", name)
    town, miles, point = found.groups()
    return f"{miles} {'mile' if miles == '1' else 'miles'} {COMPASS[point]} of {town}"


def amount(value: str, unit: str) -> str:
    """A cell's value with its column's unit, if it is a bare number."""
    if value.upper() in {"T", "T IN", "TRACE"}:
        return "a trace"
    if not NUMBER.fullmatch(value):
        return value
    return f"{value.removeprefix('0') if len(value) == 2 else value} {unit}".rstrip()
