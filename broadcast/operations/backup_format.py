"""The backup's format, which every later release must be able to read.

A ZIP file with `manifest.json`, and for each table `tables/APP.MODEL.jsonl`: a line that names the
columns, then a line a row. The manifest names the last migration of each app, and so the tables' shape.
"""

from collections.abc import Iterator
from datetime import datetime

import msgspec
from django.db.migrations.state import ProjectState
from django.db.models import Model

FORMAT = 1
MANIFEST = "manifest.json"

# These describe running processes and open browsers, not the offices.
_LEFT_OUT = ("sessions.session", "broadcast.heartbeat", "broadcast.lease")
_RELEASED_NAMES = {"broadcast.officecounters": "broadcast.tally"}


class ArchiveError(Exception):
    """Why a backup cannot be made or restored."""


class Manifest(msgspec.Struct):
    format: int
    version: str  # of the release that made it
    made: datetime
    migrations: dict[str, str]  # by app
    rows: dict[str, int]  # by table


def tables(state: ProjectState) -> Iterator[tuple[str, type[Model]]]:
    for model in state.apps.get_models(include_auto_created=True):
        options = model._meta
        if options.managed and not options.proxy and options.label_lower not in _LEFT_OUT:
            yield _RELEASED_NAMES.get(options.label_lower, options.label_lower), model


def member(table: str) -> str:
    return f"tables/{table}.jsonl"
