"""Names and compares time zones by their offsets from UTC. Indiana alone has eight names for two zones."""

from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

USUAL_ZONES = {
    "America/New_York": "Eastern",
    "America/Chicago": "Central",
    "America/Denver": "Mountain",
    "America/Phoenix": "Mountain, without daylight time",
    "America/Los_Angeles": "Pacific",
    "America/Anchorage": "Alaska",
    "America/Adak": "Aleutian",
    "Pacific/Honolulu": "Hawaii",
    "America/Puerto_Rico": "Atlantic",
    "Pacific/Guam": "Chamorro",
    "Pacific/Pago_Pago": "Samoa",
}

_WINTER_AND_SUMMER = (datetime.fromisoformat("2025-01-15"), datetime.fromisoformat("2025-07-15"))


@cache
def clock_of(time_zone: str) -> tuple[timedelta | None, ...]:
    return tuple(ZoneInfo(time_zone).utcoffset(day) for day in _WINTER_AND_SUMMER)


def clock_name(time_zone: str) -> str:
    """The common name of a time zone, such as "Central"."""
    alike = (name for zone, name in USUAL_ZONES.items() if clock_of(zone) == clock_of(time_zone))
    return next(alike, time_zone)


def zone_choices(*present: str) -> list[tuple[str, str]]:
    unusual = {zone: f"{clock_name(zone)} ({zone})" for zone in present if zone not in USUAL_ZONES}
    return list((USUAL_ZONES | unusual).items())
