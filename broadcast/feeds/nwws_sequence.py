"""Finds gaps in the ids of NWWS-OI's products, each of which is a process id, a dot and a running number."""

import re
from dataclasses import dataclass
from threading import Lock

GRACE_SECONDS = 3.0  # a product that comes this late is out of order, not lost

_ID = re.compile(r"(\d{1,12})\.(\d{1,12})", re.ASCII)
_PROCESSES_KEPT = 16
# After a reconnection the room repeats its history. A longer step back is a counter that has started again.
_LONGEST_REPEAT = 20_000


@dataclass
class _Gap:
    process: str
    numbers: range
    noticed: float
    found: set[int]


class GapFinder:
    """Tracks missing ids. One thread notes ids while another asks for the gaps."""

    def __init__(self) -> None:
        self._last: dict[str, int] = {}
        self._gaps: list[_Gap] = []
        self._lock = Lock()

    def note(self, product_id: str, now: float) -> None:
        if not (found := _ID.fullmatch(product_id)):
            return
        process, number = found[1], int(found[2])
        with self._lock:
            last = self._last.pop(process, number - 1)
            if number > last + 1:
                self._gaps.append(_Gap(process, range(last + 1, number), now, set()))
            for gap in self._gaps:
                if gap.process == process and number in gap.numbers:
                    gap.found.add(number)
            self._last[process] = last if last - _LONGEST_REPEAT < number < last else number
            if len(self._last) > _PROCESSES_KEPT:
                del self._last[next(iter(self._last))]

    def overdue(self, now: float) -> int:
        """Return how many products have been missing for longer than `GRACE_SECONDS`."""
        with self._lock:
            self._gaps = [gap for gap in self._gaps if len(gap.found) < len(gap.numbers)]
            return sum(
                len(gap.numbers) - len(gap.found) for gap in self._gaps if gap.noticed + GRACE_SECONDS < now
            )

    def give_up(self, now: float) -> None:
        """Forget the overdue products, once their loss has been dealt with."""
        with self._lock:
            self._gaps = [gap for gap in self._gaps if gap.noticed + GRACE_SECONDS >= now]
