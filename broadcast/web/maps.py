"""The geometry of the county map."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from broadcast.models import Transmitter
from formatter.areas import AreaKind, directory, outline
from formatter.areas.outlines import STEPS_PER_DEGREE
from formatter.products.ugc import is_zone, whole_county

Point = tuple[float, float]  # in steps of the map's grid: east, and south
Box = tuple[float, float, float, float]  # left, top, right, bottom

WIDTH = 1000
_TALLEST = 860
_MARGIN = 36
_SHAPES_KEPT = 8192
_SMALLEST_LETTERS, _LARGEST_LETTERS = 18, 32
_LETTER_WIDTH, _PIN_LETTER_WIDTH = 0.52, 0.8  # of their height
_AROUND = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))  # where a label is tried
_LABEL_REACH = 6  # lines from its pin


@dataclass(frozen=True)
class Pin:
    latitude: float
    longitude: float
    label: str
    note: str = ""

    @property
    def point(self) -> Point:
        return _steps(self.longitude, self.latitude)


@dataclass(frozen=True)
class Polygon:
    """A warning's own outline."""

    corners: tuple[tuple[float, float], ...]  # latitude and longitude
    css: str
    title: str
    url: str = ""

    @property
    def path(self) -> str:
        return _path([_steps(longitude, latitude) for latitude, longitude in self.corners])


@dataclass(frozen=True)
class Shape:
    code: str
    name: str
    at_sea: bool
    path: str
    bounds: Box
    centre: Point
    fire: bool = False


def pins_of(transmitters: Iterable[Transmitter]) -> list[Pin]:
    return [
        Pin(each.latitude, each.longitude, each.label, str(each))
        for each in transmitters
        if each.latitude is not None and each.longitude is not None
    ]


def ground_of(transmitters: Iterable[Transmitter]) -> list[str]:
    """The whole counties and marine zones under these transmitters' areas."""
    served = {whole_county(code) for each in transmitters for code in each.areas}
    return sorted({ground for code in served for ground in directory().counties_of(code) or (code,)})


def shapes(codes: Iterable[str], *, fire: bool = False) -> list[Shape]:
    """The shapes of the areas that have an outline, in drawing order: the sea, counties, then zones."""
    found = (_shape(code, fire) for code in set(codes))
    return sorted(filter(None, found), key=lambda shape: (not shape.at_sea, is_zone(shape.code), shape.code))


@dataclass(frozen=True)
class Frame:
    """An equirectangular view, true to scale at its middle latitude."""

    height: int
    across: float
    down: float
    origin: Point
    letters: int  # their height: the fewer the areas, the larger
    width: int = WIDTH

    @classmethod
    def around(cls, ground: Sequence[Shape], pins: Iterable[Pin] = ()) -> "Frame":
        boxes = [shape.bounds for shape in ground] + [(*pin.point, *pin.point) for pin in pins]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        left, top, right, bottom = min(lefts), min(tops), max(rights) + 1, max(bottoms) + 1
        narrowing = math.cos(math.radians((top + bottom) / 2 / STEPS_PER_DEGREE))
        down = min((WIDTH - 2 * _MARGIN) / ((right - left) * narrowing), _TALLEST / (bottom - top))
        across = down * narrowing
        origin = (WIDTH / 2 - (left + right) / 2 * across, _MARGIN - top * down)
        letters = min(max(round(125 / math.sqrt(len(ground))), _SMALLEST_LETTERS), _LARGEST_LETTERS)
        return cls(round((bottom - top) * down) + 2 * _MARGIN, across, down, origin, letters)

    @property
    def transform(self) -> str:
        return f"matrix({self.across:.6f} 0 0 {self.down:.6f} {self.origin[0]:.1f} {self.origin[1]:.1f})"

    def place(self, point: Point) -> tuple[int, int]:
        return round(self.origin[0] + point[0] * self.across), round(self.origin[1] + point[1] * self.down)

    def labelled(self, pins: Iterable[Pin]) -> dict[Pin, Box]:
        """The room that each pin's label takes: the nearest that is clear of the pins and of other labels."""
        line, places = self.letters, {pin: self.place(pin.point) for pin in pins}
        dots = [self._dot(pin) for pin in places]
        taken: dict[Pin, Box] = {}
        for pin, (x, y) in places.items():
            half = len(pin.label) * _PIN_LETTER_WIDTH * line / 2
            boxes = [
                (middle - half, centre - line * 0.55, middle + half, centre + line * 0.55)
                for reach in range(_LABEL_REACH)
                for across, down in _AROUND
                for middle, centre in [
                    (x + across * (half + (0.5 + reach) * line), y + down * (1 + reach * 1.15) * line)
                ]
            ]
            free = (
                box
                for box in boxes
                if self._holds(box) and not any(_overlap(box, other) for other in (*dots, *taken.values()))
            )
            taken[pin] = next(free, boxes[0])
        return taken

    def _dot(self, pin: Pin) -> Box:
        (x, y), radius = self.place(pin.point), 0.4 * self.letters
        return x - radius, y - radius, x + radius, y + radius

    def _holds(self, box: Box) -> bool:
        return box[0] >= 0 and box[1] >= 0 and box[2] <= self.width and box[3] <= self.height

    def names(self, ground: Iterable[Shape], labels: dict[Pin, Box]) -> Iterator[tuple[int, int, Shape]]:
        """The names that fit their areas, clear of the pins and of one another."""
        line, taken = self.letters, [*labels.values(), *map(self._dot, labels)]
        for shape in ground:
            left, top, right, bottom = shape.bounds
            half = len(shape.name) * _LETTER_WIDTH * line / 2
            if shape.at_sea or not shape.name or half > (right - left) * self.across * 0.6:
                continue
            x, middle = self.place(shape.centre)
            room = (bottom - top) * self.down / 2 - line / 2
            for y in (
                middle + round(by * line) for by in (0, 0.8, -0.8, 1.5, -1.5) if abs(by) * line <= room
            ):
                box = (x - half, y - line / 2, x + half, y + line / 2)
                if not any(_overlap(box, other) for other in taken):
                    taken.append(box)
                    yield x, y, shape
                    break


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def _steps(longitude: float, latitude: float) -> tuple[int, int]:
    """A point in whole steps of the map's grid.

    Longitudes run on westward past 180, so that the Aleutians and the Pacific stay in one piece.
    """
    west = longitude - 360 if longitude > 0 else longitude
    return round(west * STEPS_PER_DEGREE), round(-latitude * STEPS_PER_DEGREE)


@lru_cache(maxsize=_SHAPES_KEPT)
def _shape(code: str, fire: bool) -> Shape | None:
    area = directory().area(code, fire=fire)
    rings = [[_steps(*point) for point in ring] for ring in outline(code, fire=fire)]
    if not area or not rings:
        return None
    xs, ys = zip(*(point for ring in rings for point in ring), strict=True)
    return Shape(
        code=code,
        name=area.name,
        at_sea=area.kind is AreaKind.MARINE,
        fire=fire,
        path="".join(map(_path, rings)),
        bounds=(min(xs), min(ys), max(xs), max(ys)),
        centre=max(map(_size_and_centroid, rings))[1],
    )


def _path(ring: list[tuple[int, int]]) -> str:
    moves = " ".join(f"{x - last_x} {y - last_y}" for (last_x, last_y), (x, y) in pairwise(ring))
    return f"M{ring[0][0]} {ring[0][1]}l{moves}z".replace(" -", "-")


def _size_and_centroid(ring: list[tuple[int, int]]) -> tuple[float, Point]:
    sides = [(x1 * y2 - x2 * y1, x1 + x2, y1 + y2) for (x1, y1), (x2, y2) in pairwise(ring)]
    size = sum(cross for cross, _, _ in sides)
    if not size:
        return 0, ring[0]
    x, y = (sum(side[0] * side[axis] for side in sides) / (3 * size) for axis in (1, 2))
    return abs(size), (x, y)
