"""What an operator does to a transmitter: Change Suite, Play next, tests and control codes."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from django.utils import timezone

from broadcast.air.announcements import words_of_test
from broadcast.air.weekly_test import ROUTINE_TESTS
from broadcast.models import AirState, AuditEntry, Message, Office, Transmitter
from broadcast.pipeline import message_actions
from broadcast.pipeline.office_state import lock_office
from formatter.crs import CrsMessage, Language, Tone
from formatter.planning import Kind
from formatter.same_events import SAME_EVENTS, TRANSMITTER_CONTROLS
from formatter.times import whole_minute, write_time

# By event code, the name of each signal that `send_signal` sends.
SIGNALS = {code: SAME_EVENTS[code].name for code in (*ROUTINE_TESTS, "DMO", *sorted(TRANSMITTER_CONTROLS))}

USUAL_FORCE = timedelta(minutes=30)

_SIGNAL_LIFE = timedelta(minutes=15)


class ControlError(ValueError):
    """Why a suite cannot be chosen, or a message be played."""


def change_suite(
    office: Office,
    transmitters: Iterable[Transmitter],
    name: str | None,
    by: str,
    lasts: timedelta = USUAL_FORCE,
) -> datetime:
    """Force a suite on all of the transmitters or none, and return when it ends.

    No name puts them back to automatic.
    """
    with lock_office(office.id) as locked:
        suite = office.suites.filter(name=name).first() if name else None
        if name and not suite:
            raise ControlError(f"there is no suite named {name}")
        left_out, until = list(suite.left_out.all()) if suite else [], whole_minute(locked.now + lasts)
        for transmitter in transmitters:
            if transmitter in left_out:
                raise ControlError(f"{transmitter} does not have the suite {name}")
            state = AirState.of(transmitter)
            if suite is None and state.forced_suite_id is None:
                continue
            state.forced_suite, state.forced_by = suite, by
            state.forced_since, state.forced_until = locked.now, until
            state.save(update_fields=["forced_suite", "forced_since", "forced_until", "forced_by"])
            change = f"{name} until {write_time(until)}" if name else "automatic"
            AuditEntry.record(office.id, by, "changed the suite", f"of {transmitter} to {change}")
        locked.tell_playout()
    return until


def play_next(office: Office, number: int, by: str) -> Message:
    """Have a live message play next on its transmitter. Raises `ControlError` if it cannot."""
    with lock_office(office.id) as locked:
        row = office.messages.live(locked.now).filter(number=number).exclude(kind=Kind.REMOVAL).first()
        if not locked.office.plays:
            raise ControlError("an outside BMH sets the order of this office's messages")
        if row is None:
            raise ControlError("it is no longer live")
        if not row.crs.storage.airs or row.crs.effective > locked.now:
            raise ControlError("it is in inactive storage, or waits for its effective time")
        if not row.crs.text:
            raise ControlError("it has no words")
        row.requested = locked.now
        row.save(update_fields=["requested"])
        locked.tell_playout()
        AuditEntry.record(office.id, by, "played next", f"{row.title}, {row}, on {row.transmitter}")
    return row


def station_message(
    office: Office, transmitter: Transmitter, nnn: str, text: str, now: datetime, life: timedelta
) -> CrsMessage:
    """Make an untoned message for all of a transmitter's areas, in its language."""
    minute = whole_minute(now)
    return CrsMessage(
        pil=f"{office.node}{nnn}{transmitter.label[-3:]}",
        created=minute,
        effective=minute,
        expires=minute + life,
        text=text,
        areas=tuple(transmitter.areas),
        language=Language(transmitter.language),
    )


def signal_message(office: Office, transmitter: Transmitter, code: str, now: datetime) -> CrsMessage:
    """Make a test or a control code.

    A test waits for the message on the air to end. A control code has no words, and does not wait.
    """
    is_control = code in TRANSMITTER_CONTROLS
    text = "" if is_control else words_of_test(Language(transmitter.language), code)
    message = station_message(office, transmitter, code, text, now, _SIGNAL_LIFE)
    return replace(message, interrupt=is_control, tone=Tone.SAME if is_control else Tone.ALERT)


def send_signal(
    office: Office, transmitters: Collection[Transmitter], code: str, by: str, once: str = ""
) -> list[Message]:
    """Send one of `SIGNALS`. Raises `MessageError` if it cannot go to all of the transmitters."""
    if code not in SIGNALS:
        raise message_actions.MessageError(f"{code} is neither a test nor a transmitter control code")
    now = timezone.now()
    messages = {each.label: signal_message(office, each, code, now) for each in transmitters}
    sent = message_actions.send(office, SIGNALS[code], messages, by, once=once)
    for transmitter in transmitters:
        if code in ROUTINE_TESTS:
            AirState.note_test(transmitter, now)
        elif office.operational and not office.plays:  # playout records the codes that it sends
            AirState.note_control(transmitter, code, now)
    return sent
