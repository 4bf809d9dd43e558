"""Delimited lines, as editors and spreadsheets save them."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from datetime import time
from functools import cache

from broadcast.configuration.files.import_result import RowError
from formatter.areas import directory
from formatter.areas.states import is_marine, same_state
from formatter.text_files import UnreadableError

MAX_LINE = 2000
MAX_LINES = 20_000
NUMBER = re.compile(r"(\d{1,5})(?:[.,]0+)?", re.ASCII)  # as a spreadsheet may save it

_NO_CONTENT = re.compile(r"""[\s,;|"]*+(?:#.*|sep=.|```\w*)?""")
_CLOCK = re.compile(r"(\d{1,2})[:.](\d\d)(?::(\d\d))? ?(?:([AP])\.?M\.?)?", re.ASCII | re.IGNORECASE)
# Beyond English and Spanish.
_ODD_LETTER = re.compile(r"[^ -~áéíóúüñÁÉÍÓÚÜÑ¿¡°\u2013-\u201d\u2026]")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines that are not comments or empty rows."""
    lines = unicodedata.normalize("NFC", _CONTROL.sub("", text)).split("\n")
    if len(lines) > MAX_LINES:
        raise UnreadableError(f"too long: over the limit of {MAX_LINES:,} lines")
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE:
            raise UnreadableError(
                f"line {number} is longer than {MAX_LINE:,} characters, so this is no table"
            )
        if not _NO_CONTENT.fullmatch(line):
            yield number, line.strip(" ")


def commonest_separator(text: str) -> str:
    return max("\t,;|", key=text.count)


def split_cells(line: str, separator: str) -> list[str]:
    """Split one line by itself, so that a stray quotation mark cannot swallow the lines below it."""
    cells = line.split(separator)
    if '"' in line and len(separator) == 1:
        with suppress(csv.Error):
            tight = re.sub(f'" +(?={re.escape(separator)})', '"', line)
            cells = next(csv.reader([tight], delimiter=separator, skipinitialspace=True, strict=True))
    elif '"' in line:
        cells = [re.sub(r'^ *"([^"]*)" *$', r"\1", cell) for cell in cells]
    return [" ".join(cell.split()) for cell in cells]


def read_clock(text: str) -> time | None:
    """Parse a time of day, such as 22:00 or 10:00 PM."""
    found = _CLOCK.fullmatch(text)
    if not found:
        return None
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if half := found[4]:
        hour = hour % 12 + (12 if half.upper() == "P" else 0) if 1 <= hour <= 12 else 24
    return time(hour, minute, second) if hour < 24 and minute < 60 and second < 60 else None


def odd_letters(text: str) -> list[str]:
    """Return a remark on letters that may be misread, since a file's code page cannot be known."""
    odd = "".join(dict.fromkeys(_ODD_LETTER.findall(text)))
    return [f"It holds “{odd[:10]}”. If that is not what was written, save the file as UTF-8."] if odd else []


def county_of(fips: str) -> str:
    """Return the UGC of a county's FIPS code, or raise `RowError`."""
    found = NUMBER.fullmatch(fips)
    state, county = divmod(int(found[1]), 1000) if found else (0, 0)
    if state not in _states() or not county:
        raise RowError(f"“{fips}” is not a county's FIPS code")
    return f"{_states()[state]}C{county:03}"


@cache
def _states() -> dict[int | None, str]:
    return {same_state(area.code): area.state for area in directory().areas() if not is_marine(area.code)}
