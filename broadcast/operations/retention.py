"""Deletes what is older than an office's retention, unless it still matters."""

import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from django.contrib.sessions.models import Session
from django.db.models import QuerySet

from broadcast.atomic_files import remove_leftovers
from broadcast.delivery.files import FILE_NAME, staging_folder
from broadcast.models import Office, Product
from broadcast.models.feeds import REFUSED_FOLDER

BATCH = 200
# Between batches, so that a warning which waits for SQLite's write lock gets it.
_PAUSE_SECONDS = 0.05


def tidy(office: Office, now: datetime, seconds: float) -> bool:
    """Delete what is past retention. Return False if time ran out, and it should be called again."""
    before, turn_ends = now - timedelta(days=office.retention_days), time.monotonic() + seconds
    if office.airings.exists():
        from broadcast.playout.as_run_audio import forget_airings  # it loads NumPy

        forget_airings(office, before)
    for rows in _old_rows(office, before):
        while _delete_batch(rows):
            if time.monotonic() > turn_ends:
                return False
    _remove_old_files(office, now, before)
    return True


def forget_sessions(now: datetime) -> None:
    while _delete_batch(Session.objects.filter(expire_date__lt=now)):
        pass


def _old_rows(office: Office, before: datetime) -> Iterator[QuerySet[Any]]:
    """The rows past retention, counted from when each ceased to matter. The audit trail is kept for good."""
    yield office.messages.filter(ends__lt=before, created__lt=before).exclude(file__awaits_delivery=True)
    yield office.crs_files.filter(ends__lt=before, released__lt=before, awaits_delivery=False)
    yield office.alerts.filter(forgotten__lt=before)
    yield office.events.filter(forgotten__lt=before)
    yield office.banners.filter(raised__lt=before)
    yield office.recordings.filter(created__lt=before, messages=None)
    unused = office.products.filter(received__lt=before, messages=None, events=None)
    yield unused.exclude(status=Product.Status.WAITING)


def _delete_batch(rows: QuerySet[Any]) -> bool:
    batch = list(rows.values_list("pk", flat=True)[:BATCH])
    if batch:
        rows.filter(pk__in=batch).only("pk").delete()
        time.sleep(_PAUSE_SECONDS)
    return bool(batch)


def _remove_old_files(office: Office, now: datetime, before: datetime) -> None:
    """Delete old files, in `ready/` too, where an office that broadcasts by itself has nobody to collect
    them.
    """
    live = set(office.crs_files.filter(ends__gt=now).values_list("file_name", flat=True))
    written = [office.folder(name) for name in ("test", "ready", "pending")]
    files = (path for folder in written[:2] for path in folder.glob("*") if FILE_NAME.fullmatch(path.name))
    for path in (*files, *office.folder(REFUSED_FOLDER).glob("*")):
        with suppress(OSError):
            if path.name not in live and path.lstat().st_mtime < before.timestamp():
                path.unlink()
    for folder in (*written, staging_folder(written[0])):
        remove_leftovers(folder)
