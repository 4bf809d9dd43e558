"""Message Reference Descriptors. BMH replaces by MRD across an office, so live messages never share one."""

from collections.abc import Iterator
from itertools import chain

POOL = 1000
# Routine products leave this many free, so that a backlog of forecasts cannot starve a warning.
KEPT_FOR_EVENTS = 100

_HUNDREDS = (*range(100, POOL, 100), 0)


class MrdPool:
    def __init__(self, taken: set[int], resting: set[int]) -> None:
        self.taken = taken
        # A number lately given up is the last choice: a file that names it may still be on its way.
        self.resting = resting
        # From the top down, since ETNs count from the bottom up.
        self._others: Iterator[int] = chain(
            (mrd for mrd in reversed(range(POOL)) if mrd not in resting), sorted(resting)
        )

    def take(self, etn: int | None) -> int | None:
        """Take a free MRD: the ETN modulo 1000, then its last two digits under another hundred, then any."""
        if etn is None and len(self.taken) >= POOL - KEPT_FOR_EVENTS:
            return None
        akin = () if etn is None else (etn % POOL, *(hundred + etn % 100 for hundred in _HUNDREDS))
        choices: Iterator[int] = chain((mrd for mrd in akin if mrd not in self.resting), self._others)
        for mrd in choices:
            if mrd not in self.taken:
                self.taken.add(mrd)
                return mrd
        return None
