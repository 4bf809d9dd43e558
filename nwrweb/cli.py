"""The `nwrweb` command. Commands that need no database run without loading Django."""

import argparse
import io
import os
import sys
from importlib import import_module

from nwrweb import __version__

# Each is a module of `nwrweb.commands` with a docstring, `add_arguments(parser)` and `run(options, report)`.
STANDALONE_COMMANDS = {
    "decode": "Show how products are read",
    "format": "Turn products into CRS messages",
    "read_crs": "Show the fields of CRS files",
    "simulate": "Play CRS files through the broadcast cycle on a simulated clock",
    "render": "Make the audio of a CRS file's first airing",
    "align": "List the sound cards, or play a tone on one to set its level",
    "say": "Show and play what the voice makes of a text",
    "receive": "Decode the SAME bursts in a WAV file",
}
MAIN_DJANGO_COMMANDS = {
    "serve": "Run the web console, workers, feeds and playout",
    "setup_office": "Create an office with its real transmitters and the defaults",
    "ingest": "Hand products to the running system",
    "export_config": "Write an office's configuration as one file",
    "import_config": "Take configuration from such a file, or from NWRWAVES' files",
    "backup": "Write the whole database to an archive",
    "restore": "Fill the database from an archive",
}


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    name = arguments[0] if arguments else "--help"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a terminal may know only ASCII
    if name in ("-h", "--help"):
        print(_overview())
    elif name == "--version":
        print(f"nwrweb {__version__}")
    elif name in STANDALONE_COMMANDS:
        return _run_standalone(name, arguments[1:])
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nwrweb.settings")
        import_module("django.core.management").execute_from_command_line(["nwrweb", *arguments])
    return 0


def _overview() -> str:
    commands = STANDALONE_COMMANDS | MAIN_DJANGO_COMMANDS
    listing = "\n".join(f"  {name:<15}{summary}" for name, summary in commands.items())
    more = "`nwrweb COMMAND --help` explains one; `nwrweb help` lists those for administrators."
    return f"usage: nwrweb COMMAND [options]\n\n{listing}\n\n{more}"


def _run_standalone(name: str, arguments: list[str]) -> int:
    from nwrweb.commands.input_output import Report  # it loads the decoder, which --help does not need

    command = import_module(f"nwrweb.commands.{name}")
    parser = argparse.ArgumentParser(prog=f"nwrweb {name}", description=command.__doc__)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    command.add_arguments(parser)
    options = parser.parse_intermixed_args(arguments)
    report = Report(as_json=options.json)
    try:
        command.run(options, report)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has closed the pipe. This stops Python's own error at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return report.status
