import signal
from threading import Event
from typing import Any

from django.core.management import BaseCommand

from broadcast.feeds.main import run_feeds


class Command(BaseCommand):
    help = "Take products from every office's inbox, api.weather.gov, NWWS-OI and IPAWS, until stopped."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        stop = Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: stop.set())
        run_feeds(stop)
