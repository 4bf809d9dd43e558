"""Reads the files that commands are given."""

import sys
from pathlib import Path

from formatter.text_files import MAX_BYTES, UnreadableError


def read_source(source: str, limit: int = MAX_BYTES) -> bytes:
    """A file's bytes, or standard input's for `-`. Reading stops just past the size limit."""
    try:
        if source == "-":
            return sys.stdin.buffer.read(limit + 1)
        with Path(source).open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise UnreadableError(f"cannot be read: {error.strerror}") from None
