"""Audio in the air chain: one channel of 16-bit samples, where full scale is full modulation."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import soxr
from numpy.typing import NDArray

SAMPLE_RATE = 22_050
FULL_SCALE = 32_767
VOICE_LEVEL = 0.85  # peaks; the directive allows the voice up to 90%

_QUIET = 0.015  # of the peak
_EDGE_SECONDS = 0.04
_PAUSE_SECONDS = 0.2
_PAUSE_LEVEL = 0.1  # of full scale, to allow for a room's noise

Audio = NDArray[np.int16]


def silence(seconds: float, rate: int = SAMPLE_RATE) -> Audio:
    return np.zeros(round(seconds * rate), np.int16)


def joined(parts: Iterable[Audio]) -> Audio:
    return np.concatenate([silence(0), *parts])


def until_pause(voice: Audio, longest: float) -> Audio:
    """Speech up to its first pause, or for `longest` seconds if it has none by then."""
    voice, step = voice[: round(longest * SAMPLE_RATE)], round(_PAUSE_SECONDS * SAMPLE_RATE)
    loud = np.abs(voice.astype(np.float32)) > _PAUSE_LEVEL * FULL_SCALE
    starts = range(0, len(voice), step // 4)
    return voice[: next((start + step for start in starts if not loud[start : start + step].any()), None)]


def from_unit_scale(samples: NDArray[np.floating[Any]], level: float = 1.0) -> Audio:
    return np.asarray(np.rint(samples * (level * FULL_SCALE)), np.int16)


def as_voice(samples: NDArray[Any], rate: int) -> Audio:
    """Bring speech to the voice's level and rate, and trim silence, which would stretch the pauses."""
    voice = samples.astype(np.float32)
    if rate != SAMPLE_RATE:
        voice = soxr.resample(voice, rate, SAMPLE_RATE)
    loudness = np.abs(voice)
    peak = loudness.max(initial=0)
    if not peak:
        return silence(0)
    heard = np.flatnonzero(loudness > peak * _QUIET)
    edge = round(_EDGE_SECONDS * SAMPLE_RATE)
    return from_unit_scale(voice[max(0, heard[0] - edge) : heard[-1] + edge] / peak, VOICE_LEVEL)
