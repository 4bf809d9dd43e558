"""Plays audio on a sound card whose clock is not ours, and which may be unplugged."""

import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np

from broadcast.air.audio import SAMPLE_RATE, Audio, joined, silence

CHANNELS = {"both": (1, 1), "left": (1, 0), "right": (0, 1)}

_CUSHION = SAMPLE_RATE // 2  # samples that are kept waiting, against late blocks
_SLACK = SAMPLE_RATE // 20  # it may be off by this much before it is put right
_MOST_WAITING = 10 * SAMPLE_RATE
_STEP = 0.02  # of a silent block, by which it is stretched or shortened
_SMOOTHING = 0.02
_PERIOD_MILLISECONDS = 250  # long, so that a busy machine does not break a burst
_CHECK_SECONDS = 1
_STALL_SECONDS = 3
_OPENING_SECONDS = 2


class SoundCardError(Exception):
    """A card cannot be used. The message names the cause."""


class CardState(Enum):
    OPENING = auto()  # for the first time; it is worth a short wait
    PLAYING = auto()
    DOWN = auto()


@dataclass(frozen=True)
class CardSettings:
    device: str
    channel: str = "both"
    decibels: int = 0


class DriftBuffer:
    """Holds samples between our clock and the card's.

    The two drift apart, so silent blocks are made a little longer or shorter. Tones and words never are.
    """

    def __init__(self) -> None:
        self._waiting = silence(0)
        self._usual = float(_CUSHION)  # how many wait, on average
        self._is_filling = True
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._waiting)

    def write(self, audio: Audio) -> None:
        with self._lock:
            if not self._is_filling:
                self._usual += _SMOOTHING * (len(self._waiting) - self._usual)
            if abs(self._usual - _CUSHION) > _SLACK and not audio.any():
                change = round(len(audio) * _STEP) * (1 if self._usual < _CUSHION else -1)
                audio = np.zeros(len(audio) + change, np.int16)
            self._waiting = joined((self._waiting, audio))[-_MOST_WAITING:]

    def read(self, count: int) -> Audio:
        """The next samples. Once it has run dry, silence until the cushion is back."""
        with self._lock:
            self._is_filling = len(self._waiting) < (_CUSHION if self._is_filling else count)
            if self._is_filling:
                return np.zeros(count, np.int16)
            taken, self._waiting = self._waiting[:count], self._waiting[count:]
            return np.pad(taken, (0, count - len(taken)))


class SoundCard:
    """One transmitter's output. A thread keeps the card open, and tells `report` of each change in that."""

    def __init__(self, settings: CardSettings, report: Callable[[str | None], None]) -> None:
        self.settings, self._report = settings, report
        self._buffer: DriftBuffer | None = None
        self._asked = 0.0  # when the card last took samples
        self._opening_until = time.monotonic() + _OPENING_SECONDS
        self._closed = threading.Event()
        threading.Thread(target=self._keep_open, name="sound card", daemon=True).start()

    @property
    def state(self) -> CardState:
        if self._buffer is not None:
            return CardState.PLAYING
        return CardState.OPENING if time.monotonic() < self._opening_until else CardState.DOWN

    def send(self, audio: Audio) -> None:
        if (buffer := self._buffer) is not None:
            buffer.write(audio)

    def close(self) -> None:
        self._closed.set()

    def _keep_open(self) -> None:
        last = ""
        while not self._closed.is_set():
            try:
                self._play()
            except SoundCardError as error:
                is_news = str(error) != last or self._buffer is not None
                self._buffer, self._opening_until = None, 0
                if is_news:
                    self._report(last := str(error))
            self._closed.wait(_CHECK_SECONDS)

    def _play(self) -> None:
        import miniaudio

        try:
            with miniaudio.PlaybackDevice(
                nchannels=2,
                sample_rate=SAMPLE_RATE,
                buffersize_msec=_PERIOD_MILLISECONDS,
                device_id=_device(self.settings.device),
                app_name="nwrweb",
            ) as card:
                buffer, self._asked = DriftBuffer(), time.monotonic()
                frames = self._frames(buffer)
                next(frames)
                card.start(frames)
                self._buffer = buffer
                self._report(None)
                while not self._closed.wait(_CHECK_SECONDS):
                    # A sound server would move the stream to another card, and that is another transmitter.
                    _device(self.settings.device)
                    if time.monotonic() - self._asked > _STALL_SECONDS:
                        raise SoundCardError(f"{self.settings.device} has stopped taking sound")
        except miniaudio.MiniaudioError as error:
            raise SoundCardError(f"{self.settings.device} cannot be opened: {error.args[0]}") from None

    def _frames(self, buffer: DriftBuffer) -> Generator[bytes, int, None]:
        gains = np.array(CHANNELS[self.settings.channel]) * 10 ** (self.settings.decibels / 20)
        count = yield b""
        while True:
            self._asked = time.monotonic()
            count = yield np.rint(np.outer(buffer.read(count), gains)).astype(np.int16).tobytes()


def device_names() -> list[str]:
    return list(_devices())


def _device(name: str) -> Any:
    devices = _devices()
    if name not in devices:
        raise SoundCardError(
            f"there is no sound card named {name}; there are: {', '.join(devices) or 'none'}"
        )
    return devices[name]


def _devices() -> dict[str, Any]:
    import miniaudio

    with suppress(miniaudio.MiniaudioError):
        found = miniaudio.Devices()
        # With no sound system at all it offers a card that plays nothing.
        return {} if found.backend == "Null" else {each["name"]: each["id"] for each in found.get_playbacks()}
    return {}
