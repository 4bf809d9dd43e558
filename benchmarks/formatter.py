"""Decoding and planning against pyIEM's decoder, and against the size of a product.

Times are CPU times, of the round with the median ratio. In each round the rivals take turns.
"""

import gc
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime, timedelta
from functools import partial
from importlib import import_module
from itertools import count
from zoneinfo import ZoneInfo

from benchmarks.figures import Figure
from formatter.config import OfficeConfig
from formatter.offices import any_office, default_office
from formatter.planning import State, plan
from formatter.products import decode, split_products
from formatter.text_files import read_text
from tests.helpers.corpus import real_product_paths

NOW = datetime(2025, 5, 6, 20, 0, tzinfo=UTC)
ROUNDS = 15
CORPUS_ROUNDS = 5
WARNINGS_A_ROUND = 30
USUAL_SEGMENTS = 30

Rival = Callable[[bytes], object]
_reports = count(1)
_CENTRAL = ZoneInfo("America/Chicago")
_WARNING = """\
WFUS53 KSGF {start:%d%H%M}
TORSGF
MOC043-077-109-{end:%d%H%M}-
/O.NEW.KSGF.TO.W.{report:04}.{start:%y%m%dT%H%MZ}-{end:%y%m%dT%H%MZ}/

BULLETIN - EAS ACTIVATION REQUESTED
Tornado Warning
National Weather Service Springfield MO
{local_start:%I%M %p %Z %a %b %d %Y}

The National Weather Service in Springfield has issued a

* Tornado Warning for...
  Northwestern Christian County in southwestern Missouri...
  Southwestern Greene County in southwestern Missouri...
  Eastern Lawrence County in southwestern Missouri...

* Until {local_end:%I%M %p %Z}.

* At {local_start:%I%M %p %Z}, a storm able to produce a tornado was 3 miles east
  of Aurora, moving northeast at 35 mph. This is report {report}.

  HAZARD...Tornado and golf ball size hail.

  SOURCE...Radar indicated rotation.

  IMPACT...Anyone outside or in a mobile home is in danger. Roofs,
           windows and vehicles will be damaged.

* Locations impacted include...
  Republic, Battlefield, Billings, Clever and Marionville.

This includes Interstate 44 between mile markers 58 and 72.

PRECAUTIONARY/PREPAREDNESS ACTIONS...

Take cover now, in a basement or in an inside room on the lowest floor.
Stay away from windows until report {report} is followed up.

&&

LAT...LON 3693 9372 3704 9378 3721 9341 3703 9330
TIME...MOT...LOC {start:%H%M}Z 240DEG 30KT 3698 9366

TORNADO...RADAR INDICATED
MAX HAIL SIZE...1.75 IN

$$
"""


def measure() -> Iterator[Figure]:
    if pyiem := _pyiem():
        yield from _corpus(pyiem)
        yield _warning(pyiem)
    yield from _growth()


def _pyiem() -> Rival | None:
    try:
        text_product = import_module("pyiem.nws.product").TextProduct
    except ImportError:
        print("pyiem is not installed, so it is left out; the `bench` extra has it", file=sys.stderr)
        return None
    # With no areas to look up, it needs no database.
    return lambda data: text_product(data.decode(errors="replace"), ugc_provider={})


def _corpus(pyiem: Rival) -> Iterator[Figure]:
    if not (files := [path.read_bytes() for path in real_product_paths()]):
        print("Real products are left out: `make corpus` fetches them", file=sys.stderr)
        return
    ours, theirs = _race([files] * CORPUS_ROUNDS, _decode, pyiem)
    yield Figure(
        "decoding real products, speed against pyIEM",
        theirs / ours,
        at_least=1 / 1.5,
        detail=f"{len(files)} products: {ours:.3f} ms each, and pyIEM {theirs:.3f} ms",
    )


def _warning(pyiem: Rival) -> Figure:
    office = default_office("SGF")
    ours, theirs = _race([_warnings() for _ in range(ROUNDS)], partial(_format, office), pyiem)
    messages = len(_format(office, _warnings()[0]))
    return Figure(
        "decoding and planning a warning, time against pyIEM only decoding it",
        ours / theirs,
        at_most=1.5,
        detail=f"{messages} files for {len(office.transmitters)} transmitters: {ours:.2f} ms, "
        f"and pyIEM {theirs:.2f} ms",
    )


def _growth() -> Iterator[Figure]:
    office = any_office()
    sizes = (USUAL_SEGMENTS, 10 * USUAL_SEGMENTS)
    times = _middle([[_follow_up(size, office, _milliseconds) for size in sizes] for _ in range(ROUNDS)])
    memory = [_follow_up(size, office, _megabytes) for size in sizes]
    for name, unit, (usual, large) in (("time", "ms", times), ("peak memory", "MB", memory)):
        detail = f"{sizes[0]} segments {usual:.3g} {unit}, {sizes[1]} segments {large:.3g} {unit}"
        # Linear, with a tenth to spare for the noise of measuring.
        yield Figure(f"a product ten times as large, {name}", large / usual, at_most=11, detail=detail)


def _follow_up(segments: int, office: OfficeConfig, gauge: Callable[[Rival, list[bytes]], float]) -> float:
    """Every segment replaces a live message, which is the costly case."""
    first = decode(_winter_storm(segments, "NEW").decode(), NOW)
    state = State().after(plan(first, office, State(), NOW), NOW)
    return gauge(partial(_format, office, state=state), [_winter_storm(segments, "CON")])


def _race(batches: list[list[bytes]], ours: Rival, theirs: Rival) -> list[float]:
    return _middle([[_milliseconds(rival, batch) for rival in (ours, theirs)] for batch in batches])


def _middle(rounds: list[list[float]]) -> list[float]:
    return sorted(rounds, key=lambda pair: pair[0] / pair[1])[len(rounds) // 2]


def _megabytes(work: Rival, batch: Sequence[bytes]) -> float:
    tracemalloc.start()
    for data in batch:
        work(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _milliseconds(work: Rival, batch: Sequence[bytes]) -> float:
    gc.collect()
    started = time.process_time()
    for data in batch:
        work(data)
    return (time.process_time() - started) * 1000 / len(batch)


def _decode(data: bytes) -> object:
    return [decode(text, NOW) for text in split_products(read_text(data))]


def _format(office: OfficeConfig, data: bytes, state: State | None = None) -> list[str]:
    [text] = split_products(read_text(data))
    product = decode(text, NOW)
    return [each.crs.written() for each in plan(product, office, state or State(), product.issued).released]


def _warnings() -> list[bytes]:
    """No two are alike in words or time, so that no cache of an earlier one flatters the next."""
    return [_tornado_warning(next(_reports)) for _ in range(WARNINGS_A_ROUND)]


def _tornado_warning(report: int) -> bytes:
    start = NOW + timedelta(minutes=report)
    end = start + timedelta(minutes=45)
    local = {"local_start": start.astimezone(_CENTRAL), "local_end": end.astimezone(_CENTRAL)}
    return _WARNING.format(report=report, start=start, end=end, **local).encode()


def _winter_storm(segments: int, action: str) -> bytes:
    head = "WWUS43 KSGF 062000\nWSWSGF\n\nWinter Weather Message\n300 PM CDT Tue May 6 2025\n"
    parts = (
        f"\nTXZ{zone:03}-070400-\n/O.{action}.KSGF.WS.W.0001.250506T2000Z-250507T1200Z/\n\n"
        "...WINTER STORM WARNING IN EFFECT UNTIL 7 AM CDT WEDNESDAY...\n\n"
        f"* WHAT...Heavy snow of 6 to 9 inches, with gusts to 35 mph. This is report {next(_reports)}.\n\n"
        "* IMPACTS...Roads will be hard to travel, above all in the morning.\n\n$$\n"
        for zone in range(1, segments + 1)
    )
    return "".join((head, *parts)).encode()
