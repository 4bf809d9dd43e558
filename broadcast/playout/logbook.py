"""Writes what the channels report: the as-run log, each transmitter's memory, and banners."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet

from broadcast.air.alarms import Alarm, Delay, Fault
from broadcast.air.audio import joined
from broadcast.air.same.receiver import verify
from broadcast.air.weekly_test import ROUTINE_TESTS
from broadcast.models import Airing, AirState, Message, Trouble
from broadcast.operations.conditions import restate
from broadcast.pipeline.desk import at_desk
from broadcast.playout import troubles, waits
from broadcast.playout.archive import keep_audio
from broadcast.playout.holdings import Holding
from broadcast.playout.reports import (
    Began,
    Delays,
    Ended,
    Hurried,
    IcecastState,
    Replaced,
    Report,
    Silence,
    Sounded,
    VoiceState,
)
from broadcast.playout.status import title_of
from formatter.crs import Language
from formatter.planning import Standing
from formatter.wording.places import Gazetteer

logger = logging.getLogger(__name__)

Later = Callable[[Callable[[], None]], object]

_ALARMS = {Fault.NO_SUITE: troubles.NO_SUITE, Fault.EXPIRED_UNAIRED: troubles.EXPIRED_UNAIRED}


class Logbook:
    def __init__(self, write: Later, archive: Later) -> None:
        """Audio has a queue of its own, so that it does not pile up in memory during a database outage."""
        self._write = write
        self._archive = archive

    def record(self, holding: Holding, report: Report) -> None:
        if isinstance(report, Sounded):
            self._archive(lambda: self._check_and_keep(holding, report))
        else:
            self._write(lambda: _write(holding, report))

    def _check_and_keep(self, holding: Holding, sounded: Sounded) -> None:
        audio, began = joined(sounded.audio), sounded.began
        if began.cue.alert and sounded.whole:
            unplaced = f"none of its areas ({' '.join(began.cue.alert.areas)}) has a SAME location"
            mismatch = verify(audio, sounded.headers) if began.script.headers else unplaced
            self._write(lambda: _verified(holding, began, mismatch))
        if digest := keep_audio(holding.office.id, audio):
            self._write(lambda: _note_audio(holding, began, digest))


def _write(holding: Holding, report: Report) -> None:
    transmitter = holding.transmitter
    match report:
        case Began():
            _began(holding, report)
        case Hurried(began, ends, whole):
            _airing(holding, began).update(ended=ends, whole=whole)
        case Delays(delays):
            _delays(holding, delays)
        case Ended():
            _ended(holding, report)
        case Replaced(message):
            _replaced(message)
        case Alarm(entry, fault):
            _tell_once(_ALARMS[fault], holding, holding.messages[entry.key], fault)
        case Silence(silent):
            text = f"Nothing can be heard on {transmitter}." if silent else None
            _condition(troubles.SILENCE, holding, text, transmitter.label)
        case VoiceState(problem):
            _condition(troubles.NO_VOICE, holding, problem and f"The cause: {problem}.", "voice")
        case IcecastState(problem):
            text = problem and f"{transmitter}: {problem}."
            _condition(troubles.ICECAST_DOWN, holding, text, transmitter.label)


@transaction.atomic
def _began(holding: Holding, began: Began) -> None:
    cue, row = began.cue, holding.messages.get(began.cue.key)
    arrived, released = waits.note_tones(holding, began)
    Airing.objects.create(
        office=holding.office,
        transmitter=holding.transmitter.label,
        message=row,
        title=title_of(cue, holding),
        pil=cue.pil,
        mrd=row.mrd if row else None,
        suite=cue.suite.name,
        started=began.time,
        ended=began.time + timedelta(seconds=began.seconds),
        whole=began.whole,
        arrived=arrived,
        released=released,
        interrupt=cue.interrupt,
        practice=holding.station.practice or bool(row and row.practice),
        toned=began.script.toned,
        headers=list(began.script.headers),
        tone_hertz=began.script.tone_hertz,
    )


@transaction.atomic
def _ended(holding: Holding, ended: Ended) -> None:
    cue, time = ended.began.cue, ended.began.time
    airings = _airing(holding, ended.began)
    airings.update(
        ended=ended.time,
        outcome=ended.outcome,
        whole=ended.outcome == Airing.Outcome.AIRED,
        headers=list(ended.headers),
        instructed=ended.instructed,
        waited=ended.waited,
        stood_in=ended.stood_in,
    )
    AirState.remember(holding.transmitter, ended.memory)
    for airing in airings if cue.alert else ():
        waits.count_waits(holding, ended, airing)
    if cue.alert and ended.counts and cue.alert.event in ROUTINE_TESTS:
        AirState.note_test(holding.transmitter, time)
    if cue.entry and cue.entry.message.confirm and ended.is_first and ended.outcome == Airing.Outcome.AIRED:
        row = holding.messages[cue.key]
        text = f"{row.title} ({row.pil}) aired on {holding.transmitter} at {time:%H:%M:%S} UTC."
        troubles.CONFIRMED.report(holding.office.id, text)


def _delays(holding: Holding, delays: Sequence[Delay]) -> None:
    office_id, label = holding.office.id, holding.transmitter.label
    if not delays:
        troubles.DELAYED.withdraw(office_id, label)
        return
    expiring = [each for each in delays if each.seconds is None]
    worst = expiring[0] if expiring else max(delays, key=lambda each: each.seconds or 0)
    row = holding.messages[worst.entry.key]
    fate = (
        "will expire before it airs" if expiring else f"will wait about {worst.seconds:.0f} s for its tones"
    )
    others = len(delays) - 1
    more = f" {others} more {'is' if others == 1 else 'are'} late there too." if others else ""
    areas = Gazetteer(holding.station.office, Language.ENGLISH).named(row.crs.areas)
    text = f"On {holding.transmitter}, the {row.title} for {areas} {fate}.{more}"
    restate(troubles.DELAYED, office_id, text, key=label)


def _verified(holding: Holding, began: Began, mismatch: str | None) -> None:
    _airing(holding, began).update(verified=not mismatch, mismatch=mismatch or "")
    if mismatch:
        text = f"{title_of(began.cue, holding)} on {holding.transmitter}: {mismatch}."
        troubles.BURST_MISMATCH.report(holding.office.id, text)
    else:
        logger.info("%s sent and verified %s", holding.transmitter, " ".join(began.script.headers))


def _note_audio(holding: Holding, began: Began, digest: str) -> None:
    _airing(holding, began).update(audio=digest)


def _airing(holding: Holding, began: Began) -> QuerySet[Airing]:
    return holding.office.airings.filter(transmitter=holding.transmitter.label, started=began.time)


def _replaced(message: Message) -> None:
    """Or else it would come back, once what replaced it had expired and been forgotten."""
    with at_desk(message.office_id) as desk:
        for row in Message.objects.filter(pk=message.pk).live(desk.now):
            desk.revise(row, replace(row.bulletin, standing=Standing.REPLACED))


def _tell_once(trouble: Trouble, holding: Holding, row: Message, what: str) -> None:
    """One banner for a product, however many transmitters it concerns."""
    key = f"product {row.product_id} {row.crs.nnn}" if row.product_id else f"{row.created} {row.crs.nnn}"
    text = f"{row.title} ({row.crs.nnn}) {what}. This was first noticed on {holding.transmitter}."
    trouble.report(holding.office.id, text, key=key, product=row.product)


def _condition(trouble: Trouble, holding: Holding, text: str | None, key: str) -> None:
    if text:
        trouble.report(holding.office.id, text, key=key)
    else:
        trouble.clear(holding.office.id, key)
