"""The speakable form of a product's own text, which is the same on every transmitter."""

import re
from functools import lru_cache
from typing import NamedTuple

from formatter.crs import Language
from formatter.wording.grammar import capitalized, sentence
from formatter.wording.headlines import headline_sentence
from formatter.wording.paragraphs import narrate
from formatter.wording.sections import chosen_sections
from formatter.wording.speech import say
from formatter.wording.storm_position import storm_summary_in_words
from formatter.wording.tables import tables_in_words
from formatter.wording.tsunami import tsunami_data_in_words

MAX_CHARACTERS = 50_000  # about an hour of speech
_MOST_HEADLINES = 50
# Every Samoan syllable ends in a vowel, and few sentences lack one of these small words.
_SAMOAN_WORD = re.compile(r"(?:[fghklmnprstv]?[aeiou']++)++")
_SAMOAN_PARTICLES = frozenset({"le", "ma", "mo", "ua"})
_SAMOAN_SHARE = 0.7


class ProductText(NamedTuple):
    text: str
    notes: tuple[str, ...] = ()


@lru_cache(maxsize=128)
def read(text: str, language: Language, sections: tuple[str, ...] = ()) -> ProductText:
    """Turn the chosen sections of a text into speakable sentences, noting what was left out."""
    if not text:
        return ProductText("")
    chosen, left_out = chosen_sections(text, sections)
    prose, notes = tables_in_words(
        tsunami_data_in_words(storm_summary_in_words(_without_samoan(chosen[:MAX_CHARACTERS])))
    )
    if len(chosen) > MAX_CHARACTERS:
        notes.append(f"only its first {MAX_CHARACTERS:,} characters are read")
    if left_out:
        notes.append(f"sections left out: {', '.join(dict.fromkeys(left_out))[:300]}")
    narrated = narrate(prose)
    return ProductText(say(narrated.upper() if text.isupper() else narrated, language), tuple(notes))


@lru_cache(maxsize=128)
def read_headlines(headlines: tuple[str, ...], language: Language) -> str:
    distinct = list(dict.fromkeys(headlines))[:_MOST_HEADLINES]
    sentences = (capitalized(sentence(headline_sentence(line))) for line in distinct)
    return say(" ".join(sentences)[:MAX_CHARACTERS], language)


def _without_samoan(text: str) -> str:
    """Return the text without the Samoan copy that Pago Pago's products carry after the English."""
    kept, in_samoan = [], False
    for paragraph in text.split("\n\n"):
        words = re.findall(r"[a-z']+", paragraph.lower())
        if in_samoan or not _SAMOAN_PARTICLES.isdisjoint(words):
            samoan_words = sum(bool(_SAMOAN_WORD.fullmatch(word)) for word in words)
            sounds_samoan = len(words) > 3 and samoan_words >= _SAMOAN_SHARE * len(words)
            in_samoan = sounds_samoan or (in_samoan and "the" not in words)
        if not in_samoan:
            kept.append(paragraph)
    return "\n\n".join(kept)
