"""Reads the files that commands are given."""

import sys
from pathlib import Path

from formatter.text_files import MAX_BYTES, UnreadableError


def read_source(source: str, limit: int | None = MAX_BYTES) -> bytes:
    """A file's bytes, or standard input's for `-`. Reading stops just past the size limit."""
    size = -1 if limit is None else limit + 1
    try:
        if source == "-":
            return sys.stdin.buffer.read(size)
        with Path(source).open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise UnreadableError(f"cannot be read: {error.strerror}") from None
