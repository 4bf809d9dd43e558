"""How commands and exports write times: `2024-04-26T21:59Z`."""

from datetime import UTC, datetime
from typing import overload


@overload
def write_time(time: datetime, *, seconds: bool = False) -> str: ...
@overload
def write_time(time: datetime | None, *, seconds: bool = False) -> str | None: ...
def write_time(time: datetime | None, *, seconds: bool = False) -> str | None:
    if time is None:
        return None
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ" if seconds else "%Y-%m-%dT%H:%MZ")


def read_time(text: str) -> datetime:
    """An ISO 8601 time, taken as UTC unless it names an offset."""
    try:
        time = datetime.fromisoformat(text.strip())
    except ValueError:
        raise ValueError(f"{text!r} is not a time such as 2024-04-26T21:59Z") from None
    return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)


def whole_minute(time: datetime) -> datetime:
    """Drop the seconds, which CRS times do not have."""
    return time.replace(second=0, microsecond=0)
