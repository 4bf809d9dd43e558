"""List the sound cards, or play a steady tone on one for setting a transmitter's level."""

import time
from argparse import ArgumentParser, Namespace
from queue import SimpleQueue

from broadcast.air.audio import SAMPLE_RATE, silence
from broadcast.air.same.modulator import tone
from broadcast.air.sound_card import CHANNELS, CardSettings, SoundCard, device_names
from nwrweb.commands.input_output import Report

HERTZ = 400  # well clear of the 1050 Hz that wakes receivers

_BLOCK = SAMPLE_RATE // 10  # holds a whole number of the tone's cycles, so blocks join smoothly


def add_arguments(parser: ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("--list", action="store_true", help="list the sound cards")
    what.add_argument("--device", metavar="NAME", help="play the tone on this one")
    parser.add_argument("--channel", choices=CHANNELS, default="both")
    parser.add_argument(
        "--level", type=int, choices=range(-40, 1), default=-6, metavar="DB", help="from -40 to 0"
    )
    parser.add_argument("--seconds", type=int, default=10)


def run(options: Namespace, report: Report) -> None:
    if options.list:
        for name in (names := device_names()):
            report.line({"device": name}, name)
        if not names:
            report.refuse("--list", "there is no sound card")
        return
    problems: SimpleQueue[str | None] = SimpleQueue()
    card = SoundCard(CardSettings(options.device, options.channel, options.level), problems.put)
    if problem := problems.get():
        report.refuse(options.device, problem)
    else:
        _play(card, options.seconds)
        report.line(
            {"device": options.device, "hertz": HERTZ}, f"{HERTZ} Hz was played, as loud as the alert tone."
        )
    card.close()


def _play(card: SoundCard, seconds: int) -> None:
    steady, start = tone(HERTZ, 1)[3 * _BLOCK : 4 * _BLOCK], time.monotonic()
    for number in range(10 * (seconds + 1)):
        card.send(steady if number < 10 * seconds else silence(0.1))
        time.sleep(max(0, start + (number + 1) / 10 - time.monotonic()))
