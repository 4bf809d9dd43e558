"""The embedded broker: a folder for each queue, and a file for each task.

Kombu's own filesystem transport lets a worker read a file that is still being written.
"""

import secrets
import time
from pathlib import Path
from queue import Empty
from typing import Any

from django.conf import settings
from kombu.transport import virtual
from kombu.utils.json import dumps, loads

from broadcast.atomic_files import write_atomically


class Channel(virtual.Channel):
    do_restore = False  # a task only wakes a worker, so an unfinished one need not be queued again

    def _folder(self, queue: str) -> Path:
        folder = Path(settings.NWRWEB_DATA, "queues", queue)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def _tasks(self, queue: str) -> list[Path]:
        return sorted(self._folder(queue).glob("*.task"))

    def _put(self, queue: str, message: dict[str, Any], **options: Any) -> None:
        name = f"{time.time_ns()}-{secrets.token_hex(4)}.task"
        write_atomically(self._folder(queue) / name, dumps(message).encode())

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for task in self._tasks(queue):
            try:
                content = task.read_text()
                task.unlink()  # succeeds for one worker only
                return loads(content)
            except (FileNotFoundError, ValueError):
                continue  # taken by another, or emptied by a power cut
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._tasks(queue))

    def _purge(self, queue: str) -> int:
        tasks = self._tasks(queue)
        for task in tasks:
            task.unlink(missing_ok=True)
        return len(tasks)


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "folder"
    polling_interval = 0.05
