"""All the channels that one process plays, each with its stream."""

import asyncio
import logging
from collections.abc import Iterable
from datetime import datetime

from broadcast.air.audio import SAMPLE_RATE, silence
from broadcast.air.sound_card import CardSettings, CardState, SoundCard
from broadcast.air.speech.synthesis_queue import SynthesisQueue
from broadcast.playout.as_run_log import AsRunLog
from broadcast.playout.banners import ICECAST_DOWN, SOUND_CARD_DOWN
from broadcast.playout.channel import PlayoutChannel
from broadcast.playout.icecast import feed_icecast
from broadcast.playout.load_messages import LoadedTransmitter
from broadcast.playout.mp3_stream import Mp3Stream

logger = logging.getLogger(__name__)


class ChannelOutput:
    """A channel, and where its audio goes."""

    def __init__(self, loaded: LoadedTransmitter, synthesis: SynthesisQueue, log: AsRunLog) -> None:
        self.channel = PlayoutChannel(loaded, synthesis, log)
        self.stream = Mp3Stream()
        self._log = log
        self._icecast_url = ""
        self._feed: asyncio.Task[None] | None = None
        self._card: SoundCard | None = None
        self._broken = False

    def update(self, loaded: LoadedTransmitter) -> None:
        self.channel.update(loaded)
        transmitter = loaded.transmitter
        card = CardSettings(transmitter.sound_device, transmitter.sound_channel, transmitter.sound_level)
        if card != (self._card and self._card.settings):
            self._close_card()
            self._card = SoundCard(card, self._note_card) if card.device else None
        if transmitter.icecast_url == self._icecast_url:
            return
        self._end_feed()
        if url := transmitter.icecast_url:
            name = f"{transmitter.office_id}-{transmitter.label}"
            self._feed = asyncio.create_task(feed_icecast(url, name, self.stream, self._note_icecast))
        self._icecast_url = url

    def play(self, samples: int, now: datetime) -> None:
        self.channel.heard = self.stream.heard or self._card is not None
        self.channel.note_card(self._card.state if self._card else CardState.PLAYING)
        try:
            audio = self.channel.read(samples, now)
        except Exception:  # one transmitter's fault must not take the others off the air
            audio = silence(samples / SAMPLE_RATE)
            if not self._broken:
                logger.exception("%s cannot play", self.channel.loaded.transmitter)
            self._note_broken(True)
        else:
            self._note_broken(self._broken and not audio.any())
        self.stream.send(audio)
        if self._card:
            self._card.send(audio)

    def stop(self, now: datetime) -> None:
        self.channel.stop(now)
        self._end_feed()
        self._close_card()
        self.stream.close()

    def _close_card(self) -> None:
        if self._card:
            self._card.close()
            self._note_card(None)

    def _note_card(self, problem: str | None) -> None:
        self._log.output(self.channel.loaded, SOUND_CARD_DOWN, problem)

    def _end_feed(self) -> None:
        if self._feed:
            self._feed.cancel()
            self._feed = None
            self._note_icecast(None)

    def _note_icecast(self, problem: str | None) -> None:
        self._log.output(self.channel.loaded, ICECAST_DOWN, problem)

    def _note_broken(self, broken: bool) -> None:
        if broken != self._broken:
            self._broken = broken
            self._log.silence(self.channel.loaded, broken)


class ChannelSet:
    def __init__(self, synthesis: SynthesisQueue, log: AsRunLog) -> None:
        self._synthesis = synthesis
        self._log = log
        self._offices: dict[str, dict[int, ChannelOutput]] = {}

    def load(self, office_id: str, transmitters: Iterable[LoadedTransmitter], now: datetime) -> None:
        """From now on, play these of the office's transmitters and no others."""
        old, outputs = dict(self._offices.get(office_id, {})), {}
        for loaded in transmitters:
            pk = loaded.transmitter.pk
            outputs[pk] = old.pop(pk) if pk in old else ChannelOutput(loaded, self._synthesis, self._log)
            outputs[pk].update(loaded)
        self._offices[office_id] = outputs
        for output in old.values():
            output.stop(now)

    def play(self, samples: int, now: datetime) -> None:
        for outputs in self._offices.values():
            for output in outputs.values():
                output.play(samples, now)

    def output(self, office_id: str, transmitter_id: int) -> ChannelOutput | None:
        return self._offices.get(office_id, {}).get(transmitter_id)

    def settled(self, office_id: str) -> dict[int, datetime | None]:
        """How far each transmitter's memory has settled.

        Another thread may ask, since `load` replaces an office's outputs whole.
        """
        return {pk: output.channel.memory.settled for pk, output in self._offices.get(office_id, {}).items()}
