"""Reads the Storm Prediction Center's watch boxes: the corners from a SAW, the description from a SEL."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

from formatter.products import Product
from formatter.products.text_parts import read_corners

WATCH_BOX_PRODUCTS = ("SAW", "SEL")

_LonLat = tuple[float, float]  # the order in which outlines have them

_MILES_A_DEGREE = 69.05
_AVIATION_NAME = re.compile(r"^WW +(?P<number>\d+) +(?:TEST +)?(?P<kind>TORNADO|SEVERE)", re.MULTILINE)
_PUBLIC_NAME = re.compile(r"(?P<kind>TORNADO|SEVERE)(?:\s+THUNDERSTORM)?\s+WATCH\s+NUMBER\s+(?P<number>\d+)")
_CANCELLED = re.compile(r"^WW .*CANCELL?ED|HAS\s+CANCELL?ED", re.MULTILINE)
_DANGEROUS = re.compile(r"THIS\s+IS\s+A\s+PARTICULARLY\s+DANGEROUS\s+SITUATION")
_ENDS = re.compile(r"\d{6}Z *- *(\d\d)(\d\d)(\d\d)Z")
_CORNERS = re.compile(r"LAT\.\.\.LON((?:\s+\d{8}){3,})")


@dataclass(frozen=True)
class Box:
    corners: tuple[_LonLat, ...]

    def holds(self, point: _LonLat) -> bool:
        x, y = point
        crossings = (
            x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
            for (x1, y1), (x2, y2) in self._sides
            if (y1 > y) != (y2 > y)
        )
        return sum(crossings) % 2 == 1

    def miles_from(self, point: _LonLat) -> float:
        """The miles to the nearest part of the box, on a flat map centred on the point."""
        if self.holds(point):
            return 0
        shrink = math.cos(math.radians(point[1]))
        flat = [[complex((x - point[0]) * shrink, y - point[1]) for x, y in side] for side in self._sides]
        return min(_distance_from_origin(start, end) for start, end in flat) * _MILES_A_DEGREE

    @property
    def _sides(self) -> list[tuple[_LonLat, _LonLat]]:
        return list(pairwise((*self.corners, self.corners[0])))


@dataclass(frozen=True)
class Watch:
    hazard: str
    number: int
    cancelled: bool
    ends: datetime | None
    box: Box | None
    is_dangerous: bool = False  # a particularly dangerous situation, which only the SEL reports
    is_test: bool = False


def read_watch(product: Product) -> Watch | None:
    text = product.text.upper()
    named = _AVIATION_NAME.search(text) if product.category == "SAW" else _PUBLIC_NAME.search(text)
    if product.category not in WATCH_BOX_PRODUCTS or not named:
        return None
    corners = _CORNERS.search(text)
    return Watch(
        hazard="TO.A" if named["kind"] == "TORNADO" else "SV.A",
        number=int(named["number"]),
        cancelled=bool(_CANCELLED.search(text)),
        ends=_ends(text, product),
        box=Box(tuple((lon, lat) for lat, lon in read_corners(corners[1]))) if corners else None,
        is_dangerous=bool(_DANGEROUS.search(text)),
        is_test=product.is_test,
    )


def _ends(text: str, product: Product) -> datetime | None:
    if not (found := _ENDS.search(text)):
        return product.segments[0].purge if product.segments else None
    day, hour, minute = map(int, found.groups())
    midnight = product.issued.replace(hour=0, minute=0)
    return midnight + timedelta(days=day != midnight.day, hours=hour, minutes=minute)


def _distance_from_origin(start: complex, end: complex) -> float:
    side = end - start
    along = (-start * side.conjugate()).real / abs(side) ** 2 if side else 0
    return abs(start + side * min(1, max(0, along)))
