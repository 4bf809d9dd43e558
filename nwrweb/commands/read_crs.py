"""Show the fields of CRS files, or the field at fault in a bad one."""

from argparse import ArgumentParser, Namespace

from formatter.crs import CrsMessage, read_crs
from formatter.text_files import read_text
from formatter.times import write_time
from nwrweb.commands.input_output import Report, add_files_argument


def add_arguments(parser: ArgumentParser) -> None:
    add_files_argument(parser, "a CRS file")


def run(options: Namespace, report: Report) -> None:
    for source, message in report.each(options.files, lambda data: read_crs(read_text(data))):
        report.line({"source": source, **_fields(message)}, f"{source}: {describe(message)}")


def describe(message: CrsMessage) -> str:
    """A message's header in words, then its text."""
    facts = [message.pil, message.tone.words]
    if message.interrupt:
        facts.append("interrupts")
    if message.mrd is not None:
        facts.append(f"MRD {message.mrd:03}")
    facts.extend(f"replaces {mrd:03}" for mrd in message.replaces)
    facts.append(f"expires {write_time(message.expires) or 'never'}")
    call = f"\n\n{message.call_to_action.text}" if message.call_to_action else ""
    return f"{', '.join(facts)}\n{' '.join(message.areas)}\n\n{message.text}{call}\n"


def _fields(message: CrsMessage) -> dict[str, object]:
    call = message.call_to_action
    return {
        "pil": message.pil,
        "mrd": message.mrd,
        "replaces": message.replaces,
        "interrupt": message.interrupt,
        "tone": message.tone,
        "areas": message.areas,
        "expires": write_time(message.expires),
        "text": message.text,
        "language": message.language,
        "created": write_time(message.created),
        "effective": write_time(message.effective),
        "periodicity": int(message.periodicity.total_seconds()) if message.periodicity else None,
        "follows": message.follows,
        "storage": message.storage,
        "save": message.save,
        "confirm": message.confirm,
        "call_to_action": call and {"minutes": call.minutes, "text": call.text},
    }
