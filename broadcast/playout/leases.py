"""Which offices this process drives.

A file lock in the data folder keeps out every process that shares the folder. It ends with its process and
does not depend on the database, so the air goes on during an outage. A `Lease` row keeps out the rest.
"""

import logging
import secrets
import time
from collections.abc import Collection
from datetime import datetime

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import Value
from django.db.models.functions import Least
from django.utils import timezone
from filelock import FileLock, Timeout

from broadcast.models import Airing, Heartbeat, Lease, Message, Office
from broadcast.playout import banners

logger = logging.getLogger(__name__)

_RENEWAL_SECONDS = 8


class Leases:
    def __init__(
        self, address: str, token: str, only: Collection[str] = (), limit: int | None = None
    ) -> None:
        self._own = {"token": token, "address": address, "data_folder": _data_folder_name()}
        self._only = only
        self._limit = limit
        self._locks: dict[str, FileLock] = {}
        self._watched: dict[str, tuple[datetime, float]] = {}  # another's last renewal, and when we saw it
        self._renewed = self._last_round = float("-inf")

    def keep(self) -> set[str]:
        """Renew, and take what is free. Gives the offices to drive; stop any other, then `release` it."""
        playing = Office.objects.filter(plays=True)
        wanted = list((playing.filter(id__in=self._only) if self._only else playing).values_list(flat=True))
        leases = Lease.objects.in_bulk(wanted)
        now = time.monotonic()
        if now - self._last_round > _RENEWAL_SECONDS:
            self._watched.clear()  # the database was away, perhaps for the holder too
        self._last_round = now
        if now - self._renewed > _RENEWAL_SECONDS:
            Lease.objects.filter(token=self._own["token"]).update(renewed=timezone.now())
            Heartbeat.beat(Heartbeat.Part.PLAYOUT)
            self._renewed = now
        held = {key for key in self._locks if key in leases and leases[key].token == self._own["token"]}
        for office_id in wanted:
            has_room = self._limit is None or len(held) < self._limit
            if office_id not in held and has_room and self._take(office_id, leases.get(office_id)):
                held.add(office_id)
        return held

    def release(self, office_id: str) -> None:
        Lease.objects.filter(office=office_id, token=self._own["token"]).delete()
        self._unlock(office_id)

    def _take(self, office_id: str, lease: Lease | None) -> bool:
        if lease and lease.data_folder != self._own["data_folder"] and not self._has_lapsed(lease):
            return False
        if not self._lock(office_id):
            return False
        try:
            with transaction.atomic():
                if lease:
                    Lease.objects.filter(office=office_id, token=lease.token, renewed=lease.renewed).delete()
                Lease.objects.create(office_id=office_id, **self._own)
                _tidy_after_last_process(office_id)
        except IntegrityError:  # another process was first
            self._unlock(office_id)
            return False
        logger.info("playout is driving %s", office_id)
        return True

    def _has_lapsed(self, lease: Lease) -> bool:
        """Whether a lease has gone unrenewed.

        It is timed by our own clock, since clocks differ and a holder cannot renew during an outage.
        """
        if self._watched.get(lease.office_id, (None,))[0] != lease.renewed:
            self._watched[lease.office_id] = lease.renewed, time.monotonic()
        return time.monotonic() - self._watched[lease.office_id][1] > Lease.PATIENCE.total_seconds()

    def _lock(self, office_id: str) -> bool:
        if office_id not in self._locks:
            lock = FileLock(settings.NWRWEB_DATA / "locks" / f"playout-{office_id}", thread_local=False)
            try:
                lock.acquire(blocking=False)
            except Timeout:
                return False
            self._locks[office_id] = lock
        return True

    def _unlock(self, office_id: str) -> None:
        if lock := self._locks.pop(office_id, None):
            lock.release()


def _data_folder_name() -> str:
    """An id for the data folder: the same wherever it is mounted, and different for a copy of it."""
    path = settings.NWRWEB_DATA / "locks" / "playout-folder"
    with FileLock(path.with_suffix(".lock")):
        if not path.exists():
            path.write_text(secrets.token_hex(8))
    return f"{path.read_text()[:16]}-{path.stat().st_ino}"


def _tidy_after_last_process(office_id: str) -> None:
    cut = Airing.objects.filter(office=office_id, outcome=Airing.Outcome.PLAYING)
    # Nothing shows how far these got, so their headers are not known to have gone out.
    for label, started in cut.filter(toned=True).values_list("transmitter", "started"):
        toned = Message.objects.filter(office=office_id, transmitter=label, first_toned=started)
        toned.update(first_toned=None)
    ended = Least("ended", Value(timezone.now()))
    cut.update(outcome=Airing.Outcome.STOPPED, ended=ended, whole=False, headers=[])
    banners.DELAYED.withdraw(office_id)
    for banner_type in banners.FOUND_ANEW:
        banner_type.clear(office_id)
