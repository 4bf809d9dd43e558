from concurrent.futures import Future
from itertools import islice

import numpy as np
import pytest

from broadcast.air.airing_script import AiringScript
from broadcast.air.audio import FULL_SCALE, SAMPLE_RATE, joined, silence
from broadcast.air.mp3 import Mp3Encoder
from broadcast.air.renderer import AiringPart, Renderer, render
from broadcast.air.same.modulator import burst, modulate, tone
from broadcast.air.same.receiver import verify
from broadcast.air.speech.synthesis_queue import already_spoken
from broadcast.air.wav import write_wav
from tests.helpers.multimon import as_samples, multimon

HEADER = "ZCZC-WXR-TOR-039173-039051-139069+0030-1591829-KCLE/NWS-"
LONGEST = f"ZCZC-WXR-SVA{''.join(f'-048{n:03}' for n in range(1, 62, 2))}+0600-1591829-KFWD/NWS-"
TONED = AiringScript(("words",), headers=(HEADER,), tone_hertz=1050)


def speech(*seconds):
    return [already_spoken(tone(300, length)) for length in seconds]


def pitch(audio, rate=SAMPLE_RATE):
    return np.abs(np.fft.rfft(audio, 20 * rate)).argmax() / 20


def stretches(audio):
    """The seconds of each sound and of each silence between, measured from the samples alone."""
    sounding = np.flatnonzero(audio)
    breaks = np.flatnonzero(np.diff(sounding) > SAMPLE_RATE // 10)
    edges = np.sort([sounding[0], *sounding[breaks], *sounding[breaks + 1], sounding[-1]])
    lengths = np.diff(edges) / SAMPLE_RATE
    return lengths[::2], lengths[1::2]


@pytest.mark.parametrize("rate", [8_000, 22_050, 48_000])
@pytest.mark.parametrize("header", [HEADER, LONGEST], ids=["short", "31 locations"])
def test_an_independent_decoder_reads_the_bursts(rate, header):
    texts = [header] * 3 + ["NNNN"] * 3
    audio = joined(part for text in texts for part in (burst(text, rate), silence(1, rate)))
    assert multimon(write_wav(audio, rate)) == [header, "NNNN", "NNNN", "NNNN"]


def test_the_bursts_survive_the_streams_encoding():
    stream = Mp3Encoder().encode(
        render(AiringScript(("words",), headers=(LONGEST,), tone_hertz=1050), speech(2))
    )
    assert multimon(stream, "mp3") == [LONGEST, "NNNN", "NNNN", "NNNN"]
    decoded = np.frombuffer(as_samples(stream, "mp3"), np.int16)
    assert verify(decoded, [LONGEST]) is None
    assert np.abs(decoded[SAMPLE_RATE : 3 * SAMPLE_RATE]).max() > 0.8 * FULL_SCALE


@pytest.mark.parametrize("rate", [8_000, 11_025, 22_050, 44_100, 48_000])
def test_the_bit_clock_does_not_drift_and_the_phase_is_continuous(rate):
    audio = burst(LONGEST, rate) / FULL_SCALE
    assert len(audio) == pytest.approx(268 * 8 * 0.00192 * rate, abs=1)
    steepest = 2 * np.abs(audio).max() * np.sin(np.pi * 2083.4 / rate)
    assert np.abs(np.diff(audio)).max() <= steepest * 1.001


def test_mark_space_and_warning_tone_are_on_frequency():
    assert pitch(modulate(b"\xff" * 200)) == pytest.approx(2083.3, abs=0.1)
    assert pitch(modulate(b"\x00" * 200)) == pytest.approx(1562.5, abs=0.1)
    assert pitch(tone(1050, 8.5)) == pytest.approx(1050, abs=0.1)


def test_every_pause_and_level_is_within_tolerance():
    audio = render(TONED, speech(5))
    sounds, pauses = stretches(audio)
    assert len(sounds) == 8
    assert pauses[[0, 1, 5, 6]] == pytest.approx(1, rel=0.05)
    assert 1 < pauses[2] < 3 < pauses[3] < 5
    assert 1 < pauses[4] < 3
    assert 8 < sounds[3] < 10
    assert 0.8 < np.abs(audio).max() / FULL_SCALE < 0.9


def test_a_code_with_no_tone_or_voice_ends_one_to_three_seconds_after_its_header():
    sounds, pauses = stretches(render(AiringScript((), headers=(HEADER,)), []))
    assert len(sounds) == 6
    assert 1 < pauses[2] < 3


def test_a_toned_airing_ends_at_a_sentence_within_two_minutes_and_the_cycle_plays_it_all():
    def spoken(script):
        return [
            len(piece.audio)
            for piece in Renderer(script, speech(50, 50, 30, 5))
            if piece.part is AiringPart.VOICE
        ]

    assert spoken(TONED) == [50 * SAMPLE_RATE] * 2
    assert len(spoken(AiringScript(("words",)))) == 4


def test_a_long_recording_is_cut_at_two_minutes():
    assert stretches(render(TONED, speech(130)))[0][4] == pytest.approx(120, abs=0.01)


def test_bursts_start_before_any_speech_is_made_and_end_even_if_it_never_is():
    assert next(iter(Renderer(TONED, [Future()]))).part is AiringPart.BURST
    pieces = list(islice(Renderer(TONED, [Future()]), 5000))
    assert AiringPart.LOST in [piece.part for piece in pieces]
    assert verify(joined(piece.audio for piece in pieces), [HEADER]) is None
