"""The voices by name. Nothing here loads an engine, so pages can import it."""

import re

from formatter.crs import Language

ESPEAK = "espeak-ng"
DEFAULT_VOICE = "en_US-ljspeech-medium"  # the best heard in benchmarks/word_errors.py
DEFAULT_SPANISH_VOICE = "es_ES-davefx-medium"
# For a stored office that names no voice. On a closed network it has the files of no other.
FIRST_VOICE = "en_US-john-medium"
# Their licences allow any use. Piper's are fetched when first needed.
KNOWN_VOICES = {
    "en_US-ljspeech-medium": "a woman's, and the clearest",
    "en_US-kristin-medium": "a woman's",
    "en_US-norman-medium": "a man's",
    "en_US-john-medium": "a man's",
    "es_ES-davefx-medium": "a man's, in Spanish",
    ESPEAK: "mechanical, and needs no download",
}
PIPER_NAME = re.compile(r"(([a-z]{2,3})_[A-Z]{2})-(\w+)-(x_low|low|medium|high)")  # these can be fetched

_PIPER_LANGUAGES = {"en": Language.ENGLISH, "es": Language.SPANISH}


def speaks(name: str, language: Language) -> bool:
    """Whether a voice can speak a language, as far as its name tells."""
    return _PIPER_LANGUAGES.get(name.partition("_")[0], language) is language
