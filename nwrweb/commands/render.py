"""Make the audio of a CRS file's first airing: SAME bursts, tone and voice."""

import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from broadcast.air.airing_script import AiringScript, StationIdentity, message_script
from broadcast.air.audio import SAMPLE_RATE, Audio, joined
from broadcast.air.cycle_message import ToneAlert
from broadcast.air.renderer import render
from broadcast.air.speech.engines import VoiceError
from broadcast.air.speech.synthesis_queue import SynthesisQueue
from broadcast.air.speech.voice_names import DEFAULT_VOICE, ESPEAK
from broadcast.air.speech.voices import Voice
from broadcast.air.wav import write_wav
from broadcast.management.input_files import read_source
from formatter.crs import CrsMessage, read_crs
from formatter.text_files import UnreadableError, read_text
from nwrweb.commands.input_output import Report
from nwrweb.commands.station_option import add_station_argument, sender_of

_SECONDS_TO_FETCH_A_VOICE = 45


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a CRS file, or - for standard input")
    add_station_argument(parser)
    parser.add_argument("--out", required=True, type=Path, metavar="X.wav", help="the WAV file to write")
    parser.add_argument(
        "--live",
        action="store_true",
        help="use the real event, locations and 1050 Hz tone, which set off real receivers "
        "(default: practice mode, with event DMO and location 999000)",
    )
    parser.add_argument(
        "--voice",
        default=os.environ.get("NWRWEB_VOICE", ""),
        help=f"a Piper voice, or {ESPEAK} (default: $NWRWEB_VOICE, or {DEFAULT_VOICE})",
    )


def run(options: Namespace, report: Report) -> None:
    synthesis = SynthesisQueue.under(Path(os.environ.get("NWRWEB_DATA") or "data"), _SECONDS_TO_FETCH_A_VOICE)
    try:
        scripts = [_script(message, options) for message in read_crs(read_text(read_source(options.file)))]
        audio = joined(_audio(script, synthesis, options.voice) for script in scripts)
        options.out.parent.mkdir(parents=True, exist_ok=True)
        options.out.write_bytes(write_wav(audio))
    except UnreadableError as error:
        report.refuse(options.file, error)
    except VoiceError as error:
        report.refuse(options.file, f"there is no voice: {error}")
    except OSError as error:
        report.refuse(options.file, f"{options.out} cannot be written: {error.strerror}")
    else:
        headers = [header for script in scripts for header in script.headers]
        seconds = round(len(audio) / SAMPLE_RATE, 2)
        report.line(
            {"source": options.file, "out": str(options.out), "seconds": seconds, "same": headers},
            "\n".join((f"{options.out}: {seconds:.0f} seconds", *headers)),
        )


def _script(message: CrsMessage, options: Namespace) -> AiringScript:
    station = StationIdentity(options.station or sender_of(message), practice=not options.live)
    script = message_script(message, ToneAlert.of(message), station, message.effective)
    if message.toned and not script.headers:
        print(f"{message.pil} has no area with a SAME location, so it gets no header", file=sys.stderr)
    return script


def _audio(script: AiringScript, synthesis: SynthesisQueue, voice_name: str) -> Audio:
    voice = Voice.choose(script.language, voice_name)
    audio = render(script, synthesis.say(script.reachable_sentences, voice))
    if problem := synthesis.voices.problem(voice):
        print(f"{ESPEAK} spoke instead, because {problem}", file=sys.stderr)
    return audio
