"""Stores what happens on the air: airings, waits, each transmitter's state, and banners."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import Concatenate, ParamSpec

from django.db import transaction
from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce

from broadcast.air.airing_script import AiringScript
from broadcast.air.audio import Audio, joined
from broadcast.air.cycle import Cue, Memory
from broadcast.air.missed_warnings import Delay, MissReason
from broadcast.air.same.receiver import verify
from broadcast.air.weekly_test import ROUTINE_TESTS
from broadcast.models import Airing, AirState, BannerType, Message, WaitCount
from broadcast.models.messages import MessageQuerySet
from broadcast.monitoring.banners import report_message, report_or_clear, restate
from broadcast.pipeline.office_state import lock_office
from broadcast.playout import banners
from broadcast.playout.as_run_audio import keep_audio
from broadcast.playout.load_messages import LoadedTransmitter
from formatter.crs import Language
from formatter.planning import MessageState
from formatter.wording.area_names import AreaNames

logger = logging.getLogger(__name__)

P = ParamSpec("P")
Later = Callable[[Callable[[], None]], object]

# After these outcomes the audio is not what receivers heard.
_UNCHECKED = (Airing.Outcome.STOPPED, Airing.Outcome.NO_OUTPUT)


@dataclass(frozen=True)
class Began:
    loaded: LoadedTransmitter
    time: datetime
    cue: Cue
    script: AiringScript


@dataclass(frozen=True)
class Ended:
    began: Began
    time: datetime
    outcome: Airing.Outcome
    waited: float  # seconds of silence within the airing, while speech was not ready
    stood_in: int  # sentences that the fallback voice spoke, for the same reason
    is_first: bool  # no earlier airing of its message was complete
    memory: Memory
    counts: bool  # it said at least its essentials, so it will not be toned again
    headers: tuple[str, ...]  # those that receivers could act on
    instructed: datetime | None

    @property
    def code_sent(self) -> str | None:
        """The SAME event code that reached the transmitter. In practice mode none does."""
        alert, station = self.began.cue.alert, self.began.loaded.station
        return alert.event if alert and self.headers and not station.practice else None


def _queued(
    method: Callable[Concatenate["AsRunLog", P], None],
) -> Callable[Concatenate["AsRunLog", P], None]:
    """Make a method return at once, and leave its work to the thread that writes rows."""
    return lambda log, /, *args, **kwargs: log.write(partial(method, log, *args, **kwargs))


@dataclass(frozen=True)
class AsRunLog:
    """No call waits for the database or the disk, so the audio is never held up."""

    write: Later  # gives a job to the thread that writes rows
    archive: Later  # audio has its own thread, so that it does not pile up in memory during a database outage

    @_queued
    @transaction.atomic
    def began(self, began: Began, expected_end: datetime, *, whole: bool) -> None:
        """Add an airing's row. `whole` says that it is expected to say all its words."""
        loaded, cue = began.loaded, began.cue
        row = loaded.messages.get(cue.key)
        arrived, released = _note_tones(began)
        Airing.objects.create(
            office=loaded.office,
            transmitter=loaded.transmitter.label,
            message=row,
            title=loaded.title_of(cue),
            pil=cue.pil,
            mrd=row.mrd if row else None,
            suite=cue.suite.name,
            started=began.time,
            ended=expected_end,
            whole=whole,
            arrived=arrived,
            released=released,
            interrupt=cue.interrupt,
            practice=loaded.station.practice or bool(row and row.practice),
            toned=began.script.toned,
            headers=list(began.script.headers),
            tone_hertz=began.script.tone_hertz,
        )

    @_queued
    def amend(self, /, began: Began, **fields: object) -> None:
        """Change fields of an airing's row."""
        _airing(began).update(**fields)

    def ended(self, ended: Ended, audio: Sequence[Audio], *, has_whole_headers: bool) -> None:
        """Complete an airing's row, check its bursts if all of them were sent, and keep its audio."""
        self._complete(ended)
        can_be_checked = has_whole_headers and ended.outcome not in _UNCHECKED
        self.archive(lambda: self._check_and_keep(ended, joined(audio), check=can_be_checked))

    @_queued
    def remember(self, loaded: LoadedTransmitter, memory: Memory) -> None:
        AirState.remember(loaded.transmitter, memory)

    @_queued
    def replaced(self, message: Message) -> None:
        """Record that the cycle replaced a message, or it would return once its replacement is forgotten."""
        with lock_office(message.office_id) as locked:
            for row in Message.objects.filter(pk=message.pk).live(locked.now):
                locked.revise(row, replace(row.bulletin, standing=MessageState.REPLACED))

    @_queued
    def without_suite(self, message: Message) -> None:
        report_message(banners.NO_SUITE, message, MissReason.NO_SUITE)

    @_queued
    def delays(self, loaded: LoadedTransmitter, delays: Sequence[Delay]) -> None:
        """Name the toned message that will wait longest, or withdraw the banner if none will be late."""
        office_id, label = loaded.office.id, loaded.transmitter.label
        if not delays:
            banners.DELAYED.withdraw(office_id, label)
            return
        expiring = [each for each in delays if each.seconds is None]
        worst = expiring[0] if expiring else max(delays, key=lambda each: each.seconds or 0)
        row = loaded.messages[worst.entry.key]
        fate = "expire before it airs" if expiring else f"wait about {worst.seconds:.0f} s for its tones"
        others = len(delays) - 1
        more = f" {others} more {'is' if others == 1 else 'are'} late there too." if others else ""
        areas = AreaNames(loaded.station.office, Language.ENGLISH).named(row.crs.areas)
        text = f"On {loaded.transmitter}, the {row.name} for {areas} will {fate}.{more}"
        restate(banners.DELAYED, office_id, text, key=label)

    @_queued
    def silence(self, loaded: LoadedTransmitter, is_silent: bool) -> None:
        text = f"Nothing can be heard on {loaded.transmitter}." if is_silent else None
        report_or_clear(banners.SILENCE, loaded.office.id, text, key=loaded.transmitter.label)

    @_queued
    def voice(self, loaded: LoadedTransmitter, problem: str | None) -> None:
        """Report why no speech can be made, or with None that it is made again."""
        report_or_clear(banners.NO_VOICE, loaded.office.id, problem and f"The cause: {problem}.", key="voice")

    @_queued
    def output(self, loaded: LoadedTransmitter, down: BannerType, problem: str | None) -> None:
        """Report why a sound card or an Icecast server takes no audio, or with None that it does."""
        text = problem and f"{loaded.transmitter}: {problem}."
        report_or_clear(down, loaded.office.id, text, key=loaded.transmitter.label)

    @_queued
    @transaction.atomic
    def _complete(self, ended: Ended) -> None:
        loaded, cue, time = ended.began.loaded, ended.began.cue, ended.began.time
        airings, is_whole = _airing(ended.began), ended.outcome == Airing.Outcome.AIRED
        airings.update(
            ended=ended.time,
            outcome=ended.outcome,
            whole=is_whole,
            headers=list(ended.headers),
            instructed=ended.instructed,
            waited=ended.waited,
            stood_in=ended.stood_in,
        )
        AirState.remember(loaded.transmitter, ended.memory)
        for airing in airings if cue.alert else ():
            _count_waits(ended, airing)
        if cue.alert and ended.counts and cue.alert.event in ROUTINE_TESTS:
            AirState.note_test(loaded.transmitter, time)
        if ended.code_sent:
            AirState.note_control(loaded.transmitter, ended.code_sent, time)
        if cue.entry and cue.entry.message.confirm and ended.is_first and is_whole:
            row = loaded.messages[cue.key]
            text = f"{row.title} ({row.pil}) aired on {loaded.transmitter} at {time:%H:%M:%S} UTC."
            banners.CONFIRMED.report(loaded.office.id, text)

    def _check_and_keep(self, ended: Ended, audio: Audio, *, check: bool) -> None:
        began = ended.began
        if began.cue.alert and check:
            unplaced = f"none of its areas ({' '.join(began.cue.alert.areas)}) has a SAME location"
            self._verified(began, verify(audio, ended.headers) if began.script.headers else unplaced)
        if digest := keep_audio(began.loaded.office.id, audio):
            self.amend(began, audio=digest)

    @_queued
    def _verified(self, began: Began, mismatch: str | None) -> None:
        loaded = began.loaded
        _airing(began).update(verified=not mismatch, mismatch=mismatch or "")
        if mismatch:
            text = f"{loaded.title_of(began.cue)} on {loaded.transmitter}: {mismatch}."
            banners.BURST_MISMATCH.report(loaded.office.id, text)
        else:
            logger.info("%s sent and verified %s", loaded.transmitter, " ".join(began.script.headers))


def _airing(began: Began) -> QuerySet[Airing]:
    return began.loaded.office.airings.filter(transmitter=began.loaded.transmitter.label, started=began.time)


def _note_tones(began: Began) -> tuple[datetime | None, datetime | None]:
    """Mark the messages whose tones an airing carries. Gives the earliest arrival and release."""
    alert = began.cue.alert
    if alert is None or not began.script.toned:
        return None, None
    rows = _origins(began)
    rows.update(first_toned=Coalesce("first_toned", Value(began.time)), last_toned=began.time)
    return min((row.waits_from for row in rows.with_arrival()), default=alert.since), alert.since


def _count_waits(ended: Ended, airing: Airing) -> None:
    """Add a finished airing to the histograms, or unmark its messages if its tones did not go out."""
    began = ended.began
    first = _origins(began).filter(first_toned=began.time)
    if ended.outcome == Airing.Outcome.NO_OUTPUT or (began.script.headers and not ended.headers):
        first.update(first_toned=None)
    elif began.cue.alerts_listeners:
        waits = {WaitCount.Measure.INSTRUCTION: airing.instruction_wait if ended.counts else None}
        if first.exists():
            waits |= {WaitCount.Measure.TONES: airing.tone_wait, WaitCount.Measure.QUEUE: airing.queue_wait}
        for measure, seconds in waits.items():
            if seconds is not None:
                WaitCount.add(airing.office_id, measure, seconds)


def _origins(began: Began) -> MessageQuerySet:
    """The messages whose tones an airing carries."""
    keys = began.cue.alert.origins if began.cue.alert else ()
    return Message.objects.filter(pk__in=[began.loaded.messages[key].pk for key in keys])
