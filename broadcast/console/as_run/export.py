"""Airings as CSV."""

from collections.abc import Iterator, Mapping

from django.db.models import QuerySet

from broadcast import csv_files
from broadcast.models import Airing
from formatter.times import write_time

_COLUMNS = (
    *("started", "ended", "seconds", "transmitter", "site", "title", "pil", "mrd", "suite", "outcome"),
    *("mode", "interrupt", "same_headers", "tone_hertz", "verified", "mismatch"),
    *("arrived", "released", "tone_wait", "queue_wait", "instruction_wait"),
)
_ROWS_A_CHUNK = 1000
_ANSWERS = {True: "yes", False: "no", None: ""}


def csv_chunks(airings: QuerySet[Airing], sites: Mapping[str, str]) -> Iterator[str]:
    return csv_files.csv_chunks(_COLUMNS, (_row(each, sites) for each in airings.iterator(_ROWS_A_CHUNK)))


def _row(airing: Airing, sites: Mapping[str, str]) -> tuple[object, ...]:
    return (
        write_time(airing.started, seconds=True),
        write_time(airing.ended, seconds=True),
        round(airing.seconds, 1),
        airing.transmitter,
        sites.get(airing.transmitter, ""),
        airing.title,
        airing.pil,
        airing.mrd,
        airing.suite,
        airing.outcome,
        "practice" if airing.practice else "operational",
        _ANSWERS[airing.interrupt],
        " ".join(airing.headers),
        airing.tone_hertz,
        _ANSWERS[airing.verified],
        airing.mismatch,
        write_time(airing.arrived, seconds=True),
        write_time(airing.released, seconds=True),
        *(wait and round(wait, 1) for wait in (airing.tone_wait, airing.queue_wait, airing.instruction_wait)),
    )
