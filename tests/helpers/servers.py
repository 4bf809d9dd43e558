"""Throwaway PostgreSQL and Redis servers on loopback."""

import os
import pwd
import random
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import suppress
from itertools import count
from pathlib import Path

import psycopg
import redis

from tests.helpers.programs import require

# Below those that the system hands out, so that nothing takes one while its server is down.
_PORTS = range(20000, 32000)
_reservations = []


def free_port():
    """Holding the UDP port of the same number keeps other test processes off it."""
    while True:
        address = ("127.0.0.1", random.SystemRandom().choice(_PORTS))
        reservation = socket.socket(type=socket.SOCK_DGRAM)
        try:
            reservation.bind(address)
            socket.create_server(address).close()
        except OSError:
            reservation.close()
        else:
            _reservations.append(reservation)
            return address[1]


def wait_for(condition, what, seconds=90, interval=0.1):
    """The condition's first true value. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what() if callable(what) else what}"
        time.sleep(interval)
    return value


class Postgres:
    def __init__(self, *, durable=False):
        initdb, self._program = require("initdb", "postgresql"), require("postgres", "postgresql")
        self.port = free_port()
        self._numbers = count(1)
        self._durable = durable
        self._folder = Path(tempfile.mkdtemp(prefix="nwrweb-postgres-"))
        # PostgreSQL refuses to run as root.
        self._as_user = {"user": "nobody", "cwd": "/"} if os.geteuid() == 0 else {}
        if self._as_user:
            os.chown(self._folder, pwd.getpwnam("nobody").pw_uid, -1)
        options = ["--no-sync", "--auth=trust", "--username=nwrweb", "--encoding=UTF8", "--locale=C"]
        subprocess.run([initdb, *options, self._folder], check=True, capture_output=True, **self._as_user)
        self.start()

    def start(self):
        settings = ["listen_addresses=127.0.0.1", "unix_socket_directories=", f"fsync={int(self._durable)}"]
        command = [self._program, "-D", self._folder, "-p", str(self.port), *(f"--{s}" for s in settings)]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **self._as_user)
        wait_for(self._answers, "PostgreSQL")

    def stop(self, *, crash=False):
        self._process.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
        self._process.wait()

    def close(self):
        self.stop(crash=True)
        shutil.rmtree(self._folder, ignore_errors=True)

    def new_database(self):
        """The URL of an empty database."""
        name = f"nwrweb{next(self._numbers)}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def _url(self, name):
        return f"postgres://nwrweb@127.0.0.1:{self.port}/{name}"

    def _answers(self):
        with suppress(psycopg.OperationalError), psycopg.connect(self._url("postgres")):
            return True


class Redis:
    def __init__(self):
        self._program = require("redis-server", "redis-server")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        command = [self._program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self._process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=tempfile.gettempdir())
        wait_for(self._answers, "Redis")

    def stop(self):
        self._process.kill()
        self._process.wait()

    close = stop

    def flush(self):
        with redis.Redis.from_url(self.url) as client:
            client.flushall()

    def _answers(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()
