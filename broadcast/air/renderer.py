"""A script into audio, piece by piece, so that the bursts can go out while the speech is still being made."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import takewhile

from broadcast.air import airing_script as timing
from broadcast.air.airing_script import AiringScript
from broadcast.air.audio import SAMPLE_RATE, Audio, joined, silence
from broadcast.air.same.header import END_OF_MESSAGE
from broadcast.air.same.modulator import burst, tone

_WAIT_SECONDS = 0.05
_LONGEST_WAIT = 30.0  # for all its sentences; after that the voice is taken to be stuck


class AiringPart(Enum):
    BURST = auto()
    TONE = auto()
    VOICE = auto()
    PAUSE = auto()
    WAIT = auto()  # silence, because the next sentence is not ready
    LOST = auto()  # no audio: a sentence could not be spoken


@dataclass(frozen=True)
class Piece:
    part: AiringPart
    audio: Audio


@dataclass
class Renderer:
    """Yields an airing's audio in pieces.

    Iterating never blocks, and ends with the last sound: the closing pause is the caller's.
    """

    script: AiringScript
    speech: Sequence[Future[Audio]]  # the script's sentences, or a recording in their place
    stand_in: Callable[[str], Future[Audio]] | None = None  # a quicker voice, rather than dead air
    stood_in: int = 0  # sentences
    hurried: bool = False  # once set, it ends at the first stop after its essentials
    expired: bool = False  # its message has: it ends early, after its essentials if it is toned
    abandoned: bool = False  # once set, only what receivers need still goes out
    ended_early: bool = False  # it was hurried, and left words unsaid
    reached_limit: bool = False  # the two minutes of a toned airing ran out before its words
    has_spoken: bool = False
    has_instructed: bool = False
    said_essentials: bool = False  # in its last transmission
    is_ending: bool = False  # an end of message is going out
    header_bursts: list[int] = field(default_factory=list)  # how many of each header went out whole
    _broken_off: float | None = None  # the seconds of silence that had passed when it was
    _stand_ins: dict[int, Future[Audio]] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Piece]:
        headers = self.script.headers or (None,)
        for number, header in enumerate(headers, 1):
            if number > 1:
                yield _pause(timing.CLOSING_PAUSE)
            if self.abandoned:
                return
            if header:
                yield from self._header(header)
            content = self._content(after_header=bool(header), is_last=number == len(headers))
            yield from takewhile(lambda _: not self.abandoned, content)
            if header:
                self.is_ending = True
                yield _pause(max(0, timing.PAUSE_BEFORE_END - (self._broken_off or 0)))
                yield from _bursts(END_OF_MESSAGE)
                self.is_ending = False
            if self.abandoned:
                return

    def shorten(self, script: AiringScript, speech: Sequence[Future[Audio]]) -> None:
        """Say other words under the same signals. It must not have spoken yet."""
        self.script, self.speech, self._stand_ins = script, speech, {}
        self._cover(0)

    def break_off(self, silent_for: float) -> None:
        """Stop the airing at once, even within its header.

        The caller drops the rest of the piece that is playing.
        """
        self.abandoned, self._broken_off = True, silent_for

    def has_first_words(self) -> bool:
        self._cover(0)
        return self._take(0) is not None

    def _header(self, header: str) -> Iterator[Piece]:
        self.header_bursts.append(0)
        for piece in _bursts(header):
            yield piece
            if self._broken_off is not None:
                return
            self.header_bursts[-1] += piece.part is AiringPart.BURST

    def _content(self, *, after_header: bool, is_last: bool) -> Iterator[Piece]:
        if hertz := self.script.tone_hertz:
            if after_header:
                yield _pause(timing.PAUSE_BEFORE_TONE)
            yield Piece(AiringPart.TONE, tone(hertz, timing.TONE_SECONDS))
        if self.script.toned and self.speech:
            self._cover(0)
            yield _pause(timing.PAUSE_BEFORE_VOICE)
        self.has_spoken = True
        yield from self._voice(timing.VOICE_LIMIT if self.script.toned else float("inf"), is_last)
        self.said_essentials = self.said_essentials or (is_last and not self.abandoned)

    def _voice(self, limit: float, is_last: bool) -> Iterator[Piece]:
        """As many whole sentences as fit in the limit."""
        elapsed = waited = 0.0
        for number, sentence in enumerate(self.speech):
            if self.abandoned:
                return
            self.said_essentials = is_last and number >= max(1, self.script.essentials)
            if self._ends_before(number):
                return
            if number:
                elapsed += timing.SENTENCE_PAUSE
                yield _pause(timing.SENTENCE_PAUSE)
            while not (sentence.done() or self._take(number)) and waited < _LONGEST_WAIT and elapsed < limit:
                elapsed, waited = elapsed + _WAIT_SECONDS, waited + _WAIT_SECONDS
                yield Piece(AiringPart.WAIT, silence(_WAIT_SECONDS))
            if self._ends_before(number):  # it was hurried during the pause
                return
            self._cover(number + 1)
            take = self._take(number)
            if take is None:
                yield Piece(AiringPart.LOST, silence(0))
                continue
            audio = take.result()
            seconds, room = len(audio) / SAMPLE_RATE, max(0, limit - elapsed)
            if seconds > room:
                self.reached_limit = True
                if seconds > timing.LONGEST_SENTENCE:  # a recording, which has no sentence to end at
                    yield Piece(AiringPart.VOICE, audio[: int(room * SAMPLE_RATE)])
                return
            self.stood_in += take is not sentence
            self.has_instructed |= number == self.script.instruction and not self.abandoned
            yield Piece(AiringPart.VOICE, audio)
            elapsed += seconds

    def _ends_before(self, number: int) -> bool:
        """Whether it ends early, ahead of this sentence. Notes it if so."""
        ends = self.hurried and self.script.may_end_after(number, expired=self.expired)
        self.ended_early |= ends
        return ends

    def _cover(self, number: int) -> None:
        """Ask for a stand-in, one sentence ahead, if the voice may be late."""
        is_late = number < len(self.speech) and not self.speech[number].done()
        if is_late and self.stand_in and number not in self._stand_ins:
            self._stand_ins[number] = self.stand_in(self.script.sentences[number])

    def _take(self, number: int) -> Future[Audio] | None:
        takes = (self.speech[number], self._stand_ins.get(number))
        return next((take for take in takes if take and take.done() and not take.exception()), None)


def render(script: AiringScript, speech: Sequence[Future[Audio]]) -> Audio:
    """The whole airing, once all its speech is made."""
    for sentence in speech:
        sentence.result()
    return joined(piece.audio for piece in (*Renderer(script, speech), _pause(timing.CLOSING_PAUSE)))


def _bursts(text: str) -> Iterator[Piece]:
    piece = Piece(AiringPart.BURST, burst(text))
    yield piece
    for _ in range(timing.REPEATS - 1):
        yield _pause(timing.BURST_PAUSE)
        yield piece


def _pause(seconds: float) -> Piece:
    return Piece(AiringPart.PAUSE, silence(seconds))
