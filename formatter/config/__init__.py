"""What an office can set, and what it gets by default."""

from formatter.config.office import (
    MessageTypeConfig,
    OfficeConfig,
    RefusedWordConfig,
    Style,
    SummaryOptions,
    TransmitterConfig,
    WordConfig,
)
from formatter.config.options import ProductOptions, Signals, ToneBox

# The names under which these were released. The models that store them have the same names.
MessageType, RefusedWord, Word = MessageTypeConfig, RefusedWordConfig, WordConfig

__all__ = [
    "MessageType",
    "MessageTypeConfig",
    "OfficeConfig",
    "ProductOptions",
    "RefusedWord",
    "RefusedWordConfig",
    "Signals",
    "Style",
    "SummaryOptions",
    "ToneBox",
    "TransmitterConfig",
    "Word",
    "WordConfig",
]
