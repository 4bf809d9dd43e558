"""The last steps for any words, which depend on who is listening: time zones, then the word list."""

from functools import lru_cache

from formatter.config import OfficeConfig
from formatter.crs import Language
from formatter.wording.product_text import read
from formatter.wording.request import Audience
from formatter.wording.speech import to_ascii
from formatter.wording.time_zones import Zoning
from formatter.wording.word_list import word_list


def localized(audience: Audience, language: Language, *parts: str, say_zone: bool = True) -> str:
    """Join speakable parts as the paragraphs of a message, in the audience's time zones and words."""
    zoning = Zoning(audience.transmitter.time_zones, audience.now, say_zone, language)
    return "\n\n".join(filter(None, (_localized(part, audience.office, zoning) for part in parts if part)))


def speakable(text: str, language: Language, audience: Audience) -> str:
    """What a forecaster typed, given the same treatment as a product's text."""
    return localized(audience, language, typed(text, language))


def typed(text: str, language: Language) -> str:
    """What a person typed, made speakable but not yet localized."""
    return read(to_ascii(text, language), language).text if text else ""


# Transmitters share most of a message, so each part is localized once.
@lru_cache(maxsize=256)
def _localized(part: str, office: OfficeConfig, zoning: Zoning) -> str:
    zoned = zoning.apply(part)
    return word_list(office, zoning.language).apply(zoned) if office.words else zoned
