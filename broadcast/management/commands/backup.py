from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import OperationalError

from broadcast.operations.backup import back_up
from broadcast.operations.backup_format import ArchiveError


class Command(BaseCommand):
    help = "Write the whole database to one file. The system may go on running."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        if file.exists() and not (overwrite and file.is_file()):
            raise CommandError(f"{file} exists; --overwrite replaces a file")
        try:
            manifest = back_up(file)
        except ArchiveError as error:
            raise CommandError(error) from None
        except OperationalError as error:
            raise CommandError(f"the database cannot be used: {error}") from None
        except OSError as error:
            raise CommandError(f"{file} cannot be written: {error.strerror}") from None
        self.stdout.write(f"Wrote {sum(manifest.rows.values()):,} rows to {file}.")
