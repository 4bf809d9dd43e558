"""Words that carry their own pronunciation, and IPA in the form that the voices were trained on.

In a sentence, such a word is written `[[written|phonemes]]`. Users' text has lost its brackets by then.
"""

import re
from collections.abc import Callable
from itertools import chain

_MARKED = re.compile(r"\[\[([^|]*)\|([^\]]*)\]\]")
_MADE_UP_WORD = "fumfum"
_VOWELS = "aeiouæɑɒɔəɚɛɜɝɪʊʌ"
_ONLY_IN_IPA = re.compile(r"[ˈˌːæɑɒɔəɚɛɜɝɪʊʌŋʃʒθðɹɡ]")
_NOT_IPA = re.compile(rf"[^a-z {_VOWELS}ˈˌːŋʃʒθðɹɡɾʔɲʎβɣ]")
# A dictionary's American IPA into espeak-ng's, in order.
_AS_ESPEAK = (
    (r"ː", ""),
    (r"g", "ɡ"),
    (r"ɒ", "ɑ"),
    (r"ɝ", "ɜr"),
    (rf"([ˈˌ])([^{_VOWELS} ]+)", r"\2\1"),  # it marks the vowel, not the syllable
    (rf"ər(?![ˈˌ]?[{_VOWELS}])", "ɚ"),
    (rf"ɜr(?![ˈˌ]?[{_VOWELS}])", "ɜ"),
    (r"r", "ɹ"),
    (r"([uɑɜ]|ɔ(?!ɪ)|i(?!$| |[ˈˌ]?[aeoæɑɔəɛ])|(?<=[ˈˌ])i)", r"\1ː"),
)
_NO_VOWEL_FOLLOWS = rf"(?![ˈˌ]?[{_VOWELS}ɐ])"
# American sounds in the symbols of espeak-ng's British English, in order. The r stays.
_IN_BRITISH_SYMBOLS = (
    (r"ɾ", "t"),
    (r"ʔn̩", "tən"),
    (r"ᵻ", "ɪ"),
    (r"oʊ", "əʊ"),
    (r"æ", "a"),
    (r"oː|o(?=ɹ)", "ɔː"),
    (r"ɑː(?!ɹ)|ɔ(?![ːɪ])", "ɒ"),
    (r"(?<!ð)ə(?=[ ,.;:?!]|$)", "ɐ"),
    (rf"ɛɹ{_NO_VOWEL_FOLLOWS}", "eəɹ"),
    (rf"ɪɹ{_NO_VOWEL_FOLLOWS}", "iəɹ"),
    (rf"ʊɹ{_NO_VOWEL_FOLLOWS}", "ʊəɹ"),
    (r"ɚɹ?", "əɹ"),
)


def in_british_symbols(phonemes: str) -> str:
    """Respell American phonemes for a voice that was trained on British symbols, and slurs any other."""
    for pattern, spelled in _IN_BRITISH_SYMBOLS:
        phonemes = re.sub(pattern, spelled, phonemes)
    return phonemes


def is_ipa(spoken: str) -> bool:
    """Whether a pronunciation is IPA, by its slashes or its letters, rather than a respelling."""
    return bool(re.fullmatch(r"/.+/", spoken.strip()) or _ONLY_IN_IPA.search(spoken))


def marked(written: str, ipa: str) -> str:
    """Return a word with its phonemes, or as it is if it has none."""
    phonemes = _NOT_IPA.sub("", ipa.lower().replace("'", "ˈ")).strip()
    for pattern, spelled in _AS_ESPEAK:
        phonemes = re.sub(pattern, spelled, phonemes)
    return f"[[{written}|{phonemes}]]" if phonemes else written


def as_written(sentence: str) -> str:
    return _MARKED.sub(r"\1", sentence)


def phonemes_of(sentence: str, phonemize: Callable[[str], str]) -> str:
    """Return a sentence's phonemes: its marked words' own, and for the rest those that `phonemize` gives.

    The sentence is phonemized whole, with a made-up word in each marked one's place, since small words and
    pauses depend on what follows them.
    """
    own = [phonemes for _, phonemes in _MARKED.findall(sentence)]
    if not own:
        return phonemize(sentence)
    made_up = "[ˈˌ]?".join(map(re.escape, re.sub("[ˈˌ]", "", phonemize(_MADE_UP_WORD).strip())))
    between = re.split(made_up, phonemize(_MARKED.sub(_MADE_UP_WORD, sentence)))
    if len(between) != len(own) + 1:
        return phonemize(as_written(sentence))
    return "".join(chain.from_iterable(zip(between, [*own, ""], strict=True)))
