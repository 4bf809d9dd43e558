"""The derecho of 3 May 2020 through `nwrweb serve`, in real time, judged by the as-run log."""

import re
import time
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from django.utils import timezone

from benchmarks.figures import Figure
from benchmarks.rig import rig
from benchmarks.waits import OFFICES, derecho, wait_figure
from formatter.products import Product
from tests.helpers.multimon import multimon

if TYPE_CHECKING:
    from broadcast.models import Office

# Longer lulls between an office's warnings are shortened to this, which only makes the queues longer.
LONGEST_LULL = 120  # seconds
SECONDS_AFTER_STORM = 150

_HEADING_TIME = re.compile(r"(?<= K[A-Z]{3} )\d{6}")
_DATE_LINE = re.compile(r"^\d{3,4} [AP]M CDT \w{3} May 3 2020$", re.MULTILINE)
_PURGE = re.compile(r"(?<![A-Z\d])(0[34]\d{4})-$", re.MULTILINE)
_VTEC_TIMES = re.compile(r"(\d{6}T\d{4}Z)-(\d{6}T\d{4}Z)")
_VTEC_TIME = "%y%m%dT%H%MZ"


def measure() -> Iterator[Figure]:
    storms = [derecho(office_id) for office_id in OFFICES]
    if not all(storms):
        print("The derecho is not replayed: NWRWEB_CORPUS does not name a folder with derecho/ in it")
        return
    with rig() as system:
        from broadcast.configuration.new_office import set_up_office
        from broadcast.pipeline.practice_mode import set_mode

        offices = [set_up_office(office_id)[0] for office_id in OFFICES]
        del system.environment["HF_HUB_OFFLINE"]  # the default voice, as an office has it
        system.serve()
        for office in offices:
            set_mode(office, operational=True, by="benchmark")
        start = timezone.now()
        steps = sorted(
            (step for storm in storms for step in _schedule(storm, start)), key=lambda step: step[0]
        )
        for number, (due, office_id, text) in enumerate(steps):
            time.sleep(max(0, (due - timezone.now()).total_seconds()))
            (system.folder("inbox", office_id) / f"{number}.txt").write_text(text)
        time.sleep(SECONDS_AFTER_STORM)
        for office in offices:
            yield from _as_run(office)


def _schedule(products: list[Product], start: datetime) -> Iterator[tuple[datetime, str, str]]:
    """When each product is sent, to which office, and its text as of then."""
    first = products[0].issued
    warned = {each.issued for each in products if any(vtec.action.starts for vtec in each.vtec)}
    real = [(issued - first).total_seconds() for issued in sorted({*warned, products[-1].issued})]
    replayed = np.cumsum([0, *(min(later - earlier, LONGEST_LULL) for earlier, later in pairwise(real))])
    for product in products:
        due = start + timedelta(
            seconds=float(np.interp((product.issued - first).total_seconds(), real, replayed))
        )
        yield due, product.office[1:], _reissued(product.text, due, start - first)


def _reissued(text: str, now: datetime, shift: timedelta) -> str:
    """As issued `now`, with every end and purge time moved by `shift`."""

    def moved(stamp: str, layout: str) -> datetime:
        return datetime.strptime(stamp, layout).replace(tzinfo=UTC) + shift

    def vtec_times(found: re.Match[str]) -> str:
        begin = found[1] if found[1].startswith("000000") else f"{now:{_VTEC_TIME}}"
        return f"{begin}-{moved(found[2], _VTEC_TIME):{_VTEC_TIME}}"

    text = _HEADING_TIME.sub(f"{now:%d%H%M}", text, count=1)
    text = _DATE_LINE.sub(f"{now:%I%M %p UTC %a %b %d %Y}", text)
    text = _PURGE.sub(lambda found: f"{moved(f'202005{found[1]}', '%Y%m%d%H%M'):%d%H%M}-", text)
    return _VTEC_TIMES.sub(vtec_times, text)


def _as_run(office: "Office") -> Iterator[Figure]:
    airings = list(office.airings.filter(toned=True))
    tones = [airing.tone_wait or 0 for airing in airings]
    instructions = [wait for airing in airings if (wait := airing.instruction_wait)]
    yield wait_figure(f"The derecho in {office.id}, as run", tones, instructions, 60)
    toned = [row for row in office.messages.exclude(released=None) if row.crs.toned]
    untoned = sum(row.first_toned is None for row in toned)
    yield Figure("Toned messages never toned", untoned, "messages", at_most=0, detail=f"of {len(toned)}")
    heard = (dict.fromkeys(multimon(airing.audio_path.read_bytes(), "mp3")) for airing in airings)
    misread = sum(list(lines) != [*each.headers, "NNNN"] for each, lines in zip(airings, heard, strict=True))
    outcomes = ", ".join(
        f"{count} {name}" for name, count in Counter(each.outcome for each in airings).items()
    )
    banners = ", ".join(sorted(set(office.banners.values_list("code", flat=True)))) or "none"
    stood_in = sum(each.stood_in for each in airings)
    detail = f"{outcomes}; espeak-ng stood in for {stood_in} sentences; banners: {banners}"
    yield Figure("Toned airings that multimon-ng misread", misread, "airings", at_most=0, detail=detail)
