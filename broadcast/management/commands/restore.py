from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import OperationalError

from broadcast.operations.backup_format import ArchiveError
from broadcast.operations.restore import restore
from formatter.times import write_time


class Command(BaseCommand):
    help = "Fill the database from a backup of this or any earlier release. Stop nwrweb first."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="replace all that the database holds")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            manifest = restore(file, overwrite=overwrite)
        except ArchiveError as error:
            raise CommandError(error) from None
        except OperationalError as error:
            raise CommandError(f"the database cannot be used: {error}") from None
        except OSError as error:
            raise CommandError(f"{error.filename or file}: {error.strerror}") from None
        self.stdout.write(
            f"Restored {sum(manifest.rows.values()):,} rows, as of {write_time(manifest.made)}."
        )
