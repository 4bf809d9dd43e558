"""Which messages play ahead of the cycle, and in what order."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from enum import IntEnum, auto
from typing import NamedTuple

from broadcast.air.cycle_message import CycleMessage, ToneAlert
from broadcast.air.urgency import NATIONAL_EMERGENCY, Urgency, urgency_of
from formatter.same_events import CARRIER_OFF, TEST_CODES, TRANSMITTER_CONTROLS

# With less than this to live, a toned message goes ahead of its own rank, or it might never air.
ABOUT_TO_EXPIRE = timedelta(minutes=2)


class Stage(IntEnum):
    """The parts of the queue, in order. Within each, the order of urgency holds."""

    SWITCH_ON = auto()  # Carrier, Backup or Primary On: tones that went out before it might reach nobody
    NATIONAL_EMERGENCY = auto()
    OVERRIDE = auto()
    REQUESTED_TONES = auto()  # a forecaster's Play next, on a message that waits for its tones
    WARNING_TONES = auto()
    REQUESTED = auto()  # Play next on any other message, which must not delay a warning
    FIRST_AIRING = auto()  # follow-ups of the gravest warnings, and the other toned messages
    SWITCH_OFF = auto()  # Carrier Off, once all that alerts listeners has gone out
    WORDS = auto()  # the whole text after a short airing, and the other interrupts
    TEST = auto()


class QueuePlace(NamedTuple):
    """A message's sort key in the queue."""

    stage: Stage
    asked: float  # where a person put it there, minus the time they did: the latest request counts first
    urgency: Urgency
    can_wait: bool
    since: datetime
    key: int


def place_in_queue(
    entry: CycleMessage,
    alerts: Mapping[int, ToneAlert],
    aired: datetime | None,
    now: datetime,
    *,
    shortened: bool,
) -> QueuePlace | None:
    """A live message's place, or None if it only takes its turn in the cycle.

    `alerts` holds the tones that have yet to air, by key, and `aired` is when this message last aired.
    """
    message, alert = entry.message, alerts.get(entry.key)
    urgency = urgency_of(entry, alert or (ToneAlert.of(message) if shortened else None))
    requested = entry.requested if entry.requested and (aired is None or aired < entry.requested) else None
    is_first = aired is None and (message.interrupt or urgency <= Urgency.FOLLOW_UP)
    # An override does not wait for its speech, since the stand-in voice can begin it.
    speakable = bool(message.text) and (entry.voiced or entry.override)
    if not (alert or (speakable and (is_first or requested or (shortened and entry.repeats)))):
        return None
    if alert and alert.event in TRANSMITTER_CONTROLS:
        # A code never passes an earlier Carrier Off, or the carrier would end up off.
        is_off = any(each.event == CARRIER_OFF and key <= entry.key for key, each in alerts.items())
        stage = Stage.SWITCH_OFF if is_off else Stage.SWITCH_ON
    else:
        stage = _stage(entry, alert, urgency, is_first=aired is None, requested=requested is not None)
    asked_at = {Stage.OVERRIDE: entry.starts, Stage.REQUESTED_TONES: requested, Stage.REQUESTED: requested}
    asked = asked_at.get(stage)
    can_wait = not (alert and message.expired(now + ABOUT_TO_EXPIRE))
    since = (alert and alert.since) or entry.starts
    return QueuePlace(stage, -asked.timestamp() if asked else 0, urgency, can_wait, since, entry.key)


def _stage(
    entry: CycleMessage, alert: ToneAlert | None, urgency: Urgency, *, is_first: bool, requested: bool
) -> Stage:
    if is_first and urgency is Urgency.OVERRIDE:
        return Stage.NATIONAL_EMERGENCY if entry.message.nnn == NATIONAL_EMERGENCY else Stage.OVERRIDE
    if requested:
        return Stage.REQUESTED_TONES if alert else Stage.REQUESTED
    if alert is None:
        return Stage.FIRST_AIRING if is_first and urgency is Urgency.FOLLOW_UP else Stage.WORDS
    if urgency <= Urgency.WARNING:
        return Stage.WARNING_TONES
    return Stage.TEST if alert.event in TEST_CODES and not alert.interrupt else Stage.FIRST_AIRING
