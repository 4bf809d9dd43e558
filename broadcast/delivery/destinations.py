"""The places that take files."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Protocol

from broadcast.atomic_files import remove_leftovers, sync_folder
from broadcast.delivery.files import place
from broadcast.models import Destination, Office


class FileTarget(Protocol):
    """A folder or a server that takes files. Any failure is an `OSError`."""

    def put(self, names: Iterable[str], content: str) -> str:
        """Gives the first of the names that was free, under which the file now lies whole."""

    def holds(self, name: str) -> bool:
        """Return whether a file of that name is there."""

    def sync(self) -> None: ...

    def try_writing(self) -> None:
        """Write and delete a hidden file, which BMH passes over."""


@dataclass(frozen=True)
class FolderTarget:
    folder: Path

    def __str__(self) -> str:
        return str(self.folder)

    def put(self, names: Iterable[str], content: str) -> str:
        return place(self.folder, names, content).name

    def holds(self, name: str) -> bool:
        # A share that has dropped must not pass for an empty folder.
        return (self.folder / name).exists() or not self.folder.is_dir()

    def sync(self) -> None:
        sync_folder(self.folder)

    def try_writing(self) -> None:
        NamedTemporaryFile(dir=self.folder, prefix=".nwrweb-").close()


@contextmanager
def own_folder(office: Office, *, practice: bool) -> Iterator[FileTarget]:
    folder = office.folder("test" if practice else "ready")
    folder.mkdir(parents=True, exist_ok=True)
    yield FolderTarget(folder)


@contextmanager
def open_destination(destination: Destination, *, tidy: bool = True) -> Iterator[FileTarget]:
    if destination.kind == Destination.Kind.SFTP:
        from broadcast.delivery.sftp import connected  # most workers never need Paramiko's memory

        with connected(destination, tidy=tidy) as target:
            yield target
    elif destination.kind == Destination.Kind.FOLDER:
        # It is never created: in place of a share that is not mounted, it would swallow the files.
        folder = Path(destination.folder)
        yield FolderTarget(folder)
        if tidy:
            remove_leftovers(folder)
    else:
        with own_folder(destination.office, practice=False) as target:
            yield target
