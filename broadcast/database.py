"""The errors that mean a database outage, and locks among processes that outlast a transaction."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.conf import settings
from django.db import InterfaceError, InternalError, OperationalError, connection
from filelock import FileLock, Timeout

# Work that meets one of these waits and tries again. A read-only server raises `InternalError`.
DATABASE_UNAVAILABLE = (OperationalError, InterfaceError, InternalError)


class _HeldByThread(threading.local):
    def __init__(self) -> None:
        self.names: set[str] = set()


_held = _HeldByThread()


@contextmanager
def exclusive(name: str) -> Iterator[bool]:
    """Try to take a lock among all processes, and yield whether this thread got it.

    It never waits, is not reentrant, and is released if the process that holds it dies.
    """
    lock = _advisory_lock if connection.vendor == "postgresql" else _file_lock
    with lock(name) as held:
        yield held


@contextmanager
def _advisory_lock(name: str) -> Iterator[bool]:
    # PostgreSQL would grant it again to the connection that has it.
    if name in _held.names:
        yield False
        return
    key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [key])
        held = cursor.fetchone()[0]
    if not held:
        yield False
        return
    _held.names.add(name)
    try:
        yield True
    finally:
        _held.names.remove(name)
        # A connection that is lost takes its locks with it.
        with suppress(*DATABASE_UNAVAILABLE), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [key])


@contextmanager
def _file_lock(name: str) -> Iterator[bool]:
    lock = FileLock(settings.NWRWEB_DATA / "locks" / name)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        yield False
        return
    try:
        yield True
    finally:
        lock.release()
