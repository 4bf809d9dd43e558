"""Play CRS files through one transmitter with the default suites, each arriving when it was created."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import takewhile

from broadcast.air.airing_script import StationIdentity
from broadcast.air.cycle import Memory, Program
from broadcast.air.cycle_message import CycleMessage, reads_as_ending
from broadcast.air.missed_warnings import LONGEST_WAIT, find_alarms
from broadcast.air.simulation import Slot, simulate_cycle
from broadcast.air.speech.phonemes import as_written
from broadcast.air.suites import default_suites
from formatter.crs import CrsMessage, read_crs
from formatter.crs.bmh import as_bmh_reads
from formatter.text_files import read_text
from formatter.times import write_time
from nwrweb.commands.input_output import Report, add_files_argument
from nwrweb.commands.station_option import add_station_argument, sender_of

_AFTER_LAST_FILE = timedelta(hours=1)
_LONGEST_BY_DEFAULT = timedelta(days=1)
_MAX_MINUTES = 60 * 24 * 366


def add_arguments(parser: ArgumentParser) -> None:
    add_files_argument(parser, "a CRS file")
    parser.add_argument(
        "--minutes",
        type=_minutes,
        metavar="N",
        help="how long to run from the first file's creation (default: until an hour after the last, "
        "and a day at most)",
    )
    parser.add_argument(
        "--no-short-airings",
        dest="short_airings",
        action="store_false",
        help="read each toned message as it is written, as in an office that has turned short airings off",
    )
    add_station_argument(parser)


def run(options: Namespace, report: Report) -> None:
    found = report.each(options.files, lambda data: read_crs(read_text(data)))
    # The same file given twice is one message, and tones once.
    messages = sorted(dict.fromkeys(message for _, message in found), key=lambda message: message.created)
    if not messages:
        return
    program = Program(tuple(entries_of(messages)), default_suites())
    station = StationIdentity(
        options.station or sender_of(messages[0]), practice=False, short_airings=options.short_airings
    )
    start = messages[0].created
    last = max(entry.starts for entry in program.entries)
    end = start + (options.minutes or min(last - start + _AFTER_LAST_FILE, _LONGEST_BY_DEFAULT))
    memory = Memory()
    for slot in takewhile(lambda slot: slot.start < end, simulate_cycle(program, station, memory, start)):
        _print(report, slot)
        memory = slot.memory
        if slot.cue.alerts_listeners and slot.wait and slot.wait > LONGEST_WAIT:
            print(f"alarm: {slot.cue.pil} waited {slot.wait:.0f} s for its tones", file=sys.stderr)
    for alarm in find_alarms(program, program.line_up(memory, end), memory):
        print(f"alarm: {alarm}", file=sys.stderr)
    if late := sum(message.created >= end for message in messages):
        print(f"{late} of the messages arrive after {write_time(end)}; see --minutes", file=sys.stderr)


def _minutes(text: str) -> timedelta:
    try:
        minutes = float(text)
    except ValueError:
        minutes = 0
    if not 0 < minutes <= _MAX_MINUTES:
        raise ArgumentTypeError(f"{text!r} is not a number of minutes above zero and within a year")
    return timedelta(minutes=minutes)


def entries_of(messages: Iterable[CrsMessage]) -> Iterator[CycleMessage]:
    interrupted: set[datetime] = set()
    for key, message in enumerate(map(as_bmh_reads, messages)):
        # Files of one minute arrive in the order given: an interrupt is on the air before the next is read.
        behind = timedelta(microseconds=message.created in interrupted)
        yield CycleMessage(key, message, message.created + behind, ends_event=reads_as_ending(message.text))
        if message.interrupt:
            interrupted.add(message.created)


def _print(report: Report, slot: Slot) -> None:
    """Print a line for each transmission of an airing. Over 31 locations need several transmissions."""
    cue, start = slot.cue, slot.start
    mrd = cue.entry.message.mrd if cue.entry else None
    for header in slot.script.headers or (None,):
        if start > slot.start and start >= slot.end:
            return
        wait = None if slot.wait is None else round(slot.wait + (start - slot.start).total_seconds(), 1)
        instructed = slot.instructed and slot.instructed + (start - slot.start)
        end = min(start + timedelta(seconds=slot.script.transmission_seconds(header)), slot.end)
        written = write_time(start, seconds=True)
        fields = {
            "start": written,
            "pil": cue.pil,
            "mrd": mrd,
            "suite": cue.suite.category,
            "same": header,
            "end": write_time(end, seconds=True),
            "warning_tone": slot.script.tone_hertz is not None,
            "interrupt": cue.interrupt,
            "cut": slot.cut,
            "short": slot.script.is_short,
            "wait": wait,
            "instruction": write_time(instructed, seconds=True),
            "words": as_written(" ".join(slot.script.sentences)) if cue.alert else None,
        }
        notes = [
            "interrupts" if cue.interrupt else "",
            f"waited {wait:.0f} s" if wait and wait >= 1 else "",
            "in short" if slot.script.is_short else "",
            "cut short" if slot.cut else "",
            header,
        ]
        number = "" if mrd is None else f"{mrd:03}"
        line = (
            f"{written}  {cue.suite.category:<9}  {cue.pil:<9}  {number:<3}  {'  '.join(filter(None, notes))}"
        )
        report.line(fields, line.rstrip())
        start = end
