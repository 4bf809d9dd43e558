from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from broadcast.management.base import ReportingCommand
from broadcast.management.input_files import read_source
from broadcast.models import Office
from broadcast.pipeline.intake import receive
from formatter.text_files import UnreadableError


class Command(ReportingCommand):
    help = "Hand products or CRS files to the running system. Each is stored before this returns."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("files", nargs="+", metavar="FILE", help="a file, or - for standard input")
        parser.add_argument(
            "--office", metavar="ID", help="an office to keep them, whether or not they concern it"
        )
        parser.add_argument(
            "--feed",
            action="store_true",
            help="they come from a live feed, such as an AWIPS trigger, so they do not count as drills",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        office = self.office(options["office"]) if options["office"] else None
        if not Office.objects.exists():
            raise CommandError("there is no office yet; run `nwrweb setup_office ID` first")
        for source in options["files"]:
            try:
                name = f"ingest {Path(source).name}"
                receipts = receive(read_source(source), name, office, by_hand=not options["feed"])
            except UnreadableError as error:
                self.refuse(source, error)
                continue
            for receipt in receipts:
                if receipt.error:
                    self.refuse(source, receipt.error)
                else:
                    self.line({"source": source, **receipt.fields()}, f"{source}: {receipt}")
