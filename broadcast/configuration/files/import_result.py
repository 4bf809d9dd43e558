"""What a reader made of a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from broadcast.configuration.changes import Change
from formatter.text_files import UnreadableError


@dataclass(frozen=True)
class FileRow:
    line: int
    text: str
    meaning: str = ""
    doubts: Sequence[str] = ()  # parts of it that were not taken as written
    error: str = ""  # why none of it was taken


@dataclass
class ImportResult:
    changes: Sequence[Change]
    rows: Sequence[FileRow] = ()
    notes: Sequence[str] = ()  # what was assumed of the whole file

    def __post_init__(self) -> None:
        self.changes = [each for each in self.changes if each.before != each.after]
        self.rows = sorted(self.rows, key=lambda row: row.line)

    @property
    def refused(self) -> list[FileRow]:
        return [row for row in self.rows if row.error]

    @property
    def doubtful(self) -> list[FileRow]:
        return [row for row in self.rows if row.doubts and not row.error]

    @property
    def clear(self) -> list[FileRow]:
        return [row for row in self.rows if not (row.doubts or row.error)]


class RowError(ValueError):
    """Why one row cannot be read."""


def require_some(rows: list[FileRow], what: str) -> None:
    """Refuse a file of which no row can be read, as it is most likely another kind of file."""
    if all(row.error for row in rows):
        first = f" Line {rows[0].line}: {rows[0].error}." if rows else ""
        raise UnreadableError(f"no row reads as {what}.{first}")
