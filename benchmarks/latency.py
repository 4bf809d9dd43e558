"""Arrival to last file for a four-transmitter warning, against the floor."""

from collections.abc import Iterator

from benchmarks.figures import Figure
from benchmarks.rig import rig, start_worker

SAMPLES = 300
WARM_UP = 10


def measure() -> Iterator[Figure]:
    with rig() as deployment:
        from benchmarks.stopwatch import percentile, time_floor, time_warning
        from broadcast.configuration.new_office import set_up_office

        office, _ = set_up_office("SGF")
        start_worker(deployment, "urgent")
        pairs = [(time_warning(office), time_floor(office)) for _ in range(WARM_UP + SAMPLES)][WARM_UP:]
        for percent in (50, 99):
            warning, floor = (percentile(list(samples), percent) for samples in zip(*pairs, strict=True))
            name = f"Arrival to last file against the floor, p{percent}"
            yield Figure(name, warning / floor, at_most=10, detail=f"{warning:.1f} ms against {floor:.1f} ms")
