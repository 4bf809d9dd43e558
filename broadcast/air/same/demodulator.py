"""Turns audio into SAME bursts.

1. Two matched filters, one for each tone, give a level for the bit that would start at each sample.
2. A preamble is found by correlating those levels with its pattern, at several bit rates.
3. The sender's clock is recovered from the burst itself. The levels' strength rises and falls once in a bit,
   so the frequency of that ripple is the bit rate, and its phase tells where to read (Oerder and Meyr's
   method).
4. The bits are aligned on the end of the preamble. Each keeps its level, so that three bursts can be added
   up.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import soxr
from numpy.typing import NDArray

from broadcast.air.audio import Audio
from broadcast.air.same.header import (
    BITS_A_SECOND,
    MARK_CYCLES,
    MAX_HEADER_BYTES,
    PREAMBLE,
    SPACE_CYCLES,
    START_OF_HEADER,
)

Levels = NDArray[np.float32]

_BIT = 16  # samples, once the audio is resampled
_RATE = float(BITS_A_SECOND * _BIT)
_PREAMBLE_BITS = 8 * len(PREAMBLE)
_BURST_BITS = _PREAMBLE_BITS + 8 * MAX_HEADER_BYTES
_SHORTEST_HEADER_BITS = _PREAMBLE_BITS + 8 * 41
_MOST_OFF_RATE = 0.035
_SEARCH_STEP = 4  # samples
_SEARCH_SPEEDS = np.linspace(-0.03, 0.03, 7) + 1
_CLOCK_BITS = 96  # the clock's phase is averaged over so many
_LEAST_LIKENESS = 0.7  # of a pattern and the levels: 1 is a perfect match, and noise gives about 0.15
_LEAST_START_LIKENESS = 0.6
_LEAST_AGREEING = 0.8  # of a preamble's bits
_LONGEST_BURST_SECONDS = 5
_CHUNK_SECONDS = 60


def _signs(data: bytes) -> Levels:
    return np.unpackbits(np.frombuffer(data, np.uint8), bitorder="little").astype(np.float32) * 2 - 1


_SYNC = _signs(PREAMBLE[:8])
# For an end of message, a preamble and a single N will do (B.4).
_STARTS = {False: _signs(f"{START_OF_HEADER}-".encode()), True: _signs(b"N")}


@dataclass(frozen=True, eq=False)
class Burst:
    seconds: float  # where its preamble ends
    is_end: bool
    levels: Levels  # of each bit after the preamble, running on past the burst's end: above zero for a one


def find_bursts(audio: Audio, rate: int) -> list[Burst]:
    bursts: list[Burst] = []
    # A long recording goes by in overlapping chunks, so that memory stays small.
    for start in range(0, len(audio), _CHUNK_SECONDS * rate):
        chunk = audio[start : start + (_CHUNK_SECONDS + _LONGEST_BURST_SECONDS + 1) * rate]
        levels = _discriminate(soxr.resample(chunk.astype(np.float32), rate, _RATE))
        for place in _preambles(levels):
            is_in_chunk = place < (_CHUNK_SECONDS + 0.5) * _RATE
            burst = _read_burst(levels, place, start / rate) if is_in_chunk else None
            if burst and not (bursts and burst.seconds < bursts[-1].seconds + 0.1):
                bursts.append(burst)
    return bursts


def _discriminate(samples: Levels) -> Levels:
    """The level of the bit that would start at each sample: above zero for a one, below for a zero."""

    def strength(cycles: int) -> Levels:
        wave = 2 * np.pi * cycles * np.arange(_BIT, dtype=np.float32) / _BIT
        parts = (np.correlate(padded, shape(wave)) for shape in (np.cos, np.sin))
        return np.asarray(np.hypot(*parts), np.float32)

    padded = np.pad(samples, (0, 2 * _BURST_BITS * _BIT))
    return strength(MARK_CYCLES) - strength(SPACE_CYCLES)


def _preambles(levels: Levels) -> Iterator[int]:
    """Yield a sample near the start of each preamble."""
    coarse, bit = levels[::_SEARCH_STEP], _BIT // _SEARCH_STEP
    length = len(coarse) - _PREAMBLE_BITS * bit
    strength = np.convolve(np.abs(coarse), np.ones(len(_SYNC) * bit, np.float32) / bit, "valid")[:length]
    is_hit = np.zeros(length, bool)
    for speed in _SEARCH_SPEEDS:
        match = np.zeros(length, np.float32)
        for index, sign in enumerate(_SYNC):
            offset = round(index * bit * speed)
            (np.add if sign > 0 else np.subtract)(match, coarse[offset : offset + length], out=match)
        is_hit |= match > _LEAST_LIKENESS * strength + 1
    hits = np.flatnonzero(is_hit)
    for run in np.split(hits, np.flatnonzero(np.diff(hits) > _PREAMBLE_BITS * bit) + 1):
        if len(run):
            # The last hit is about where the second half of the preamble starts. Weak ones do not count:
            # they are a burst's last few bits, matching by chance before the silence.
            last = run[strength[run] >= strength[run].max() / 2][-1]
            yield max(0, int(last) * _SEARCH_STEP - (len(_SYNC) + 32) * _BIT)


def _read_burst(levels: Levels, place: int, offset: float) -> Burst | None:
    samples = place + _bit_times(levels[place : place + (_BURST_BITS + 2 * _PREAMBLE_BITS) * _BIT])
    bits = levels[samples]
    scores = []
    for is_end, start in _STARTS.items():
        for at in range(len(_SYNC), 2 * _PREAMBLE_BITS):
            preamble, opening = bits[at - len(_SYNC) : at], bits[at : at + len(start)]
            likeness = _likeness(opening, start)
            if likeness > _LEAST_START_LIKENESS and _is_preamble(preamble):
                scores.append((likeness * len(start) + _likeness(preamble, _SYNC) * len(_SYNC), at, is_end))
    if not scores:
        return None
    _, at, is_end = max(scores)
    return Burst(offset + samples[at] / _RATE, is_end, bits[at : at + 8 * MAX_HEADER_BYTES])


def _bit_times(levels: Levels) -> NDArray[np.intp]:
    """The samples at which to read each bit, by the sender's own clock."""
    ripple = np.abs(levels) - np.convolve(np.abs(levels), np.ones(_BIT) / _BIT, "same")
    size = 1 << 16
    spectrum = np.abs(np.fft.rfft(ripple[: _SHORTEST_HEADER_BITS * _BIT], size))
    lowest, highest = (round(size / _BIT * (1 + side * _MOST_OFF_RATE)) for side in (-1, 1))
    bits_a_sample = (lowest + spectrum[lowest:highest].argmax()) / size
    clock = np.arange(len(levels)) * bits_a_sample
    turned = (ripple * np.exp(-2j * np.pi * clock)).reshape(-1, _BIT).sum(axis=1)
    phase = np.unwrap(np.angle(np.convolve(turned, np.hanning(2 * _CLOCK_BITS), "same"))) / (2 * np.pi)
    # The count of bits at each sample. The ripple peaks wherever it is a whole number.
    count = np.maximum.accumulate(clock + np.repeat(phase, _BIT))
    return np.searchsorted(count, np.arange(np.ceil(count[0]), count[-1]) - 0.5 / _BIT)


def _is_preamble(levels: Levels) -> bool:
    # A few loud samples of speech can outweigh the quiet around them, so most bits must agree as well.
    agreeing = np.mean(levels * _SYNC > 0)
    return bool(_likeness(levels, _SYNC) > _LEAST_LIKENESS and agreeing >= _LEAST_AGREEING)


def _likeness(levels: Levels, signs: Levels) -> float:
    return float(levels @ signs / (np.abs(levels).sum() + 1))
