"""Finds the tables in a text, and hands each to the reader that understands it."""

import re
from collections.abc import Iterator

from formatter.wording.layout import is_ruled
from formatter.wording.tables.cells import MISSING, cells, count_numbers
from formatter.wording.tables.columns import is_header, read_columns
from formatter.wording.tables.rivers import read_river_stages
from formatter.wording.tables.shef import observations_in_words
from formatter.wording.tables.state_forecast import state_forecast_in_words

_WIDEST_LINE = 160
_WIDEST_CELL = 32  # in a table of two columns
_DEEPEST_INDENT = 15  # of prose; a line further in stands over columns
_WIDEST_CAPTION = 50
_MOST_CAPTIONS = 2  # between one row and the next
_MOST_UNLABELLED_NUMBERS = 2
_LEFT_OUT = "left out a table that could not be read"
_ABOUT_A_TABLE = re.compile(
    r"[\s.]*(?:(?:In )?Table \d|(?:In )?the (?:table below|following table)|Legend\b)", re.I
)
_WIDE_GAP = re.compile(r"  (?<=\S  ) *\S")  # opening with the spaces makes it quick to look for
_GAP_IN_PROSE = re.compile(r"(?:(?<=[A-Za-z][.:!?,])|(?<=\.\.\.)) {2,}")


def tables_in_words(text: str) -> tuple[str, list[str]]:
    """The text with sentences in place of its tables, and a note for each table that was left out."""
    if not _WIDE_GAP.search(text):
        return text, []
    text, notes = state_forecast_in_words(observations_in_words(text))
    lines = text.split("\n")
    said: list[str] = []
    position = 0
    for start, end in _tables(lines):
        said += lines[position:start]
        position = end
        table = [line for line in lines[start:end] if line.strip() and not is_ruled(line)]
        sentences = read_river_stages(table) or read_columns(table) or _read_plainly(table)
        if not sentences:
            notes.append(f"{_LEFT_OUT}: {' '.join(table[0].split())[:50]}")
            _drop_introduction(said)
        said += ["", *sentences, ""]
    text = "\n".join(said + lines[position:])
    if any(note.startswith(_LEFT_OUT) for note in notes):
        text = "\n\n".join(part for part in text.split("\n\n") if not _ABOUT_A_TABLE.match(part))
    return text, notes


def _is_row(line: str) -> bool:
    if len(line) > _WIDEST_LINE or line.lstrip().startswith("* ") or is_ruled(line):
        return False
    parts = cells(_GAP_IN_PROSE.sub(" ", line))
    if len(parts) == 2:
        is_short = all(len(part.text) <= _WIDEST_CELL for part in parts)
        is_set_apart = parts[1].start - parts[0].end > 2
        return (is_short and is_set_apart) or parts[0].start > _DEEPEST_INDENT or count_numbers(line) > 3
    return len(parts) > 2


def _tables(lines: list[str]) -> Iterator[tuple[int, int]]:
    """Where each run of two or more rows starts and ends."""
    rows: list[int] = []
    has_figures = False
    for index in (index for index, line in enumerate(lines) if _is_row(line)):
        between = lines[rows[-1] + 1 : index] if rows else []
        heads = is_header(lines[index])
        if rows and ((has_figures and heads and "" in between) or not _are_captions(between)):
            if len(rows) > 1:
                yield rows[0], rows[-1] + 1
            rows, has_figures = [], False
        has_figures = has_figures or (bool(rows) and not heads)
        rows.append(index)
    if len(rows) > 1:
        yield rows[0], rows[-1] + 1


def _are_captions(lines: list[str]) -> bool:
    captions = [line.strip() for line in lines if line.strip() and not is_ruled(line)]
    return len(captions) <= _MOST_CAPTIONS and all(
        len(caption) <= _WIDEST_CAPTION and (caption.startswith("...") or caption[-1] not in ".!")
        for caption in captions
    )


def _read_plainly(table: list[str]) -> list[str]:
    """Read a table without headings, if it has only names or a figure or two."""
    if any(count_numbers(line) > _MOST_UNLABELLED_NUMBERS for line in table):
        return []
    rows = (cells(_GAP_IN_PROSE.sub(" ", line)) for line in table)
    known = ([cell.text for cell in row if cell.text not in MISSING] for row in rows)
    return [", ".join(row).strip(".") + "." for row in known]


def _drop_introduction(said: list[str]) -> None:
    while said and not said[-1].strip():
        said.pop()
    while said and said[-1].startswith(" " * _DEEPEST_INDENT):
        said.pop()
    stands_alone = len(said) < 2 or not said[-2].strip()
    if said and stands_alone and said[-1].endswith(("...", ":")) and len(said[-1]) <= _WIDEST_CAPTION:
        said.pop()
