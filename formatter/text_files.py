"""Turns a file's bytes into clean text, whatever its encoding and line ends."""

import codecs
import re

MAX_BYTES = 1_000_000
MAX_IN_FILE = 500  # products, or CRS messages

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# SOH and ETX frame products, ESC and RS belong to CRS files, and SUB ends DOS files.
_WITHOUT_BINARY = dict.fromkeys((0, 2, 4, 5, 6, 8, *range(0x0E, 0x1A), 0x1C, 0x1D, 0x1F, 0x7F))
_TO_PLAIN_WHITESPACE = {
    **dict.fromkeys(map(ord, "\r\x85\u2028\u2029"), "\n"),
    **dict.fromkeys((*map(ord, "\xa0\u202f\u205f\u3000\f\v"), *range(0x2000, 0x200B)), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u2060\xad\x07\x1a")),
}
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*[mK]")
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="ignore") for byte in range(128, 256)}
_TOLERATED_BINARY_SHARE = 0.01


class UnreadableError(ValueError):
    """Input that cannot be used. The message names the cause."""


def read_text(data: bytes, limit: int = MAX_BYTES) -> str:
    """Decode a file of any common encoding, with `\\n` line ends and ordinary spaces."""
    if len(data) > limit:
        raise UnreadableError(f"too large: over the limit of {limit // MAX_BYTES} MB ({limit:,} bytes)")
    decoded = _decode(data).rstrip("\x00")
    text = decoded.translate(_WITHOUT_BINARY)
    if len(decoded) - len(text) > 2 + len(text) * _TOLERATED_BINARY_SHARE:
        raise UnreadableError("binary data, not text")
    text = (
        _TERMINAL_COLOUR.sub("", text)
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .translate(_TO_PLAIN_WHITESPACE)
    )
    if not text.strip():
        raise UnreadableError("empty: there is no text in it")
    return text


def check_count(count: int, kind: str) -> None:
    """Refuse a file that holds too many products or alerts."""
    if count > MAX_IN_FILE:
        raise UnreadableError(f"too many {kind}: {count:,}, over the limit of {MAX_IN_FILE:,} in a file")


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if unmarked := _unmarked_utf16(data):
        return data.decode(unmarked, errors="replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Byte by byte, so that one stray byte does not garble a file that is otherwise UTF-8.
        return data.decode(errors="surrogateescape").translate(_WINDOWS_1252)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:400:2], data[1:400:2]
    if odd and odd.count(0) > 0.9 * len(odd) and 0 not in even:
        return "utf-16-le"
    if odd and even.count(0) > 0.9 * len(even) and 0 not in odd:
        return "utf-16-be"
    return None
