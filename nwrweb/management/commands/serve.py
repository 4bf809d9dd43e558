import logging
import socket
from argparse import ArgumentParser
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, call_command
from django.db import OperationalError, connection
from django.utils.crypto import get_random_string
from filelock import FileLock, Timeout

from broadcast.configuration.new_office import make_folders, set_up_office
from broadcast.configuration.new_station import set_up_station
from broadcast.demonstration.storm import OFFICE
from broadcast.models import Office
from broadcast.pipeline.enqueue import ROUTINE_QUEUE, URGENT_QUEUE
from formatter.areas import Station
from formatter.areas.station_search import UnknownStationError, find_station
from nwrweb import __version__
from nwrweb.supervisor import Child, Supervisor

logger = logging.getLogger(__name__)

_ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
# The last `serve` may have been killed a moment ago, and its parts need time to notice.
_LOCK_WAIT_SECONDS = 3


class Command(BaseCommand):
    help = "Migrate, then run the web console, workers, scheduler, feeds and playout until Ctrl-C."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on; also set NWRWEB_HOSTS"
        )
        what = parser.add_mutually_exclusive_group()
        what.add_argument("--demo", action="store_true", help="play a quiet day and a storm over Springfield")
        what.add_argument("--station", help="run this station by itself: a call sign, or a county and state")
        parser.add_argument(
            "--contact", default="", help="your e-mail address, which api.weather.gov asks for"
        )

    def handle(self, *args: Any, host: str, port: int, demo: bool, **options: Any) -> None:
        try:
            station = find_station(options["station"]) if options["station"] is not None else None
        except UnknownStationError as error:
            raise CommandError(error) from None
        logger.info("nwrweb %s is starting, with its data in %s", __version__, settings.NWRWEB_DATA)
        try:
            with FileLock(settings.NWRWEB_DATA / "locks" / "serve", timeout=_LOCK_WAIT_SECONDS):
                _check_port(host, port)
                self._prepare(demo, station, options["contact"])
                self._serve(host, port, demo)
        except Timeout:
            raise CommandError(f"another `serve` is using {settings.NWRWEB_DATA}") from None
        except OperationalError as error:
            raise CommandError(f"the database cannot be used: {error}") from None

    def _prepare(self, demo: bool, station: Station | None, contact: str) -> None:
        call_command("migrate", verbosity=0)
        if demo:
            set_up_office(OFFICE)
        if station:
            self._set_up(station, contact)
        for office in Office.objects.all():
            make_folders(office)
        if not User.objects.exists():
            password = get_random_string(16)
            User.objects.create_superuser("admin", password=password)
            self._say(f"Log in as admin, with this password, which is shown only once: {password}")
        connection.close()

    def _set_up(self, station: Station, contact: str) -> None:
        try:
            office, is_changed = set_up_station(station, contact, "serve")
        except ValidationError:
            raise CommandError(
                "give --contact with your e-mail address, which api.weather.gov asks for"
            ) from None
        named = f"{station.call_sign} at {station.site}, {station.state}"
        if is_changed:
            self._say(f"{named} is set up under {office}. Listen to it on the overview.")
        else:
            self._say(f"{office}, which has {named}, is already set up, and is left as it is.")

    def _serve(self, host: str, port: int, demo: bool) -> None:
        supervisor = Supervisor()
        local = _ANY_ADDRESS.get(host, host)
        try:
            supervisor.start(*_parts(_address(host, port)))
            if supervisor.run(until=lambda: _is_up(local, port)):
                self._say(f"nwrweb is at http://{_address(local, port)}/ and Ctrl-C stops it.")
                if demo:
                    supervisor.start(Child("the demonstration", ["nwrweb", "demonstrate"], restarts=False))
                supervisor.run()
        finally:
            supervisor.stop()

    def _say(self, text: str) -> None:
        self.stdout.write(f"\n{text}\n\n")
        self.stdout.flush()


def _parts(address: str) -> list[Child]:
    celery = ["celery", "--app=nwrweb.celery", "--quiet"]
    without_cluster = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    worker = [*celery, "worker", *without_cluster, "--concurrency=1"]
    return [
        Child("the web server", ["gunicorn", "--config=python:nwrweb.gunicorn", f"--bind={address}"]),
        Child("the warning worker", [*worker, f"--queues={URGENT_QUEUE}", f"--hostname={URGENT_QUEUE}"]),
        Child("the routine worker", [*worker, f"--queues={ROUTINE_QUEUE}", f"--hostname={ROUTINE_QUEUE}"]),
        Child("the scheduler", [*celery, "beat"]),
        *(Child(name, ["nwrweb", name]) for name in ("feeds", "playout")),
    ]


def _address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _check_port(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        raise CommandError(f"cannot listen on {_address(host, port)}: {error}; try another --port") from None


def _is_up(host: str, port: int) -> bool:
    probe = HTTPConnection(host, port, timeout=2)
    with suppress(OSError, HTTPException):
        probe.request("GET", "/healthz", headers={"Host": "localhost"})
        return probe.getresponse().status == 200
    return False
