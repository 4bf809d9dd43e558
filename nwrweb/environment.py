"""What the settings take from the environment and the data folder."""

import secrets
from pathlib import Path
from typing import Any

import environ

from broadcast.atomic_files import OWNER_ONLY, staged_file

env = environ.Env()

_SQLITE_OPTIONS = {
    # Taking the write lock at the start of a transaction keeps an office's work in order.
    "transaction_mode": "IMMEDIATE",
    "timeout": 20,
    "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
}
_POSTGRESQL_OPTIONS = {
    # Without these, a connection that dies without closing hangs its query for a quarter of an hour.
    "connect_timeout": 5,
    "tcp_user_timeout": 15_000,
    "keepalives_idle": 10,
}


def data_folder() -> Path:
    folder = Path(env.str("NWRWEB_DATA", "") or "data").expanduser().resolve()
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def stored_key(data: Path, name: str) -> str:
    """Return the key that the environment gives, or else the data folder's, which is made on first use."""
    if given := env.str(f"NWRWEB_{name.upper()}", ""):
        return str(given)
    path = data / name
    if not path.exists():
        with staged_file(data, OWNER_ONLY) as staged:
            staged.file.write(secrets.token_urlsafe(48).encode())
            staged.publish(path)  # unless a process that started at the same moment was first
    return path.read_text().strip()


def database(data: Path) -> dict[str, Any]:
    url = env.str("DATABASE_URL", "")
    config: dict[str, Any] = (
        env.db_url_config(url)
        if url
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": data / "nwrweb.sqlite3"}
    )
    defaults = _SQLITE_OPTIONS if config["ENGINE"].endswith("sqlite3") else _POSTGRESQL_OPTIONS
    options = defaults | config.get("OPTIONS", {})
    return config | {"OPTIONS": options, "CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True}
