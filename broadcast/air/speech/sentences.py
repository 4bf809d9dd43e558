"""Broadcast text into the sentences that a voice reads, written the way they should sound."""

import re
import textwrap
from functools import lru_cache

from broadcast.air.speech.lexicon import LEXICONS, Lexicon
from broadcast.air.speech.phonemes import as_written, is_ipa, marked
from broadcast.air.speech.place_names import place_names
from formatter.crs import Language

# Pairs of what is written and how to say it.
Pronunciations = tuple[tuple[str, str], ...]

# Words a minute, counted in a warning's written text, in which "5:45 PM CDT" is three.
USUAL_RATE = 160
SLOWEST_RATE, FASTEST_RATE = 110, 200
_MINUTES_OF_A_LETTER = 0.120  # at one word a minute

# No part is longer, which bounds the voice's memory and the wait for its first word.
MAX_SENTENCE = 120

# A longer sentence is read a few clauses or items at a time, so that an airing can soon end at one.
_WHOLE_SENTENCE = 90
_LIST_PART = 70
_INTRODUCTION = 45  # a shorter part that ends in a comma, such as "at 4 15 p-m,", is nothing to end on
_LONG_WORD = 15
_CLOCK = re.compile(
    r"\b(1[0-2]|0?[1-9])(?::?([0-5]\d))? ?([ap])\.?m\b(?:\.(?=,| (?-i:[a-z]|[A-Z]{1,2}[SD]T\b)))?",
    re.IGNORECASE,
)
_CALL_SIGN = re.compile(r"\b([KW][A-Z]{2})-?(\d{2,4})\b")
_RANGE = re.compile(r"(?<![\d-])(\d{1,3})-(\d{1,3})(?![\d-])")
_PHONE = re.compile(r"\b(?:1-)?\d{3}-\d{3}-\d{4}\b")
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\b[dm]r\.)(?<!\brt\.)(?<!\bmrs\.)\s+")
_CLAUSE_END = re.compile(r"(?<=[,;:])\s+")
# The points of a line of storms: "from near Alton to 8 miles north of Winona to near Eminence".
_NEXT_POINT = re.compile(r"(?<=[a-z]) (?=to (?:near|\w+ (?:nautical )?miles?)\b)")
# Both voices take [[...]] for phonemes and espeak-ng takes <...> for markup; text must stay text.
_MARKUP = re.compile(r"[\[\]<>{}|\\^~*_`\x00-\x1f\x7f]")


@lru_cache(maxsize=1024)
def spoken_sentences(
    text: str, language: Language, pronunciations: Pronunciations = (), areas: tuple[str, ...] = ()
) -> tuple[str, ...]:
    """Return a text's sentences for the voice. `areas` are the message's, which decide how names are said."""
    lexicon = LEXICONS[language]
    respelled = tuple(each for each in pronunciations if not is_ipa(each[1]))
    sentences = []
    for paragraph in re.split(r"\n\s*\n", text):
        words = _pronounce(" ".join(paragraph.split()), respelled)
        # Capitals would make the voice spell out IT and US, so every abbreviation is dealt with first.
        words = _punctuate(_expand(_MARKUP.sub(" ", words), lexicon).lower())
        for sentence in _SENTENCE_END.split(words):
            sentences.extend(_parts(sentence))
    local = place_names(areas) if language is Language.ENGLISH else ()
    # The office's own come last, and so win. Its respellings must not be taken for names.
    own = tuple((written, said if is_ipa(said) else "") for written, said in pronunciations)
    in_ipa = (*local, *((said, "") for _, said in respelled), *own)
    return tuple(_with_phonemes(each, in_ipa) for each in sentences if any(map(str.isalnum, each)))


def spoken_seconds(sentence: str, words_a_minute: int = USUAL_RATE) -> float:
    """Estimate a sentence's length. Each voice is slowed or hurried to agree with this."""
    words = as_written(sentence)
    units = 1 + len(words) + 3 * words.count(",") + 4 * sum(map(str.isdigit, words))
    return units * _MINUTES_OF_A_LETTER * 60 / words_a_minute


def is_stop(part: str) -> bool:
    """Whether an airing can end after this part: it finishes a sentence, or an item of a list."""
    return part.endswith((".", "!", "?")) or (
        part.endswith((",", ";")) and len(as_written(part)) >= _INTRODUCTION
    )


def _with_phonemes(sentence: str, pronunciations: Pronunciations) -> str:
    if not pronunciations:
        return sentence
    pattern, ipa = _compile(pronunciations)
    return pattern.sub(lambda found: marked(found[0], ipa.get(found[0], "")), sentence)


def _pronounce(text: str, pronunciations: Pronunciations) -> str:
    if not pronunciations:
        return text
    pattern, spoken = _compile(pronunciations)
    return pattern.sub(lambda found: spoken.get(found[0].lower(), found[0]), text)


@lru_cache(maxsize=128)
def _compile(pronunciations: Pronunciations) -> tuple[re.Pattern[str], dict[str, str]]:
    spoken = {" ".join(written.lower().split()): said for written, said in pronunciations if written.strip()}
    longest_first = "|".join(map(re.escape, sorted(spoken, key=len, reverse=True)))
    return re.compile(rf"(?<!\w)(?:{longest_first})(?!\w)", re.IGNORECASE), spoken


def _expand(text: str, lexicon: Lexicon) -> str:
    text = _CLOCK.sub(lambda found: _clock(found, lexicon), text)
    text = _CALL_SIGN.sub(lambda found: f"{lexicon.spell(found[1])} {' '.join(found[2])}", text)
    text = _PHONE.sub(lambda found: ", ".join(map(" ".join, found[0].split("-"))), text)
    for pattern, spoken in lexicon.rules:
        text = pattern.sub(spoken, text)
    return _RANGE.sub(rf"\1 {lexicon.through} \2", text)


def _clock(found: re.Match[str], lexicon: Lexicon) -> str:
    hour, minutes = int(found[1]), int(found[2] or 0)
    past = f" {minutes}" if minutes else ""
    if 0 < minutes < 10:
        past = f" {lexicon.before_single_minutes}{past}"
    return f"{hour}{past} {found[3]}-m"


def _punctuate(text: str) -> str:
    text = re.sub(r"\.{2,}", ", ", text)
    text = re.sub(r"\s*,[\s,]*(?!\d{3}\b)", ", ", text)
    return " ".join(text.split()).strip(", ")


def _parts(sentence: str) -> list[str]:
    """A long sentence in parts that end at commas where it has them."""
    if len(sentence) <= _WHOLE_SENTENCE:
        return [sentence]
    parts: list[str] = []
    for clause in _CLAUSE_END.split(_NEXT_POINT.sub(", ", sentence)):
        if parts and len(parts[-1]) + len(clause) < _LIST_PART:
            parts[-1] += f" {clause}"
        else:
            even = len(clause) // (len(clause) // MAX_SENTENCE + 1) + _LONG_WORD
            parts.extend(textwrap.wrap(clause, min(even, MAX_SENTENCE), break_on_hyphens=False))
    return parts
