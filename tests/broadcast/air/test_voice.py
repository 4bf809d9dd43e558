import threading
from types import SimpleNamespace

import numpy as np
import pytest

from broadcast.air.audio import FULL_SCALE, SAMPLE_RATE, silence
from broadcast.air.speech.cache import SentenceCache
from broadcast.air.speech.engines import Piper, VoiceError
from broadcast.air.speech.sentences import spoken_seconds, spoken_sentences
from broadcast.air.speech.synthesis_queue import SpeechPriority, SynthesisQueue
from broadcast.air.speech.voice_names import DEFAULT_SPANISH_VOICE, DEFAULT_VOICE, ESPEAK
from broadcast.air.speech.voices import Voice
from formatter.crs import Language
from tests.helpers.programs import require, unavailable

pytestmark = pytest.mark.slow

VOICE = Voice(Language.ENGLISH, "studio")


class Studio:
    """An engine that notes what it is asked, and holds each sentence until it is let go."""

    name = VOICE.name

    def __init__(self):
        self.spoken = []
        self.busy, self.go = threading.Event(), threading.Event()

    def speak(self, sentence, words_a_minute):
        self.busy.set()
        self.go.wait()
        self.spoken.append(sentence)
        return silence(0.1)

    def speaker(self, folder):
        return SynthesisQueue(SimpleNamespace(engine=lambda voice: self), SentenceCache(folder))


def finish(*requests):
    return [sentence.result(60) for request in requests for sentence in request]


def test_transmitters_pay_once_for_a_shared_sentence_even_across_a_restart(tmp_path):
    studio = Studio()
    speaker = studio.speaker(tmp_path)
    requests = [speaker.say(["take cover.", f"county {n % 2}."], VOICE) for n in range(14)]
    studio.go.set()
    finish(*requests)
    finish(studio.speaker(tmp_path).say(["take cover."], VOICE))
    assert sorted(studio.spoken) == ["county 0.", "county 1.", "take cover."]


def test_a_warnings_speech_goes_ahead_of_routine_speech(tmp_path):
    studio = Studio()
    speaker = studio.speaker(tmp_path)
    routine = speaker.say(["sunny.", "warm.", "stay tuned."], VOICE)
    studio.busy.wait()
    warning = speaker.say(["tornado.", "stay tuned."], VOICE, SpeechPriority.WARNING)
    studio.go.set()
    finish(routine, warning)
    assert studio.spoken == ["sunny.", "tornado.", "stay tuned.", "warm."]


def test_the_cache_drops_what_was_used_longest_ago(tmp_path):
    cache = SentenceCache(tmp_path)
    for sentence in ("old", "new"):
        cache.put("voice", sentence, silence(1))
        threading.Event().wait(0.02)
    cache.prune(3 * SAMPLE_RATE)
    assert cache.get("voice", "old") is None
    assert len(cache.get("voice", "new")) == SAMPLE_RATE


def test_piper_speaks_at_the_voice_level(tmp_path):
    try:
        piper = Piper(DEFAULT_VOICE, tmp_path)
    except VoiceError as error:
        unavailable(str(error))
    audio = piper.speak("take cover now.")
    assert 0.5 < len(audio) / SAMPLE_RATE < 3
    assert 0.8 < np.abs(audio).max() / FULL_SCALE <= 0.9


def test_espeak_speaks_when_the_piper_voice_is_damaged(tmp_path):
    require(ESPEAK, ESPEAK)
    (tmp_path / "voices").mkdir()
    for name in ("studio.onnx", "studio.onnx.json"):
        (tmp_path / "voices" / name).write_text("not a model")
    speaker = SynthesisQueue.under(tmp_path, patience=30)
    assert finish(speaker.say(["take cover now."], VOICE))[0].any()
    assert "studio could not be loaded" in speaker.voices.problem(VOICE)


def test_with_no_voice_at_all_the_error_gives_both_causes(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(VoiceError, match=r"no studio\.onnx in .*, and espeak-ng is not installed"):
        finish(SynthesisQueue.under(tmp_path, patience=30).say(["take cover."], VOICE))


def test_spanish_is_never_read_by_an_english_voice():
    assert Voice.choose(Language.SPANISH, DEFAULT_VOICE).name == DEFAULT_SPANISH_VOICE
    assert Voice.choose(Language.SPANISH, "", "es_MX-ald-medium").name == "es_MX-ald-medium"
    assert Voice.choose(Language.ENGLISH, "es_MX-ald-medium").name == DEFAULT_VOICE


@pytest.mark.parametrize("words_a_minute", [120, 160, 190])
def test_speech_lasts_as_long_as_it_is_expected_to_at_any_rate(tmp_path, words_a_minute):
    text = (
        "A Tornado Warning is in effect for Greene and Webster Counties, until 5:15 PM CDT. Take cover "
        "now! Move "
        "to an interior room on the lowest floor of a sturdy building. Expect damage to roofs, siding, "
        "and trees."
    )
    sentences = spoken_sentences(text, Language.ENGLISH)
    voice = Voice.choose(Language.ENGLISH, words_a_minute=words_a_minute)
    speech = finish(SynthesisQueue.under(tmp_path, patience=60).say(sentences, voice))
    expected = sum(spoken_seconds(each, words_a_minute) for each in sentences)
    assert sum(map(len, speech)) / SAMPLE_RATE == pytest.approx(expected, rel=0.1)
