"""Spoken sentences, kept on disk so that transmitters, processes and the as-run log share them."""

import contextlib
import hashlib
import logging
import os
from pathlib import Path
from weakref import WeakValueDictionary

import numpy as np

from broadcast.air.audio import Audio
from broadcast.atomic_files import remove_leftovers, staged_file

MAX_BYTES = 1_000_000_000  # about six hours of speech

logger = logging.getLogger(__name__)


class SentenceCache:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        # Transmitters that air one sentence at the same time share one copy of it.
        self._in_use: WeakValueDictionary[Path, Audio] = WeakValueDictionary()

    @classmethod
    def under(cls, data: Path) -> "SentenceCache":
        return cls(data / "speech")

    def has(self, voice: str, sentence: str) -> bool:
        return self._path(voice, sentence).is_file()

    def get(self, voice: str, sentence: str) -> Audio | None:
        path = self._path(voice, sentence)
        try:
            os.utime(path)
            audio = self._in_use.get(path)
            if audio is None:
                audio = self._in_use[path] = np.load(path)
        except (OSError, ValueError, EOFError):
            return None
        return audio

    def put(self, voice: str, sentence: str, audio: Audio) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with staged_file(self._folder) as staged:
                np.save(staged.file, audio)
                staged.replace(self._path(voice, sentence))
        except OSError as error:
            # A full disk must not silence the voice.
            logger.warning("Speech could not be cached in %s: %s", self._folder, error)

    def prune(self, max_bytes: int = MAX_BYTES) -> None:
        """Drop the sentences that were used longest ago."""
        remove_leftovers(self._folder)
        with contextlib.suppress(FileNotFoundError):  # another process is pruning too
            files = [(path.stat(), path) for path in self._folder.glob("*.npy")]
            for status, path in sorted(files, key=lambda file: file[0].st_mtime, reverse=True):
                max_bytes -= status.st_size
                if max_bytes < 0:
                    path.unlink()

    def _path(self, voice: str, sentence: str) -> Path:
        digest = hashlib.sha256(f"{voice}\n{sentence}".encode()).hexdigest()
        return self._folder / f"{digest}.npy"
