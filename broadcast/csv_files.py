"""Writes CSV that a spreadsheet reads as UTF-8, without running any cell as a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from django.http import StreamingHttpResponse

_ROWS_A_CHUNK = 1000
_BYTE_ORDER_MARK = "\ufeff"  # without it, Excel does not take the file for UTF-8
_STARTS_A_FORMULA = ("=", "+", "-", "@")


def csv_download(
    name: str, columns: Sequence[str], rows: Iterable[Iterable[object]]
) -> StreamingHttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return StreamingHttpResponse(csv_chunks(columns, rows), "text/csv; charset=utf-8", headers=headers)


def csv_chunks(columns: Sequence[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    yield _BYTE_ORDER_MARK + ",".join(columns) + "\r\n"
    cells = (map(_as_text, row) for row in rows)
    while chunk := list(islice(cells, _ROWS_A_CHUNK)):
        buffer = io.StringIO()
        csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC).writerows(chunk)
        yield buffer.getvalue()


def _as_text(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(_STARTS_A_FORMULA) else cell
