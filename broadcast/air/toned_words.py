"""The words of a toned airing: in full with the essentials first, or in short."""

from dataclasses import dataclass
from datetime import datetime

from broadcast.air.cycle_message import ToneAlert, reads_as_ending
from broadcast.air.speech.sentences import spoken_seconds
from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs import CrsMessage
from formatter.planning.coverage import coverage
from formatter.same_events import CIVIL_EVENTS
from formatter.wording import short_form
from formatter.wording.essentials import first_fact, main_instruction, opening_length, sentences_of

# Seconds of speech. An instruction that would begin later than this is also said right after the opening.
LATEST_INSTRUCTION = 25.0
# Where no instruction can be found, this much of the text is taken to be its essentials.
_WITHOUT_INSTRUCTION = 20.0


@dataclass(frozen=True)
class TonedWords:
    """A text in three parts. The first two are its essentials."""

    opening: str
    instruction: str = ""
    rest: str = ""


def in_full(text: str, event: str, *, bring_forward: bool) -> TonedWords:
    """The whole text. With `bring_forward`, a late instruction is said early as well as in its place."""
    sentences = sentences_of(text)
    opening = opening_length(sentences)
    if event in CIVIL_EVENTS and (fact := first_fact(sentences)):
        opening = max(opening, sentences.index(fact) + 1)
    instruction = main_instruction(sentences)
    if instruction is None:
        early = sum(
            _seconds(sentences[:count]) < _WITHOUT_INSTRUCTION for count in range(len(sentences[:20]))
        )
        return _parted(sentences, max(opening, early), max(opening, early))
    place = instruction.place
    if bring_forward and place > opening and _seconds(sentences[:place]) > LATEST_INSTRUCTION:
        return TonedWords(_joined(sentences[:opening]), instruction.text, _joined(sentences[opening:]))
    return _parted(sentences, place, max(opening, place + len(instruction.sentences)))


def untoned(text: str) -> TonedWords:
    """The text of an interrupt without tones, whose essentials are its opening."""
    sentences = sentences_of(text)
    return _parted(sentences, opening_length(sentences), opening_length(sentences))


def in_short(
    message: CrsMessage, alert: ToneAlert, office: OfficeConfig, transmitter: TransmitterConfig, now: datetime
) -> TonedWords | None:
    """Return the short form, or None for a message that cannot safely have one, such as a cancellation."""
    served = coverage(transmitter, office.areas)
    areas = tuple(filter(served.serves, alert.areas)) or alert.areas or served.own_areas()
    if reads_as_ending(message.text):
        return None
    words = short_form(message, alert.event, areas, office, transmitter, now)
    return TonedWords(*words) if words else None


def _parted(sentences: tuple[str, ...], instruction: int, rest: int) -> TonedWords:
    return TonedWords(*map(_joined, (sentences[:instruction], sentences[instruction:rest], sentences[rest:])))


def _joined(sentences: tuple[str, ...]) -> str:
    return "\n\n".join(sentences)


def _seconds(sentences: tuple[str, ...]) -> float:
    return sum(map(spoken_seconds, sentences))
