"""Names CRS files, and writes each whole or not at all. Plain Python, since `nwrweb format` uses it."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import count, tee
from pathlib import Path

from broadcast.atomic_files import staged_file, sync_folder
from formatter.planning import Bulletin

FILE_NAME = re.compile(r"[A-Z\d]{7,9}\.(?:V\d{3}|\d{8})")


def file_names(bulletin: Bulletin, now: datetime) -> Iterator[str]:
    """NWRWAVES' names, best first: `CCCNNNXXX.V###` for an event, then `CCCNNNXXX.DDHHMMSS`."""
    crs = bulletin.crs
    if bulletin.etn is not None and crs.mrd is not None:
        yield f"{crs.pil}.V{crs.mrd:03}"
    for seconds in count():
        yield f"{crs.pil}.{now + timedelta(seconds=seconds):%d%H%M%S}"


def write_new(folder: Path, names: Iterable[str], content: str) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = place(folder, names, content)
    sync_folder(folder)
    return path


def place(folder: Path, names: Iterable[str], content: str) -> Path:
    """Write, sync, then link under the first free name, so that no uncollected file is overwritten."""
    names, again = tee(names)
    try:
        # Beside the folder where possible, so that not even a crash leaves a partial file in it.
        return _place(staging_folder(folder), folder, names, content)
    except OSError:
        return _place(folder, folder, again, content)


def staging_folder(folder: Path) -> Path:
    return folder.parent / ".staging"


def _place(staging: Path, folder: Path, names: Iterable[str], content: str) -> Path:
    with staged_file(staging) as staged:
        staged.file.write(content.encode("ascii"))
        return next(path for name in names if staged.publish(path := folder / name))
