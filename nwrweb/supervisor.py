"""Runs the system's parts as child processes, restarts any that stops, and stops them all together."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

logger = logging.getLogger(__name__)

_RESTART_SECONDS = 2
_STOP_WAIT_SECONDS = 8
_PR_SET_PDEATHSIG = 1


@dataclass
class Child:
    name: str
    arguments: list[str]  # after `python -m`
    restarts: bool = True
    process: subprocess.Popen[bytes] | None = None
    started: float = 0

    def start(self) -> None:
        self.started = time.monotonic()
        # In a group of its own, so that Ctrl-C reaches only the supervisor, and a kill reaches its workers.
        self.process = subprocess.Popen(
            [sys.executable, "-m", *self.arguments],
            stdin=subprocess.DEVNULL,
            process_group=0,
            preexec_fn=_end_with_parent(),
        )

    def kill(self) -> None:
        if self.process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


class Supervisor:
    def __init__(self) -> None:
        self._children: list[Child] = []
        self._stopping = threading.Event()
        for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(stop, lambda *_: self._stopping.set())

    def start(self, *children: Child) -> None:
        for child in children:
            child.start()
            self._children.append(child)

    def run(self, until: Callable[[], bool] = lambda: False) -> bool:
        """Keep the children running until `until()` is true. Return False if a signal stopped it first."""
        while not self._stopping.wait(0.2):
            if until():
                return True
            for child in self._children:
                status = child.process.poll() if child.process else None
                may_restart = child.restarts and time.monotonic() > child.started + _RESTART_SECONDS
                if status is not None and may_restart:
                    logger.error("%s stopped with status %s, and is being restarted", child.name, status)
                    child.kill()
                    child.start()
        return False

    def stop(self) -> None:
        running = [child.process for child in self._children if child.process]
        for process in running:
            process.terminate()
        deadline = time.monotonic() + _STOP_WAIT_SECONDS
        for process in running:
            with suppress(subprocess.TimeoutExpired):
                process.wait(max(0, deadline - time.monotonic()))
        for child in self._children:
            child.kill()


def _end_with_parent() -> Callable[[], object] | None:
    """Have a child end with its parent on Linux, so that none holds the port after `serve` is killed."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
