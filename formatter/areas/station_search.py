"""Finds a Weather Radio transmitter by its call sign, or by a county and state."""

import re
from difflib import get_close_matches
from functools import cache

from anyascii import anyascii

from formatter.areas.distance import miles_between
from formatter.areas.lookup import directory
from formatter.areas.outlines import outline
from formatter.areas.records import Station
from formatter.areas.states import state_name

_SUGGESTIONS = 5
_KINDS = re.compile(r"\b(?:COUNTY|PARISH|BOROUGH|CO)\b(?=.*\w)")


class UnknownStationError(LookupError):
    pass


def find_station(words: str) -> Station:
    """The transmitter that the words name. For a county, the nearest of those that serve it."""
    key, names = _key(words), _names()
    if key not in names:
        close = get_close_matches(key, names, 3 * _SUGGESTIONS, cutoff=0.5)
        nearest = list(dict.fromkeys(_suggestion(*names[each]) for each in close))[:_SUGGESTIONS]
        advice = (
            f"The nearest are: {'; '.join(nearest)}"
            if nearest
            else "Give one such as KZZ30, or Taney County, MO"
        )
        raise UnknownStationError(
            f"“{words}” is neither a call sign nor a county that has a transmitter. {advice}."
        )
    county, stations = names[key]
    return _nearest(county, stations)


def _nearest(county: str, stations: list[Station]) -> Station:
    points = [point for ring in outline(county) for point in ring] if county else []
    if not points:
        return stations[0]
    longitudes, latitudes = zip(*points, strict=True)
    middle = (min(latitudes) + max(latitudes)) / 2, (min(longitudes) + max(longitudes)) / 2
    return min(
        stations, key=lambda each: (each.spanish, miles_between(middle, (each.latitude, each.longitude)))
    )


def _suggestion(county: str, stations: list[Station]) -> str:
    station, area = _nearest(county, stations), directory().area(county)
    place = f"{area.name}, {area.state}" if area else f"{station.site}, {station.state}"
    return f"{station.call_sign} ({place})"


@cache
def _names() -> dict[str, tuple[str, list[Station]]]:
    """Map each call sign and county name to the county's code (empty for a call sign) and its stations."""
    names: dict[str, tuple[str, list[Station]]] = {}
    for station in (each for office in directory().offices() for each in directory().stations(office.id)):
        names.setdefault(_key(station.call_sign), ("", []))[1].append(station)
        for area in filter(None, map(directory().area, station.counties)):
            for state in (area.state, state_name(area.state)):
                names.setdefault(_key(f"{area.name} {state}"), (area.code, []))[1].append(station)
    return names


def _key(words: str) -> str:
    plain = _KINDS.sub("", anyascii(words).upper())
    return re.sub(r"[^A-Z\d]", "", re.sub(r"\bSAINTE?\b|\bSTE\b", "ST", plain))
