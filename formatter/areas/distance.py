"""Distances over the earth."""

import math

Position = tuple[float, float]  # latitude, longitude

EARTH_MILES = 3959


def miles_between(first: Position, second: Position) -> float:
    (north, east), (other_north, other_east) = (map(math.radians, each) for each in (first, second))
    along = math.sin(north) * math.sin(other_north)
    across = math.cos(north) * math.cos(other_north) * math.cos(east - other_east)
    return EARTH_MILES * math.acos(max(-1, min(1, along + across)))
