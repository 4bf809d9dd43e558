"""One transmitter's audio: asks the cycle what plays, and hands it out as the clock calls for it."""

from dataclasses import replace
from datetime import datetime, timedelta

from broadcast.air.alarms import find_alarms, find_delays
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
from broadcast.air.lineup import Lineup, Standing
from broadcast.air.script import CLOSING_PAUSE, PAUSE_BEFORE_OVERRIDE, write_script
from broadcast.air.speech.speaker import Priority, Speaker
from broadcast.air.urgency import Urgency
from broadcast.models import Airing
from broadcast.playout.rehearsal import Rehearsal
from broadcast.playout.reports import Delays, Ended, Replaced, Report, Reporter, Silence, Sounded, VoiceState
from broadcast.playout.setup import Setup
from broadcast.playout.turn import Turn
from formatter import planning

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
_WHOLE = (Airing.Outcome.AIRED, Airing.Outcome.INCOMPLETE)
_IN_PART = (Airing.Outcome.SHORT, Airing.Outcome.ENDED_EARLY)


class Channel:
    def __init__(self, setup: Setup, speaker: Speaker, reporter: Reporter) -> None:
        self.heard = False  # by a listener or an Icecast server
        self.setup = setup
        self.memory = setup.holding.state.memory
        self._speaker = speaker
        self._reporter = reporter
        self._rehearsal = Rehearsal(speaker)
        self._turn: Turn | None = None
        self._pause = 0  # samples, before the next turn
        self._pause_is_owed = False  # to receivers, after an end of message
        self._review_at: datetime | None = None
        self._predict_at: datetime | None = None
        self._idle_since: datetime | None = None
        self._delayed: set[tuple[int, bool]] = set()
        self._told: set[tuple[int, str]] = set()
        self._allowed_silence: timedelta | None = None
        self._last_sound: datetime | None = None
        self._silent = False
        self._voice_problem: str | None = None

    def update(self, setup: Setup) -> None:
        self.setup = setup
        self._review_at = self._predict_at = None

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
            self._report(Silence(False))
        if self._delayed:
            self._report(Delays(()))

    def _next_block(self, samples: int, now: datetime) -> Audio:
        # The second limit is for a clock that has been set back.
        if self._review_at is None or not self._review_at - 2 * _REVIEW_INTERVAL < now < self._review_at:
            self._review(now)
        turn = self._turn
        if pause := self._pause_before(turn):
            samples = min(samples, pause)
            self._pause -= samples
        elif turn and (turn.began or turn.can_start(is_late=self._is_late(now))):
            return self._play(turn, samples, now)
        return silence(samples / SAMPLE_RATE)

    def _pause_before(self, turn: Turn | None) -> int:
        """The samples of the closing pause that must still pass before this turn starts."""
        if turn is None or not turn.cue.interrupt:
            return self._pause
        if not self._pause_is_owed:
            return 0
        spared = CLOSING_PAUSE - PAUSE_BEFORE_OVERRIDE if turn.cue.urgency is Urgency.OVERRIDE else 0
        return max(0, self._pause - round(spared * SAMPLE_RATE))

    def _is_late(self, now: datetime) -> bool:
        return self._idle_since is None or abs(now - self._idle_since) >= FILL_AFTER

    def _play(self, turn: Turn, samples: int, now: datetime) -> Audio:
        if turn.began is None:
            self._pause = 0
            self._reporter(turn.holding, turn.begin(now))
        block = turn.read(samples, now)
        if block is not None:
            return block
        self._end(now, turn.outcome)
        self._pause, self._pause_is_owed = round(CLOSING_PAUSE * SAMPLE_RATE), turn.script.toned
        self._review_at = None
        return silence(0)

    def _review(self, now: datetime) -> None:
        held = self.setup.holding.program
        starts = (entry.starts for entry in held.entries if entry.starts > now)
        self._review_at = min((now + _REVIEW_INTERVAL, *starts))
        lineup = held.line_up(self.memory, now)
        program = self._rehearsal.program(self.setup, lineup, now)
        self._note_voice(self._rehearsal.problem)
        self._tell_of(lineup)
        self._settle(lineup, now)
        if self._turn and self._turn.began:
            self._make_way(self._turn, program, lineup, now)
        if not (self._turn and self._turn.began):
            self._choose(program, lineup, now)
        self._predict(lineup, now)

    def _make_way(self, turn: Turn, program: Program, lineup: Lineup, now: datetime) -> None:
        """End what is playing, now or soon, if it was removed or something more urgent waits."""
        if lineup.standings.get(turn.cue.key) is Standing.REMOVED:
            turn.abandon()
        cut = cut_of(turn.cue, program, self.memory, now)
        if cut is Cut.AT_ONCE:
            turn.break_off()
            if not turn.script.headers:
                self._end(now, turn.outcome)
        elif cut is Cut.AFTER_ESSENTIALS and (hurried := turn.hurry(now)):
            self._reporter(turn.holding, hurried)

    def _choose(self, program: Program, lineup: Lineup, now: datetime) -> None:
        """Get the next turn ready."""
        suite = current_suite(program, lineup)
        order = playing_order(program, lineup, suite, self.memory)
        must_sound = self.heard or any(not entry.message.periodicity for entry in order)
        self._allowed_silence = SILENCE_LIMIT if must_sound else None
        cue = next_cue(program, self.memory, now)
        if cue is None and must_sound and self._is_late(now) and not self._voice_problem:
            cue = Cue(Announcement.STATIONID, suite)
        # With nothing to play and nobody to hear it, a station's name and time would only waste a core.
        if cue and not cue.entry and not order and not self.heard:
            cue = None
        turn = self._turn
        if not (turn and turn.cue == cue and turn.holding is self.setup.holding):
            self._turn = self._take(cue, program, now) if cue else None

    def _take(self, cue: Cue, program: Program, now: datetime) -> Turn:
        hurried = cue.urgent and cut_of(cue, program, self.memory, now) is Cut.AFTER_ESSENTIALS
        turn = Turn(cue, self.setup, self._speaker, now, hurried=hurried)
        if cue.item is Announcement.STATIONID:
            then = now + timedelta(seconds=turn.seconds)
            time = write_script(replace(cue, item=Announcement.TIME), self.setup.holding.station, then)
            self._speaker.prepare(time.sentences, turn.voice, Priority.ON_AIR)
        return turn

    def _end(self, now: datetime, outcome: Airing.Outcome) -> None:
        turn, self._turn = self._turn, None
        if turn is None or turn.began is None:
            return
        self._idle_since, self._predict_at = now, None
        is_first = turn.cue.key not in self.memory.aired or turn.cue.key in self.memory.shortened
        counts = outcome in _WHOLE + _IN_PART
        if counts:
            whole = outcome in _WHOLE and not (turn.script.is_short or turn.performance.ended_early)
            self.memory = self.memory.after(turn.cue, turn.began.time, whole=whole)
            self._note_voice(turn.problem, recovered=not turn.lost)
        ended = Ended(
            began=turn.began,
            time=now,
            outcome=outcome,
            waited=turn.waited,
            stood_in=turn.performance.stood_in,
            is_first=is_first,
            memory=self.memory,
            counts=counts,
            headers=turn.headers_sent,
            instructed=turn.instructed if turn.cue.alert else None,
        )
        self._reporter(turn.holding, ended)
        can_be_checked = turn.has_whole_headers and outcome != Airing.Outcome.STOPPED
        self._reporter(turn.holding, Sounded(turn.began, turn.played, can_be_checked, turn.headers_sent))

    def _predict(self, lineup: Lineup, now: datetime) -> None:
        """Report whenever another toned message is expected to wait too long, or one no longer is."""
        if not (lineup.alerts or self._delayed) or (self._predict_at and now < self._predict_at):
            return
        self._predict_at = now + _PREDICTION_INTERVAL
        holding = self.setup.holding
        delays = find_delays(holding.program, holding.station, *self._after_turn(now))
        delayed = {(delay.entry.key, delay.seconds is None) for delay in delays}
        if delayed != self._delayed:
            self._delayed = delayed
            self._report(Delays(delays))

    def _after_turn(self, now: datetime) -> tuple[Memory, datetime, datetime]:
        """The memory as the present airing will leave it, the time, and when the air will be free."""
        turn = self._turn
        if not (turn and turn.began) or turn.performance.abandoned:
            return self.memory, now, now
        memory = self.memory.after(turn.cue, turn.began.time, whole=turn.will_be_whole)
        return memory, now, max(now, turn.began.time + timedelta(seconds=turn.seconds))

    def _tell_of(self, lineup: Lineup) -> None:
        """Report each alarm, and each replacement that the database does not show, once."""
        holding = self.setup.holding
        playing = self._turn and self._turn.cue.key
        news: dict[tuple[int, str], Report] = {
            (alarm.entry.key, alarm.fault): alarm
            for alarm in find_alarms(holding.program, lineup, self.memory)
            if alarm.entry.key != playing
        }
        for key, row in holding.messages.items():
            if lineup.standings.get(key) is Standing.REPLACED and row.standing == planning.Standing.LIVE:
                news[key, Standing.REPLACED] = Replaced(row)
        for subject in news.keys() - self._told:
            self._report(news[subject])
        self._told = {subject for subject in self._told | news.keys() if subject[0] in holding.messages}

    def _settle(self, lineup: Lineup, now: datetime) -> None:
        """Let go of messages that have ended, unless one may still owe tones or be playing on."""
        holding = self.setup.holding
        if lineup.alerts or any(entry.replaced and entry.replaced > now for entry in holding.program.entries):
            return
        self.memory = self.memory.settling(min(now, holding.read) - _SETTLING, holding.messages)

    def _note_voice(self, error: BaseException | None, *, recovered: bool = False) -> None:
        problem = str(error) if error else None
        if problem != self._voice_problem and (problem or recovered):
            self._voice_problem = problem
            self._report(VoiceState(problem))

    def _watch_for_silence(self, audio: Audio, now: datetime) -> None:
        # Without a voice there is already a banner, which says why.
        allowed = None if self._voice_problem else self._allowed_silence
        if self._last_sound is None or allowed is None or audio.any():
            self._last_sound = now
        silent = allowed is not None and now - self._last_sound > allowed
        if silent != self._silent:
            self._silent = silent
            self._report(Silence(silent))

    def _report(self, report: Report) -> None:
        self._reporter(self.setup.holding, report)
