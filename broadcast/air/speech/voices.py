"""Chooses the engine for a voice. Piper loads in the background, and espeak-ng speaks until it has."""

import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

from broadcast.air.speech.engines import Engine, Espeak, Piper
from broadcast.air.speech.sentences import USUAL_RATE
from broadcast.air.speech.voice_names import DEFAULT_SPANISH_VOICE, DEFAULT_VOICE, ESPEAK, speaks
from formatter.crs import Language

_RETRY_SECONDS = 600


@dataclass(frozen=True)
class Voice:
    language: Language
    name: str
    words_a_minute: int = USUAL_RATE

    @classmethod
    def choose(cls, language: Language, *preferred: str, words_a_minute: int = USUAL_RATE) -> "Voice":
        """The first of the preferred voices that can speak the language, or else the default."""
        default = DEFAULT_VOICE if language is Language.ENGLISH else DEFAULT_SPANISH_VOICE
        suitable = (name for name in preferred if name and speaks(name, language))
        return cls(language, next(suitable, default), words_a_minute)


@dataclass
class _Loading:
    started: float = field(default_factory=time.monotonic)
    finished: threading.Event = field(default_factory=threading.Event)
    engine: Engine | None = None
    problem: str | None = None


class Voices:
    def __init__(self, folder: Path, patience: float) -> None:
        """Keep voices in the folder.

        `patience` is how many seconds speech may wait for a Piper voice to be fetched and loaded.
        """
        self._folder = folder
        self._patience = patience
        self._loading: dict[str, _Loading] = {}
        self._lock = threading.Lock()

    def engine(self, voice: Voice) -> Engine:
        if voice.name == ESPEAK:
            return Espeak(voice.language)
        loading = self._start(voice.name)
        loading.finished.wait(0 if loading.problem else loading.started + self._patience - time.monotonic())
        return loading.engine or Espeak(voice.language)

    def load(self, voice: Voice) -> bool:
        """Start loading a voice, if need be. Whether that has ended, well or badly."""
        return voice.name == ESPEAK or self._start(voice.name).finished.is_set()

    def problem(self, voice: Voice) -> str | None:
        """Why a Piper voice that was asked for could not be loaded."""
        loading = self._loading.get(voice.name)
        return loading.problem if loading else None

    def _start(self, name: str) -> _Loading:
        with self._lock:
            last = self._loading.get(name)
            failed = last and last.finished.is_set() and last.problem
            if last and not (failed and time.monotonic() > last.started + _RETRY_SECONDS):
                return last
            loading = self._loading[name] = _Loading(problem=last.problem if last else None)
        threading.Thread(target=self._load, args=(name, loading), name="voice loader", daemon=True).start()
        return loading

    def _load(self, name: str, loading: _Loading) -> None:
        try:
            loading.engine = Piper(name, self._folder)
            loading.problem = None
        except Exception as error:  # a damaged model can raise anything, and the fallback must still speak
            loading.problem = f"the voice {name} could not be loaded: {error}"
        loading.finished.set()
