"""Headers read by our receiver and by multimon-ng, under white noise and off the bit rate."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import soxr

from benchmarks.figures import Figure
from broadcast.air.audio import SAMPLE_RATE, Audio, joined, silence
from broadcast.air.same.modulator import burst
from broadcast.air.same.receiver import receive
from broadcast.air.wav import write_wav
from tests.helpers.multimon import multimon

TRIALS = 10
DECIBELS = (12, 6, 3, 0, -3, -4.5, -6, -9)  # of the bursts over the noise, up to 11 kHz
SPEEDS = (0.98, 0.99, 1, 1.01, 1.02)


def measure() -> Iterator[Figure]:
    random = np.random.default_rng(0)
    ours, theirs, wrong, behind = 0, 0, 0, []
    for decibels, speed in product(DECIBELS, SPEEDS):
        lead = 0
        for _ in range(TRIALS):
            locations = "-".join(
                f"0{code:05}" for code in random.integers(1000, 56999, random.integers(1, 9))
            )
            header = f"ZCZC-WXR-TOR-{locations}+0030-1591829-KCLE/NWS-"
            audio = transmission(header, speed, decibels, random)
            trusted = [each.text for each in receive(audio) if each.header]
            is_theirs = header in multimon(write_wav(audio))
            ours, theirs, lead = (
                ours + (header in trusted),
                theirs + is_theirs,
                lead + (header in trusted) - is_theirs,
            )
            wrong += sum(text != header for text in trusted)
        if lead < 0:
            behind.append(f"{decibels} dB at {speed:.0%}")
    total = len(DECIBELS) * len(SPEEDS) * TRIALS
    yield Figure(
        "Headers read, against multimon-ng",
        ours / theirs,
        at_least=1,
        detail=f"{ours} and {theirs} of {total}",
    )
    yield Figure("Conditions in which it reads fewer", len(behind), "", at_most=0, detail=", ".join(behind))
    yield Figure("Wrong headers given as trusted", wrong, "", at_most=0)


def transmission(header: str, speed: float, decibels: float, random: np.random.Generator) -> Audio:
    sent = joined(part for _ in range(3) for part in (silence(1), burst(header))) / np.float32(8)
    signal = soxr.resample(np.pad(sent, (0, SAMPLE_RATE)), SAMPLE_RATE * speed, SAMPLE_RATE)
    noise = random.normal(0, np.abs(sent).max() / np.sqrt(2) / 10 ** (decibels / 20), len(signal))
    return np.asarray(np.clip(signal + noise, -32767, 32767), np.int16)
