"""Stores what the channels report: airings, waits, each transmitter's state, and banners."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce

from broadcast.air.audio import joined
from broadcast.air.missed_warnings import Delay, MissedWarning
from broadcast.air.same.receiver import verify
from broadcast.air.weekly_test import ROUTINE_TESTS
from broadcast.models import Airing, AirState, BannerType, Message, WaitCount
from broadcast.models.messages import MessageQuerySet
from broadcast.monitoring.banners import report_message, restate
from broadcast.pipeline.office_state import lock_office
from broadcast.playout import banners
from broadcast.playout.as_run_audio import keep_audio
from broadcast.playout.events import (
    Began,
    Delays,
    Ended,
    Hurried,
    IcecastState,
    Remembered,
    Replaced,
    Report,
    Silence,
    SoundCardState,
    Sounded,
    VoiceState,
)
from broadcast.playout.load_messages import LoadedTransmitter
from formatter.crs import Language
from formatter.planning import MessageState
from formatter.wording.area_names import AreaNames

logger = logging.getLogger(__name__)

Later = Callable[[Callable[[], None]], object]


class AsRunLog:
    def __init__(self, write: Later, archive: Later) -> None:
        """Take the threads that write rows and audio.

        Audio has a queue of its own, so that it does not pile up in memory during a database outage.
        """
        self._write = write
        self._archive = archive

    def record(self, loaded: LoadedTransmitter, report: Report) -> None:
        if isinstance(report, Sounded):
            self._archive(lambda: self._check_and_keep(loaded, report))
        else:
            self._write(lambda: _write(loaded, report))

    def _check_and_keep(self, loaded: LoadedTransmitter, sounded: Sounded) -> None:
        audio, began = joined(sounded.audio), sounded.began
        if began.cue.alert and sounded.whole:
            unplaced = f"none of its areas ({' '.join(began.cue.alert.areas)}) has a SAME location"
            mismatch = verify(audio, sounded.headers) if began.script.headers else unplaced
            self._write(lambda: _verified(loaded, began, mismatch))
        if digest := keep_audio(loaded.office.id, audio):
            self._write(lambda: _note_audio(loaded, began, digest))


def _write(loaded: LoadedTransmitter, report: Report) -> None:
    transmitter = loaded.transmitter
    match report:
        case Began():
            _began(loaded, report)
        case Hurried(began, ends, whole):
            _airing(loaded, began).update(ended=ends, whole=whole)
        case Delays(delays):
            _delays(loaded, delays)
        case Ended():
            _ended(loaded, report)
        case Remembered(memory):
            AirState.remember(transmitter, memory)
        case Replaced(message):
            _replaced(message)
        case MissedWarning(entry, reason):
            report_message(banners.NO_SUITE, loaded.messages[entry.key], reason)
        case Silence(silent):
            text = f"Nothing can be heard on {transmitter}." if silent else None
            _condition(banners.SILENCE, loaded, text, transmitter.label)
        case VoiceState(problem):
            _condition(banners.NO_VOICE, loaded, problem and f"The cause: {problem}.", "voice")
        case IcecastState(problem) | SoundCardState(problem):
            down = banners.ICECAST_DOWN if isinstance(report, IcecastState) else banners.SOUND_CARD_DOWN
            text = problem and f"{transmitter}: {problem}."
            _condition(down, loaded, text, transmitter.label)


@transaction.atomic
def _began(loaded: LoadedTransmitter, began: Began) -> None:
    cue, row = began.cue, loaded.messages.get(began.cue.key)
    arrived, released = _note_tones(loaded, began)
    Airing.objects.create(
        office=loaded.office,
        transmitter=loaded.transmitter.label,
        message=row,
        title=loaded.title_of(cue),
        pil=cue.pil,
        mrd=row.mrd if row else None,
        suite=cue.suite.name,
        started=began.time,
        ended=began.time + timedelta(seconds=began.seconds),
        whole=began.whole,
        arrived=arrived,
        released=released,
        interrupt=cue.interrupt,
        practice=loaded.station.practice or bool(row and row.practice),
        toned=began.script.toned,
        headers=list(began.script.headers),
        tone_hertz=began.script.tone_hertz,
    )


@transaction.atomic
def _ended(loaded: LoadedTransmitter, ended: Ended) -> None:
    cue, time = ended.began.cue, ended.began.time
    airings = _airing(loaded, ended.began)
    airings.update(
        ended=ended.time,
        outcome=ended.outcome,
        whole=ended.outcome == Airing.Outcome.AIRED,
        headers=list(ended.headers),
        instructed=ended.instructed,
        waited=ended.waited,
        stood_in=ended.stood_in,
    )
    AirState.remember(loaded.transmitter, ended.memory)
    for airing in airings if cue.alert else ():
        _count_waits(loaded, ended, airing)
    if cue.alert and ended.counts and cue.alert.event in ROUTINE_TESTS:
        AirState.note_test(loaded.transmitter, time)
    if cue.alert and ended.headers and not loaded.station.practice:
        AirState.note_control(loaded.transmitter, cue.alert.event, time)
    if cue.entry and cue.entry.message.confirm and ended.is_first and ended.outcome == Airing.Outcome.AIRED:
        row = loaded.messages[cue.key]
        text = f"{row.title} ({row.pil}) aired on {loaded.transmitter} at {time:%H:%M:%S} UTC."
        banners.CONFIRMED.report(loaded.office.id, text)


def _delays(loaded: LoadedTransmitter, delays: Sequence[Delay]) -> None:
    office_id, label = loaded.office.id, loaded.transmitter.label
    if not delays:
        banners.DELAYED.withdraw(office_id, label)
        return
    expiring = [each for each in delays if each.seconds is None]
    worst = expiring[0] if expiring else max(delays, key=lambda each: each.seconds or 0)
    row = loaded.messages[worst.entry.key]
    outcome = (
        "will expire before it airs" if expiring else f"will wait about {worst.seconds:.0f} s for its tones"
    )
    others = len(delays) - 1
    more = f" {others} more {'is' if others == 1 else 'are'} late there too." if others else ""
    areas = AreaNames(loaded.station.office, Language.ENGLISH).named(row.crs.areas)
    text = f"On {loaded.transmitter}, the {row.name} for {areas} {outcome}.{more}"
    restate(banners.DELAYED, office_id, text, key=label)


def _verified(loaded: LoadedTransmitter, began: Began, mismatch: str | None) -> None:
    _airing(loaded, began).update(verified=not mismatch, mismatch=mismatch or "")
    if mismatch:
        text = f"{loaded.title_of(began.cue)} on {loaded.transmitter}: {mismatch}."
        banners.BURST_MISMATCH.report(loaded.office.id, text)
    else:
        logger.info("%s sent and verified %s", loaded.transmitter, " ".join(began.script.headers))


def _note_audio(loaded: LoadedTransmitter, began: Began, digest: str) -> None:
    _airing(loaded, began).update(audio=digest)


def _airing(loaded: LoadedTransmitter, began: Began) -> QuerySet[Airing]:
    return loaded.office.airings.filter(transmitter=loaded.transmitter.label, started=began.time)


def _replaced(message: Message) -> None:
    """Record that the cycle replaced a message, which would otherwise return once its replacement was
    forgotten.
    """
    with lock_office(message.office_id) as locked:
        for row in Message.objects.filter(pk=message.pk).live(locked.now):
            locked.revise(row, replace(row.bulletin, standing=MessageState.REPLACED))


def _condition(banner_type: BannerType, loaded: LoadedTransmitter, text: str | None, key: str) -> None:
    if text:
        banner_type.report(loaded.office.id, text, key=key)
    else:
        banner_type.clear(loaded.office.id, key)


def _note_tones(loaded: LoadedTransmitter, began: Began) -> tuple[datetime | None, datetime | None]:
    """Mark the messages whose tones an airing carries. Gives the earliest arrival and release."""
    alert = began.cue.alert
    if alert is None or not began.script.toned:
        return None, None
    rows = _origins(loaded, began)
    rows.update(first_toned=Coalesce("first_toned", Value(began.time)), last_toned=began.time)
    return min((row.waits_from for row in rows.with_arrival()), default=alert.since), alert.since


def _count_waits(loaded: LoadedTransmitter, ended: Ended, airing: Airing) -> None:
    """Add a finished airing to the histograms, or unmark its messages if its tones did not go out."""
    began = ended.began
    first = _origins(loaded, began).filter(first_toned=began.time)
    if ended.outcome == Airing.Outcome.NO_OUTPUT or (began.script.headers and not ended.headers):
        first.update(first_toned=None)
    elif began.cue.alerts_listeners:
        waits = {WaitCount.Measure.INSTRUCTION: airing.instruction_wait if ended.counts else None}
        if first.exists():
            waits |= {WaitCount.Measure.TONES: airing.tone_wait, WaitCount.Measure.QUEUE: airing.queue_wait}
        for measure, seconds in waits.items():
            if seconds is not None:
                WaitCount.add(loaded.office.id, measure, seconds)


def _origins(loaded: LoadedTransmitter, began: Began) -> MessageQuerySet:
    keys = began.cue.alert.origins if began.cue.alert else ()
    return Message.objects.filter(pk__in=[loaded.messages[key].pk for key in keys])
