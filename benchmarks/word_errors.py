"""The share of a warning's words that whisper-small gets wrong, and how fast the voice speaks them.

It needs the `hearing` extra. NWRWEB_VOICE names another voice, and NWRWEB_WARNINGS takes fewer warnings.
"""

import os
import re
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import soxr

from benchmarks.figures import Figure
from benchmarks.waits import OFFICES, derecho
from broadcast.air.airing_script import SENTENCE_PAUSE
from broadcast.air.audio import FULL_SCALE, SAMPLE_RATE, Audio, joined, silence
from broadcast.air.speech.engines import Piper
from broadcast.air.speech.phonemes import as_written
from broadcast.air.speech.sentences import spoken_seconds, spoken_sentences
from broadcast.air.speech.voice_names import DEFAULT_VOICE
from formatter.crs import CrsMessage
from formatter.offices import any_office
from formatter.planning import State, plan

LISTENER = "openai/whisper-small"
WARNINGS = int(os.environ.get("NWRWEB_WARNINGS", 20))

_CAPITALIZED = re.compile(r"(?<=[\w,] )[A-Z][a-z]+")  # within a sentence
_WHISPER_RATE = 16_000
_LONGEST_CLIP = 28 * SAMPLE_RATE  # it hears 30 seconds at a time


def measure() -> Iterator[Figure]:
    messages = _warnings()
    if not (messages and find_spec("transformers")):
        print("Word errors are not measured: that needs the hearing extra, and a corpus with derecho/ in it")
        return
    import jiwer

    voice = Piper(os.environ.get("NWRWEB_VOICE") or DEFAULT_VOICE, Path("voices"))
    listener = _Whisper()
    said, heard, seconds, misses = [], [], 0.0, []
    for message in messages:
        sentences = spoken_sentences(message.text, message.language, areas=message.areas)
        speech = [joined((voice.speak(each), silence(SENTENCE_PAUSE))) for each in sentences]
        length = sum(map(len, speech)) / SAMPLE_RATE
        seconds += length
        misses.append(abs(sum(spoken_seconds(each) + SENTENCE_PAUSE for each in sentences) / length - 1))
        said.append(listener.normalized(as_written(" ".join(sentences))))
        heard.append(listener.normalized(" ".join(map(listener.hear, _clips(speech)))))
    errors = jiwer.process_words(said, heard)
    if os.environ.get("NWRWEB_DEBUG"):
        print(jiwer.visualize_error_counts(errors, top_k=60))
    yield Figure(
        f"Words misheard, {voice.name}", 100 * errors.wer, "%", at_most=4, detail=f"in {len(said)} warnings"
    )
    yield Figure("Of the words that are not names", _without_names(errors, messages), "%", at_most=4)
    rate = 60 * sum(len(each.text.split()) for each in messages) / seconds
    yield Figure("Speaking rate", rate, "words a minute", at_least=150, at_most=165)
    yield Figure("Worst error in a warning's predicted length", 100 * max(misses), "%", at_most=10)


def _without_names(errors: Any, messages: list[CrsMessage]) -> float:
    """The error rate over the words that are not names, which a listener can hear rightly and misspell."""
    texts = " ".join(each.text for each in messages)
    names = {word.lower() for word in _CAPITALIZED.findall(texts)} - set(re.findall(r"\b[a-z]+", texts))
    words = wrong = 0
    for said, chunks in zip(errors.references, errors.alignments, strict=True):
        words += sum(word not in names for word in said)
        for chunk in (each for each in chunks if each.type != "equal"):
            missed = said[chunk.ref_start_idx : chunk.ref_end_idx]
            wrong += sum(word not in names for word in missed)
            wrong += chunk.hyp_end_idx - chunk.hyp_start_idx if chunk.type == "insert" else 0
    return 100 * wrong / words


def _warnings() -> list[CrsMessage]:
    """Warnings of the derecho, spread evenly over it."""
    products = (product for office_id in OFFICES for product in derecho(office_id))
    planned = (
        each for product in products for each in plan(product, any_office(), State(), product.issued).messages
    )
    toned = [each.crs for each in planned if each.crs.toned]
    return [toned[number * len(toned) // WARNINGS] for number in range(WARNINGS)] if toned else []


def _clips(speech: list[Audio]) -> Iterator[Audio]:
    clip: list[Audio] = []
    for sentence in speech:
        if sum(map(len, (*clip, sentence))) > _LONGEST_CLIP:
            yield joined(clip)
            clip = []
        clip.append(sentence)
    yield joined(clip)


class _Whisper:
    """whisper-small with 8-bit weights, which is several times quicker on a CPU."""

    def __init__(self) -> None:
        import ctranslate2
        from transformers import WhisperProcessor

        folder = Path(tempfile.gettempdir(), "nwrweb-whisper-small")
        if not (folder / "model.bin").exists():
            ctranslate2.converters.TransformersConverter(LISTENER).convert(
                folder, quantization="int8", force=True
            )
        self._model = ctranslate2.models.Whisper(str(folder), intra_threads=os.cpu_count())
        self._processor = WhisperProcessor.from_pretrained(LISTENER)

    def hear(self, clip: Audio) -> str:
        import ctranslate2

        samples = soxr.resample(clip / np.float32(FULL_SCALE), SAMPLE_RATE, _WHISPER_RATE)
        features = self._processor(samples, return_tensors="np", sampling_rate=_WHISPER_RATE).input_features
        prompt = ["<|startoftranscript|>", "<|en|>", "<|transcribe|>", "<|notimestamps|>"]
        [result] = self._model.generate(
            ctranslate2.StorageView.from_array(np.ascontiguousarray(features)), [prompt], beam_size=1
        )
        return str(self._processor.decode(result.sequences_ids[0], skip_special_tokens=True))

    def normalized(self, text: str) -> str:
        """Write numbers, times and the voice's respellings one way, on both sides."""
        text = (
            text.lower().replace("windz", "winds").replace("winned", "wind").replace("mph", " miles per hour")
        )
        text = re.sub(r"\b([ap])[-. ]{0,2}m\b\.?", r" \1m", text)
        text = re.sub(r"\b(\d\d?)(?:[:. -]|, | oh )?(\d\d?)? +([ap]m)\b", _clock, text)
        text = re.sub(r"\b(\d\d?)[.:]([0-5]\d)\b", r"\1\2", text)
        text = re.sub(r"\bst\b\.?", "saint", text.replace("-", " "))
        return str(self._processor.tokenizer.normalize(text))


def _clock(time: re.Match[str]) -> str:
    digits = time[1] + (time[2] or "").zfill(2 if " oh " in time[0] else 0)
    return f"{digits.removesuffix('00') if len(digits) > 2 else digits} {time[3]}"
