"""The CRS message format, which the Broadcast Message Handler (BMH) reads."""

from formatter.crs.message import CallToAction, CrsMessage, Language, Storage, Tone, crs_text, has_words
from formatter.crs.reader import CrsError, is_crs, read_crs

__all__ = [
    "CallToAction",
    "CrsError",
    "CrsMessage",
    "Language",
    "Storage",
    "Tone",
    "crs_text",
    "has_words",
    "is_crs",
    "read_crs",
]
