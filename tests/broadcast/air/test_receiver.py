import numpy as np
import pytest

from benchmarks.receiver import transmission
from broadcast.air.audio import SAMPLE_RATE, joined, silence
from broadcast.air.same.header import PREAMBLE
from broadcast.air.same.modulator import burst, modulate
from broadcast.air.same.receiver import Agreement, receive, verify
from broadcast.air.speech.engines import Espeak
from broadcast.air.speech.sentences import spoken_sentences
from formatter.crs import Language
from tests.helpers.programs import require
from tests.helpers.storm_texts import storm_text

HEADER = "ZCZC-WXR-TOR-039173-039051-139069+0030-1591829-KCLE/NWS-"
OTHER = HEADER.replace("TOR", "SVR")
ENDS = ["NNNN"] * 3


def sent(*texts, rate=SAMPLE_RATE):
    return joined(part for text in texts for part in (burst(text, rate), silence(1, rate)))


def damaged(place):
    return HEADER[:place] + chr(ord(HEADER[place]) ^ 1) + HEADER[place + 1 :]


def heard(audio, rate=SAMPLE_RATE):
    return [
        (reception.header and str(reception.header), reception.agreement)
        for reception in receive(audio, rate)
    ]


@pytest.mark.parametrize("rate", [8_000, 22_050, 48_000])
def test_messages_in_a_row_are_all_received(rate):
    audio = sent(*[HEADER] * 3, *ENDS, *[OTHER] * 3, *ENDS, rate=rate)
    assert heard(audio, rate) == [(HEADER, Agreement.ALL), (OTHER, Agreement.ALL)]


def test_two_identical_bursts_are_enough():
    assert heard(sent(HEADER, damaged(15), HEADER)) == [(HEADER, Agreement.TWO)]
    assert heard(sent(HEADER, HEADER)) == [(HEADER, Agreement.TWO)]


def test_three_damaged_bursts_are_put_to_a_vote():
    assert heard(sent(damaged(1), damaged(15), damaged(33))) == [(HEADER, Agreement.VOTED)]


def test_one_burst_or_two_that_differ_are_not_trusted():
    assert heard(sent(HEADER)) == heard(sent(HEADER, OTHER)) == [(None, Agreement.NONE)]


def test_a_preamble_and_one_n_end_a_message():
    (reception,) = receive(sent(*[HEADER] * 3, "N"))
    assert reception.ended == pytest.approx(6.3, abs=0.1)


def test_a_weak_noisy_signal_from_a_fast_clock_is_read():
    signal = sent(*[HEADER] * 3, *ENDS) / 20
    noise = np.random.default_rng(1).normal(0, 900, len(signal))
    assert heard((signal + noise).astype(np.int16), 22_150)[0][0] == HEADER


def test_noise_and_a_maintenance_preamble_are_not_messages():
    noise = np.random.default_rng(1).normal(0, 5000, 30 * SAMPLE_RATE).astype(np.int16)
    assert receive(joined([noise, modulate(PREAMBLE * 20), silence(1)])) == receive(silence(0)) == []


@pytest.mark.parametrize("lead", [55.5, 59.7, 60.2])
def test_a_header_is_found_once_anywhere_in_a_long_recording(lead):
    (reception,) = receive(joined([silence(lead), sent(*[HEADER] * 3)]))
    assert (reception.agreement, reception.seconds) == (Agreement.ALL, pytest.approx(lead, abs=0.01))


@pytest.mark.parametrize(
    ("pairs", "alerts"),
    [
        ([("TOR", "039173")], True),
        ([("TOR", "439173")], True),  # the whole county was sent
        ([("TOR", "039069")], True),  # the radio wants any part
        ([("*", "139069")], True),
        ([("TOR", "239069")], False),
        ([("TOR", "039001"), ("FFW", "039173")], False),
    ],
)
def test_a_radio_responds_to_its_own_pairs_of_event_and_location(pairs, alerts):
    assert receive(sent(*[HEADER] * 3))[0].alerts(pairs) is alerts


def test_verification_names_what_is_wrong():
    assert verify(sent(*[HEADER] * 3, *ENDS), [HEADER]) is None
    assert f"but read {OTHER}" in verify(sent(*[OTHER] * 3, *ENDS), [HEADER])
    assert "damaged" in verify(sent(HEADER, damaged(15), HEADER, *ENDS), [HEADER])
    assert "read 2 times" in verify(sent(*[HEADER] * 3, *ENDS[:2]), [HEADER])


@pytest.mark.parametrize("speed", [0.98, 0.989, 1.02])
def test_the_longest_header_is_read_off_the_bit_rate(speed):
    header = f"ZCZC-WXR-TOR-{'-'.join(f'0291{n:02}' for n in range(31))}+0030-1591829-KCLE/NWS-"
    [reception] = receive(sent(*[header] * 3, *ENDS), round(SAMPLE_RATE * speed))
    assert (reception.text, reception.agreement, reception.end_bursts) == (header, Agreement.ALL, 3)


def test_a_short_sender_is_taken_with_a_remark():
    short = HEADER.replace("KCLE/NWS", "WABC/FM")
    [reception] = receive(sent(*[short] * 3))
    assert (reception.text, reception.header.sender) == (short, "WABC/FM")
    assert reception.remark == "its sender has fewer than 8 characters"
    assert receive(sent(*[HEADER] * 3))[0].remark == ""


def test_noise_gives_the_right_header_or_none():
    random = np.random.default_rng(2)
    for decibels, always_read in ((0, True), (-6, False), (-8, False)):
        trials = (receive(transmission(HEADER, 1.01, decibels, random)) for _ in range(8))
        texts = {each.text for receptions in trials for each in receptions}
        assert texts == {HEADER} if always_read else texts <= {HEADER, ""}


def test_speech_is_never_taken_for_a_burst():
    require("espeak-ng", "espeak-ng")
    voice = Espeak(Language.ENGLISH)
    sentences = spoken_sentences(storm_text("SVR"), Language.ENGLISH)
    assert receive(joined(part for each in sentences for part in (silence(0.35), voice.speak(each)))) == []
