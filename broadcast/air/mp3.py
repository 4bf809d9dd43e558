"""MP3, which every browser and Icecast can carry."""

import re
from collections.abc import Iterable, Iterator

import lameenc

from broadcast.air.audio import SAMPLE_RATE, Audio

KILOBITS_A_SECOND = 64

_QUALITY = 7  # from 2, the best, to 7, the fastest
# MPEG-2 layer III at 64 kbit/s and 22,050 Hz, with or without padding, in one channel.
_FRAME_HEADER = re.compile(rb"\xff\xf3[\x80\x82][\xc0-\xcf]")


class Mp3Encoder:
    def __init__(self, kilobits: int = KILOBITS_A_SECOND) -> None:
        self._lame = lameenc.Encoder()
        self._lame.set_channels(1)
        self._lame.set_in_sample_rate(SAMPLE_RATE)
        self._lame.set_bit_rate(kilobits)
        self._lame.set_quality(_QUALITY)
        self._lame.silence()

    def encode(self, audio: Audio) -> bytes:
        return bytes(self._lame.encode(audio.tobytes()))

    def whole(self, parts: Iterable[Audio]) -> Iterator[bytes]:
        """Encode a whole file, a second at a time so that other threads are never kept waiting."""
        for part in parts:
            for start in range(0, len(part), SAMPLE_RATE):
                yield self.encode(part[start : start + SAMPLE_RATE])
        yield bytes(self._lame.flush())


def from_first_frame(stream: bytes) -> bytes:
    """Part of a stream, from where a player can begin."""
    found = _FRAME_HEADER.search(stream)
    return stream[found.start() :] if found else b""
