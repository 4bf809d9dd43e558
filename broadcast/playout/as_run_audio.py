"""Stores the audio of the as-run log, once for identical airings, and removes it when it is old."""

import hashlib
import logging
import os
from contextlib import suppress
from datetime import datetime

from django.conf import settings

from broadcast.air.audio import Audio
from broadcast.air.mp3 import Mp3Encoder
from broadcast.air.speech.cache import SentenceCache
from broadcast.atomic_files import write_atomically
from broadcast.models import Office
from broadcast.models.playout import AUDIO_FOLDER, audio_path

logger = logging.getLogger(__name__)

_KILOBITS_A_SECOND = 32


def keep_audio(office_id: str, audio: Audio) -> str:
    """Store an airing's audio, and return its digest, or nothing if it cannot be stored."""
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


_ROWS_AT_ONCE = 5000


def forget_airings(office: Office, before: datetime) -> int:
    """Gives the number of rows deleted. It works in short transactions, and may be stopped and run again."""
    old, deleted = office.airings.filter(started__lt=before), 0
    while batch := list(old.values_list("pk", flat=True)[:_ROWS_AT_ONCE]):
        deleted += office.airings.filter(pk__in=batch).delete()[0]
    # Each airing renews the time of its file.
    for path in office.folder(AUDIO_FOLDER).glob("*"):
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < before.timestamp():
                path.unlink()
    SentenceCache.under(settings.NWRWEB_DATA).prune()
    return deleted
