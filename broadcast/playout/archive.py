"""The audio of the as-run log. A message sounds the same each time round, and is stored once."""

import hashlib
import logging
import os

from broadcast.air.audio import Audio
from broadcast.air.mp3 import Mp3Encoder
from broadcast.atomic_files import write_atomically
from broadcast.models.air import audio_path

logger = logging.getLogger(__name__)

_KILOBITS_A_SECOND = 32


def keep_audio(office_id: str, audio: Audio) -> str:
    """The digest that it is stored under, or nothing if it cannot be stored."""
    if not len(audio):
        return ""
    digest = hashlib.blake2b(audio.data, digest_size=16).hexdigest()
    path = audio_path(office_id, digest)
    try:
        if path.exists():
            os.utime(path)
        else:
            write_atomically(path, b"".join(Mp3Encoder(_KILOBITS_A_SECOND).whole([audio])))
    except OSError as error:
        logger.error("the audio of an airing could not be kept in %s: %s", path.parent, error)
        return ""
    return digest
