"""Makes speech in the background: each sentence once, and a warning's ahead of routine speech."""

import itertools
import logging
import threading
import time
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path
from queue import PriorityQueue

from broadcast.air.audio import Audio
from broadcast.air.speech.cache import SentenceCache
from broadcast.air.speech.engines import Engine, Espeak, VoiceError
from broadcast.air.speech.sentences import spoken_seconds
from broadcast.air.speech.voices import Voice, Voices

logger = logging.getLogger(__name__)


class SpeechPriority(IntEnum):
    ON_AIR = 0  # an airing has begun and will run dry without it
    WARNING = 1
    PREVIEW = 2  # somebody at the console is waiting
    ROUTINE = 3


@dataclass
class _Job:
    voice: Voice
    sentence: str
    result: Future[Audio] = field(default_factory=Future)
    taken: bool = False


class SynthesisQueue:
    def __init__(self, voices: Voices, cache: SentenceCache) -> None:
        self.voices = voices
        self.cache = cache
        self._jobs: dict[tuple[Voice, str], _Job] = {}
        self._queue: PriorityQueue[tuple[SpeechPriority, float, int, _Job]] = PriorityQueue()
        self._order = itertools.count()
        self._lock = threading.Lock()
        self._stand_in = ThreadPoolExecutor(1, "stand-in")
        threading.Thread(target=self._work, name="synthesis", daemon=True).start()

    @classmethod
    def under(cls, data: Path, patience: float) -> "SynthesisQueue":
        """Make a queue whose voices and cache are in the data folder."""
        return cls(Voices(data / "voices", patience), SentenceCache.under(data))

    def say(
        self,
        sentences: Iterable[str],
        voice: Voice,
        priority: SpeechPriority = SpeechPriority.ROUTINE,
        lead: float = 0,
    ) -> list[Future[Audio]]:
        """Queue sentences for synthesis.

        The first sentence is needed in `lead` seconds. Within a priority, the soonest goes first.
        """
        needed = time.monotonic() + lead
        results = []
        for sentence in sentences:
            results.append(self._request(sentence, voice, priority, needed))
            needed += spoken_seconds(sentence, voice.words_a_minute)
        return results

    def prepare(
        self, sentences: Iterable[str], voice: Voice, priority: SpeechPriority
    ) -> list[Future[Audio]]:
        """Have sentences made ahead of their airing. Gives only those still to be made."""
        missing = (each for each in sentences if not self.cache.has(_cache_name(voice.name, voice), each))
        return self.say(missing, voice, priority)

    def stand_in(self, sentence: str, voice: Voice) -> Future[Audio]:
        """The sentence from espeak-ng, which is many times quicker, and waits in no queue with Piper."""
        return self._stand_in.submit(self._speak_with, Espeak(voice.language), sentence, voice)

    def _request(self, sentence: str, voice: Voice, priority: SpeechPriority, needed: float) -> Future[Audio]:
        if (audio := self.cache.get(_cache_name(voice.name, voice), sentence)) is not None:
            return already_spoken(audio)
        with self._lock:
            job = self._jobs.setdefault((voice, sentence), _Job(voice, sentence))
            # Asking again queues the same job again, which is how it moves up.
            self._queue.put((priority, needed, next(self._order), job))
        return job.result

    def _work(self) -> None:
        while True:
            *_, job = self._queue.get()
            with self._lock:
                if job.taken:
                    continue
                job.taken = True
            try:
                job.result.set_result(self._speak(job))
            except Exception as error:  # whatever it is, this thread must go on
                causes = filter(None, (self.voices.problem(job.voice), str(error)))
                job.result.set_exception(VoiceError(", and ".join(causes)))
            with self._lock:
                del self._jobs[job.voice, job.sentence]

    def _speak(self, job: _Job) -> Audio:
        engine = self.voices.engine(job.voice)
        try:
            return self._speak_with(engine, job.sentence, job.voice)
        except VoiceError:
            raise
        except Exception:
            logger.exception("%s failed on %r", engine.name, job.sentence)
            return self._speak_with(Espeak(job.voice.language), job.sentence, job.voice)

    def _speak_with(self, engine: Engine, sentence: str, voice: Voice) -> Audio:
        audio = self.cache.get(_cache_name(engine.name, voice), sentence)
        if audio is None:
            audio = engine.speak(sentence, voice.words_a_minute)
            self.cache.put(_cache_name(engine.name, voice), sentence, audio)
        return audio


def _cache_name(engine: str, voice: Voice) -> str:
    return f"{engine} at {voice.words_a_minute}"


def already_spoken(audio: Audio) -> Future[Audio]:
    result: Future[Audio] = Future()
    result.set_result(audio)
    return result
