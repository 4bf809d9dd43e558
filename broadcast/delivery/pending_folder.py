"""Keeps a file in `pending/` for each message that waits, for those who watch the folder."""

import logging

from django.utils import timezone

from broadcast.database import exclusive
from broadcast.delivery.files import FILE_NAME, file_names, write_new
from broadcast.models import Office

logger = logging.getLogger(__name__)


def mirror_pending(office: Office) -> None:
    with exclusive(f"pending-{office.id}") as held:
        try:
            if held:
                _mirror(office)
        except OSError as error:
            # The folder is only a copy, so nothing waits on it.
            logger.warning("%s: the pending folder cannot be kept: %s", office.id, error)


def _mirror(office: Office) -> None:
    now, folder = timezone.now(), office.folder("pending")
    pending = office.messages.pending(now)
    wanted = set(pending.values_list("pending_file", flat=True))
    present = {path.name for path in folder.glob("*") if FILE_NAME.fullmatch(path.name)}
    for name in present - wanted:
        (folder / name).unlink(missing_ok=True)
    for row in pending.filter(pending_file__in=wanted - present):
        name = write_new(folder, file_names(row.bulletin, now), row.bulletin.for_bmh.written()).name
        pending.filter(pk=row.pk, revision=row.revision).update(pending_file=name)
