"""Writes the database, as it is at one moment, to an archive. Nothing has to stop meanwhile."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec
from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone

from broadcast.atomic_files import OWNER_ONLY, staged_file, sync_folder
from broadcast.models.encryption import Encrypted
from broadcast.operations.backup_format import FORMAT, MANIFEST, ArchiveError, Manifest, member, tables


def back_up(path: Path) -> Manifest:
    """Write the archive. Only its owner may read it, as it holds the hashes of users' passwords."""
    with staged_file(path.parent, OWNER_ONLY) as staged:
        with ZipFile(staged.file, "w", ZIP_DEFLATED, compresslevel=3) as archive, _snapshot():
            manifest = _write(archive)
        staged.replace(path)
    sync_folder(path.parent)
    return manifest


@contextmanager
def _snapshot() -> Iterator[None]:
    """Open a read-only transaction.

    On SQLite `atomic` would take the write lock, and so hold up every warning.
    """
    sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write(archive: ZipFile) -> Manifest:
    made, loader = timezone.now(), MigrationLoader(connection)
    # The tables are read as the database has them, so a new release can back up before it migrates.
    applied = {node for node in loader.applied_migrations if node[0] in loader.migrated_apps}
    if unknown := applied - loader.disk_migrations.keys():
        raise ArchiveError(f"the database is of a newer release: it has {'.'.join(max(unknown))}")
    latest = dict(sorted(applied & loader.graph.nodes.keys()))
    if "broadcast" not in latest:
        raise ArchiveError("the database is empty; check NWRWEB_DATA and DATABASE_URL")
    state = loader.graph.make_state(list(latest.items()), real_apps=loader.unmigrated_apps)
    rows = {table: _write_table(archive, table, model) for table, model in tables(state)}
    manifest = Manifest(FORMAT, settings.NWRWEB_VERSION, made, latest, rows)
    archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


def _write_table(archive: ZipFile, table: str, model: type[Model]) -> int:
    columns = [field.attname for field in model._meta.fields]
    count = 0
    with archive.open(member(table), "w", force_zip64=True) as file:
        file.write(msgspec.json.encode(columns) + b"\n")
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(100):
            values = zip(model._meta.fields, row, strict=True)
            stored = [
                field.get_prep_value(it) if isinstance(field, Encrypted) else it for field, it in values
            ]
            file.write(msgspec.json.encode(stored) + b"\n")
            count += 1
    return count
