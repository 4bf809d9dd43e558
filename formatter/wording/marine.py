"""Which parts of a marine forecast a transmitter reads: its synopsis, and the sections of a lake."""

import re

from formatter.config import TransmitterConfig
from formatter.products import Segment
from formatter.wording.request import WordingRequest
from formatter.wording.sections import names_any

_SYNOPSIS = re.compile(r"^\.?(?:SYNOPSIS|SINOPSIS)\b", re.MULTILINE | re.IGNORECASE)
_NEXT_PERIOD = re.compile(r"\n\.[A-Za-z]")
_MAFOR = re.compile(r"\s*MAFOR \d{4}")
_MARINE_FORECASTS = ("CWF", "GLF", "NSH", "OFF")


def reason_to_skip(request: WordingRequest) -> str | None:
    """Why a segment of a marine forecast is not for the air."""
    segment, wanted = request.segment, request.options.sections
    if not segment or request.vtec or request.product.category not in _MARINE_FORECASTS:
        return None
    if _MAFOR.match(segment.passage.body):
        return "the segment is the forecast again in MAFOR code"
    if is_synopsis(segment):
        return None if request.options.synopsis else "the synopsis is turned off"
    if not _is_named(segment, wanted) and any(_is_named(each, wanted) for each in request.product.segments):
        return "the segment is not among the chosen sections"
    return None


def is_synopsis(segment: Segment) -> bool:
    body = segment.passage.body
    is_titled = _SYNOPSIS.match(body) or (segment.names and _SYNOPSIS.match(segment.names[0]))
    return bool(is_titled) and not _NEXT_PERIOD.search(body)


def shared_synopsis(request: WordingRequest) -> str:
    """The synopsis written above this segment, unless the transmitter has heard it in an earlier message."""
    segment, product = request.segment, request.product
    is_wanted = request.options.synopsis and product.category in _MARINE_FORECASTS
    if not is_wanted or not segment or is_synopsis(segment):
        return ""
    wanted = request.options.sections
    is_chosen = _is_named(segment, wanted)
    for index in range(segment.number - 2, -1, -1):
        earlier = product.segments[index]
        is_read = is_synopsis(earlier) or not is_chosen or _is_named(earlier, wanted)
        if is_read and _hears(request.audience.transmitter, earlier):
            return ""
        if is_synopsis(earlier):
            return earlier.passage.body
    found = None if request.options.overview else _SYNOPSIS.search(product.overview.body)
    return product.overview.body[found.start() :] if found else ""


def without_synopsis(text: str) -> str:
    found = _SYNOPSIS.search(text)
    if not found:
        return text
    following = _NEXT_PERIOD.search(text, found.end())
    return text[: found.start()] + (text[following.start() :] if following else "")


def _is_named(segment: Segment, wanted: tuple[str, ...]) -> bool:
    return bool(wanted) and names_any(" ".join((*segment.names, *segment.areas)), wanted)


def _hears(transmitter: TransmitterConfig, segment: Segment) -> bool:
    if transmitter.covers_everything:
        return True
    waters = {area[:3] for area in segment.areas}
    chosen = {zone for zone in transmitter.forecast_zones if zone[:3] in waters}
    return not (chosen or transmitter.core | transmitter.fringe).isdisjoint(segment.areas)
