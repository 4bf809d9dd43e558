"""Reads the tabular state forecast, which gives each city three rows: weather, temperatures and chances."""

import re

from formatter.wording.speech.calendar import DAY_NAMES
from formatter.wording.tables.cells import MISSING, TableCell, amount, in_full, tokens

_DAYS_READ = 3
_HEADER = re.compile(r"^ {0,8}FCST(?: {1,8}FCST){1,9}\n(.*)\n.*\n", re.MULTILINE | re.IGNORECASE)
_LEGEND = re.compile(r"^ROWS INCLUDE\.\.\.\n(?:.+\n){1,8}", re.MULTILINE | re.IGNORECASE)
_PAIRS = re.compile(r"(?:(?:^| +)(?:-?\d{1,3}|MM)?/(?:-?\d{1,3}|MM)?){2,10}")


def state_forecast_in_words(text: str) -> tuple[str, list[str]]:
    header = _HEADER.search(text)
    if not header:
        return text, []
    days = tokens(header[1])[:_DAYS_READ]
    said: list[str] = []
    follows_temperatures = False
    lines = _HEADER.sub("", _LEGEND.sub("", text)).split("\n")
    for line, below in zip(lines, [*lines[1:], ""], strict=True):
        if follows_temperatures and _PAIRS.fullmatch(line):
            follows_temperatures = False
        elif len(said) > 1 and _PAIRS.fullmatch(line):
            weather, city = said.pop(), said.pop()
            follows_temperatures = bool(_PAIRS.fullmatch(below))
            rows = (weather, line, below if follows_temperatures else "")
            said += ["", f"For {city.strip()}, {' '.join(_day(day, *rows) for day in days)}"]
        else:
            said.append(line)
    return "\n".join(said), [f"only the first {_DAYS_READ} days of the table are read"]


def _day(day: TableCell, weather: str, temperatures: str, chances: str) -> str:
    low, _, high = _under(day, temperatures).partition("/")
    chance = _under(day, chances).partition("/")[2].lstrip("0")
    phrases = (
        DAY_NAMES.get(day.text.upper(), day.text),
        in_full(_under(day, weather)),
        "" if low in MISSING else f"morning low {amount(low, '')}",
        "" if high in MISSING else f"high {amount(high, '')}",
        "" if chance in MISSING else f"with a {chance} percent chance of precipitation",
    )
    return ", ".join(filter(None, phrases)) + "."


def _under(day: TableCell, row: str) -> str:
    column = day._replace(end=day.start + 6)
    return next((token.text for token in tokens(row) if token.overlap(column) > 0), "")
