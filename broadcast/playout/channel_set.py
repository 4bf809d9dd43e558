"""All the channels that one process plays, each with its stream."""

import asyncio
import logging
from collections.abc import Iterable
from datetime import datetime

from broadcast.air.audio import SAMPLE_RATE, silence
from broadcast.air.sound_card import CardSettings, CardState, SoundCard
from broadcast.air.speech.synthesis_queue import SynthesisQueue
from broadcast.playout.channel import PlayoutChannel
from broadcast.playout.events import IcecastState, Reporter, Silence, SoundCardState
from broadcast.playout.icecast import feed_icecast
from broadcast.playout.load_messages import ChannelConfig
from broadcast.playout.mp3_stream import Mp3Stream

logger = logging.getLogger(__name__)


class ChannelOutput:
    """A channel, and where its audio goes."""

    def __init__(self, config: ChannelConfig, synthesis: SynthesisQueue, reporter: Reporter) -> None:
        self.channel = PlayoutChannel(config, synthesis, reporter)
        self.stream = Mp3Stream()
        self._reporter = reporter
        self._icecast_url = ""
        self._feed: asyncio.Task[None] | None = None
        self._card: SoundCard | None = None
        self._broken = False

    def update(self, config: ChannelConfig) -> None:
        self.channel.update(config)
        transmitter = config.loaded.transmitter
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
                logger.exception("%s cannot play", self.channel.config.loaded.transmitter)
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
        self._reporter(self.channel.config.loaded, SoundCardState(problem))

    def _end_feed(self) -> None:
        if self._feed:
            self._feed.cancel()
            self._feed = None
            self._note_icecast(None)

    def _note_icecast(self, problem: str | None) -> None:
        self._reporter(self.channel.config.loaded, IcecastState(problem))

    def _note_broken(self, broken: bool) -> None:
        if broken != self._broken:
            self._broken = broken
            self._reporter(self.channel.config.loaded, Silence(broken))


class ChannelSet:
    def __init__(self, synthesis: SynthesisQueue, reporter: Reporter) -> None:
        self._synthesis = synthesis
        self._reporter = reporter
        self._offices: dict[str, dict[int, ChannelOutput]] = {}

    def load(self, office_id: str, configs: Iterable[ChannelConfig], now: datetime) -> None:
        """From now on, play these of the office's transmitters and no others."""
        old, outputs = dict(self._offices.get(office_id, {})), {}
        for config in configs:
            pk = config.loaded.transmitter.pk
            outputs[pk] = old.pop(pk) if pk in old else ChannelOutput(config, self._synthesis, self._reporter)
            outputs[pk].update(config)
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
