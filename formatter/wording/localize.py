"""The last steps for any words, which depend on who is listening: time zones, then the word list."""

from functools import lru_cache
from typing import NamedTuple

from formatter.config import OfficeConfig
from formatter.crs import Language
from formatter.wording.product_text import read
from formatter.wording.request import Audience
from formatter.wording.speech import to_ascii
from formatter.wording.time_zones import Zoning
from formatter.wording.word_list import word_list


class Localizer(NamedTuple):
    office: OfficeConfig
    zoning: Zoning

    @classmethod
    def of(cls, audience: Audience, language: Language, *, say_zone: bool = True) -> "Localizer":
        return cls(audience.office, Zoning(audience.transmitter.time_zones, audience.now, say_zone, language))

    def finish(self, *parts: str) -> str:
        """Speakable parts as the paragraphs of a message."""
        return "\n\n".join(filter(None, (_finished(part, self) for part in parts if part)))


def speakable(text: str, language: Language, audience: Audience) -> str:
    """What a forecaster typed, given the same treatment as a product's text."""
    return Localizer.of(audience, language).finish(typed(text, language))


def typed(text: str, language: Language) -> str:
    return read(to_ascii(text, language), language).text if text else ""


# Transmitters share most of a message, so each part is finished once.
@lru_cache(maxsize=256)
def _finished(part: str, voice: Localizer) -> str:
    zoned = voice.zoning.apply(part)
    return word_list(voice.office, voice.zoning.language).apply(zoned) if voice.office.words else zoned
