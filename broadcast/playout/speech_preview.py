"""Speech for someone at the console. Playout makes it where it runs, so that a voice is loaded only once."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from http.client import HTTPException
from itertools import chain
from pathlib import Path

import numpy as np
from django.conf import settings

from broadcast.air.airing_script import SENTENCE_PAUSE
from broadcast.air.audio import Audio, silence
from broadcast.air.mp3 import Mp3Encoder
from broadcast.air.speech.engines import VoiceError
from broadcast.air.speech.synthesis_queue import SpeechPriority, SynthesisQueue
from broadcast.air.speech.voices import Voice
from broadcast.air.wav import read_wav
from broadcast.models import Lease, Recording
from broadcast.playout.client import PlayoutError, ask

_VOICE_PATIENCE = 20


def spoken_mp3(office_id: str, sentences: Sequence[str], voice: Voice) -> Iterator[bytes]:
    """Raises `VoiceError` at once if there is no voice. The rest is made only as it is fetched."""
    lease = Lease.current(office_id)
    first = _speak(lease, sentences[0], voice)

    def rest() -> Iterator[Audio]:
        with suppress(VoiceError):
            for sentence in sentences[1:]:
                yield silence(SENTENCE_PAUSE)
                yield _speak(lease, sentence, voice)

    return Mp3Encoder().whole(chain([first], rest()))


def recorded_mp3(recording: Recording) -> Iterator[bytes]:
    return Mp3Encoder().whole([read_wav(bytes(recording.wav))[0]])


def _speak(lease: Lease | None, sentence: str, voice: Voice) -> Audio:
    if lease:
        query = {
            "sentence": sentence,
            "language": voice.language,
            "voice": voice.name,
            "rate": str(voice.words_a_minute),
        }
        with suppress(PlayoutError, OSError, HTTPException), ask(lease, "/speech", **query) as answer:
            return np.frombuffer(answer.read(), np.int16)
    return _own_synthesis(settings.NWRWEB_DATA).say([sentence], voice, SpeechPriority.PREVIEW)[0].result()


@cache
def _own_synthesis(data: Path) -> SynthesisQueue:
    return SynthesisQueue.under(data, _VOICE_PATIENCE)
