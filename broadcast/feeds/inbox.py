"""Takes products from every office's inbox, the most urgent first."""

import logging
import os
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.feeds.folder_watcher import FolderWatcher
from broadcast.feeds.inbox_file import FileVersion, InboxFile, is_temporary
from broadcast.models import BannerType, Feed, Office
from broadcast.models.feeds import REFUSED_FOLDER
from broadcast.monitoring.banners import reconcile
from broadcast.pipeline.intake import receive
from formatter.text_files import MAX_BYTES

logger = logging.getLogger(__name__)

STUCK = BannerType(
    "inbox_stuck",
    "Something is stuck in the inbox",
    "If it holds a product that matters, submit that from the console. Then tell the administrator.",
)
CUT_SHORT = BannerType(
    "cut_short",
    "A product may have been cut short",
    "It was used as it arrived. Read it, and if anything is missing, submit the whole product.",
)

_SCAN_SECONDS = 1  # network shares do not report changes
_MOST_BANNERS = 5  # for one inbox


class Inboxes:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._watcher = FolderWatcher()
        self._feeds: dict[str, Feed] = {}
        self._offices: dict[Path, str] = {}  # by folder
        self._files: dict[str, InboxFile] = {}  # by path
        self._next_scan = 0.0

    def step(self, wait: float = 0) -> bool:
        """Process the most urgent file that is due, and return whether there was one.

        Only one is taken at a time, so that a warning which arrives meanwhile goes next.
        """
        if self._clock() >= self._next_scan:
            self._scan()
            self._next_scan = self._clock() + _SCAN_SECONDS
            wait = 0
        changed = self._watcher.changes(wait)
        now = self._clock()
        for path in changed:
            self._track(path, now)
        due = (each for each in self._files.values() if each.next_try <= now)
        if file := min(due, key=_sort_key, default=None):
            self._process(file, now)
        return bool(file)

    def close(self) -> None:
        self._watcher.close()

    def _scan(self) -> None:
        self._load_feeds()
        paths, folders = set(self._files), set()
        unreadable = {}
        for office_id, feed in self._feeds.items():
            folder = feed.office.folder("inbox")
            try:
                folder.mkdir(parents=True, exist_ok=True)
                folder = folder.resolve()
                with os.scandir(folder) as entries:
                    paths.update(entry.path for entry in entries)
            except OSError as error:
                unreadable[office_id] = f"the inbox cannot be read: {error.strerror}"
            else:
                folders.add(folder)
                self._offices[folder] = office_id
        self._watcher.watch(folders)
        now = self._clock()  # one time for all, so that they fall due together and keep their order
        for path in paths:
            self._track(path, now)
        self._report_faults(unreadable)

    def _load_feeds(self) -> None:
        without_inbox = Office.objects.exclude(feeds__kind=Feed.Kind.INBOX)
        Feed.objects.bulk_create(
            [Feed(office=office, kind=Feed.Kind.INBOX) for office in without_inbox], ignore_conflicts=True
        )
        feeds = Feed.objects.filter(kind=Feed.Kind.INBOX).select_related("office")
        self._feeds = {feed.office_id: feed for feed in feeds}
        self._files = {path: each for path, each in self._files.items() if each.office_id in self._feeds}

    def _track(self, name: str, now: float) -> None:
        try:
            version = FileVersion.of(os.lstat(name))
        except OSError:
            self._files.pop(name, None)
            return
        if (known := self._files.get(name)) and known.version == version:
            return
        path = Path(name)
        office_id = self._offices.get(path.parent, "")
        if office_id in self._feeds and not is_temporary(path.name):
            file = self._files[name] = InboxFile(office_id, path, version, now)
            with suppress(OSError):  # `_process` meets the same error, and reports it
                file.read_and_classify()
                file.next_try = file.due

    def _process(self, file: InboxFile, now: float) -> None:
        try:
            if not file.classified:
                file.read_and_classify()
            if not file.stored and now >= file.due:
                self._store(file)
            if file.stored and file.may_be_removed(now):
                self._remove(file)
            file.fault = ""
        except DATABASE_UNAVAILABLE:
            raise  # the file stays until the database is back
        except FileNotFoundError:
            self._files.pop(str(file.path), None)
        except Exception as error:
            if not file.fault:
                name, expected = file.name, isinstance(error, OSError)
                logger.error("%s inbox: %s: %r", file.office_id, name, error, exc_info=not expected)
            file.fault = getattr(error, "strerror", None) or str(error) or repr(error)
        file.next_try = now + _SCAN_SECONDS

    def _store(self, file: InboxFile) -> None:
        if (data := file.read()) is None:
            return
        feed = self._feeds[file.office_id]
        last = receive(data, f"inbox {file.name}", feed.office)[-1]
        file.stored = True
        if file.may_be_cut_short and not last.error:
            for row in last.stored:
                text = f"{row.awips_id} in {file.name} does not end with $$."
                CUT_SHORT.report(row.office_id, text, product=row)
        feed.note_heard()

    def _remove(self, file: InboxFile) -> None:
        if file.version.size > MAX_BYTES:
            file.move_to(self._feeds[file.office_id].office.folder(REFUSED_FOLDER))
        else:
            file.remove()
        del self._files[str(file.path)]

    def _report_faults(self, unreadable: dict[str, str]) -> None:
        faults = defaultdict(dict, {office_id: {"/": fault} for office_id, fault in unreadable.items()})
        for each in self._files.values():
            if (fault := _fault_text(each)) and len(faults[each.office_id]) < _MOST_BANNERS:
                faults[each.office_id][each.name[:200]] = f"{each.name} {fault}"
        for office_id, feed in self._feeds.items():
            feed.note_error("; ".join(faults[office_id].values()))
        texts = {(office, key): f"{fault}." for office in faults for key, fault in faults[office].items()}
        reconcile(STUCK, texts)


def _fault_text(file: InboxFile) -> str:
    what = "was stored but cannot be removed" if file.stored else "cannot be taken"
    return file.fault and f"{what}: {file.fault}"


def _sort_key(file: InboxFile) -> tuple[object, ...]:
    return file.stored, file.classification.priority, file.version.modified, file.path
