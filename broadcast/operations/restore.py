"""Replaces the database with a backup's: wholly, or not at all."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import msgspec
from django.apps import apps
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import DateField, Model
from django.utils import timezone

from broadcast.database import exclusive
from broadcast.models import Office
from broadcast.operations.after_restore import resume
from broadcast.operations.backup_format import FORMAT, MANIFEST, ArchiveError, Manifest, member, tables
from broadcast.operations.secrets import watch_secrets

_ROWS_AT_ONCE = 200
_DAMAGE = (BadZipFile, zlib.error, EOFError, KeyError, ValueError, msgspec.MsgspecError, ValidationError)


def restore(path: Path, *, overwrite: bool) -> Manifest:
    """Restore a backup.

    The tables are built as the backup's release had them, filled, and then migrated like any others.
    """
    try:
        with ZipFile(path) as archive, _alone():
            manifest = msgspec.json.decode(archive.read(MANIFEST), type=Manifest)
            targets = _targets(manifest)
            if not overwrite and _is_in_use():
                raise ArchiveError("the database already has offices or users; --overwrite replaces them")
            with connection.constraint_checks_disabled(), transaction.atomic():
                _drop_tables()
                _fill(archive, manifest, targets)
                ContentType.objects.clear_cache()
                call_command("migrate", verbosity=0, skip_checks=True)
                resume(manifest.made, timezone.now())
                watch_secrets()
    except (*_DAMAGE, DataError, IntegrityError) as error:
        raise ArchiveError(f"{path} is damaged, or not a backup; nothing was changed ({error})") from None
    return manifest


@contextmanager
def _alone() -> Iterator[None]:
    with exclusive("serve") as no_serve, exclusive("feeds") as no_feeds:
        if not (no_serve and no_feeds) or _other_sessions():
            raise ArchiveError("the database is in use; stop nwrweb first")
        yield


def _other_sessions() -> bool:
    if connection.vendor != "postgresql":
        return False
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND usename = current_user "
            "AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
        )
        return bool(cursor.fetchone())


def _targets(manifest: Manifest) -> list[tuple[str, str]]:
    loader = MigrationLoader(None)
    targets = [(app, name) for app, name in manifest.migrations.items() if app in loader.migrated_apps]
    if manifest.format > FORMAT or any(target not in loader.disk_migrations for target in targets):
        raise ArchiveError(f"it was made by nwrweb {manifest.version}, and needs that release or a later one")
    return targets


def _is_in_use() -> bool:
    present = connection.introspection.table_names()
    return any(
        model._meta.db_table in present and model._default_manager.exists() for model in (Office, User)
    )


def _drop_tables() -> None:
    ours = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    with connection.schema_editor() as editor:
        for table in connection.introspection.table_names():
            if table.startswith(ours):
                editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def _fill(archive: ZipFile, manifest: Manifest, targets: list[tuple[str, str]]) -> None:
    models = dict(tables(MigrationExecutor(connection).migrate(targets)))
    connection.check_constraints()  # which also defers again those that a migration made immediate
    for table, model in models.items():
        if _fill_table(archive, table, model) != manifest.rows[table]:
            raise ValueError(f"{table} lacks rows")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _fill_table(archive: ZipFile, table: str, model: type[Model]) -> int:
    fields = {field.attname: field for field in model._meta.fields}
    for field in fields.values():
        if isinstance(field, DateField):  # on this copy of the model alone
            field.auto_now = field.auto_now_add = False
    count = 0
    with archive.open(member(table)) as file:
        columns: list[str] = msgspec.json.decode(file.readline())
        while lines := list(islice(file, _ROWS_AT_ONCE)):
            rows: Iterator[Any] = (zip(columns, msgspec.json.decode(line), strict=True) for line in lines)
            model._base_manager.bulk_create(
                model(**{name: fields[name].to_python(value) for name, value in row}) for row in rows
            )
            count += len(lines)
    return count
