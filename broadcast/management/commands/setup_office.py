from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from broadcast.configuration.new_office import set_up_office
from broadcast.management.base import ReportingCommand
from formatter.areas import directory
from formatter.offices import UnknownOfficeError


class Command(ReportingCommand):
    help = "Create an office in practice mode, with its real transmitters and the default configs and suites."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("offices", nargs="*", metavar="ID", help="such as SGF or KOAX")
        parser.add_argument("--all", action="store_true", help="every forecast office")

    def handle(self, *args: Any, **options: Any) -> None:
        ids = [office.id for office in directory().offices()] if options["all"] else options["offices"]
        if not ids:
            raise CommandError("name an office, such as SGF")
        for office_id in ids:
            try:
                office, created = set_up_office(office_id)
            except UnknownOfficeError as error:
                self.refuse(office_id, error)
                continue
            labels = list(office.transmitters.values_list("label", flat=True))
            outcome = "is set up, in practice mode" if created else "was already set up, and is unchanged"
            self.line(
                {"source": office_id, "office": office.id, "created": created, "transmitters": labels},
                f"{office} {outcome}. Transmitters: {' '.join(labels) or 'none'}",
            )
