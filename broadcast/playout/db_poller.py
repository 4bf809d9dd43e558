"""Notices what has changed in the database, and reads each changed office anew."""

import logging
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from django.utils import timezone

from broadcast.air.audio import Audio
from broadcast.air.wav import read_wav
from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.models import Office, OfficeCounters, Recording
from broadcast.playout.banners import UNREADABLE
from broadcast.playout.load_messages import LoadedTransmitter, load_transmitters

logger = logging.getLogger(__name__)

_REREAD = timedelta(minutes=1)  # even with no change, so that what has ended is let go
_LOOK_BACK = timedelta(hours=12)  # after a stop, for tones yet to sound and for missed warnings

Settled = Callable[[str], Mapping[int, datetime | None]]


@dataclass
class _Poll:
    stamp: tuple[object, ...]
    time: datetime
    recordings: dict[int, Audio] = field(default_factory=dict)  # by primary key
    failed: bool = False


class DatabasePoller:
    def __init__(self, settled: Settled) -> None:
        self._settled = settled
        self._polls: dict[str, _Poll] = {}

    def changes(self, office_ids: Collection[str]) -> Iterator[tuple[str, list[LoadedTransmitter]]]:
        """Yield the transmitters of each office that has changed.

        It costs one small query when none has.
        """
        self._polls = {key: last for key, last in self._polls.items() if key in office_ids}
        counters = OfficeCounters.objects.filter(office__in=office_ids)
        for office_id, *stamp in counters.values_list("office", "next_sequence", "air_stamp", "config_stamp"):
            last, poll = self._polls.get(office_id), _Poll(tuple(stamp), timezone.now())
            if last and last.stamp == poll.stamp and abs(poll.time - last.time) < _REREAD:
                continue
            try:
                transmitters = self._read(office_id, poll, last)
            except DATABASE_UNAVAILABLE:
                raise
            except Exception as error:  # one office's bad row must not stop the others
                logger.exception("%s cannot be read for playout", office_id)
                UNREADABLE.report(office_id, f"{type(error).__name__}: {error}", key="office")
                poll.failed = True
            else:
                yield office_id, transmitters
            self._polls[office_id] = poll
            if not poll.failed and (last is None or last.failed):
                UNREADABLE.clear(office_id)

    def _read(self, office_id: str, poll: _Poll, last: _Poll | None) -> list[LoadedTransmitter]:
        office = Office.objects.get(id=office_id)
        transmitters = load_transmitters(office, poll.time, _LOOK_BACK, settled=self._settled(office_id))
        wanted = {
            row.recording_id for each in transmitters for row in each.messages.values() if row.recording_id
        }
        kept = {pk: audio for pk, audio in (last.recordings if last else {}).items() if pk in wanted}
        new = Recording.objects.filter(pk__in=wanted - kept.keys())
        poll.recordings = kept | {row.pk: read_wav(bytes(row.wav))[0] for row in new}
        return [_with_recordings(loaded, poll.recordings) for loaded in transmitters]


def _with_recordings(loaded: LoadedTransmitter, audio: Mapping[int, Audio]) -> LoadedTransmitter:
    own = {key: row.recording_id for key, row in loaded.messages.items()}
    return replace(loaded, recordings={key: audio[pk] for key, pk in own.items() if pk and pk in audio})
