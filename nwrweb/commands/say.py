"""Show the phonemes that the voice is given for a text, and play or save what it makes of them."""

import os
import shutil
import subprocess
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from broadcast.air.airing_script import SENTENCE_PAUSE
from broadcast.air.audio import joined, silence
from broadcast.air.speech.engines import VoiceError, voice_phonemes
from broadcast.air.speech.sentences import FASTEST_RATE, SLOWEST_RATE, USUAL_RATE, spoken_sentences
from broadcast.air.speech.synthesis_queue import SynthesisQueue
from broadcast.air.speech.voices import Voice
from broadcast.air.wav import write_wav
from formatter.areas import directory
from formatter.crs import Language
from formatter.wording.localize import typed
from nwrweb.commands.input_output import Report

_SECONDS_TO_FETCH_A_VOICE = 45
_PLAYERS = ("paplay", "aplay")  # each plays a WAV file from standard input


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT", help="the words, or - for standard input")
    parser.add_argument("--area", type=_area, metavar="UGC", help="say names as in a message for this area")
    parser.add_argument("--out", type=Path, metavar="X.wav", help="write a WAV file, instead of playing it")
    parser.add_argument("--spanish", action="store_true", help="the text is Spanish")
    parser.add_argument(
        "--voice", default=os.environ.get("NWRWEB_VOICE", ""), help="a Piper voice, or espeak-ng"
    )
    parser.add_argument("--rate", type=_rate, default=USUAL_RATE, metavar="N", help="words a minute")


def run(options: Namespace, report: Report) -> None:
    text = sys.stdin.read() if options.text == "-" else options.text
    language = Language.SPANISH if options.spanish else Language.ENGLISH
    sentences = spoken_sentences(
        typed(text, language), language, areas=(options.area,) if options.area else ()
    )
    if not sentences:
        report.refuse(text, "there are no words to speak")
        return
    phonemes = " ".join(voice_phonemes(each, language) for each in sentences)
    player = next(filter(shutil.which, _PLAYERS), None) if sys.stdout.isatty() else None
    try:
        if options.out or player:
            wav = _speak(sentences, Voice.choose(language, options.voice, words_a_minute=options.rate))
        if options.out:
            options.out.parent.mkdir(parents=True, exist_ok=True)
            options.out.write_bytes(wav)
    except VoiceError as error:
        report.refuse(text, f"there is no voice: {error}")
    except OSError as error:
        report.refuse(text, f"{options.out} cannot be written: {error.strerror}")
    else:
        report.line({"text": text, "phonemes": phonemes, "out": options.out and str(options.out)}, phonemes)
        if player and not options.out:
            subprocess.run([player], input=wav, check=False)


def _speak(sentences: tuple[str, ...], voice: Voice) -> bytes:
    synthesis = SynthesisQueue.under(Path(os.environ.get("NWRWEB_DATA") or "data"), _SECONDS_TO_FETCH_A_VOICE)
    speech = [each.result() for each in synthesis.say(sentences, voice)]
    if problem := synthesis.voices.problem(voice):
        print(f"espeak-ng spoke instead, because {problem}", file=sys.stderr)
    return write_wav(joined(part for audio in speech for part in (audio, silence(SENTENCE_PAUSE))))


def _area(text: str) -> str:
    if not directory().area(code := text.strip().upper()):
        raise ArgumentTypeError(f"{text!r} is not a known county or zone, such as GAC153")
    return code


def _rate(text: str) -> int:
    if not text.isdecimal() or not SLOWEST_RATE <= int(text) <= FASTEST_RATE:
        raise ArgumentTypeError(f"give {SLOWEST_RATE} to {FASTEST_RATE} words a minute")
    return int(text)
