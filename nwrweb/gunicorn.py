"""Gunicorn's settings: `gunicorn --config python:nwrweb.gunicorn`."""

import os
import sys
from datetime import UTC, datetime

from django.db import connections

from formatter.times import write_time
from nwrweb import __version__

wsgi_app = "nwrweb.wsgi"
workers = int(os.environ.get("WEB_CONCURRENCY", "1"))
threads = 400  # one for each of up to 200 listeners, and the rest for requests that wait their turn
keepalive = 20  # seconds; longer than a page waits between refreshes
graceful_timeout = 2
loglevel = "warning"
control_socket_disable = True


def post_request(worker: object, request: object) -> None:
    """Close any connection that a streamed body opened, since there are too many threads to keep one each."""
    connections.close_all()


def when_ready(server: object) -> None:
    now = write_time(datetime.now(UTC), seconds=True)
    print(f"{now} INFO nwrweb {__version__}: the web server has started", file=sys.stderr)
