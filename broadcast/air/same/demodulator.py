"""Audio into bursts: finds each preamble and reads the bytes behind it, following the sender's clock."""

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

_BIT = 16  # samples, once the audio is resampled
_BYTE = 8 * _BIT
_RATE = float(BITS_A_SECOND * _BIT)
_SYNC = np.unpackbits(np.frombuffer(PREAMBLE[:6], np.uint8), bitorder="little").astype(bool)
_SYNC_ERRORS = 4  # of 48 bits: noise passes about once in a billion tries
_START_ERRORS = 6  # of the 32 bits of ZCZC
_BYTES_READ = len(PREAMBLE) + MAX_HEADER_BYTES
_LONGEST_BURST_SECONDS = 5
_CHUNK_SECONDS = 60

Levels = NDArray[np.float32]


@dataclass(frozen=True)
class Burst:
    seconds: float  # where its preamble ends
    data: bytes  # what follows the preamble, running on past the burst's end

    @property
    def is_end(self) -> bool:
        """Whether it is an end of message, for which a preamble and a single N will do (B.4)."""
        return self.data.startswith(b"N") and not _opens_header(self.data)


def find_bursts(audio: Audio, rate: int) -> list[Burst]:
    bursts: list[Burst] = []
    # A long recording goes by in overlapping chunks, so that memory stays small.
    for start in range(0, len(audio), _CHUNK_SECONDS * rate):
        chunk = audio[start : start + (_CHUNK_SECONDS + _LONGEST_BURST_SECONDS + 1) * rate]
        levels = _discriminate(soxr.resample(chunk.astype(np.float32), rate, _RATE))
        for place in _preambles(levels):
            burst = (
                _read_burst(levels, place, start / rate) if place < (_CHUNK_SECONDS + 0.5) * _RATE else None
            )
            if burst and not (bursts and burst.seconds < bursts[-1].seconds + 0.1):
                bursts.append(burst)
    return bursts


def _discriminate(samples: Levels) -> Levels:
    """For the bit that would start at each sample: above zero for a one, below for a zero."""

    def strength(cycles: int) -> Levels:
        wave = 2 * np.pi * cycles * np.arange(_BIT, dtype=np.float32) / _BIT
        parts = (np.correlate(padded, shape(wave)) for shape in (np.cos, np.sin))
        return np.asarray(np.hypot(*parts), np.float32)

    padded = np.pad(samples, (0, (_BYTES_READ + 8) * _BYTE))
    return strength(MARK_CYCLES) - strength(SPACE_CYCLES)


def _preambles(levels: Levels) -> Iterator[int]:
    """The start of a byte late in each preamble."""
    ones = levels > 0
    length = len(ones) - len(_SYNC) * _BIT
    errors = np.zeros(length, np.uint8)
    for index, bit in enumerate(_SYNC):
        errors += ones[index * _BIT : index * _BIT + length] != bit
    hits = np.flatnonzero(errors <= _SYNC_ERRORS)
    for run in np.split(hits, np.flatnonzero(np.diff(hits) > len(PREAMBLE) * _BYTE) + 1):
        if len(run):
            yield int(np.median(run[run > run[-1] - _BIT]))


def _read_burst(levels: Levels, place: int, offset: float) -> Burst | None:
    data = _read_bytes(levels, place)
    for skipped in range(1, len(PREAMBLE) + 1):
        burst = Burst(offset + (place + skipped * _BYTE) / _RATE, data[skipped : skipped + MAX_HEADER_BYTES])
        if _opens_header(burst.data) or (
            burst.is_end and _differing_bits(data[skipped - 1 :], PREAMBLE[:1]) < 2
        ):
            return burst
    return None


def _read_bytes(levels: Levels, place: int) -> bytes:
    nudges = np.array([0, -1, 1])
    candidates = nudges[:, None] + np.arange(8) * _BIT
    bits = []
    for _ in range(_BYTES_READ):
        # The clock is right where the bits stand out most.
        readings = levels[place + candidates]
        best = np.abs(readings).sum(axis=1).argmax()
        bits.append(readings[best] > 0)
        place += _BYTE + nudges[best]
    return np.packbits(bits, bitorder="little").tobytes()


def _opens_header(data: bytes) -> bool:
    return _differing_bits(data, START_OF_HEADER.encode()) <= _START_ERRORS and not data.startswith(b"NN")


def _differing_bits(data: bytes, expected: bytes) -> int:
    return sum((first ^ second).bit_count() for first, second in zip(data, expected, strict=False))
