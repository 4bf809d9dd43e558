"""multimon-ng, a SAME decoder that shares nothing with ours."""

import subprocess

from tests.helpers.programs import require

_RAW = ["-t", "raw", "-r", "22050", "-e", "signed", "-b", "16", "-c", "1", "-"]


def as_samples(data, kind):
    """A WAV or MP3 file as 16-bit samples at 22,050 a second."""
    command = [require("sox", "sox libsox-fmt-mp3"), "-R", "-t", kind, "-", *_RAW]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def multimon(data, kind="wav"):
    command = [require("multimon-ng", "multimon-ng"), "-q", "-a", "EAS", "-t", "raw", "-"]
    heard = subprocess.run(command, input=as_samples(data, kind), capture_output=True, check=True)
    return [line.removeprefix("EAS: ") for line in heard.stdout.decode().splitlines()]
