"""One file in an inbox, from first sight until it is removed."""

import os
import secrets
import shutil
import stat
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from broadcast.feeds.glance import Ending, Glance, glance
from formatter.text_files import MAX_BYTES

# Seconds for which a file must have stayed the same before it is taken.
_AFTER_SEGMENT_END = 0.5  # another segment might follow
_NO_ENDING = 5  # many routine products have none
_HAZARD_WITHOUT_ENDING = 30
# Seconds for which a stored file stays, so that it is taken again, whole, if more is added to it.
_LINGER = 5
_LINGER_IF_CUT_SHORT = 300

_TEMPORARY_ENDINGS = ("~", ".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".swp")
_FURNITURE = ("thumbs.db", "desktop.ini", "lost+found", "tmp")


def is_temporary(name: str) -> bool:
    """Whether it is a name that writers use until they have finished, or the system's own."""
    name = name.lower()
    return name.startswith((".", "~", "#")) or name.endswith(_TEMPORARY_ENDINGS) or name in _FURNITURE


class Version(NamedTuple):
    """Changes whenever a file is written or replaced."""

    modified: int
    inode: int
    size: int

    @classmethod
    def of(cls, status: os.stat_result) -> "Version":
        return cls(status.st_mtime_ns, status.st_ino, status.st_size)


@dataclass
class Arrival:
    office_id: str
    path: Path
    version: Version
    since: float  # by our own clock, as a file server's may be wrong
    seen: Glance = field(default_factory=Glance)
    looked: bool = False
    stored: bool = False
    fault: str = ""  # why it cannot be taken or removed
    next_try: float = 0

    @property
    def name(self) -> str:
        """Fit for the database and the log, whatever bytes it has."""
        return "".join(each if each.isprintable() else "?" for each in self.path.name)

    @property
    def may_be_cut_short(self) -> bool:
        return self.seen.ending is Ending.MISSING and self.seen.needs_ending

    def look(self) -> None:
        self.seen = glance(self.read() or b"")
        self.looked = True

    def read(self) -> bytes | None:
        """Up to just past the size limit. None if it is no longer the version that was seen."""
        # A link could lead to any file on the server, and a pipe would never end.
        if not stat.S_ISREG(self.path.lstat().st_mode):
            raise OSError("it is a folder, a link or a device, not a plain file")
        with os.fdopen(os.open(self.path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
            data = file.read(MAX_BYTES + 1)
            return data if Version.of(os.fstat(file.fileno())) == self.version else None

    @property
    def due(self) -> float:
        """When it is taken, if it stays the same until then."""
        if self.seen.ending is Ending.SEALED:
            return self.since
        if self.seen.ending is Ending.CLOSED:
            return self.since + _AFTER_SEGMENT_END
        return self.since + (_HAZARD_WITHOUT_ENDING if self.may_be_cut_short else _NO_ENDING)

    def may_go(self, now: float) -> bool:
        linger = _LINGER_IF_CUT_SHORT if self.may_be_cut_short else _LINGER
        return self.seen.ending is Ending.SEALED or now - self.since >= linger

    def remove(self) -> None:
        """Renamed first, so that a newer file put under the same name at that moment is not lost."""
        taken = self.path.rename(self.path.with_name(f"taken-{secrets.token_hex(8)}"))
        if Version.of(taken.lstat()) == self.version:
            taken.unlink()

    def move_to(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        name = self.path.name
        while (folder / name).exists():
            name = f"{self.path.name[:50]}.{secrets.token_hex(4)}"
        shutil.move(self.path, folder / name)
        with suppress(PermissionError):
            os.utime(folder / name)  # retention counts from now
