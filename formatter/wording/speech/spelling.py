"""Folds text to the ASCII that a CRS file holds, without changing how it sounds."""

import re
import unicodedata

from anyascii import anyascii

from formatter.crs import Language
from formatter.wording.speech.rule import glossary

_CONTROLS = re.compile(r"[^\n -~]")
_DEGREES = {Language.ENGLISH: " degrees ", Language.SPANISH: " grados "}
_FRACTION = re.compile("[¼½¾]")
_EMOJI = re.compile("[\u2600-\u27bf\U0001f000-\U0001faff]")
_ENYE = re.compile("([ñÑ])([iíIÍ]?)(?=(.?))")
_SILENT_MARKS = str.maketrans("", "", "¡¿\u00ad")

# Products arrive with the tilde already dropped, which makes other words of these.
RESTORE_ENYE = glossary(
    {
        word.replace("ñ", "n").upper(): word.replace("ñ", "ni")
        for word in (
            *("año", "años", "daño", "daños", "mañana", "montañas", "niños"),
            *("pequeña", "pequeñas", "pequeño", "pequeños"),
        )
    }
)


def to_ascii(text: str, language: Language) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_SILENT_MARKS)
        text = _EMOJI.sub("", text)
        text = _FRACTION.sub(r" \g<0>", text.replace("°", _DEGREES[language]))
        if language is Language.SPANISH:
            text = _ENYE.sub(_respelled, text)
        text = anyascii(text.replace("\u2014", ", "))
    return _CONTROLS.sub(" ", text).replace("`", "'")


def _respelled(enye: re.Match[str]) -> str:
    """Respell an n with a tilde as "ni", which sounds alike, since a bare "n" can make another word."""
    if enye[1] == "ñ":
        return "ni"
    return "Ni" if enye[3].islower() else "NI"
