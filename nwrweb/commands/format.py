"""Turn products into CRS messages with the default configs, tracking events from one file to the next."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from broadcast.delivery.files import file_names, write_new
from formatter.config import Style
from formatter.offices import UnknownOfficeError, any_office, default_office
from formatter.planning import Bulletin, Plan, State, plan
from formatter.planning.coverage import carriers
from formatter.times import read_time
from nwrweb.commands.input_output import Report, add_files_argument, argument_type, each_product
from nwrweb.commands.read_crs import describe


def add_arguments(parser: ArgumentParser) -> None:
    add_files_argument(parser, "a file of products")
    office = argument_type(default_office, UnknownOfficeError)
    parser.add_argument("--office", type=office, metavar="ID", help="use this office's real transmitters")
    parser.add_argument(
        "--style",
        type=Style,
        choices=list(Style),
        default=Style.PLAIN,
        help="the order and phrasing of messages",
    )
    parser.add_argument(
        "--now", type=argument_type(read_time), metavar="TIME", help="the clock (default: each issue time)"
    )
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="also write each message as a file in this folder"
    )


def run(options: Namespace, report: Report) -> None:
    config = replace(options.office or any_office(), style=options.style)
    state = State()
    seen: dict[str, str] = {}
    for source, product in each_product(report, options.files, options.now or datetime.now(UTC)):
        if product.fingerprint in seen:
            _print_skipped(report, source, f"a duplicate of {seen[product.fingerprint]}", Plan())
            continue
        seen[product.fingerprint] = source
        now = options.now or product.issued
        planned = plan(product, config, state, now, assume_approved=True)
        state = state.after(planned, now)
        if not planned.messages:
            _print_skipped(report, source, planned.reason, planned)
        for bulletin in planned.files:
            try:
                path = options.out and write_new(
                    options.out, file_names(bulletin, now), bulletin.for_bmh.written()
                )
            except OSError as error:
                report.refuse(source, f"cannot write to {options.out}: {error.strerror}")
            else:
                labels = [each.label for each in carriers(bulletin, config)]
                _print_message(report, source, bulletin, labels, planned, path)


def _print_message(
    report: Report, source: str, bulletin: Bulletin, labels: list[str], planned: Plan, path: Path | None
) -> None:
    route = "pending" if bulletin.needs_approval else "ready"
    for label in labels:
        notes = [
            note.text
            for note in planned.notes
            if note.transmitter in ("", label) and note.segment in (None, bulletin.segment)
        ]
        fields = {
            "source": source,
            "transmitter": label,
            "events": bulletin.events,
            "route": route,
            "crs": bulletin.for_bmh.written(),
            "kind": bulletin.kind,
            "trace": notes,
            "banners": [alarm.text for alarm in planned.alarms],
            "file": path and str(path),
        }
        text = f"{source} -> {path or route}{_banners(planned)}\n{describe(bulletin.for_bmh)}"
        report.line(fields, text if label == labels[0] else f"The same file serves {label}.\n")


def _print_skipped(report: Report, source: str, reason: str, planned: Plan) -> None:
    fields = {"source": source, "skipped": reason, "banners": [alarm.text for alarm in planned.alarms]}
    report.line(fields, f"{source}: skipped: {reason}{_banners(planned)}\n")


def _banners(planned: Plan) -> str:
    return "".join(f"\nbanner: {alarm.text}" for alarm in planned.alarms)
