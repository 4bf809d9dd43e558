"""The two speech engines: Piper, and espeak-ng for when there is no Piper voice."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Protocol

import numpy as np

from broadcast.air.audio import SAMPLE_RATE, Audio, as_voice
from broadcast.air.speech.phonemes import as_written, in_british_symbols, phonemes_of
from broadcast.air.speech.sentences import USUAL_RATE, spoken_seconds
from broadcast.air.speech.voice_names import ESPEAK, PIPER_NAME
from broadcast.air.wav import read_wav
from formatter.crs import Language

_PIPER_REPOSITORY = "rhasspy/piper-voices"
_ESPEAK_VOICES = {Language.ENGLISH: "en-us", Language.SPANISH: "es-419"}
_ESPEAK_SPEED = 1.25  # its own count of words a minute, for each of ours
_ESPEAK_TIMEOUT = 20
_HUB_TIMEOUT = 10
_MOST_CORES = 4
# A voice's own pace is measured on these, at two lengths of its sounds.
_TRIAL_SENTENCES = {
    "en": (
        "at 4 15 p-m central daylight time, a severe thunderstorm was located near the airport,",
        "for your protection move to an interior room on the lowest floor of a building.",
        "locations impacted include, springfield, bolivar, willard, ash grove,",
    ),
    "es": (
        "a las 4 15, una tronada severa estaba cerca del puerto, moviéndose al este a 35 millas por hora.",
    ),
}
_TRIAL_SCALES = (0.7, 1.0)
_NOISE = 0.4  # less than the voices' own, which slurs


class VoiceError(Exception):
    """A voice cannot be had, or cannot speak. The message names the cause."""


class Engine(Protocol):
    name: str

    def speak(self, sentence: str, words_a_minute: int = USUAL_RATE) -> Audio: ...


class Espeak:
    def __init__(self, language: Language) -> None:
        self._accent = _ESPEAK_VOICES[language]
        self.name = f"{ESPEAK} {self._accent}"

    def speak(self, sentence: str, words_a_minute: int = USUAL_RATE) -> Audio:
        """Speak a sentence. The program takes no IPA, so names are said as they are written."""
        program = shutil.which(ESPEAK)
        if program is None:
            raise VoiceError(f"{ESPEAK} is not installed")
        speed = str(round(words_a_minute * _ESPEAK_SPEED))
        try:
            made = subprocess.run(
                [program, "-v", self._accent, "-b", "1", "-s", speed, "--stdin", "--stdout"],
                input=as_written(sentence).encode(),
                capture_output=True,
                timeout=_ESPEAK_TIMEOUT,
                check=True,
            )
            return as_voice(*read_wav(made.stdout))
        except (OSError, ValueError, subprocess.SubprocessError) as error:
            raise VoiceError(f"{ESPEAK} failed: {error}") from error


class Piper:
    def __init__(self, name: str, folder: Path) -> None:
        """Load a voice such as `en_US-john-medium` from the folder, or else from the Hugging Face hub."""
        import onnxruntime
        from piper import PiperConfig, PiperVoice

        self.name = name
        model, settings = (_voice_file(name, folder, suffix) for suffix in (".onnx", ".onnx.json"))
        options = onnxruntime.SessionOptions()
        # One sentence at a time on several cores needs half the memory of two side by side.
        options.intra_op_num_threads = min(_MOST_CORES, os.cpu_count() or 1)
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        options.enable_mem_pattern = False  # sentences differ too much in length
        self._voice = PiperVoice(
            session=onnxruntime.InferenceSession(str(model), options, providers=["CPUExecutionProvider"]),
            config=PiperConfig.from_dict(json.loads(settings.read_bytes())),
        )
        config = self._voice.config
        # Some American voices ask for British phonemes, which drop the r of "north" and add one to "Iowa".
        self._knows_british_symbols = config.espeak_voice == "en" and name.startswith("en_US")
        if self._knows_british_symbols:
            config.espeak_voice = "en-us"
        trial = _TRIAL_SENTENCES.get(config.espeak_voice[:2], _TRIAL_SENTENCES["en"])
        # How long it takes against the estimate, at each scale. Other scales lie on the line through these.
        estimate = SAMPLE_RATE * sum(map(spoken_seconds, trial))
        self._paces = [
            sum(len(self._audio(each, scale)) for each in trial) / estimate for scale in _TRIAL_SCALES
        ]

    def phonemes(self, sentence: str) -> str:
        return phonemes_of(sentence, lambda words: " ".join(map("".join, self._voice.phonemize(words))))

    def speak(self, sentence: str, words_a_minute: int = USUAL_RATE) -> Audio:
        line = np.polynomial.Polynomial.fit(self._paces, _TRIAL_SCALES, 1)
        return self._audio(sentence, float(line(USUAL_RATE / words_a_minute)))

    def _audio(self, sentence: str, length_scale: float) -> Audio:
        from piper import SynthesisConfig

        phonemes = self.phonemes(sentence)
        symbols = in_british_symbols(phonemes) if self._knows_british_symbols else phonemes
        ids = self._voice.phonemes_to_ids(list(symbols))
        # With no noise in the lengths of its sounds, a sentence takes the same time at every airing.
        settings = SynthesisConfig(length_scale=length_scale, noise_scale=_NOISE, noise_w_scale=0)
        samples = np.asarray(self._voice.phoneme_ids_to_audio(ids, settings))
        return as_voice(samples, self._voice.config.sample_rate)


def voice_phonemes(sentence: str, language: Language) -> str:
    """The phonemes that a language's default voice is given, which can be told without loading it."""
    from piper.phonemize_espeak import EspeakPhonemizer

    phonemizer, accent = EspeakPhonemizer(), "en-us" if language is Language.ENGLISH else "es"
    return phonemes_of(sentence, lambda words: " ".join(map("".join, phonemizer.phonemize(accent, words))))


def _voice_file(name: str, folder: Path, suffix: str) -> Path:
    if Path(name).name == name and (local := folder / f"{name}{suffix}").is_file():
        return local
    parts = PIPER_NAME.fullmatch(name)
    if not parts:
        raise VoiceError(
            f"there is no {name}{suffix} in {folder}, and it is not a name like en_US-john-medium"
        )
    from huggingface_hub import get_hf_file_metadata, hf_hub_download, hf_hub_url, try_to_load_from_cache

    locale, language, speaker, quality = parts.groups()
    path = f"{language}/{locale}/{speaker}/{quality}/{name}{suffix}"
    if isinstance(cached := try_to_load_from_cache(_PIPER_REPOSITORY, path), str):
        return Path(cached)
    try:
        # On a closed network this fails at once, where the download would keep retrying.
        get_hf_file_metadata(hf_hub_url(_PIPER_REPOSITORY, path), timeout=_HUB_TIMEOUT)
        return Path(hf_hub_download(_PIPER_REPOSITORY, path, etag_timeout=_HUB_TIMEOUT))
    except Exception as error:  # the hub's client has no one class for its network, disk and HTTP errors
        cause = type(error).__name__
        raise VoiceError(f"{name}{suffix} is not in {folder} and could not be fetched ({cause})") from error
