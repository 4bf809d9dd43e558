"""Runs the very commands that docker-compose.yml names, without Docker."""

import shlex
import threading
from contextlib import contextmanager

import yaml

from tests.helpers.deployment import ROOT
from tests.helpers.servers import wait_for

_SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
COMMANDS = {name: service["command"] for name, service in _SERVICES.items() if service["image"] == "nwrweb"}


def start_service(deployment, name):
    command = COMMANDS[name].replace("0.0.0.0", "127.0.0.1").replace(":8000", f":{deployment.port}")
    return deployment.start(*shlex.split(command))


def start_stack(deployment, without=()):
    """Gives each service's process."""
    assert start_service(deployment, "migrate").wait() == 0, deployment.log
    names = (name for name in COMMANDS if name not in ("migrate", *without))
    processes = {name: start_service(deployment, name) for name in names}
    wait_for(deployment.is_up, "the web server")
    return processes


@contextmanager
def restart_policy(deployment, processes):
    """Starts a service again when it has stopped, if the compose file has Docker do so."""
    ended = threading.Event()

    def watch():
        while not ended.wait(0.1):
            for name, process in processes.items():
                if process.poll() is not None and _SERVICES[name]["restart"] == "unless-stopped":
                    processes[name] = start_service(deployment, name)

    watching = threading.Thread(target=watch)
    watching.start()
    try:
        yield
    finally:
        ended.set()
        watching.join()
