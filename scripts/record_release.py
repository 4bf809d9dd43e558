"""Record what a release promises, for the tests in tests/releases/ to hold later releases to.

    mkdir /tmp/release && git archive COMMIT | tar -x -C /tmp/release
    .venv/bin/python scripts/record_release.py /tmp/release tests/releases/VERSION

It runs the checkout's own code, and must work on every release, so it imports nothing else of the project.
"""

import argparse
import enum
import gzip
import inspect
import io
import json
import logging
import os
import pkgutil
import sqlite3
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import chdir, closing, redirect_stdout, suppress
from datetime import UTC, datetime, timedelta
from functools import partialmethod
from importlib import import_module
from pathlib import Path
from typing import Any

import django
import time_machine
from django.apps import apps
from django.conf import settings
from django.core.management import call_command, get_commands, load_command_class
from django.db import connection, models
from django.test import Client
from django.urls import URLResolver, get_resolver

NOW = datetime(2026, 12, 24, 18, 0, tzinfo=UTC)
ENCRYPTION_KEY = "the key of the recorded releases"

_OURS = ("formatter", "broadcast", "nwrweb")
_WHOLE_MODULES = ("formatter.offices", "formatter.defaults", "formatter.same_events")
_PRODUCTS = "forecast.txt watch.txt tornado.txt tornado_update.txt"
_SPEAK = "--voice espeak-ng --out said.wav"
_COMMANDS = (
    "setup_office SGF",
    f"decode {_PRODUCTS} missing.txt",
    f"format {_PRODUCTS} tornado.txt missing.txt --office SGF",
    "read_crs warning.crs missing.txt",
    "simulate warning.crs missing.txt --minutes 2",
    f"say Hello {_SPEAK}",
    f"render warning.crs --station KSGF/NWS {_SPEAK}",
    "receive said.wav missing.txt",
    "ingest tornado.txt missing.txt",
    "export_config SGF",
    "export_config SGF --out office.yaml",
    "import_config SGF changed.yaml",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("out", type=Path, help="the folder to write to")
    parser.add_argument("--interface-only", action="store_true", help="leave out the stored data")
    options = parser.parse_args()
    out = options.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    sys.path.insert(0, str(options.checkout.resolve()))
    with tempfile.TemporaryDirectory() as data, chdir(data), time_machine.travel(NOW, tick=False):
        _start_django(data)
        _fill_office()
        if not options.interface_only:
            _save_data(out)
        interface = {
            "python": dict(_python_names()),
            "routes": sorted(_routes(get_resolver())),
            "commands": dict(_command_arguments()),
            "json": _json_keys(),
            "tasks": sorted(name for name in _celery().tasks if name.startswith(_OURS)),
            "tables": sorted(each for each in connection.introspection.table_names() if "broadcast" in each),
        }
    (out / "interface.json").write_text(json.dumps(interface, indent=0, sort_keys=True) + "\n")


def _start_django(data: str) -> None:
    for name in ("DATABASE_URL", "REDIS_URL", "NWRWEB_HTTPS"):
        os.environ.pop(name, None)
    os.environ.update(
        DJANGO_SETTINGS_MODULE="nwrweb.settings",
        NWRWEB_DATA=data,
        NWRWEB_ENCRYPTION_KEY=ENCRYPTION_KEY,
        HF_HUB_OFFLINE="1",
    )
    settings.CELERY_TASK_ALWAYS_EAGER = True
    django.setup()
    logging.disable()
    call_command("migrate", verbosity=0)


def _celery() -> Any:
    import_module("broadcast.tasks")
    return import_module("nwrweb.celery").app


# An office to record


def _fill_office() -> None:
    """Set Springfield up with a user, a feed, a few changed settings and part of the demonstration storm."""
    for step in import_module("broadcast.demonstration.storm").storm(NOW - timedelta(minutes=4)):
        Path(f"{step.name}.txt").write_text(step.text)
    _run("setup_office SGF")
    office = apps.get_model("broadcast.Office").objects.get()
    office.operational, office.english_voice = True, "en_US-john-medium"
    office.save()
    office.transmitters.filter(label="JLN").update(label="JOP")
    outlook = office.product_configs.get(key="HWO")
    outlook.options |= {"automatic": True}
    outlook.save()
    office.words.create(text="Joplin", replacement="the city of Joplin")
    office.pronunciations.create(written="Nevada", spoken="neh vay duh")
    office.feeds.create(kind="nwws", username="office", password="a secret")
    user = apps.get_model("auth.User").objects.create(username="forecaster")
    office.memberships.create(user=user, role=import_module("broadcast.models").Role.FORECASTER)
    office.config_changed()
    _run(f"ingest {_PRODUCTS}")


def _api_client(scope: str) -> Client:
    token = apps.get_model("broadcast.Token")(name=scope, scope=scope, every_office=True)
    secret = token.new_secret()
    token.save()
    return Client(SERVER_NAME="localhost", headers={"Authorization": f"Bearer {secret}"})


def stored_rows() -> dict[str, Any]:
    """Return the office's messages and events as the API gives them."""
    client = _api_client("read")
    return {name: client.get(f"/api/offices/SGF/{name}").json()["results"] for name in ("messages", "events")}


def _save_data(out: Path) -> None:
    call_command("backup", out / "backup.zip", "--overwrite")
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as database:
        database.execute("VACUUM INTO 'copy.sqlite3'")
    files = {
        "nwrweb.sqlite3": Path("copy.sqlite3").read_bytes(),
        "office.yaml": _run("export_config SGF")[0]["yaml"].encode(),
        "rows.json": json.dumps(stored_rows()).encode(),
    }
    for name, content in files.items():
        (out / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))


# Python names


def _python_names() -> Iterator[tuple[str, str]]:
    """Yield each public name, with its signature, an enum member's value, or nothing."""
    packages = [each.name for each in pkgutil.iter_modules(import_module("formatter").__path__) if each.ispkg]
    for name in (*(f"formatter.{each}" for each in packages), "broadcast.models", *_WHOLE_MODULES):
        module = import_module(name)
        own = [each for each, value in vars(module).items() if _is_own(each, value, module)]
        for public in getattr(module, "__all__", own if name in _WHOLE_MODULES else ()):
            value = getattr(module, public)
            yield f"{name}.{public}", _signature(value)
            if inspect.isclass(value):
                yield from ((f"{name}.{public}.{member}", shape) for member, shape in _members(value))


def _is_own(name: str, value: object, module: Any) -> bool:
    """Return whether a module makes a name public, and does not merely import it."""
    if callable(value):
        return not name.startswith("_") and getattr(value, "__module__", None) == module.__name__
    return name.isupper() and f"\n{name}" in inspect.getsource(module) and not name.startswith("_")


def _members(cls: type) -> Iterator[tuple[str, str]]:
    if issubclass(cls, models.Model):
        fields = (each for each in cls._meta.get_fields() if each.concrete or not each.hidden)
        yield from ((each.name, "") for each in fields)
        yield from ((f"objects.{name}", shape) for name, shape in _members(type(cls._default_manager.all())))
    for base in reversed(cls.__mro__):
        if base.__module__.startswith(_OURS):
            for name in (*vars(base), *inspect.get_annotations(base)):
                if not name.startswith("_") and not _is_djangos(cls, name):
                    yield name, _signature(getattr(cls, name, None))


def _is_djangos(cls: type, name: str) -> bool:
    """Return whether a class has the member whatever we write, as with `save` and `get_next_by_created`."""
    member = inspect.getattr_static(cls, name, None)
    return (
        any(issubclass(cls, base) and hasattr(base, name) for base in (models.Model, models.QuerySet))
        or isinstance(member, partialmethod)
        or name in ("DoesNotExist", "MultipleObjectsReturned")
    )


def _signature(value: Any) -> str:
    """Write parameters as in `(product, *, now=...)`."""
    if isinstance(value, enum.Enum):
        return f"= {value.value!r}"
    if not callable(value) or (inspect.isclass(value) and issubclass(value, enum.Enum | models.Model)):
        return ""
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:  # an exception that has no constructor of its own
        return ""
    bare = [
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else ...)
        for each in parameters
    ]
    return str(inspect.Signature(bare)).replace("Ellipsis", "...")


# Routes, commands and JSON


def _routes(resolver: URLResolver, prefix: str = "/") -> Iterator[str]:
    for each in resolver.url_patterns:
        if not isinstance(each, URLResolver):
            yield f"{prefix}{each.pattern}"
        elif each.app_name != "admin":
            yield from _routes(each, f"{prefix}{each.pattern}")


def _command_arguments() -> Iterator[tuple[str, str]]:
    """Yield each command with its flags, their choices, and its positional arguments by place."""
    parsers = {}
    for name in import_module("nwrweb.cli").STANDALONE_COMMANDS:
        parsers[name] = argparse.ArgumentParser()
        import_module(f"nwrweb.commands.{name}").add_arguments(parsers[name])
    for name, app in get_commands().items():
        if app in _OURS:
            parsers[name] = argparse.ArgumentParser()
            load_command_class(app, name).add_arguments(parsers[name])
    for name, parser in parsers.items():
        words = [f"#{place}" for place, _ in enumerate(parser._get_positional_actions(), 1)]
        for action in parser._get_optional_actions():
            choices = () if isinstance(action.choices, range) else action.choices or ()
            for flag in action.option_strings:
                words += [flag, *(f"{flag}={choice}" for choice in choices)]
        yield name, " ".join(sorted(set(words) - {"-h", "--help"}))


def _json_keys() -> dict[str, str]:
    """Run each command and call each route of the API, and return the keys of their answers."""
    Path("warning.crs").write_text(_run("format tornado.txt")[0]["crs"])
    exported = _run("export_config SGF")[0]["yaml"]
    Path("changed.yaml").write_text(exported.replace("overdue_minutes: 10", "overdue_minutes: 11"))
    answers = defaultdict(list)
    known = {*import_module("nwrweb.cli").STANDALONE_COMMANDS, *get_commands()}
    for command in _COMMANDS:
        if (name := command.split()[0]) in known:
            answers[name] += _run(command)
    client = _api_client("read")
    for route in ("", "/SGF/messages", "/SGF/messages/1", "/SGF/events", "/SGF/transmitters", "/OAX/events"):
        answers[f"GET /api/offices{route}"] = [client.get(f"/api/offices{route}").json()]
    if "/readyz" in _routes(get_resolver()):
        answers["GET /readyz"] = [client.get("/readyz").json()]
    answers["POST /api/products"] = [
        _api_client("post").post("/api/products", body, "text/plain").json()
        for body in (Path("flash_flood.txt").read_text(), "not a product")
    ]
    return {name: " ".join(sorted(set(_keys(answer)))) for name, answer in answers.items()}


def _keys(value: object, prefix: str = "") -> Iterator[str]:
    if isinstance(value, list):
        for each in value:
            yield from _keys(each, prefix)
    elif isinstance(value, dict):
        for key, each in value.items():
            yield prefix + key
            yield from _keys(each, f"{prefix}{key}.")


def _run(command: str) -> list[Any]:
    with redirect_stdout(io.StringIO()) as printed, suppress(SystemExit):
        import_module("nwrweb.cli").main([*command.split(), "--json"])
    return [json.loads(line) for line in printed.getvalue().splitlines()]


if __name__ == "__main__":
    main()
