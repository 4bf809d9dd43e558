"""Airings as CSV."""

import csv
import io
from collections.abc import Iterator, Mapping
from itertools import islice

from django.db.models import QuerySet

from broadcast.models import Airing
from formatter.times import write_time

_COLUMNS = (
    *("started", "ended", "seconds", "transmitter", "site", "title", "pil", "mrd", "suite", "outcome"),
    *("mode", "interrupt", "same_headers", "tone_hertz", "verified", "mismatch"),
    *("arrived", "released", "tone_wait", "queue_wait", "instruction_wait"),
)
_ROWS_A_CHUNK = 1000
_BYTE_ORDER_MARK = "\ufeff"  # without it, Excel does not take the file for UTF-8
_STARTS_A_FORMULA = ("=", "+", "-", "@")
_ANSWERS = {True: "yes", False: "no", None: ""}


def csv_chunks(airings: QuerySet[Airing], sites: Mapping[str, str]) -> Iterator[str]:
    yield _BYTE_ORDER_MARK + ",".join(_COLUMNS) + "\r\n"
    rows = (_row(airing, sites) for airing in airings.iterator(_ROWS_A_CHUNK))
    while chunk := list(islice(rows, _ROWS_A_CHUNK)):
        buffer = io.StringIO()
        csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC).writerows(chunk)
        yield buffer.getvalue()


def _row(airing: Airing, sites: Mapping[str, str]) -> list[object]:
    cells = (
        write_time(airing.started, seconds=True),
        write_time(airing.ended, seconds=True),
        round(airing.seconds, 1),
        airing.transmitter,
        sites.get(airing.transmitter, ""),
        airing.title,
        airing.pil,
        airing.mrd,
        airing.suite,
        airing.outcome,
        "practice" if airing.practice else "operational",
        _ANSWERS[airing.interrupt],
        " ".join(airing.headers),
        airing.tone_hertz,
        _ANSWERS[airing.verified],
        airing.mismatch,
        write_time(airing.arrived, seconds=True),
        write_time(airing.released, seconds=True),
        *(wait and round(wait, 1) for wait in (airing.tone_wait, airing.queue_wait, airing.instruction_wait)),
    )
    return [_as_text(cell) if isinstance(cell, str) else cell for cell in cells]


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running it."""
    return f"'{cell}" if cell.lstrip().startswith(_STARTS_A_FORMULA) else cell
