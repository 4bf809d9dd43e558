"""The two speech engines: Piper, and espeak-ng for when there is no Piper voice."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Protocol

from broadcast.air.audio import Audio, as_voice, joined
from broadcast.air.wav import read_wav
from formatter.crs import Language

ESPEAK = "espeak-ng"

_PIPER_REPOSITORY = "rhasspy/piper-voices"
_PIPER_NAME = re.compile(r"(([a-z]{2,3})_[A-Z]{2})-(\w+)-(x_low|low|medium|high)")
_ESPEAK_VOICES = {Language.ENGLISH: "en-us", Language.SPANISH: "es-419"}
_ESPEAK_WORDS_A_MINUTE = 165
_ESPEAK_TIMEOUT = 20
_HUB_TIMEOUT = 10
_MOST_CORES = 4


class VoiceError(Exception):
    """A voice cannot be had, or cannot speak. The message names the cause."""


class Engine(Protocol):
    name: str

    def speak(self, sentence: str) -> Audio: ...


class Espeak:
    def __init__(self, language: Language) -> None:
        self.name = f"{ESPEAK} {_ESPEAK_VOICES[language]}"
        self._options = ["-v", _ESPEAK_VOICES[language], "-s", str(_ESPEAK_WORDS_A_MINUTE), "-b", "1"]

    def speak(self, sentence: str) -> Audio:
        program = shutil.which(ESPEAK)
        if program is None:
            raise VoiceError(f"{ESPEAK} is not installed")
        try:
            made = subprocess.run(
                [program, *self._options, "--stdin", "--stdout"],
                input=sentence.encode(),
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

    def speak(self, sentence: str) -> Audio:
        chunks = self._voice.synthesize(sentence)
        return as_voice(joined(chunk.audio_int16_array for chunk in chunks), self._voice.config.sample_rate)


def _voice_file(name: str, folder: Path, suffix: str) -> Path:
    if Path(name).name == name and (local := folder / f"{name}{suffix}").is_file():
        return local
    parts = _PIPER_NAME.fullmatch(name)
    if not parts:
        raise VoiceError(
            f"there is no {name}{suffix} in {folder}, and it is not a name like en_US-john-medium"
        )
    from huggingface_hub import get_hf_file_metadata, hf_hub_download, hf_hub_url, try_to_load_from_cache

    locale, language, synthesis, quality = parts.groups()
    path = f"{language}/{locale}/{synthesis}/{quality}/{name}{suffix}"
    if isinstance(cached := try_to_load_from_cache(_PIPER_REPOSITORY, path), str):
        return Path(cached)
    try:
        # On a closed network this fails at once, where the download would keep retrying.
        get_hf_file_metadata(hf_hub_url(_PIPER_REPOSITORY, path), timeout=_HUB_TIMEOUT)
        return Path(hf_hub_download(_PIPER_REPOSITORY, path, etag_timeout=_HUB_TIMEOUT))
    except Exception as error:  # the hub's client has no one class for its network, disk and HTTP errors
        cause = type(error).__name__
        raise VoiceError(f"{name}{suffix} is not in {folder} and could not be fetched ({cause})") from error
