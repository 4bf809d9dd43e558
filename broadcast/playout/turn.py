"""One airing in progress."""

from concurrent.futures import Future
from datetime import datetime, timedelta
from functools import partial

from broadcast.air.audio import SAMPLE_RATE, Audio, silence
from broadcast.air.cycle import Cue
from broadcast.air.performance import Part, Performance
from broadcast.air.script import REPEATS, Script, write_script
from broadcast.air.speech.speaker import Priority, Speaker, already_spoken
from broadcast.models import Airing
from broadcast.playout.reports import Began, Hurried
from broadcast.playout.setup import Setup

_BURSTS_THAT_OPEN_A_RECEIVER = 2


class Turn:
    def __init__(
        self, cue: Cue, setup: Setup, speaker: Speaker, now: datetime, *, hurried: bool = False
    ) -> None:
        """`hurried`: another message is already waiting for it to end."""
        self.cue = cue
        self.holding = setup.holding
        script = write_script(cue, setup.holding.station, now)
        self.voice = setup.voice(script.language)
        self.began: Began | None = None
        self.instructed: datetime | None = None
        self.waited = 0.0
        self.lost = 0  # sentences
        self.played: list[Audio] = []
        self._speaker = speaker
        self._recording = setup.recordings.get(cue.key)
        self._hurried_after = 0.0 if hurried else None  # seconds
        script = script.short if hurried and script.short else script
        speech = self._speech(script, script.seconds_before_voice)
        self.performance = Performance(
            script, speech, partial(speaker.stand_in, voice=self.voice), hurried=hurried
        )
        if script.short:
            speaker.prepare(script.short.sentences, self.voice, Priority.WARNING)
        self._pieces = iter(self.performance)
        self._rest = silence(0)
        self._part = Part.PAUSE
        self._silent_for = 0.0
        self._cut: Airing.Outcome | None = None

    @property
    def script(self) -> Script:
        return self.performance.script

    def can_start(self, *, is_late: bool = False) -> bool:
        """Tones start at once, a warning with its first words, and the rest when it can run to its end.

        Once the air has been silent for too long, `is_late` lets anything start with the stand-in voice.
        """
        if self.script.toned or all(sentence.done() for sentence in self.performance.speech):
            return True
        is_pressing = is_late or bool(self.cue.entry and self.cue.entry.is_pressing)
        return is_pressing and self.performance.has_first_words()

    @property
    def seconds(self) -> float:
        """How long it is expected to last."""
        speech = self.performance.speech
        made = [len(s.result()) / SAMPLE_RATE for s in speech if s.done() and not s.exception()]
        lengths = made if len(made) == len(speech) else None
        script = self._expected(lengths)
        return script.seconds(
            lengths if lengths is None or script is self.script else lengths[: len(script.sentences)]
        )

    @property
    def will_be_whole(self) -> bool:
        return not self.script.is_short and self._expected(None) is self.script

    @property
    def problem(self) -> BaseException | None:
        return next((error for s in self.performance.speech if s.done() and (error := s.exception())), None)

    @property
    def headers_sent(self) -> tuple[str, ...]:
        """Without any that was broken off before receivers could act on it."""
        sent = zip(self.script.headers, self.performance.header_bursts, strict=False)
        return tuple(header for header, bursts in sent if bursts >= _BURSTS_THAT_OPEN_A_RECEIVER)

    @property
    def has_whole_headers(self) -> bool:
        return all(bursts == REPEATS for bursts in self.performance.header_bursts)

    @property
    def outcome(self) -> Airing.Outcome:
        """How it ended, once it has."""
        if self._cut:
            return self._cut
        if self.lost:
            return Airing.Outcome.INCOMPLETE
        if self.performance.ended_early:
            return Airing.Outcome.ENDED_EARLY
        return Airing.Outcome.SHORT if self.script.is_short else Airing.Outcome.AIRED

    def begin(self, now: datetime) -> Began:
        self.began = Began(now, self.cue, self.script, self.seconds, whole=self.will_be_whole)
        return self.began

    def hurry(self, now: datetime) -> Hurried | None:
        """Make way for a waiting message: say the short form if it is not too late, or else end early."""
        if self.began is None or self._hurried_after is not None or self._cut:
            return None
        self._hurried_after = elapsed = (now - self.began.time).total_seconds()
        self.performance.hurried = True
        if (short := self.script.short) and not self.performance.has_spoken:
            self.performance.shorten(short, self._speech(short, short.seconds_before_voice - elapsed))
        return Hurried(self.began, self.began.time + timedelta(seconds=self.seconds), self.will_be_whole)

    def abandon(self) -> None:
        """Stop speaking, as its message was removed. Receivers still get their header and end of message."""
        self._cut, self.performance.abandoned = Airing.Outcome.REMOVED, True
        if self._part in (Part.VOICE, Part.TONE):
            self._rest = silence(0)

    def break_off(self) -> None:
        """Stop at once for another message. Only the end of message still goes out."""
        performance = self.performance
        if performance.is_ending and performance.said_essentials:
            return
        is_announced = self.cue.urgent and performance.said_essentials
        self._cut = self._cut or (Airing.Outcome.ENDED_EARLY if is_announced else Airing.Outcome.INTERRUPTED)
        if performance.is_ending:
            performance.abandoned = True
        else:
            performance.break_off(self._silent_for)
            self._rest = silence(0)

    def read(self, samples: int, now: datetime) -> Audio | None:
        """Up to so many samples, or None at the end."""
        while not len(self._rest):
            piece = next(self._pieces, None)
            if piece is None:
                return None
            self._part, self._rest = piece.part, piece.audio
            self.lost += piece.part is Part.LOST
        if self.performance.has_instructed and self.instructed is None:
            self.instructed = now
        audio, self._rest = self._rest[:samples], self._rest[samples:]
        seconds = len(audio) / SAMPLE_RATE
        self._silent_for = self._silent_for + seconds if self._part in (Part.PAUSE, Part.WAIT) else 0
        if self._part is Part.WAIT:
            self.waited += seconds
        self.played.append(audio)
        return audio

    def _expected(self, lengths: list[float] | None) -> Script:
        if self._hurried_after is None or self._recording is not None:
            return self.script
        return self.script.hurried(self._hurried_after, lengths)

    def _speech(self, script: Script, lead: float) -> list[Future[Audio]]:
        sentences = script.reachable_sentences
        if self._recording is None:
            return self._speaker.say(sentences, self.voice, Priority.ON_AIR, lead)
        notices = self._speaker.say(sentences[: script.notices], self.voice, Priority.ON_AIR, lead)
        return [*notices, already_spoken(self._recording)]
