"""Notices that delivery hangs, or that nobody collects its files."""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from django.db.models import Min

from broadcast.delivery.banners import KEY, UNCOLLECTED, UNCOLLECTED_WHILE_PLAYING, undelivered
from broadcast.delivery.files import FILE_NAME
from broadcast.models import CrsFile, Destination, Office
from broadcast.monitoring.banners import reconcile, uncleared

_STALLED = timedelta(seconds=30)


def watch_backlogs(now: datetime) -> None:
    for practice in (False, True):
        banner_type = undelivered(practice=practice)
        waiting = CrsFile.objects.undelivered().filter(practice=practice)
        oldest = dict(waiting.values_list("office").annotate(Min("released")))
        for office_id, released in oldest.items():
            if now - released > _STALLED:
                banner_type.report(office_id, f"A message has waited since {released:%H:%M} UTC.", key=KEY)
        for office_id, key in uncleared(banner_type):
            if office_id not in oldest:
                banner_type.clear(office_id, key)


def watch_ready_folders(now: datetime) -> None:
    found = {}
    for office in Office.objects.select_related("destination"):
        destination = getattr(office, "destination", None) or Destination()
        minutes = destination.collect_minutes
        if destination.kind != Destination.Kind.READY or not minutes:
            continue
        if name := _left_since(office.folder("ready"), now - timedelta(minutes=minutes)):
            text = f"{name} has lain in ready/ for more than {minutes} min."
            found[office.id, KEY] = text
            if office.plays:
                UNCOLLECTED_WHILE_PLAYING.report(office.id, text, key=KEY)
    reconcile(UNCOLLECTED, found)


def _left_since(folder: Path, time: datetime) -> str | None:
    with suppress(OSError):  # delivery reports a folder that cannot be used
        for path in folder.glob("*"):
            with suppress(OSError):  # it has just been collected
                if FILE_NAME.fullmatch(path.name) and path.stat().st_mtime < time.timestamp():
                    return path.name
    return None
