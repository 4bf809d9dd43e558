import asyncio
import os
import signal
import socket
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from broadcast.monitoring.heartbeats import announce
from broadcast.playout.main import Playout
from formatter.areas import directory

_ANY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Run the broadcast of every office that plays, or of those named, until Ctrl-C."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("offices", nargs="*", metavar="ID", help="default: all, and any set up later")
        parser.add_argument("--limit", type=int, metavar="N", help="play at most this many offices")
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            help="where the web server fetches audio; with 0.0.0.0 it uses this machine's name",
        )
        parser.add_argument("--port", type=int, default=0, help="default: any that is free")

    def handle(
        self, *args: Any, offices: list[str], limit: int | None, host: str, port: int, **options: Any
    ) -> None:
        if limit is not None and limit < 1:
            raise CommandError("--limit must be one or more")
        only = [_office_id(given) for given in offices]
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            listening = socket.create_server((host, port), family=family)
        except (OSError, OverflowError) as error:
            raise CommandError(f"cannot listen on {host}, port {port}: {error}") from None
        announce("playout")
        name = socket.gethostname() if host in _ANY_ADDRESS else f"[{host}]" if ":" in host else host
        asyncio.run(_until_signalled(Playout(listening, f"{name}:{listening.getsockname()[1]}", only, limit)))
        # Python's own exit would abort, if Piper were in the middle of a sentence.
        os._exit(0)


def _office_id(given: str) -> str:
    if known := directory().office(given):
        return known.id
    if len(given) == 3 and given.isalpha():
        return given.upper()
    raise CommandError(f"{given!r} is not an office id such as SGF")


async def _until_signalled(playout: Playout) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    await playout.run(stop)
