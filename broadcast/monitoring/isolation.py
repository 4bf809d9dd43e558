"""Keeps a job that fails or hangs from holding up other work."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from contextlib import ExitStack
from threading import Thread
from typing import TypeVar

T = TypeVar("T")


def run_all(jobs: Iterable[Callable[[], object]]) -> None:
    """Run every job in order, even if some fail. Their exceptions are raised at the end, as one chain."""
    with ExitStack() as stack:
        for job in reversed(list(jobs)):
            stack.callback(job)


def run_within(seconds: float, job: Callable[[], T]) -> T:
    """Return a job's result, or raise `TimeoutError`. The job must not use the database.

    A network library's timeout is for each read, so a server that sends a byte now and then never trips it.
    A job that runs out of time is left to end in its own thread.
    """
    result: Future[T] = Future()

    def run() -> None:
        try:
            result.set_result(job())
        except Exception as error:
            result.set_exception(error)

    Thread(target=run, daemon=True).start()
    if not wait([result], seconds).done:
        raise TimeoutError(f"it did not finish within {seconds} seconds")
    return result.result()
