"""How long real warnings wait for their tones and their first instruction, as `nwrweb simulate` shows it."""

import os
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import combinations, takewhile
from pathlib import Path

from benchmarks.figures import Figure
from broadcast.air.airing_script import StationIdentity
from broadcast.air.cycle import Memory, Program
from broadcast.air.simulation import Slot, simulate_cycle
from broadcast.air.suites import default_suites
from formatter.config import OfficeConfig
from formatter.crs import CrsMessage
from formatter.offices import any_office, default_office
from formatter.planning import State, plan
from formatter.products import Product, decode, split_products
from nwrweb.commands.simulate import entries_of

OFFICES = ("SGF", "PAH")

_START = datetime(2020, 5, 3, 12, tzinfo=UTC)
_STATION = StationIdentity("KSGF/NWS", practice=False)


def derecho(office_id: str) -> list[Product]:
    """An office's products of 3 May 2020, in order, or none without the corpus."""
    folder = Path(os.environ.get("NWRWEB_CORPUS", "corpus"), "derecho", office_id)
    texts = (text for path in sorted(folder.glob("*.txt")) for text in split_products(path.read_text()))
    products = (decode(text, _START) for text in texts)
    return sorted(products, key=lambda product: product.issued)


def measure() -> Iterator[Figure]:
    products = {office_id: derecho(office_id) for office_id in OFFICES}
    if not all(products.values()):
        print("The waits are not simulated: NWRWEB_CORPUS does not name a folder with derecho/ in it")
        return
    for office_id in OFFICES:
        by_transmitter = _formatted(products[office_id], default_office(office_id))
        slots = [slot for messages in by_transmitter.values() for slot in _toned(messages)]
        yield _worst(f"The derecho in {office_id}, on {len(by_transmitter)} transmitters", slots, 60)
    every = (each for office_id in OFFICES for each in _formatted(products[office_id], any_office())["ALL"])
    warnings = [message for message in every if message.toned]
    storms, tornadoes = ([each for each in warnings if each.nnn == nnn] for nnn in ("SVR", "TOR"))
    yield from _nine_warnings(storms, tornadoes)
    behind = (_toned([_at(storm, 0, 1), _at(tornadoes[0], 60, 2)])[1] for storm in storms)
    yield _worst("A tornado warning one minute into a thunderstorm warning", behind, 15)


def _nine_warnings(storms: list[CrsMessage], tornadoes: list[CrsMessage]) -> Iterator[Figure]:
    """One every 30 seconds on one transmitter, with the two tornado warnings in every pair of places."""
    slots = []
    for run, places in enumerate(combinations(range(9), 2)):
        nine = (
            tornadoes[places.index(n)] if n in places else storms[(run + n) % len(storms)] for n in range(9)
        )
        slots += _toned([_at(message, 30 * number, number) for number, message in enumerate(nine)])
    for name, is_tornado, target in (("tornado warnings", True, 45), ("the others", False, 180)):
        chosen = (slot for slot in slots if (slot.cue.pil[3:6] == "TOR") == is_tornado)
        yield _worst(f"Nine warnings in four minutes, {name}", chosen, target)


def _formatted(products: list[Product], config: OfficeConfig) -> dict[str, list[CrsMessage]]:
    state, messages = State(), defaultdict(list)
    for product in products:
        planned = plan(product, config, state, product.issued, assume_approved=True)
        state = state.after(planned, product.issued)
        for bulletin in planned.released:
            messages[bulletin.transmitter].append(bulletin.crs)
    return messages


def _at(message: CrsMessage, seconds: int, mrd: int) -> CrsMessage:
    time = _START + timedelta(seconds=seconds)
    return replace(message, created=time, effective=time, expires=time + timedelta(minutes=45), mrd=mrd)


def _toned(messages: list[CrsMessage]) -> list[Slot]:
    program, end = (
        Program(tuple(entries_of(messages)), default_suites()),
        messages[-1].created + timedelta(minutes=10),
    )
    slots = takewhile(
        lambda slot: slot.start < end, simulate_cycle(program, _STATION, Memory(), messages[0].created)
    )
    return [slot for slot in slots if slot.cue.alert]


def _worst(case: str, slots: Iterable[Slot], target: float) -> Figure:
    waits = [
        (slot.wait or 0, slot.instructed and (slot.instructed - slot.start).total_seconds()) for slot in slots
    ]
    return wait_figure(
        case, [wait for wait, _ in waits], [wait + more for wait, more in waits if more], target
    )


def wait_figure(case: str, tones: list[float], instructions: list[float], target: float) -> Figure:
    median, worst = statistics.median(instructions), max(instructions)
    detail = (
        f"{len(tones)} toned airings, median {statistics.median(tones):.1f} s; to the first instruction, "
        f"in {len(instructions)} of them, median {median:.0f} s and worst {worst:.0f} s"
    )
    return Figure(f"{case}: worst wait for tones", max(tones), "s", at_most=target, detail=detail)
