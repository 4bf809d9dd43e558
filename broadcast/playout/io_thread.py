"""Threads for whatever could keep the clock waiting: the database and the disk."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, TypeVar

from django.db import connection

from broadcast.database import DATABASE_UNAVAILABLE

logger = logging.getLogger(__name__)

_RETRY_SECONDS = 0.5

T = TypeVar("T")


class IoThread:
    """Does jobs in order. During a database outage a job is tried again, and those behind it wait."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._jobs: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        threading.Thread(target=self._work, name=name, daemon=True).start()

    def do(self, job: Callable[[], T]) -> Future[T | None]:
        """Queue a job. One that fails in any way but an outage is logged, and gives None."""
        result: Future[T | None] = Future()
        result.set_running_or_notify_cancel()
        self._jobs.put((job, result))
        return result

    def _work(self) -> None:
        while True:
            job, result = self._jobs.get()
            result.set_result(self._persist(job))
            del job, result  # they may hold minutes of audio

    def _persist(self, job: Callable[[], T]) -> T | None:
        told = False
        while True:
            try:
                return job()
            except DATABASE_UNAVAILABLE as error:
                if not told:
                    logger.error("playout's %s waits for the database: %s", self._name, error)
                told = True
                connection.close()
                time.sleep(_RETRY_SECONDS)
            except Exception:
                logger.exception("playout's %s failed", self._name)
                connection.close()  # it may be to a server that has become read-only
                return None
