"""Messages and a simulated transmitter for the air chain's tests."""

from datetime import UTC, datetime, timedelta
from itertools import count, takewhile

from broadcast.air.airing_script import StationIdentity
from broadcast.air.cycle import Memory, Program
from broadcast.air.cycle_message import CycleMessage
from broadcast.air.simulation import simulate_cycle
from broadcast.air.suites import default_suites
from formatter.crs import CrsMessage, Tone

START = datetime(2025, 6, 8, 18, 29, tzinfo=UTC)
STATION = StationIdentity("KSGF/NWS", practice=False)
GREENE, POLK, DADE = "MOC077", "MOC167", "MOC057"
HALF_MINUTE_OF_TEXT = "Skies were clear across the Ozarks this hour. " * 9

_keys = count(1)


def minute(number):
    return START + timedelta(minutes=number)


def message(nnn, at=0, until=60, **fields):
    defaults = {
        "pil": f"STL{nnn}SGF",
        "created": minute(at),
        "effective": minute(at),
        "expires": None if until is None else minute(until),
        "text": HALF_MINUTE_OF_TEXT,
        "areas": (GREENE,),
    }
    return CrsMessage(**defaults | fields)


def entry(nnn, at=0, until=60, *, events=(), ends_event=False, removed=None, voiced=True, **fields):
    held = message(nnn, at, until, **fields)
    return CycleMessage(next(_keys), held, minute(at), frozenset(events), ends_event, removed, voiced)


def warning(nnn="TOR", at=0, until=45, **fields):
    return entry(nnn, at, until, **{"tone": Tone.ALERT, "interrupt": True} | fields)


def program(*entries, suites=None, forced=None):
    return Program(entries, suites or default_suites(), forced)


def listen(*entries, minutes=10, station=STATION, **options):
    slots = simulate_cycle(program(*entries, **options), station, Memory(), START)
    return list(takewhile(lambda slot: slot.start < minute(minutes), slots))


def types(slots, after=0):
    """The NNNs of the messages that start from some minute on."""
    return [slot.cue.entry.message.nnn for slot in slots if slot.cue.entry and slot.start >= minute(after)]


def headers(slots):
    """Each header sent, down to its event and locations."""
    return [header[9:].partition("+")[0] for slot in slots for header in slot.script.headers]
