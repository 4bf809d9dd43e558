"""Encodes a transmitter's audio once, and shares it among however many are listening."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator

from broadcast.air.audio import Audio, joined
from broadcast.air.mp3 import Mp3Encoder, from_first_frame

# In blocks, of which the clock sends twenty a second.
_HEAD_START = 40  # a player fills its buffer from these, and so starts at once
_BACKLOG = 600  # a listener further behind than this is dropped, and holds nobody up


class Mp3Stream:
    def __init__(self) -> None:
        self._listeners: set[asyncio.Queue[bytes | None]] = set()
        self._encoder: Mp3Encoder | None = None  # only while somebody listens
        self._unheard: deque[Audio] = deque(maxlen=_HEAD_START)
        self._recent: deque[bytes] = deque(maxlen=_HEAD_START)

    @property
    def heard(self) -> bool:
        return bool(self._listeners)

    def send(self, audio: Audio) -> None:
        if not self._listeners:
            self._encoder = None
            self._recent.clear()
            self._unheard.append(audio)
            return
        self._encoder = self._encoder or Mp3Encoder()
        frames = self._encoder.encode(joined((*self._unheard, audio)))
        self._unheard.clear()
        self._recent.append(frames)
        for listener in list(self._listeners) if frames else ():
            if listener.qsize() < _BACKLOG:
                listener.put_nowait(frames)
            else:
                self._drop(listener)

    def close(self) -> None:
        for listener in list(self._listeners):
            self._drop(listener)

    async def listen(self) -> AsyncGenerator[bytes, None]:
        listener: asyncio.Queue[bytes | None] = asyncio.Queue()
        self._listeners.add(listener)
        try:
            if head_start := from_first_frame(b"".join(self._recent)):
                yield head_start
            while frames := await listener.get():
                yield frames
        finally:
            self._listeners.discard(listener)

    def _drop(self, listener: asyncio.Queue[bytes | None]) -> None:
        self._listeners.discard(listener)
        listener.put_nowait(None)
