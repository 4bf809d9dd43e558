from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from broadcast.configuration.files.office_file import export
from broadcast.configuration.message_types import types_csv
from broadcast.configuration.snapshot import Snapshot
from broadcast.management.base import ReportingCommand
from broadcast.pipeline.config_cache import office_config


class Command(ReportingCommand):
    help = "Write an office's whole configuration as YAML, without passwords or its mode."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("office", metavar="ID", help="such as SGF")
        parser.add_argument(
            "--as",
            dest="layout",
            choices=("office", "types"),
            default="office",
            help="types: the message types that its BMH needs, as CSV",
        )
        parser.add_argument("--out", metavar="FILE", type=Path, help="instead of standard output")

    def handle(self, *args: Any, **options: Any) -> None:
        office, out = self.office(options["office"]), options["out"]
        is_types = options["layout"] == "types"
        text = types_csv(office_config(office.id)) if is_types else export(Snapshot.of(office.id))
        if not out:
            self.line({"office": office.id, "csv" if is_types else "yaml": text}, text)
            return
        try:
            out.write_text(text, encoding="utf-8")
        except OSError as error:
            raise CommandError(f"{out} cannot be written: {error.strerror}") from None
        self.line(
            {"office": office.id, "file": str(out)},
            f"Wrote the {'types' if is_types else 'configuration'} of {office} to {out}.",
        )
