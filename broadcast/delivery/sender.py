"""Delivers an office's released messages, in order."""

import logging
import threading
import time
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from django.db import connection
from django.db.models import Count, Q, QuerySet
from django.utils import timezone

from broadcast.database import DATABASE_UNAVAILABLE, exclusive
from broadcast.delivery.backlog import OutgoingFile, outgoing_files, settled
from broadcast.delivery.banners import KEY, undelivered
from broadcast.delivery.collection import Uncollected
from broadcast.delivery.destinations import FileTarget, open_destination, own_folder
from broadcast.delivery.files import file_names
from broadcast.models import CrsFile, Destination, Office
from broadcast.models.crs_files import UNSETTLED
from broadcast.monitoring.banners import restate

logger = logging.getLogger(__name__)

# After this long the backlog is read again, so that nothing is sent which has been overtaken meanwhile.
ROUND_SECONDS = 1
# After this long a worker leaves the rest to the next sweep, and turns to other offices.
TURN_SECONDS = 3
# After a failure, an attempt that costs much is not made again for this long.
REST_SECONDS = 2
_LONG_BACKLOG = 50

_failed_at: dict[Path, float] = {}


def deliver(office: Office) -> None:
    """Deliver an office's backlog.

    Files for outside the data folder go from a thread, since a write there may hang.
    """
    for practice, kind, length in sorted(_backlogs(office.id)):
        sender = _Sender(office, practice, remote=not practice and kind not in (None, Destination.Kind.READY))
        if (sender.remote or length > _LONG_BACKLOG) and sender.has_just_failed():
            continue
        if sender.remote:
            threading.Thread(target=sender.run_in_thread, name=f"sender {office.id}").start()
        else:
            sender.run()


@dataclass(frozen=True)
class _Sender:
    """Sends either the practice or the operational backlog, so that neither holds up the other."""

    office: Office
    practice: bool
    remote: bool

    @property
    def _own_folder(self) -> Path:
        return self.office.folder("test" if self.practice else "ready")

    def has_just_failed(self) -> bool:
        failed = _failed_at.get(self._own_folder)
        return failed is not None and time.monotonic() - failed < REST_SECONDS

    def run_in_thread(self) -> None:
        try:
            self.run()
        except DATABASE_UNAVAILABLE as error:
            logger.error("%s delivery is waiting for the database: %s", self.office.id, error)
        finally:
            connection.close()

    def run(self) -> None:
        """Send the backlog, unless another worker is at it.

        That one also takes what was released since it began.
        """
        turn_ends = time.monotonic() + TURN_SECONDS
        while True:
            with exclusive(f"delivery-{self.office.id}-{self._own_folder.name}") as held:
                if not held or (left := self._attempt()) is None:
                    return
            done = not self._backlog().exclude(number__in=left).exists()
            if done or (not self.remote and time.monotonic() > turn_ends):
                return

    def _backlog(self) -> QuerySet[CrsFile]:
        return self.office.crs_files.filter(practice=self.practice).undelivered().order_by("sequence")

    def _attempt(self) -> set[int] | None:
        """Deliver what can go now. Return the numbers of the messages that must wait; None on a failure."""
        banner_type = undelivered(practice=self.practice)
        where, opening = self._target()
        try:
            with opening as target:
                left = self._round(target)
                while self.remote and self._backlog().exclude(number__in=left).exists():
                    left = self._round(target)  # while the connection stands
        except DATABASE_UNAVAILABLE:
            raise
        except Exception as error:
            if not isinstance(error, OSError):
                logger.exception("%s delivery failed", self.office.id)
            _failed_at[self._own_folder] = time.monotonic()
            cause = getattr(error, "strerror", None) or error
            restate(banner_type, self.office.id, f"{where}: {cause}.", key=KEY)
            return None
        banner_type.clear(self.office.id)
        return left

    def _target(self) -> tuple[object, AbstractContextManager[FileTarget]]:
        if not self.remote:
            return self._own_folder, own_folder(self.office, practice=self.practice)
        destination = Destination.of(self.office.id)
        return destination, open_destination(destination)

    def _round(self, target: FileTarget) -> set[int]:
        """Send the backlog for up to `ROUND_SECONDS`. Return the numbers of the messages that must wait."""
        now = timezone.now()
        is_collected = not self.practice and Destination.of(self.office.id).collect_minutes
        uncollected = Uncollected(self.office.id, target, now) if not self.practice else None
        rows = {row.number: row for row in self._backlog()}  # after `Uncollected`, which may change them
        round_ends = time.monotonic() + ROUND_SECONDS
        handled: list[OutgoingFile] = []
        try:
            for outgoing in outgoing_files([row.bulletin for row in rows.values()], now):
                if time.monotonic() > round_ends and settled(handled):
                    return set()
                row = rows[outgoing.bulletin.number]
                if uncollected and not outgoing.passed_over and uncollected.holds_back(outgoing.crs):
                    continue
                _send(row, outgoing, target, now, uncollected if is_collected else None)
                handled.append(outgoing)
        finally:
            _record([rows[number] for number in sorted(settled(handled))], target)
        return rows.keys() - settled(handled)


def _backlogs(office_id: str) -> QuerySet[CrsFile, Any]:
    """For each that has work: whether it is practice, the kind of destination, and the backlog's length."""
    waiting = CrsFile.objects.filter(Q(awaits_delivery=True) | UNSETTLED, office=office_id)
    return waiting.values_list("practice", "office__destination__kind").annotate(
        length=Count("pk", Q(awaits_delivery=True))
    )


def _send(
    row: CrsFile, outgoing: OutgoingFile, target: FileTarget, now: datetime, uncollected: Uncollected | None
) -> None:
    row.awaits_delivery, row.delivery_note = False, outgoing.note
    if outgoing.passed_over:
        return
    names = file_names(replace(row.bulletin, crs=outgoing.crs), now)
    if uncollected:
        names = uncollected.noting_names(names, row, outgoing.crs)
    row.file_name = target.put(names, outgoing.crs.written())
    row.delivered = timezone.now()
    if uncollected:
        uncollected.add(row)


def _record(rows: list[CrsFile], target: FileTarget) -> None:
    """Sync the files, and then mark them delivered.

    Delivery is at least once: after a crash a file may be written twice.
    """
    if not rows:
        return
    target.sync()
    fields = ["awaits_delivery", "awaits_collection", "delivered", "file_name", "delivery_note"]
    CrsFile.objects.bulk_update(rows, fields)
    for row in rows:
        outcome = (row.file_name and f"as {target}/{row.file_name}", row.delivery_note)
        logger.info("%s out: %s %s", row.office_id, row, "; ".join(filter(None, outcome)))
