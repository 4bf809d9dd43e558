"""What the commands that use the database share."""

import json
import logging
import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError, call_command
from django.db import OperationalError, connection

from broadcast.models import Office
from formatter.areas import directory


class ReportingCommand(BaseCommand):
    """Prints for people or as JSON lines, and exits with status 1 if any input was refused."""

    requires_system_checks: list[str] = []  # Django's checks import every view, which slows the start

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="print one JSON object a line")

    def execute(self, *args: Any, **options: Any) -> None:
        self._as_json, self._refused = options["json"], False
        log = logging.getLogger("broadcast")
        level = log.level
        if options["verbosity"] < 2:
            log.setLevel(logging.ERROR)  # the log would repeat what the command prints
        try:
            if Office._meta.db_table not in connection.introspection.table_names():
                call_command("migrate", verbosity=0)
            super().execute(*args, **options)
        except OperationalError as error:
            raise CommandError(f"the database cannot be used: {error}") from None
        finally:
            log.setLevel(level)
        if self._refused:
            sys.exit(1)

    def line(self, fields: dict[str, object], for_people: str) -> None:
        self.stdout.write(json.dumps(fields) if self._as_json else for_people)

    def refuse(self, source: str, cause: object) -> None:
        self._refused = True
        if self._as_json:
            self.stdout.write(json.dumps({"source": source, "error": str(cause)}))
        else:
            self.stderr.write(f"{source}: refused: {cause}")

    def office(self, office_id: str) -> Office:
        known = directory().office(office_id)
        office = Office.objects.filter(id=known.id if known else office_id.upper()).first()
        if not office:
            raise CommandError(f"{office_id} is not set up here; run `nwrweb setup_office {office_id}`")
        return office
