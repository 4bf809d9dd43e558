"""One airing in progress."""

from concurrent.futures import Future
from datetime import datetime, timedelta
from functools import partial

from broadcast.air.airing_script import REPEATS, VOICE_LIMIT, AiringScript, write_script
from broadcast.air.audio import SAMPLE_RATE, Audio, silence, until_pause
from broadcast.air.cycle import Cue
from broadcast.air.renderer import AiringPart, Renderer
from broadcast.air.speech.synthesis_queue import SpeechPriority, SynthesisQueue, already_spoken
from broadcast.models import Airing
from broadcast.playout.as_run_log import AsRunLog, Began
from broadcast.playout.load_messages import LoadedTransmitter

_BURSTS_THAT_OPEN_A_RECEIVER = 2
_LONGEST_PHRASE = 10.0  # seconds that an expired recording may play on, for want of a pause


class CurrentAiring:
    def __init__(
        self,
        cue: Cue,
        loaded: LoadedTransmitter,
        synthesis: SynthesisQueue,
        log: AsRunLog,
        now: datetime,
        *,
        hurried: bool = False,
    ) -> None:
        """Prepare a cue for the air. `hurried` says that another message is already waiting for it to end."""
        self.cue = cue
        self.loaded = loaded
        script = write_script(cue, loaded.station, now)
        self.voice = loaded.voice(script.language)
        self.began: Began | None = None
        self.instructed: datetime | None = None
        self.waited = 0.0
        self.lost = 0  # sentences
        self.missed_output = False  # some of it did not reach the transmitter, or the carrier was off
        self.played: list[Audio] = []
        self._synthesis, self._log = synthesis, log
        self._recording = loaded.recordings.get(cue.key)
        self._hurried_after = 0.0 if hurried else None  # seconds
        script = script.short if hurried and script.short else script
        speech = self._speech(script, script.seconds_before_voice)
        self.renderer = Renderer(
            script, speech, partial(synthesis.stand_in, voice=self.voice), hurried=hurried
        )
        if script.short:
            synthesis.prepare(script.short.sentences, self.voice, SpeechPriority.WARNING)
        self._pieces = iter(self.renderer)
        self._rest = silence(0)
        self._part = AiringPart.PAUSE
        self._silent_for = 0.0
        self._cut: Airing.Outcome | None = None

    @property
    def script(self) -> AiringScript:
        return self.renderer.script

    def can_start(self, *, is_late: bool = False) -> bool:
        """Whether enough speech is ready to start.

        Tones start at once, a warning with its first words, and the rest when it can run to its end. Once
        the air has been silent for too long, `is_late` lets anything start with the stand-in voice.
        """
        if self.script.toned or all(sentence.done() for sentence in self.renderer.speech):
            return True
        is_pressing = is_late or bool(self.cue.entry and self.cue.entry.is_pressing)
        return is_pressing and self.renderer.has_first_words()

    def end_from(self, start: datetime) -> datetime:
        """When it is expected to end, if it starts at `start`."""
        speech = self.renderer.speech
        made = [len(s.result()) / SAMPLE_RATE for s in speech if s.done() and not s.exception()]
        lengths = made if len(made) == len(speech) else None
        script = self._expected(lengths)
        if lengths is not None and script is not self.script:
            lengths = lengths[: len(script.sentences)]
        return start + timedelta(seconds=script.seconds(lengths))

    @property
    def will_be_whole(self) -> bool:
        overruns = (
            self.script.overruns
            if self._recording is None
            else self.script.toned and len(self._recording) > VOICE_LIMIT * SAMPLE_RATE
        )
        return not (self.script.is_short or overruns) and self._expected(None) is self.script

    @property
    def has_words_left(self) -> bool:
        """Whether it has ended with words that a later airing must say."""
        return bool(self._cut) or self.script.is_short or self.renderer.ended_early or self._ran_out_of_time

    @property
    def _ran_out_of_time(self) -> bool:
        # Speech is not made for sentences that are far beyond the limit.
        is_trimmed = self._recording is None and len(self.renderer.speech) < len(self.script.sentences)
        return (self.renderer.reached_limit or is_trimmed) and not self.renderer.ended_early

    @property
    def problem(self) -> BaseException | None:
        return next((error for s in self.renderer.speech if s.done() and (error := s.exception())), None)

    @property
    def headers_sent(self) -> tuple[str, ...]:
        """The headers that went out, without any that was broken off before receivers could act on it."""
        if self.missed_output:
            return ()
        sent = zip(self.script.headers, self.renderer.header_bursts, strict=False)
        return tuple(header for header, bursts in sent if bursts >= _BURSTS_THAT_OPEN_A_RECEIVER)

    @property
    def has_whole_headers(self) -> bool:
        return all(bursts == REPEATS for bursts in self.renderer.header_bursts)

    @property
    def outcome(self) -> Airing.Outcome:
        """How it ended, once it has."""
        if self._cut:
            return self._cut
        if self.lost or self._ran_out_of_time:
            return Airing.Outcome.INCOMPLETE
        if self.renderer.ended_early:
            return Airing.Outcome.EXPIRED if self.renderer.expired else Airing.Outcome.ENDED_EARLY
        return Airing.Outcome.SHORT if self.script.is_short else Airing.Outcome.AIRED

    def begin(self, now: datetime) -> None:
        self.began = Began(self.loaded, now, self.cue, self.script)
        self._log.began(self.began, self.end_from(now), whole=self.will_be_whole)

    def hurry(self, now: datetime) -> None:
        """Make way for a waiting message: say the short form if it is not too late, or else end early."""
        if self._hurried_after is None:
            self._end_soon(now)

    def expire(self, now: datetime) -> None:
        """End with the present sentence, as its message has expired. Tones still get their essentials."""
        if self.renderer.expired or self.renderer.ended_early:
            return
        self.renderer.expired = True
        if self._recording is not None and not self.script.toned:
            phrase = until_pause(self._rest, _LONGEST_PHRASE)
            self.renderer.ended_early, self._rest = len(phrase) < len(self._rest), phrase
        self._end_soon(now)

    def abandon(self) -> None:
        """Stop speaking, as its message was removed. Receivers still get their header and end of message."""
        self._cut, self.renderer.abandoned = Airing.Outcome.REMOVED, True
        if self._part in (AiringPart.VOICE, AiringPart.TONE):
            self._rest = silence(0)

    def break_off(self) -> None:
        """Stop at once for another message. Only the end of message still goes out."""
        renderer = self.renderer
        if renderer.is_ending and renderer.said_essentials:
            return
        is_announced = self.cue.urgent and renderer.said_essentials
        self._cut = self._cut or (Airing.Outcome.ENDED_EARLY if is_announced else Airing.Outcome.INTERRUPTED)
        if renderer.is_ending:
            renderer.abandoned = True
        else:
            renderer.break_off(self._silent_for)
            self._rest = silence(0)

    def read(self, samples: int, now: datetime) -> Audio | None:
        """Up to so many samples, or None at the end."""
        while not len(self._rest):
            piece = next(self._pieces, None)
            if piece is None:
                return None
            self._part, self._rest = piece.part, piece.audio
            self.lost += piece.part is AiringPart.LOST
        if self.renderer.has_instructed and self.instructed is None:
            self.instructed = now
        audio, self._rest = self._rest[:samples], self._rest[samples:]
        seconds = len(audio) / SAMPLE_RATE
        is_silent = self._part in (AiringPart.PAUSE, AiringPart.WAIT)
        self._silent_for = self._silent_for + seconds if is_silent else 0
        if self._part is AiringPart.WAIT:
            self.waited += seconds
        self.played.append(audio)
        return audio

    def _end_soon(self, now: datetime) -> None:
        if self.began is None or self._cut:
            return
        self._hurried_after = elapsed = (now - self.began.time).total_seconds()
        self.renderer.hurried = True
        if (short := self.script.short) and not self.renderer.has_spoken:
            self.renderer.shorten(short, self._speech(short, short.seconds_before_voice - elapsed))
        self._log.amend(self.began, ended=self.end_from(self.began.time), whole=self.will_be_whole)

    def _expected(self, lengths: list[float] | None) -> AiringScript:
        if self._hurried_after is None or self._recording is not None:
            return self.script
        return self.script.hurried(self._hurried_after, lengths, expired=self.renderer.expired)

    def _speech(self, script: AiringScript, lead: float) -> list[Future[Audio]]:
        sentences = script.reachable_sentences
        if self._recording is None:
            return self._synthesis.say(sentences, self.voice, SpeechPriority.ON_AIR, lead)
        notices = self._synthesis.say(sentences[: script.notices], self.voice, SpeechPriority.ON_AIR, lead)
        return [*notices, already_spoken(self._recording)]
