"""Notices what has changed in the database, and reads each changed office anew."""

import logging
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.utils import timezone

from broadcast.air.audio import Audio
from broadcast.air.wav import read_wav
from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.models import Office, Recording, Tally
from broadcast.playout.holdings import Holding, read_holdings
from broadcast.playout.setup import Setup
from broadcast.playout.troubles import UNREADABLE

logger = logging.getLogger(__name__)

_REREAD = timedelta(minutes=1)  # even with no change, so that what has ended is let go
_LOOK_BACK = timedelta(hours=12)  # after a stop, for tones that are still owed and warnings that were missed

Settled = Callable[[str], Mapping[int, datetime | None]]


@dataclass
class _Reading:
    stamp: tuple[object, ...]
    time: datetime
    recordings: dict[int, Audio] = field(default_factory=dict)  # by primary key
    failed: bool = False


class Watcher:
    def __init__(self, settled: Settled) -> None:
        self._settled = settled
        self._readings: dict[str, _Reading] = {}

    def changes(self, office_ids: Collection[str]) -> Iterator[tuple[str, list[Setup]]]:
        """Costs one small query when nothing has changed."""
        self._readings = {key: last for key, last in self._readings.items() if key in office_ids}
        tallies = Tally.objects.filter(office__in=office_ids)
        for office_id, *stamp in tallies.values_list("office", "next_sequence", "config_stamp"):
            last, reading = self._readings.get(office_id), _Reading(tuple(stamp), timezone.now())
            if last and last.stamp == reading.stamp and abs(reading.time - last.time) < _REREAD:
                continue
            try:
                setups = self._read(office_id, reading, last)
            except DATABASE_UNAVAILABLE:
                raise
            except Exception as error:  # one office's bad row must not stop the others
                logger.exception("%s cannot be read for playout", office_id)
                UNREADABLE.report(office_id, f"{type(error).__name__}: {error}", key="office")
                reading.failed = True
            else:
                yield office_id, setups
            self._readings[office_id] = reading
            if not reading.failed and (last is None or last.failed):
                UNREADABLE.clear(office_id)

    def _read(self, office_id: str, reading: _Reading, last: _Reading | None) -> list[Setup]:
        office = Office.objects.get(id=office_id)
        holdings = read_holdings(office, reading.time, _LOOK_BACK, settled=self._settled(office_id))
        wanted = {row.recording_id for each in holdings for row in each.messages.values() if row.recording_id}
        kept = {pk: audio for pk, audio in (last.recordings if last else {}).items() if pk in wanted}
        new = Recording.objects.filter(pk__in=wanted - kept.keys())
        reading.recordings = kept | {row.pk: read_wav(bytes(row.wav))[0] for row in new}
        return [_setup(holding, reading.recordings) for holding in holdings]


def _setup(holding: Holding, recordings: Mapping[int, Audio]) -> Setup:
    own = {key: row.recording_id for key, row in holding.messages.items()}
    return Setup(holding, {key: recordings[pk] for key, pk in own.items() if pk and pk in recordings})
