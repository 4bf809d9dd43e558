from concurrent.futures import Future

from broadcast.air import renderer
from broadcast.air.same.modulator import burst
from broadcast.air.speech.engines import VoiceError
from broadcast.air.speech.voice_names import ESPEAK
from broadcast.air.speech.voices import Voice, Voices
from broadcast.models import Message
from broadcast.playout import channel
from broadcast.playout.health_checks import check_voices
from broadcast.status.unheard_warnings import watch_warnings
from formatter.crs import Language
from tests.helpers.studio import TONED


def no_voice(sentence):
    failed = Future()
    failed.set_exception(VoiceError("espeak-ng is not installed"))
    return failed


def test_a_warning_in_no_suite_is_toned_and_raises_one_banner_for_all_transmitters(studio, storm):
    studio.office.suites.filter(name="Exclusive").delete()
    storm.send(studio.office, "tornado")
    studio.play(45)
    studio.restart()
    studio.play(2)
    assert (studio.types(), studio.banners()) == (["TOR"], ["no_suite"])


def test_a_warning_that_expired_while_playout_was_down(studio, storm):
    product = storm.send(studio.office, "tornado")
    studio.skip(hours=2)
    watch_warnings(studio.office, studio.now)
    assert studio.banners() == ["expired_unaired"]
    assert studio.office.banners.get().product == product


def test_a_warning_that_expires_while_it_airs_was_not_missed(studio):
    studio.send("TOR", minutes=1, text="Take cover now, in a basement. " * 370, **TONED)
    studio.play(160)
    watch_warnings(studio.office, studio.now)
    assert (studio.log()[0].outcome, studio.banners()) == ("expired", [])


def test_a_burst_that_is_not_what_was_meant(studio, monkeypatch):
    monkeypatch.setattr(renderer, "burst", lambda text: burst(text.replace("029077", "029097")))
    studio.send("TOR", **TONED)
    studio.play(40)
    airing = studio.log()[0]
    assert (airing.verified, studio.banners()) == (False, ["burst_mismatch"])
    assert "but read ZCZC-WXR-TOR-029097" in airing.mismatch


def test_with_no_voice_tones_still_go_out_and_a_banner_says_why_the_air_is_silent(studio):
    hum, studio.voice.speak = studio.voice.speak, no_voice
    studio.send("TOR", **TONED)
    studio.play(70)
    toned = studio.log()[0]
    assert (toned.outcome, toned.verified, studio.banners()) == ("incomplete", True, ["no_voice"])
    assert "espeak-ng is not installed" in studio.office.banners.get().text
    studio.voice.speak = hum
    studio.play(45)
    assert (studio.types()[:2], studio.banners(cleared=None)) == (["TOR", "TOR"], [])


def test_silence_while_there_is_something_to_play(studio):
    stuck = Future()
    hum, studio.voice.speak = studio.voice.speak, lambda sentence: stuck
    studio.voice.stand_in = lambda sentence, voice: stuck
    studio.send("HWR")
    studio.play(25)
    assert studio.banners(cleared=None) == ["silence"]
    studio.voice.speak = hum
    stuck.set_result(hum("at last").result())
    studio.play(3)
    assert studio.banners(cleared=None) == []


def test_a_fault_in_one_channel_raises_a_banner_and_spares_the_others(studio, storm, monkeypatch):
    def next_cue(program, *rest, sound=channel.next_cue):
        assert not any(entry.message.pil.endswith("BRA") for entry in program.entries)
        return sound(program, *rest)

    monkeypatch.setattr(channel, "next_cue", next_cue)
    storm.send(studio.office, "tornado")
    studio.play(5)
    assert (studio.types(), studio.banners(cleared=None)) == (["TOR"], ["silence"])


def test_a_row_that_cannot_be_read_raises_a_banner_until_it_can(studio):
    message = studio.send("HWR")
    Message.objects.update(data={})
    studio.play(1)
    assert studio.banners(cleared=None) == ["playout_unreadable"]
    message.save()
    studio.play(91)
    assert (studio.types()[0], studio.banners(cleared=None)) == ("HWR", [])


def test_a_broadcast_is_confirmed_once(studio):
    studio.take_file("HWR", confirm=True)
    studio.play(40)
    assert len(studio.types()) > 1
    assert studio.banners() == ["broadcast_confirmed"]


def test_a_voice_that_cannot_be_loaded_is_named(office, tmp_path):
    office.english_voice, voices = "studio", Voices(tmp_path, patience=30)
    voices.engine(Voice(Language.ENGLISH, "studio"))
    check_voices(office, voices)
    assert "no studio.onnx" in office.banners.get(cleared=None).text
    office.english_voice = ESPEAK
    check_voices(office, voices)
    assert not office.banners.filter(cleared=None).exists()
