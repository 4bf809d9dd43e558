"""Reports changes in folders as they happen, on file systems that support it."""

import logging
import threading
from collections.abc import Collection
from pathlib import Path
from queue import Empty, SimpleQueue

import watchfiles

logger = logging.getLogger(__name__)


class FolderWatcher:
    def __init__(self) -> None:
        self._changes: SimpleQueue[str] = SimpleQueue()
        self._folders: Collection[Path] = ()
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None

    def watch(self, folders: Collection[Path]) -> None:
        if folders == self._folders:
            return
        self.close()
        self._folders, self._stop = folders, threading.Event()
        if folders:
            self._thread = threading.Thread(target=self._run, name="inbox watcher", daemon=True)
            self._thread.start()

    def changes(self, seconds: float) -> set[str]:
        """The paths that have changed. If there are none yet, wait up to `seconds` for one."""
        try:
            paths = {self._changes.get(timeout=seconds)}
        except Empty:
            return set()
        return paths | {self._changes.get() for _ in range(self._changes.qsize())}

    def close(self) -> None:
        self._stop.set()
        if self._thread:
            self._thread.join()

    def _run(self) -> None:
        while not self._stop.is_set():
            try:
                for changes in watchfiles.watch(
                    *self._folders,
                    watch_filter=None,
                    debounce=20,
                    step=5,
                    stop_event=self._stop,
                    recursive=False,
                ):
                    for _, path in changes:
                        self._changes.put(path)
            except (OSError, RuntimeError) as error:
                logger.warning(
                    "the inboxes cannot be watched, so for a minute they are only scanned: %r", error
                )
                self._stop.wait(60)
