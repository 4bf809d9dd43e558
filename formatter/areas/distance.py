"""Distances and directions over the earth."""

import math

Position = tuple[float, float]  # latitude, longitude

EARTH_MILES = 3959
# Clockwise from north.
POINTS = {
    **{"N": "north", "NE": "northeast", "E": "east", "SE": "southeast"},
    **{"S": "south", "SW": "southwest", "W": "west", "NW": "northwest"},
}


def miles_between(first: Position, second: Position) -> float:
    (north, east), (other_north, other_east) = (map(math.radians, each) for each in (first, second))
    along = math.sin(north) * math.sin(other_north)
    across = math.cos(north) * math.cos(other_north) * math.cos(east - other_east)
    return EARTH_MILES * math.acos(max(-1, min(1, along + across)))


def direction_of(degrees: float) -> str:
    """The name of the nearest of the compass's eight points, such as northwest."""
    return list(POINTS.values())[round(degrees / 45) % len(POINTS)]
