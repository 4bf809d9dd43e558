"""What a reader made of a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from broadcast.configuration.changes import Change


@dataclass(frozen=True)
class FileRow:
    line: int
    text: str
    meaning: str = ""
    doubts: Sequence[str] = ()  # parts of it that were not taken as written
    error: str = ""  # why none of it was taken


@dataclass(frozen=True)
class ImportResult:
    changes: Sequence[Change]
    rows: Sequence[FileRow] = ()
    notes: Sequence[str] = ()  # what was assumed of the whole file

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
