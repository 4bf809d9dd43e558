"""One file in an inbox: how urgent it is, whether it is complete, and when it may be removed."""

import os
import re
import secrets
import shutil
import stat
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from broadcast.models import Priority
from broadcast.pipeline.priorities import URGENT_CATEGORIES, URGENT_HAZARDS
from formatter.cap import is_xml
from formatter.crs import is_crs
from formatter.crs.message import END
from formatter.products.heading import AWIPS_ID, WMO_HEADING
from formatter.products.segments import SEGMENT_END
from formatter.text_files import MAX_BYTES, UnreadableError, read_text
from formatter.watch_boxes import WATCH_BOX_PRODUCTS

_HAZARD = re.compile(r"/[OTEX]\.[A-Z]{3}\.[A-Z]{4}\.([A-Z]{2}\.[A-Z])\.")
_NEXT_PART = re.compile(r"^ *(?:[A-Z]{2}[CZ]\d|[A-Z]{4}\d\d)|\x01", re.MULTILINE)
_END_OF_XML = re.compile(r"</(?:\w+:)?alerts?>\s*\Z")
_END_OF_TEXT = "\x03"


class Ending(Enum):
    SEALED = auto()  # it ends with a final mark, such as ETX, so it is complete
    CLOSED = auto()  # it ends with `$$`, so another segment might follow
    MISSING = auto()


@dataclass(frozen=True)
class Classification:
    priority: Priority = Priority.ROUTINE
    ending: Ending = Ending.MISSING
    needs_ending: bool = False  # it is of a kind that always has one


def classify(data: bytes) -> Classification:
    """Find a file's priority and ending without decoding it: an inbox may hold thousands of files."""
    try:
        text = read_text(data)
    except UnreadableError:
        return Classification()
    if is_crs(text):
        sealed = END in text[text.rfind("\x1b") :]
        return Classification(Priority.EVENT, Ending.SEALED if sealed else Ending.MISSING, needs_ending=True)
    if is_xml(text):
        ending = Ending.SEALED if _END_OF_XML.search(text[-200:]) else Ending.MISSING
        return Classification(Priority.URGENT, ending, needs_ending=True)
    hazards = set(_HAZARD.findall(text))
    ids = (AWIPS_ID.match(text, heading.end()) for heading in WMO_HEADING.finditer(text))
    urgent = {found[1][:3] for found in ids if found} & URGENT_CATEGORIES
    if urgent or hazards & URGENT_HAZARDS:
        priority = Priority.URGENT
    else:
        priority = Priority.EVENT if hazards else Priority.ROUTINE
    return Classification(
        priority, _ending(text), needs_ending=bool(hazards or urgent - set(WATCH_BOX_PRODUCTS))
    )


def _ending(text: str) -> Ending:
    if text.rstrip().endswith((_END_OF_TEXT, "\nNNNN")):
        return Ending.SEALED
    *segments, rest = SEGMENT_END.split(text)
    return Ending.CLOSED if segments and not _NEXT_PART.search(rest) else Ending.MISSING


# Seconds for which a file must have stayed the same before it is taken.
_WAIT_AFTER_SEGMENT_END = 0.5  # another segment might follow
_WAIT_WITHOUT_ENDING = 5  # many routine products have none
_WAIT_IF_CUT_SHORT = 30
# Seconds for which a stored file stays, so that it is taken again, whole, if more is added to it.
_KEEP_SECONDS = 5
_KEEP_SECONDS_IF_CUT_SHORT = 300

_TEMPORARY_ENDINGS = ("~", ".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".swp")
_SYSTEM_NAMES = ("thumbs.db", "desktop.ini", "lost+found", "tmp")


def is_temporary(name: str) -> bool:
    """Whether a name is that of a file still being written, or of one that the operating system made."""
    name = name.lower()
    return name.startswith((".", "~", "#")) or name.endswith(_TEMPORARY_ENDINGS) or name in _SYSTEM_NAMES


class FileVersion(NamedTuple):
    """Changes whenever a file is written or replaced."""

    modified: int
    inode: int
    size: int

    @classmethod
    def of(cls, status: os.stat_result) -> "FileVersion":
        return cls(status.st_mtime_ns, status.st_ino, status.st_size)


@dataclass
class InboxFile:
    office_id: str
    path: Path
    version: FileVersion
    unchanged_since: float  # by our own clock, as a file server's may be wrong
    classification: Classification = Classification()
    classified: bool = False
    stored: bool = False
    fault: str = ""  # why it cannot be taken or removed
    next_try: float = 0

    @property
    def name(self) -> str:
        """The file's name, with unprintable characters replaced so that it can be stored and logged."""
        return "".join(each if each.isprintable() else "?" for each in self.path.name)

    @property
    def may_be_cut_short(self) -> bool:
        return self.classification.ending is Ending.MISSING and self.classification.needs_ending

    def read_and_classify(self) -> None:
        self.classification = classify(self.read() or b"")
        self.classified = True

    def read(self) -> bytes | None:
        """Read up to just past the size limit, or return None if the file has changed since it was seen."""
        # A link could lead to any file on the server, and a pipe would never end.
        if not stat.S_ISREG(self.path.lstat().st_mode):
            raise OSError("it is a folder, a link or a device, not a plain file")
        with os.fdopen(os.open(self.path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
            data = file.read(MAX_BYTES + 1)
            return data if FileVersion.of(os.fstat(file.fileno())) == self.version else None

    @property
    def due(self) -> float:
        """The time at which the file is to be stored, if it does not change before then."""
        if self.classification.ending is Ending.SEALED:
            return self.unchanged_since
        if self.classification.ending is Ending.CLOSED:
            return self.unchanged_since + _WAIT_AFTER_SEGMENT_END
        return self.unchanged_since + (_WAIT_IF_CUT_SHORT if self.may_be_cut_short else _WAIT_WITHOUT_ENDING)

    def may_be_removed(self, now: float) -> bool:
        keep_seconds = _KEEP_SECONDS_IF_CUT_SHORT if self.may_be_cut_short else _KEEP_SECONDS
        return self.classification.ending is Ending.SEALED or now - self.unchanged_since >= keep_seconds

    def remove(self) -> None:
        """Delete the file.

        It is renamed first, so that a newer file put under the same name at that moment is not lost.
        """
        taken = self.path.rename(self.path.with_name(f"taken-{secrets.token_hex(8)}"))
        if FileVersion.of(taken.lstat()) == self.version:
            taken.unlink()

    def move_to(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        name = self.path.name
        while (folder / name).exists():
            name = f"{self.path.name[:50]}.{secrets.token_hex(4)}"
        shutil.move(self.path, folder / name)
        with suppress(PermissionError):
            os.utime(folder / name)  # retention counts from now
