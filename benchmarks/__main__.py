"""`python -m benchmarks [NAME...]`. The exit status is 1 if a target is missed."""

import subprocess
import sys
from importlib import import_module

NAMES = (
    "formatter",
    "latency",
    "national",
    "history",
    "workers",
    "pages",
    "air",
    "derecho",
    "receiver",
    "word_errors",
)


def main(names: list[str]) -> bool:
    if unknown := set(names) - set(NAMES):
        sys.exit(f"there is no benchmark {unknown.pop()!r}; there are {', '.join(NAMES)}")
    if len(names) != 1:
        # A process each, so that none inherits another's settings, caches or memory.
        return any([subprocess.call([sys.executable, "-m", "benchmarks", name]) for name in names or NAMES])  # noqa: C419
    missed = False
    for figure in import_module(f"benchmarks.{names[0]}").measure():
        print(figure, flush=True)
        missed |= figure.missed
    return missed


sys.exit(main(sys.argv[1:]))
