"""Has each message's speech made before its turn comes."""

from concurrent.futures import Future
from dataclasses import dataclass
from datetime import datetime, timedelta

from broadcast.air.airing_script import AiringScript, message_script
from broadcast.air.audio import Audio
from broadcast.air.cycle_message import CycleMessage
from broadcast.air.live_messages import CycleState, LiveMessages
from broadcast.air.speech.synthesis_queue import SpeechPriority, SynthesisQueue
from broadcast.air.speech.voices import Voice
from broadcast.playout.load_messages import LoadedTransmitter

_RETRY = timedelta(seconds=30)
_PATIENCE = timedelta(seconds=5)  # after this a warning airs, with the stand-in for what is not yet made


@dataclass
class _Speech:
    wanted: tuple[AiringScript, Voice]
    asked: datetime
    pressing: bool
    pending: list[Future[Audio]]

    @property
    def problem(self) -> BaseException | None:
        return next((error for made in self.pending if made.done() and (error := made.exception())), None)

    def is_ready(self, now: datetime) -> bool:
        # A sentence that is made is dropped: the cache has it, and its audio need not stay in memory.
        self.pending = [made for made in self.pending if not made.done() or made.exception()]
        return not self.pending or (self.pressing and not self.problem and now >= self.asked + _PATIENCE)


class SpeechPrefetch:
    def __init__(self, synthesis: SynthesisQueue) -> None:
        self._synthesis = synthesis
        self._speech: dict[int, _Speech] = {}

    @property
    def problem(self) -> BaseException | None:
        return next(filter(None, (speech.problem for speech in self._speech.values())), None)

    def unvoiced(
        self, loaded: LoadedTransmitter, live_messages: LiveMessages, now: datetime
    ) -> frozenset[int]:
        """Queue the speech that is missing, and return the keys of the messages that must wait for it."""
        self._speech = {
            entry.key: self._ask(entry, loaded, now)
            for entry in loaded.program.entries
            if live_messages.states.get(entry.key) in (CycleState.LIVE, CycleState.WAITING)
            and entry.key not in loaded.recordings
        }
        return frozenset(key for key, speech in self._speech.items() if not speech.is_ready(now))

    def _ask(self, entry: CycleMessage, loaded: LoadedTransmitter, now: datetime) -> _Speech:
        message = entry.message
        script = message_script(message, None, loaded.station, message.effective)
        voice = loaded.voice(message.language)
        asked = self._speech.get(entry.key)
        if asked and asked.wanted == (script, voice) and not (asked.problem and now > asked.asked + _RETRY):
            return asked
        priority = SpeechPriority.WARNING if entry.is_pressing else SpeechPriority.ROUTINE
        pending = self._synthesis.prepare(script.sentences, voice, priority)
        return _Speech((script, voice), now, entry.is_pressing, pending)
