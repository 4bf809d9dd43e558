"""Follows delivered files until BMH has collected them, so that none replaces one that BMH has yet to read.

BMH reads whatever is in its folder every five seconds, in no order. If it reads the new file before the
old one, the old message stays on the air. So the new file waits until the old one is collected. A warning
does not wait, and nothing waits for long: the old file is then marked, and once it has been collected a
further file is sent to remove it.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from broadcast.delivery.destinations import FileTarget
from broadcast.models import CrsFile
from formatter.crs import CrsMessage
from formatter.crs.replacement import replaces
from formatter.same_events import same_event

LONGEST_HOLD = timedelta(seconds=15)  # from the old file's delivery: three of BMH's rounds

_GIVEN_UP_AFTER = timedelta(days=1)


def never_waits(crs: CrsMessage) -> bool:
    """Whether a file goes out even before BMH has collected the one that it replaces."""
    event = same_event(crs.nnn)
    is_pressing = crs.toned or (crs.interrupt and (event.is_warning or event.is_watch))
    # Without an MRD, the old file would replace the warning itself if BMH read it second.
    return is_pressing and crs.mrd is not None


class Uncollected:
    """An office's files that still lie at its destination."""

    def __init__(self, office_id: str, target: FileTarget, now: datetime) -> None:
        self._files, self._now = CrsFile.objects.filter(office=office_id), now
        waiting = self._files.filter(awaits_collection=True)
        self._rows = {row.file_name: row for row in waiting.order_by("delivered")}
        for row in list(self._rows.values()):
            if not target.holds(row.file_name):
                self._note_collected(row)
        if given_up := [row.pk for row in self._rows.values() if self._age(row) > _GIVEN_UP_AFTER]:
            waiting.filter(pk__in=given_up).update(awaits_collection=False, may_linger=False)

    def holds_back(self, crs: CrsMessage) -> bool:
        """Return whether a file should wait for BMH to read what it replaces."""
        return not never_waits(crs) and any(self._age(row) < LONGEST_HOLD for row in self._replaced_by(crs))

    def noting_names(self, names: Iterable[str], row: CrsFile, crs: CrsMessage) -> Iterator[str]:
        """Yield the names to try for a file, and record each before the file can appear under it.

        A file that a crash leaves in the folder is then followed like any other.
        """
        self._files.filter(pk__in=[each.pk for each in self._replaced_by(crs)]).update(may_linger=True)
        for name in names:
            if name not in self._rows:
                self._files.filter(pk=row.pk).update(file_name=name, awaits_collection=True)
                yield name

    def add(self, row: CrsFile) -> None:
        """Note that a file has been delivered."""
        row.awaits_collection = True
        self._rows[row.file_name] = row

    def _age(self, row: CrsFile) -> timedelta:
        return self._now - (row.delivered or row.released or self._now)

    def _replaced_by(self, crs: CrsMessage) -> list[CrsFile]:
        return [row for row in self._rows.values() if row.expires > self._now and replaces(crs, row.crs)]

    def _note_collected(self, row: CrsFile) -> None:
        del self._rows[row.file_name]
        # Without a time of delivery, the file may never have been written.
        outcome: dict[str, object] = {"collected": self._now} if row.delivered else {"file_name": ""}
        self._files.filter(pk=row.pk).update(awaits_collection=False, **outcome)
        # BMH ignores a file that has expired, and the R in it.
        if self._age(row) > LONGEST_HOLD and row.expires <= self._now:
            unexpired = self._files.filter(expires__gt=self._now, ends__gte=row.released)
            unexpired.filter(data__replaced_by=row.number).exclude(delivered=None).update(may_linger=True)
