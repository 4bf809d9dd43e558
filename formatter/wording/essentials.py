"""Finds what matters most in a finished message: its hazard, its end and its main instruction.

It reads only the broadcast text, because that is all that another program's CRS file brings.
"""

import re
from functools import lru_cache
from typing import NamedTuple

_ABBREVIATIONS = ("St", "Ste", "Mt", "Ft", "Dr", "Rt", "Mr", "Mrs", "Hwy", r"U\.S")
_AFTER_ABBREVIATION = "".join(rf"(?<!\b{word}\.)" for word in _ABBREVIATIONS)
_BEFORE_ZONE = r"(?<=\.m\.)\s+[A-Z]{1,2}[SD]T\b"
_SENTENCE_END = re.compile(rf"(?<=[.!?]){_AFTER_ABBREVIATION}(?!{_BEFORE_ZONE})\s+|\n[ \t]*\n", re.IGNORECASE)

_CLOCK = r"(?:(?:las? |el )?(?:\d{1,2}(?::?\d\d)? ?[AP]\.?M\b\.?|noon|midnight|mediodia|medianoche))"
_ZONE = r"(?: [A-Z]{1,2}[SD]T\b)?"
_DAY = (
    r"(?:,? (?:today|tonight|this (?:morning|afternoon|evening)|de hoy|del (?:lunes|martes|miercoles|jueves"
    r"|viernes|sabado|domingo)|(?:mon|tues|wednes|thurs|fri|satur|sun)day(?: night)?))?"
)
_TIME = rf"{_CLOCK}{_ZONE}(?:, (?:or|o) {_CLOCK}{_ZONE})?{_DAY}"
_SPAN = re.compile(
    rf"\b(?:(?:from|desde) {_TIME},? (?:to|until|hasta) {_TIME}"
    rf"|(?:until|hasta) (?:{_TIME}|further notice|nuevo aviso))",
    re.IGNORECASE,
)
_AREA_LIST = re.compile(r"(?:This applies to|This replaces|Esto aplica|Esto reemplaza)\b", re.IGNORECASE)
_OPENING_SENTENCES = 4

_EMERGENCIES = "tornado emergency|flash flood emergency|emergencia (?:por|de) (?:tornado|inundacion)"
_EMERGENCY = re.compile(
    rf"(?:^|\bthis is an? |\besta es una )(?:{_EMERGENCIES})"
    rf"|\b(?:{_EMERGENCIES}) (?:remains|continues|is in effect|has been (?:issued|declared))",
    re.IGNORECASE,
)
_OVER = re.compile(r"\b(?:no longer|cancell?ed|has expired|has ended)\b", re.IGNORECASE)
_GRAVE = re.compile(
    r"^(?:this is an? particularly dangerous situation|(?:this is a|these are) destructive storms?"
    r"|the thunderstorm damage threat is destructive|esta es una (?:tormenta destructiva|situacion part))",
    re.IGNORECASE,
)
_TEST = re.compile(
    r"\b(?:(?:is|was|been|as) (?:only |just )?an? (?:test|drill|exercise)|test (?:message|purposes|only)"
    r"|de prueba|una prueba|como prueba)\b",
    re.IGNORECASE,
)

_PREFACE = (
    r"(?:(?:for your (?:own )?(?:protection|safety)|to protect your life|to repeat|please|immediately"
    r"|para (?:protegerse|su proteccion)),? )"
)
_PROTECT = (
    r"(?:take (?:\w+ )?(?:cover|shelter|refuge)|seek (?:\w+ ){0,2}(?:shelter|harbor|higher ground)"
    r"|(?:move|go|get) (?:\w+ ){0,2}?(?:to|into|inside|indoors|inland|away|out of)|evacuate"
    r"|leave (?:now|immediately|the|your)"
    r"|shelter in place|turn around|pull (?:off|over|aside)|slow down|stay (?:inside|indoors|out|off|away)"
    r"|busque|vaya|muevase|abandone|evacue|desaloje|refugiese|salga)\b"
)
_ADVISE = (
    r"(?:avoid|do not|don't|never|be (?:ready|prepared|especially|alert)|prepare|know where|stay alert"
    r"|complete|follow|take (?:the )?(?:necessary|action|precautions)|evite|no (?:camine|conduzca|cruce)"
    r"|termine|tenga|revise|permanezca|escuche)\b"
)
# The best kind first: a plain order to protect oneself, then one with a condition or a subject, then advice.
_INSTRUCTIONS = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?:^|(?<=, )(?={_PREFACE})){_PREFACE}*{_PROTECT}.*",
        rf"^.*\b(?:should|must|(?:urged|asked|advised|ordered|told|need) to|asks? that\b.*) {_PROTECT}.*",
        r"^.*\bevacuations?\b.*\b(?:ordered|in place|in effect|issued)\b.*",
        rf"^(?:if|when|si) .*?,? {_PROTECT}.*",
        rf"^{_PREFACE}*{_ADVISE}.*",
    )
)
_ORDERS = _INSTRUCTIONS[:3]
_SHORT_ORDER = 30  # characters: "Take cover now!" does not say where, so the next sentence goes with it
_ATTRIBUTION = re.compile(
    r"\b(?:transmitted|relayed|issued|transmitido|emitido) (?:at the request|a peticion|a solicitud)"
    r"|^(?:this is an? |the following is for |este es un |lo siguiente es para )",
    re.IGNORECASE,
)
_HEADING_WORDS = 4


class Instruction(NamedTuple):
    place: int  # of its first sentence
    sentences: tuple[str, ...]
    is_order: bool  # it tells everyone concerned to protect themselves, with no "if"

    @property
    def text(self) -> str:
        return "\n\n".join(self.sentences)


@lru_cache(maxsize=512)
def sentences_of(text: str) -> tuple[str, ...]:
    """A text's sentences, each on one line. The end of a paragraph also ends a sentence."""
    return tuple(" ".join(words) for part in _SENTENCE_END.split(text) if (words := part.split()))


def opening_length(sentences: tuple[str, ...]) -> int:
    """How many sentences a message takes to say its hazard, areas and end."""
    early = sentences[:_OPENING_SENTENCES]
    length = next((number for number, each in enumerate(early, 1) if _SPAN.search(each)), 1)
    listing = (number for number, each in enumerate(sentences[: length + 4], 1) if _AREA_LIST.match(each))
    return min(len(sentences), max(length, *listing, 0))


def stated_span(sentences: tuple[str, ...], hazard: str) -> str:
    """The words that give a hazard's times, such as "until 5:15 PM CDT", from where it is named."""
    opening = " ".join(sentences[:_OPENING_SENTENCES])
    named = opening.lower().find(hazard.lower())
    found = _SPAN.search(opening, named) if named >= 0 else None
    # A span that follows the name of another hazard belongs to that one.
    between = opening[named + len(hazard) : found.start()].lower() if found else ""
    is_another = re.search(r"\b(?:warning|watch|advisory)\b", between.replace(hazard.lower(), ""))
    return found[0].rstrip(".") if found and not is_another else ""


@lru_cache(maxsize=512)
def main_instruction(sentences: tuple[str, ...]) -> Instruction | None:
    """The words that best say what to do, if any do."""
    for pattern in _INSTRUCTIONS:
        for place, sentence in enumerate(sentences):
            if found := pattern.search(sentence):
                following = sentences[place + 1 : place + 2] if len(found[0]) < _SHORT_ORDER else ()
                orders = (each for each in following if any(kind.match(each) for kind in _INSTRUCTIONS))
                return Instruction(place, (found[0], *orders), pattern in _ORDERS)
    return None


@lru_cache(maxsize=512)
def emergency_sentence(text: str) -> str:
    """The sentence that declares a tornado or flash flood emergency, if one does."""
    declaring = (each for each in sentences_of(text) if _EMERGENCY.search(each) and not _OVER.search(each))
    return next(declaring, "")


def gravity_sentence(text: str) -> str:
    """The sentence that marks a warning as worse than usual: an emergency, or a destructive storm."""
    return emergency_sentence(text) or next(filter(_GRAVE.match, sentences_of(text)), "")


def first_fact(sentences: tuple[str, ...]) -> str:
    """The first sentence of a civil message that says what has happened, rather than who is speaking."""
    facts = (each for each in sentences if len(each.split()) > _HEADING_WORDS)
    return next((each for each in facts if not (_ATTRIBUTION.search(each) or _AREA_LIST.match(each))), "")


def reads_as_test(text: str) -> bool:
    return any(map(_TEST.search, sentences_of(text)))
