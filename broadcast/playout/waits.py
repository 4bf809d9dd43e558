"""Records how long each toned message waited for its tones and for its first instruction."""

from datetime import datetime

from broadcast.models import Airing, Message, WaitCount
from broadcast.models.messages import MessageQuerySet
from broadcast.playout.holdings import Holding
from broadcast.playout.reports import Began, Ended


def note_tones(holding: Holding, began: Began) -> tuple[datetime | None, datetime | None]:
    """Mark the messages whose tones an airing carries. Gives the earliest arrival and release."""
    alert = began.cue.alert
    if alert is None or not began.script.toned:
        return None, None
    rows = _origins(holding, began)
    rows.filter(first_toned=None).update(first_toned=began.time)
    return min((row.waits_from for row in rows.with_arrival()), default=alert.since), alert.since


def count_waits(holding: Holding, ended: Ended, airing: Airing) -> None:
    """Add a finished airing to the histograms, or unmark its messages if its header was broken off."""
    began = ended.began
    first = _origins(holding, began).filter(first_toned=began.time)
    if began.script.headers and not ended.headers:
        first.update(first_toned=None)
    elif began.cue.alerts_listeners:
        waits = {WaitCount.Measure.INSTRUCTION: airing.instruction_wait if ended.counts else None}
        if first.exists():
            waits |= {WaitCount.Measure.TONES: airing.tone_wait, WaitCount.Measure.QUEUE: airing.queue_wait}
        for measure, seconds in waits.items():
            if seconds is not None:
                WaitCount.add(holding.office.id, measure, seconds)


def _origins(holding: Holding, began: Began) -> MessageQuerySet:
    keys = began.cue.alert.origins if began.cue.alert else ()
    return Message.objects.filter(pk__in=[holding.messages[key].pk for key in keys])
