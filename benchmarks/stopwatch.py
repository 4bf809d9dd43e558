"""Times a tornado warning from its arrival to its last file."""

import os
import statistics
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path

from django.utils import timezone

from benchmarks.floor import floor
from benchmarks.products import Writer
from broadcast.models import Office
from broadcast.pipeline.intake import receive
from formatter.offices import forecast_office

_numbers = count(1)


def percentile(samples: list[float], percent: int) -> float:
    return statistics.quantiles(samples, n=100, method="inclusive")[percent - 1]


def time_warning(office: Office) -> float:
    """Milliseconds for a warning that four of Springfield's transmitters air."""
    number = next(_numbers)
    product = Writer(forecast_office(office.id), timezone.now()).warning(
        number, number, NEW=["MOC097", "MOC145"]
    )
    taken = _until_files(office.folder("test"), "STLTOR", 4, lambda: receive(product, "benchmark"))
    while office.crs_files.undelivered().filter(pil__startswith="STLTOR").exists():
        time.sleep(0.002)
    # Each warning finds the office as the last one did.
    for rows in (office.messages, office.crs_files):
        rows.filter(ends__gt=timezone.now(), series="VTEC").delete()
    office.events.remembered(timezone.now()).delete()
    return taken


def time_floor(office: Office) -> float:
    folder, content = office.folder("test"), "A message of the usual size. " * 35
    return _until_files(
        folder, "floor", 1, lambda: floor.apply_async((str(folder), "floor", content), queue="urgent")
    )


def _until_files(folder: Path, prefix: str, wanted: int, send: Callable[[], object]) -> float:
    time.sleep(0.02)  # for the last task to finish
    started = time.perf_counter()
    send()
    while len(names := [name for name in os.listdir(folder) if name.startswith(prefix)]) < wanted:  # noqa: PTH208
        if time.perf_counter() > started + 60:
            raise TimeoutError(f"only {names} came")
        time.sleep(0.0002)
    taken = time.perf_counter() - started
    for name in names:
        (folder / name).unlink()
    return taken * 1000
