"""What an office can set, and what it gets by default."""

from formatter.config.office import (
    MessageType,
    OfficeConfig,
    RefusedWord,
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
    "SummaryOptions",
    "ToneBox",
    "TransmitterConfig",
    "Word",
]
