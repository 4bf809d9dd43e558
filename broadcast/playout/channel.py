"""One transmitter's audio: asks the cycle what plays, and hands it out as the clock calls for it."""

from dataclasses import replace
from datetime import datetime, timedelta

from broadcast.air.airing_script import CLOSING_PAUSE, PAUSE_BEFORE_OVERRIDE, write_script
from broadcast.air.audio import SAMPLE_RATE, Audio, joined, silence
from broadcast.air.cycle import (
    Announcement,
    Cue,
    Cut,
    Memory,
    Program,
    current_suite,
    cut_of,
    next_cue,
    playing_order,
)
from broadcast.air.live_messages import CycleState, LiveMessages
from broadcast.air.missed_warnings import MissReason, find_alarms, find_delays
from broadcast.air.sound_card import CardState
from broadcast.air.speech.synthesis_queue import SpeechPriority, SynthesisQueue
from broadcast.air.urgency import Urgency
from broadcast.models import Airing
from broadcast.playout.as_run_log import AsRunLog, Ended
from broadcast.playout.current_airing import CurrentAiring
from broadcast.playout.load_messages import LoadedTransmitter
from broadcast.playout.speech_prefetch import SpeechPrefetch
from formatter.planning import MessageState
from formatter.same_events import CARRIER_OFF, CARRIER_ON

SILENCE_LIMIT = timedelta(seconds=20)
# After this much silence a station says whatever is ready, if only its name.
FILL_AFTER = timedelta(seconds=2)

# Besides whenever the setup changes: messages expire, periods come round and speech is finished.
_REVIEW_INTERVAL = timedelta(seconds=1)
# A change carries the time at which its transaction began, and so may show up this much later.
_SETTLING = timedelta(minutes=1)
# Besides whenever the queue changes, since airings do not last exactly as predicted.
_PREDICTION_INTERVAL = timedelta(seconds=5)
# Outcomes after which a first airing is not repeated, and its tones are not sent again.
_COUNTED = (Airing.Outcome.AIRED, Airing.Outcome.INCOMPLETE, *Airing.IN_PART)


class PlayoutChannel:
    def __init__(self, loaded: LoadedTransmitter, synthesis: SynthesisQueue, log: AsRunLog) -> None:
        self.heard = False  # by a listener, an Icecast server or a sound card
        self.loaded = loaded
        self.memory = loaded.state.memory  # of what has reached the air
        # While nothing reaches the air, the streams go on by this memory, so that no tones repeat on them.
        self._stream_memory: Memory | None = None
        self._card = CardState.PLAYING
        self._carrier_is_off = loaded.state.carrier_off is not None
        self._synthesis = synthesis
        self._log = log
        self._prefetch = SpeechPrefetch(synthesis)
        self._airing: CurrentAiring | None = None
        self._pause = 0  # samples, before the next turn
        self._pause_is_required = False  # receivers need it after an end of message
        self._review_at: datetime | None = None
        self._predict_at: datetime | None = None
        self._idle_since: datetime | None = None
        self._delayed: set[tuple[int, bool]] = set()
        self._without_suite: set[int] = set()  # the keys that have been reported as such
        self._replaced: set[int] = set()  # likewise
        self._allowed_silence: timedelta | None = None
        self._last_sound: datetime | None = None
        self._silent = False
        self._voice_problem: str | None = None

    def update(self, loaded: LoadedTransmitter) -> None:
        self.loaded = loaded
        self._review_at = self._predict_at = None

    def note_card(self, card: CardState) -> None:
        """Follow the transmitter's sound card. When it plays again, whatever it missed is aired anew."""
        if card is CardState.PLAYING and self._card is not CardState.PLAYING:
            self._stream_memory = self._review_at = None
            if self._airing and self._airing.missed_output:
                self._airing.break_off()
        self._card = card

    def read(self, samples: int, now: datetime) -> Audio:
        """The next samples, the first of which goes out at `now`."""
        blocks = []
        while samples:
            block = self._next_block(samples, now)
            blocks.append(block)
            samples -= len(block)
            now += timedelta(seconds=len(block) / SAMPLE_RATE)
        audio = joined(blocks)
        self._watch_for_silence(audio, now)
        return audio

    def stop(self, now: datetime) -> None:
        self._end(now, Airing.Outcome.STOPPED)
        if self._silent:
            self._log.silence(self.loaded, False)
        if self._delayed:
            self._log.delays(self.loaded, ())

    @property
    def _cycle_memory(self) -> Memory:
        return self._stream_memory or self.memory

    def _next_block(self, samples: int, now: datetime) -> Audio:
        # The second limit is for a clock that has been set back.
        if self._review_at is None or not self._review_at - 2 * _REVIEW_INTERVAL < now < self._review_at:
            self._review(now)
        airing = self._airing
        if pause := self._pause_before(airing):
            samples = min(samples, pause)
            self._pause -= samples
        elif airing and (airing.began or self._can_start(airing, now)):
            return self._play(airing, samples, now)
        return silence(samples / SAMPLE_RATE)

    def _can_start(self, airing: CurrentAiring, now: datetime) -> bool:
        return self._card is not CardState.OPENING and airing.can_start(is_late=self._is_late(now))

    def _pause_before(self, airing: CurrentAiring | None) -> int:
        """The samples of the closing pause that must still pass before this turn starts."""
        if airing is None or not airing.cue.interrupt:
            return self._pause
        if not self._pause_is_required:
            return 0
        spared = CLOSING_PAUSE - PAUSE_BEFORE_OVERRIDE if airing.cue.urgency is Urgency.OVERRIDE else 0
        return max(0, self._pause - round(spared * SAMPLE_RATE))

    def _is_late(self, now: datetime) -> bool:
        return self._idle_since is None or abs(now - self._idle_since) >= FILL_AFTER

    def _play(self, airing: CurrentAiring, samples: int, now: datetime) -> Audio:
        if airing.began is None:
            self._pause = 0
            airing.begin(now)
        # A control code reaches the transmitter even while its carrier is off.
        if self._card is not CardState.PLAYING or (self._carrier_is_off and not airing.cue.is_control):
            airing.missed_output = True
        block = airing.read(samples, now)
        if block is not None:
            return block
        self._end(now, airing.outcome)
        self._pause, self._pause_is_required = round(CLOSING_PAUSE * SAMPLE_RATE), airing.script.toned
        self._review_at = None
        return silence(0)

    def _review(self, now: datetime) -> None:
        held = self.loaded.program
        changes = (time for entry in held.entries for time in (entry.starts, entry.message.expires))
        self._review_at = min((now + _REVIEW_INTERVAL, *(time for time in changes if time and time > now)))
        live_messages = held.line_up(self.memory, now)
        unvoiced = self._prefetch.unvoiced(self.loaded, live_messages, now)
        if unvoiced != self.memory.unvoiced:
            self.memory = replace(self.memory, unvoiced=unvoiced)
            self._log.remember(self.loaded, self.memory)
        program = held.without_speech(unvoiced)
        self._note_voice(self._prefetch.problem)
        self._report_changes(live_messages)
        self._forget_ended(live_messages, now)
        if self._airing and self._airing.began:
            self._make_way(self._airing, program, live_messages, now)
        if not (self._airing and self._airing.began):
            self._choose(program, live_messages, now)
        self._predict(program, live_messages, now)

    def _make_way(
        self, airing: CurrentAiring, program: Program, live_messages: LiveMessages, now: datetime
    ) -> None:
        """End what is playing, now or soon, if it was removed or has expired, or something urgent waits."""
        if live_messages.states.get(airing.cue.key) is CycleState.REMOVED:
            airing.abandon()
        elif airing.cue.expires and airing.cue.expires <= now:
            airing.expire(now)
        cut = cut_of(airing.cue, program, self._cycle_memory, now)
        if cut is Cut.AT_ONCE:
            airing.break_off()
            if not airing.script.headers:
                self._end(now, airing.outcome)
        elif cut is Cut.AFTER_ESSENTIALS:
            airing.hurry(now)

    def _choose(self, program: Program, live_messages: LiveMessages, now: datetime) -> None:
        """Get the next turn ready."""
        suite = current_suite(program, live_messages)
        order = playing_order(program, live_messages, suite, self._cycle_memory)
        must_sound = self.heard or any(not entry.message.periodicity for entry in order)
        self._allowed_silence = SILENCE_LIMIT if must_sound else None
        cue = next_cue(program, self._cycle_memory, now)
        if cue is None and must_sound and self._is_late(now) and not self._voice_problem:
            cue = Cue(Announcement.STATIONID, suite)
        # With nothing to play and nobody to hear it, a station's name and time would only waste a core.
        if cue and not cue.entry and not order and not self.heard:
            cue = None
        airing = self._airing
        if not (airing and airing.cue == cue and airing.loaded is self.loaded):
            self._airing = self._take(cue, program, now) if cue else None

    def _take(self, cue: Cue, program: Program, now: datetime) -> CurrentAiring:
        hurried = cue.urgent and cut_of(cue, program, self._cycle_memory, now) is Cut.AFTER_ESSENTIALS
        airing = CurrentAiring(cue, self.loaded, self._synthesis, self._log, now, hurried=hurried)
        if cue.item is Announcement.STATIONID:
            then = airing.end_from(now)
            time = write_script(replace(cue, item=Announcement.TIME), self.loaded.station, then)
            self._synthesis.prepare(time.sentences, airing.voice, SpeechPriority.ON_AIR)
        return airing

    def _end(self, now: datetime, outcome: Airing.Outcome) -> None:
        airing, self._airing = self._airing, None
        if airing is None or airing.began is None:
            return
        self._idle_since, self._predict_at = now, None
        is_first = airing.cue.key not in self.memory.aired or airing.cue.key in self.memory.shortened
        if outcome in _COUNTED:
            is_done = outcome is Airing.Outcome.EXPIRED or not airing.has_words_left
            self._remember(airing, airing.began.time, whole=is_done)
            self._note_voice(airing.problem, recovered=not airing.lost)
        ended = Ended(
            began=airing.began,
            time=now,
            outcome=Airing.Outcome.NO_OUTPUT if airing.missed_output else outcome,
            waited=airing.waited,
            stood_in=airing.renderer.stood_in,
            is_first=is_first,
            memory=self.memory,
            counts=outcome in _COUNTED and not airing.missed_output,
            headers=airing.headers_sent,
            instructed=airing.instructed if airing.cue.alert and not airing.missed_output else None,
        )
        if ended.code_sent in (CARRIER_OFF, CARRIER_ON):
            self._carrier_is_off = ended.code_sent == CARRIER_OFF
        if ended.code_sent == CARRIER_ON:
            self._stream_memory = None  # so that what the transmitter missed is aired anew
        self._log.ended(ended, airing.played, has_whole_headers=airing.has_whole_headers)

    def _remember(self, airing: CurrentAiring, start: datetime, *, whole: bool) -> None:
        if not airing.missed_output:
            self.memory = self.memory.after(airing.cue, start, whole=whole)
        is_off_air = self._card is not CardState.PLAYING or self._carrier_is_off
        if self._stream_memory or (airing.missed_output and is_off_air):
            self._stream_memory = self._cycle_memory.after(airing.cue, start, whole=whole)

    def _predict(self, program: Program, live_messages: LiveMessages, now: datetime) -> None:
        """Report whenever another toned message is expected to wait too long, or one no longer is."""
        if not (live_messages.alerts or self._delayed) or (self._predict_at and now < self._predict_at):
            return
        self._predict_at = now + _PREDICTION_INTERVAL
        delays = find_delays(program, self.loaded.station, *self._after_airing(now))
        delayed = {(delay.entry.key, delay.seconds is None) for delay in delays}
        if delayed != self._delayed:
            self._delayed = delayed
            self._log.delays(self.loaded, delays)

    def _after_airing(self, now: datetime) -> tuple[Memory, datetime, datetime]:
        """The memory as the present airing will leave it, the time, and when the air will be free."""
        airing = self._airing
        if not (airing and airing.began) or airing.renderer.abandoned:
            return self._cycle_memory, now, now
        memory = self._cycle_memory.after(airing.cue, airing.began.time, whole=airing.will_be_whole)
        return memory, now, max(now, airing.end_from(airing.began.time))

    def _report_changes(self, live_messages: LiveMessages) -> None:
        """Report once each warning that is in no suite, and each replacement that the database lacks."""
        messages = self.loaded.messages
        alarms = find_alarms(self.loaded.program, live_messages, self.memory)
        without_suite = {alarm.entry.key for alarm in alarms if alarm.reason is MissReason.NO_SUITE}
        live = {key for key, row in messages.items() if row.standing == MessageState.LIVE}
        replaced = {key for key in live if live_messages.states.get(key) is CycleState.REPLACED}
        for key in without_suite - self._without_suite:
            self._log.without_suite(messages[key])
        for key in replaced - self._replaced:
            self._log.replaced(messages[key])
        self._without_suite = (self._without_suite | without_suite) & messages.keys()
        self._replaced = (self._replaced | replaced) & messages.keys()

    def _forget_ended(self, live_messages: LiveMessages, now: datetime) -> None:
        """Forget messages that have ended, unless tones may still pass from one, or one is still playing."""
        loaded = self.loaded
        will_be_replaced = any(entry.replaced and entry.replaced > now for entry in loaded.program.entries)
        if live_messages.alerts or will_be_replaced:
            return
        time = min(now, loaded.read) - _SETTLING
        self.memory = self.memory.settling(time, loaded.messages)
        self._stream_memory = self._stream_memory and self._stream_memory.settling(time, loaded.messages)

    def _note_voice(self, error: BaseException | None, *, recovered: bool = False) -> None:
        problem = str(error) if error else None
        if problem != self._voice_problem and (problem or recovered):
            self._voice_problem = problem
            self._log.voice(self.loaded, problem)

    def _watch_for_silence(self, audio: Audio, now: datetime) -> None:
        # Without a voice there is already a banner, which says why.
        allowed = None if self._voice_problem else self._allowed_silence
        if self._last_sound is None or allowed is None or audio.any():
            self._last_sound = now
        silent = allowed is not None and now - self._last_sound > allowed
        if silent != self._silent:
            self._silent = silent
            self._log.silence(self.loaded, silent)
