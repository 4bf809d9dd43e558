"""A nation's products, handed to the running system."""

import time
from collections.abc import Iterator
from itertools import count, cycle, islice

from django.utils import timezone

from benchmarks.products import Writer
from broadcast.configuration.new_office import set_up_office
from broadcast.models import CrsFile, Product
from broadcast.pipeline.intake import receive
from formatter.areas import directory

_reports = count(100_000)


def set_up_nation() -> list[Writer]:
    """Every office. Gives a writer for each that warns for two or more of the counties it broadcasts to."""
    writers = [Writer(office, timezone.now()) for office in directory().offices()]
    for writer in writers:
        set_up_office(writer.office.id)
    return [writer for writer in writers if len(writer.counties) > 1]


def routine(writers: list[Writer]) -> Iterator[bytes]:
    """Outlooks, each for all of its office's counties."""
    for writer in cycle(writers):
        yield writer.outlook(next(_reports), writer.counties)


def mixed(writers: list[Writer]) -> Iterator[bytes]:
    """From each office in turn: a warning for two counties, its follow-up, its end, and an outlook."""
    for etn in count(1):
        for writer in writers:
            counties = list(islice(cycle(writer.counties), 2 * etn, 2 * etn + 2))
            for action in ("NEW", "CON", "CAN"):
                yield writer.warning(etn, next(_reports), **{action: counties})
            yield writer.outlook(next(_reports), counties)


def send(products: Iterator[bytes], number: int) -> None:
    for product in islice(products, number):
        receive(product, "benchmark")


def backlog() -> int:
    return Product.objects.waiting().count()


def wait_until_done() -> None:
    while backlog() or CrsFile.objects.undelivered().exists():
        time.sleep(0.2)
