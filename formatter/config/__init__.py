"""What an office can set, and what it gets by default."""

from formatter.config.office import (
    MessageType,
    OfficeConfig,
    RefusedWord,
    Style,
    SummaryOptions,
    TransmitterConfig,
    Word,
)
from formatter.config.options import ProductOptions, Signals, ToneBox

__all__ = [
    "MessageType",
    "OfficeConfig",
    "ProductOptions",
    "RefusedWord",
    "Signals",
    "Style",
    "SummaryOptions",
    "ToneBox",
    "TransmitterConfig",
    "Word",
]
