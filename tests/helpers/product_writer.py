"""Writes small products for tests. Times are minutes from START, a spring afternoon in Missouri."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

START = datetime(2025, 5, 6, 20, 0, tzinfo=UTC)
GREENE, CHRISTIAN, WEBSTER, TANEY, BOURBON = "MOC077", "MOC043", "MOC225", "MOC213", "KSC011"


def at(time):
    return time.astimezone(UTC) if isinstance(time, datetime) else START + timedelta(minutes=time)


@dataclass(frozen=True)
class Part:
    areas: tuple[str, ...]
    events: tuple[str, ...]
    until: object
    purge: object
    text: str


def segment(areas, *events, until=60, purge=None, text="Storms are moving east."):
    """An event reads `NEW TO.W.12`, then optionally its own end and a river point: `CON FL.W.3 900 SGFM7`."""
    areas = (areas,) if isinstance(areas, str) else tuple(areas)
    return Part(areas, events, until, until if purge is None else purge, text)


def product(awips_id, *segments, issued=0, office="KSGF", bbb="", kind="O", title="Weather Message", text=""):
    time = at(issued)
    local = time.astimezone(ZoneInfo("America/Chicago"))
    lines = [
        f"WWUS53 {office} {time:%d%H%M} {bbb}".rstrip(),
        awips_id,
        "",
        title,
        "National Weather Service Springfield MO",
        f"{local:%I%M %p %Z %a %b} {local.day} {local.year}".lstrip("0"),
        "",
        text,
        "",
    ]
    for part in segments:
        lines.append("-".join((*part.areas, f"{at(part.purge):%d%H%M}-")))
        lines.extend(_vtec(event, part, time, office, kind) for event in part.events)
        lines += ["", part.text, "", "$$", ""]
    return "\n".join(lines)


def _vtec(event, part, issued, office, kind):
    action, code, *rest = event.split()
    hazard, _, etn = code.rpartition(".")
    until = int(rest[0]) if rest else part.until
    begin = _vtec_time(issued if action == "NEW" else None)
    line = f"/{kind}.{action}.{office}.{hazard}.{int(etn):04}.{begin}-{_vtec_time(until)}/"
    if rest[1:]:
        line += f"\n/{rest[1]}.1.ER.000000T0000Z.000000T0000Z.000000T0000Z.NO/"
    return line


def _vtec_time(time):
    return "000000T0000Z" if time is None else f"{at(time):%y%m%dT%H%MZ}"
