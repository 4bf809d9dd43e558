"""Decodes the text of one product."""

import re
from datetime import datetime

from formatter.products.dates import DATE_LINE, issue_time, read_date_line, with_date_line_apart
from formatter.products.heading import AWIPS_ID, WMO_HEADING, Heading
from formatter.products.product import Product
from formatter.products.segments import SEGMENT_END, find_segments, read_segment
from formatter.products.text_parts import read_passage
from formatter.products.vtec import VTEC_LINE, first_event_time
from formatter.text_files import UnreadableError

MAX_AREAS_IN_PRODUCT = 20_000

_EASTERN_HEMISPHERE_OFFICES = ("PGUM",)
_ISSUER = re.compile(r"^(?:NATIONAL WEATHER SERVICE|NWS|SERVICIO NACIONAL) .*$", re.MULTILINE | re.IGNORECASE)
_CODED_LINE = re.compile(r" *(?:[A-Z]{2}[CZ\d]-?)?(?:\d{3}|ALL)(?:\d{3}-?|[->][-> A-Z\d]*)")
_MASTHEAD_CHARACTERS = 400


def decode(text: str, now: datetime) -> Product:
    """Decode one of `split_products`' texts. `now` dates a product that does not date itself."""
    wmo = WMO_HEADING.match(text)
    if not wmo:
        raise UnreadableError("no WMO heading on the first line")
    heading = Heading(*wmo.groups(""))
    identified = AWIPS_ID.match(text, wmo.end())
    content = with_date_line_apart(text[(identified or wmo).end() :])
    raw_segments, warnings = find_segments(content)
    if not identified:
        if not raw_segments:
            raise UnreadableError("no AWIPS id (a line such as 'TORSGF') below the WMO heading")
        warnings.append("there is no AWIPS id")

    found = DATE_LINE.search(content)
    date_line = read_date_line(found) if found else None
    issued, doubt = issue_time(heading, date_line, first_event_time(content) if raw_segments else None, now)
    if doubt:
        warnings.append(doubt)

    eastern = heading.office in _EASTERN_HEMISPHERE_OFFICES
    segments = []
    area_count = 0
    for number, raw in enumerate(raw_segments, 1):
        segment, segment_warnings = read_segment(raw, number, issued, eastern=eastern)
        segments.append(segment)
        warnings.extend(segment_warnings)
        area_count += len(segment.areas)
        if area_count > MAX_AREAS_IN_PRODUCT:
            raise UnreadableError(
                f"too many areas: over the limit of {MAX_AREAS_IN_PRODUCT:,} in one product"
            )

    above_segments = content[: raw_segments[0].start] if raw_segments else _without_signature(content)
    masthead, overview = _split_masthead(above_segments)
    if raw_segments and not masthead:
        masthead = _split_masthead(raw_segments[0].preamble)[0]
    return Product(
        text=text,
        heading=heading,
        awips_id=identified[1].replace(" ", "") if identified else "",
        issued=issued,
        masthead=masthead,
        time_zones=date_line.zones if date_line else (),
        spanish=date_line.spanish if date_line else False,
        overview=read_passage(overview, eastern=eastern),
        segments=tuple(segments),
        warnings=tuple(warnings),
    )


def _without_signature(content: str) -> str:
    parts = SEGMENT_END.split(content)
    return "\n".join(parts[:-1] or parts)


def _split_masthead(text: str) -> tuple[tuple[str, ...], str]:
    """The lines above the date line, and the text below it."""
    if date_line := DATE_LINE.search(text):
        above, below = text[: date_line.start()], text[date_line.end() :]
    elif issuer := _ISSUER.search(text, 0, _MASTHEAD_CHARACTERS):
        end = text.find("\n", issuer.start())
        above, below = (text[:end], text[end:]) if end > 0 else (text, "")
    else:
        return (), text
    lines = (line.strip() for line in above.split("\n"))
    kept = (line for line in lines if line and not (_CODED_LINE.fullmatch(line) or VTEC_LINE.fullmatch(line)))
    return tuple(kept), below
