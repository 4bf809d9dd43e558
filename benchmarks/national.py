"""A tornado warning amid 2,000 routine products, with every office set up, against one on an idle system."""

import statistics
from collections.abc import Iterator

from benchmarks.figures import Figure
from benchmarks.rig import rig
from tests.helpers.docker_compose import start_service

ROUTINE_PRODUCTS = 2000
SAMPLES = 60


def measure() -> Iterator[Figure]:
    with rig() as deployment:
        from benchmarks import traffic
        from benchmarks.stopwatch import percentile, time_warning
        from broadcast.models import Office, Transmitter

        writers = traffic.set_up_nation()
        office = Office.objects.get(id="SGF")
        start_service(deployment, "urgent")
        idle = [time_warning(office) for _ in range(2 * SAMPLES)][SAMPLES:]

        traffic.send(traffic.routine(writers), ROUTINE_PRODUCTS)
        waiting = traffic.backlog()
        start_service(deployment, "routine")
        while traffic.backlog() == waiting:
            time_warning(office)
        amid = [time_warning(office) for _ in range(SAMPLES)]
        left = traffic.backlog()
        if not left:
            raise RuntimeError("the routine products were done before the warnings")
        yield Figure(
            "A warning amid routine products against idle, p50",
            statistics.median(amid) / statistics.median(idle),
            at_most=3,
            detail=f"{statistics.median(amid):.1f} ms (p95 {percentile(amid, 95):.0f} ms) against "
            f"{statistics.median(idle):.1f} ms; {Office.objects.count()} offices, "
            f"{Transmitter.objects.count():,} transmitters; {left:,} of {waiting:,} rows still waited",
        )
