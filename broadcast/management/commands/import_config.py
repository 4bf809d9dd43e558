import getpass
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from broadcast.configuration.changes import plain
from broadcast.configuration.diff import in_lines
from broadcast.configuration.files.import_result import ImportResult
from broadcast.configuration.files.importers import Importer, Layout
from broadcast.configuration.files.word_file import SEPARATORS
from broadcast.configuration.merge import ConflictError, draft
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.stopped_messages import stopping_warning
from broadcast.configuration.validation import RefusedError
from broadcast.management.base import ReportingCommand
from broadcast.management.input_files import read_source
from formatter.crs import Language
from formatter.text_files import UnreadableError


class Command(ReportingCommand):
    help = "Show what a file would change in an office's configuration, and with --apply change it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("office", metavar="ID", help="such as SGF")
        source = parser.add_mutually_exclusive_group(required=True)
        source.add_argument("file", nargs="?", metavar="FILE", help="a file, or - for standard input")
        source.add_argument(
            "--fetch", action="store_true", help="take the current zones or coverage from weather.gov"
        )
        layouts = [each.value for each in Layout]
        parser.add_argument(
            "--as",
            dest="layout",
            choices=layouts,
            default="office",
            help="what the file is (default: office)",
        )
        parser.add_argument("--spanish", action="store_true", help="a word file is for Spanish messages")
        parser.add_argument(
            "--separator",
            choices=SEPARATORS,
            default="",
            metavar="MARK",
            help="between a word file's columns",
        )
        parser.add_argument("--apply", action="store_true", help="save the changes, as one entry of history")
        parser.add_argument("--by", metavar="NAME", help="the author in the history (default: your login)")

    def handle(self, *args: Any, **options: Any) -> None:
        snapshot, source = Snapshot.of(self.office(options["office"]).id), options["file"] or "weather.gov"
        language = Language.SPANISH if options["spanish"] else Language.ENGLISH
        importer = Importer(Layout(options["layout"]), language, options["separator"])
        try:
            source, data = (
                importer.fetch() if options["fetch"] else (source, read_source(source, importer.limit))
            )
            reading = importer.read(data, snapshot)
            changes = draft(snapshot, reading.changes).changes
            stopping = stopping_warning(snapshot.office.id, changes)
            if options["apply"]:
                by = options["by"] or f"{getpass.getuser()} (command line)"
                save(snapshot.office.id, changes, by=by[:150], summary=f"Import of {Path(source).name}")
        except (UnreadableError, RefusedError, ConflictError) as error:
            self.refuse(source, error)
            return
        self._report(source, reading)
        if stopping:
            self.line({"source": source, "note": stopping}, stopping)
        for change in changes:
            self.line({"source": source, **plain(change)}, "\n".join(in_lines([change])))
        outcome = "applied" if options["apply"] else "not applied; add --apply to save"
        self.line(
            {"source": source, "changes": len(changes), "applied": options["apply"]},
            f"{len(changes)} change{'s' * (len(changes) > 1)}, {outcome}." if changes else "Nothing changes.",
        )

    def _report(self, source: str, reading: ImportResult) -> None:
        for note in reading.notes:
            self.line({"source": source, "note": note}, note)
        for row in reading.rows:
            if row.error:
                self.refuse(source, f"line {row.line}: {row.error}")
            else:
                fields = {"source": source, "line": row.line, "meaning": row.meaning, "doubts": row.doubts}
                self.line(fields, "\n  ! ".join((f"line {row.line}: {row.meaning}", *row.doubts)))
