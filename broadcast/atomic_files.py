"""Writes a file under a temporary name and then renames it, so that no reader sees part of one."""

import errno
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

READABLE_BY_ALL = 0o644
OWNER_ONLY = 0o600

_PREFIX, _SUFFIX = ".nwrweb-", ".part"
_ABANDONED_SECONDS = 600


@dataclass(frozen=True)
class StagedFile:
    path: Path
    file: BinaryIO

    def replace(self, target: Path) -> None:
        """Sync the file and rename it to `target`, replacing any file of that name."""
        self._sync()
        self.path.replace(target)

    def publish(self, target: Path) -> bool:
        """Sync the file and name it `target`. Return False if a file of that name exists."""
        self._sync()
        try:
            os.link(self.path, target)
        except FileExistsError:
            return False
        except OSError:
            # Some network shares have no hard links.
            if target.exists():
                return False
            self.path.rename(target)
        return True

    def _sync(self) -> None:
        if not self.file.closed:
            self.file.flush()
            os.fsync(self.file.fileno())
            self.file.close()


@contextmanager
def staged_file(folder: Path, mode: int = READABLE_BY_ALL) -> Iterator[StagedFile]:
    """Open a temporary file in the folder. Its temporary name is removed at the end."""
    descriptor, name = tempfile.mkstemp(dir=folder, prefix=_PREFIX, suffix=_SUFFIX)
    try:
        with os.fdopen(descriptor, "wb") as file:
            with suppress(PermissionError):  # some network shares have no modes
                os.fchmod(descriptor, mode)
            yield StagedFile(Path(name), file)
    finally:
        with suppress(OSError):
            Path(name).unlink()


def write_atomically(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with staged_file(path.parent) as staged:
        staged.file.write(content)
        staged.replace(path)


def sync_folder(folder: Path) -> None:
    """Sync a folder, so that the files renamed into it survive a power cut."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        # A write-only folder cannot be opened, and some network shares cannot sync a folder.
        if error.errno not in (errno.EACCES, errno.EINVAL, errno.ENOTSUP):
            raise


def remove_leftovers(folder: Path) -> None:
    """Remove the temporary files of writers that were killed."""
    for path in folder.glob(f"{_PREFIX}*{_SUFFIX}"):
        with suppress(OSError):
            if time.time() - path.lstat().st_mtime > _ABANDONED_SECONDS:
                path.unlink()
