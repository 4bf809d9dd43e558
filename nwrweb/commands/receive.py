"""Decode the SAME bursts in WAV files, as a weather radio would."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import timedelta

from broadcast.air.same.header import SameHeader
from broadcast.air.same.receiver import Reception, receive
from broadcast.air.wav import read_wav
from formatter.same_events import SAME_EVENTS
from nwrweb.commands.input_output import Report, add_files_argument


def add_arguments(parser: ArgumentParser) -> None:
    add_files_argument(parser, "a WAV file")
    parser.add_argument(
        "--alert",
        action="append",
        type=_pair,
        metavar="EEE:PSSCCC",
        help="say whether a radio set to this event (* for any) and location would sound; may be repeated",
    )


def run(options: Namespace, report: Report) -> None:
    for source, receptions in report.each(options.files, lambda data: [receive(*read_wav(data))], limit=None):
        if not receptions:
            report.line({"source": source, "skipped": "no SAME bursts"}, f"{source}: no SAME bursts")
        for reception in receptions:
            alerts = reception.alerts(options.alert) if options.alert else None
            fields = {"source": source, **_fields(reception), "alerts": alerts}
            report.line(fields, f"{source} at {reception.seconds:.1f} s: {_describe(reception, alerts)}")


def _pair(text: str) -> tuple[str, str]:
    found = re.fullmatch(r"([A-Z]{3}|\*):(\d{6})", text.strip().upper(), re.ASCII)
    if not found:
        raise ArgumentTypeError(f"{text!r} is not an event and a location such as TOR:029077")
    return found[1], found[2]


def _fields(reception: Reception) -> dict[str, object]:
    header = reception.header
    return {
        "seconds": round(reception.seconds, 2),
        "same": header and reception.text,
        "originator": header and header.originator,
        "event": header and header.event,
        "locations": header and header.locations,
        "purge_minutes": header and header.purge // timedelta(minutes=1),
        "issued": header and header.issued,
        "sender": header and header.sender,
        "agreement": reception.agreement and reception.agreement.name.lower(),
        "remark": reception.remark or None,
        "ended": None if reception.ended is None else round(reception.ended, 2),
    }


def _describe(reception: Reception, alerts: bool | None) -> str:
    if reception.agreement is None:
        return "NNNN, with no header before it"
    facts = list(filter(None, (str(reception.agreement), reception.remark)))
    facts.append("no end of message" if reception.ended is None else f"NNNN at {reception.ended:.1f} s")
    if alerts is not None:
        facts.append("the radio sounds" if alerts else "the radio stays quiet")
    return f"{_in_words(reception.header)}\n  {'; '.join(facts)}"


def _in_words(header: SameHeader | None) -> str:
    if header is None:
        return "a header that cannot be trusted"
    event = SAME_EVENTS.get(header.event)
    name = f"{event.name} ({event.spanish})" if event else f"Unlisted event {header.event}"
    return f"{header}\n  {name} from {header.sender}, for {', '.join(header.locations)}"
