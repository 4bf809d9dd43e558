"""What did not reach listeners must not be logged as aired, and must air when it can."""

from concurrent.futures import Future
from datetime import timedelta
from types import SimpleNamespace

import pytest

from broadcast.air.cycle import next_cue
from broadcast.air.same.modulator import tone
from broadcast.air.sound_card import CardState
from broadcast.air.wav import write_wav
from broadcast.models import WaitCount
from broadcast.pipeline.transmitter_controls import send_signal
from broadcast.playout import channel_set
from broadcast.playout.load_messages import load_transmitters
from broadcast.playout.recordings import make_recording
from broadcast.status.unheard_warnings import watch_warnings
from tests.helpers.studio import TEN_SECONDS, TONED


@pytest.fixture
def card(studio, monkeypatch):
    """SGF's sound card, whose state the test sets. test_sound_card.py shows that a real one has these."""
    card = SimpleNamespace(state=CardState.PLAYING, send=len, close=list)

    def opened(settings, report):
        card.settings = settings
        return card

    monkeypatch.setattr(channel_set, "SoundCard", opened)
    studio.office.transmitters.filter(label="SGF").update(sound_device="Transmitter")
    return card


def toned(studio):
    return [(airing.pil[3:6], airing.outcome, len(airing.headers)) for airing in studio.log(toned=True)]


def test_a_warning_that_the_card_missed_is_toned_once_more_when_it_is_back(studio, card):
    warning = studio.send("TOR", **TONED)
    studio.play(5)
    card.state = CardState.DOWN
    assert studio.play(70).any()
    warning.refresh_from_db()
    assert toned(studio) == [("TOR", "no_output", 0)]
    assert {airing.outcome for airing in studio.log()[:-1]} == {"no_output"}
    assert (warning.first_toned, studio.transmitter().air.memory.aired) == (None, {})
    assert not WaitCount.objects.exists()
    card.state, back = CardState.PLAYING, studio.now
    studio.play(60)
    warning.refresh_from_db()
    assert toned(studio) == [("TOR", "no_output", 0), ("TOR", "aired", 1)]
    assert warning.first_toned - back < timedelta(seconds=2)


def test_a_card_that_comes_back_during_a_warning_gets_it_from_the_start(studio, card):
    card.state = CardState.DOWN
    studio.send("TOR", **TONED)
    studio.play(10)
    card.state = CardState.PLAYING
    studio.play(6)
    assert toned(studio) == [("TOR", "no_output", 0), ("TOR", "playing", 1)]


def test_what_the_card_played_before_it_failed_is_not_toned_again(studio, card):
    studio.send("TOR", **TONED)
    for card.state, seconds in ((CardState.PLAYING, 40), (CardState.DOWN, 15), (CardState.PLAYING, 15)):
        studio.play(seconds)
    assert toned(studio) == [("TOR", "aired", 1)]


def test_the_follow_up_of_a_warning_that_the_card_missed_carries_its_tones(studio, card, storm):
    card.state = CardState.DOWN
    storm.send(studio.office, "tornado")
    studio.play(45)
    storm.send(studio.office, "tornado_update")
    studio.play(75)
    card.state = CardState.PLAYING
    studio.play(3)
    assert toned(studio) == [("TOR", "no_output", 0), ("SVS", "playing", 1)]
    assert studio.headers()[0].startswith("TOR")


def test_a_warning_that_expires_while_the_card_is_out_raises_an_alarm(studio, card):
    card.state = CardState.DOWN
    studio.send("TOR", minutes=1, **TONED)
    studio.play(70)
    watch_warnings(studio.office, studio.now)
    assert studio.banners() == ["expired_unaired"]


def test_nothing_starts_while_the_card_is_being_opened(studio, card):
    card.state = CardState.OPENING
    studio.send("TOR", **TONED)
    assert not studio.play(1).any()
    card.state = CardState.PLAYING
    studio.play(40)
    assert toned(studio) == [("TOR", "aired", 1)]


@pytest.mark.parametrize("restarts", [False, True])
def test_a_warning_sent_with_the_carrier_off_is_toned_again_after_carrier_on(studio, restarts):
    send_signal(studio.office, [studio.transmitter()], "TXF", "forecaster")
    studio.play(20)
    if restarts:
        studio.restart()
    studio.send("TOR", **TONED)
    studio.play(60)
    send_signal(studio.office, [studio.transmitter()], "TXO", "forecaster")
    studio.play(60)
    assert toned(studio) == [
        ("TXF", "aired", 1),
        ("TOR", "no_output", 0),
        ("TXO", "aired", 1),
        ("TOR", "aired", 1),
    ]


@pytest.mark.parametrize("source", ["recording", "text", "text that is not all voiced"])
def test_words_that_two_minutes_cut_off_are_logged_as_missing_and_then_played(studio, source):
    recording = make_recording(studio.office, write_wav(tone(700, 125))) if source == "recording" else None
    if source == "text":
        studio.voice.speak = lambda sentence, speak=studio.voice.speak: speak(sentence * 22)
    studio.send("CEM", recording, text=TEN_SECONDS * (7 if "voiced" in source else 1), **TONED)
    studio.play(170 if "voiced" in source else 290)
    first, second, *_ = studio.log()
    assert (first.outcome, first.whole, first.verified) == ("incomplete", False, True)
    assert (second.message, second.outcome, second.toned) == (first.message, "aired", False)


def test_the_database_shows_which_messages_wait_for_their_speech(studio):
    def predicted():
        [loaded] = load_transmitters(studio.office, studio.now, timedelta(0), label="SGF")
        cue = next_cue(loaded.program, loaded.state.memory, studio.now)
        return [entry.voiced for entry in loaded.program.entries], cue.entry

    speech = Future()
    studio.voice.speak = lambda sentence, speak=studio.voice.speak: (
        speech if "clear" in sentence else speak(sentence)
    )
    studio.send("PNS")
    studio.play(1)
    assert predicted() == ([False], None)
    studio.restart()
    studio.play(1)
    speech.set_result(tone(200, 1))
    studio.play(5)
    assert (predicted()[0], studio.types()) == ([True], ["PNS"])
