"""Outlines of areas for maps, read one state at a time and only when asked for."""

from functools import cache
from itertools import accumulate

import msgspec

from formatter.areas.lookup import directory
from formatter.areas.records import DATA, AreaKind

OUTLINES_FILE = DATA / "outlines.zip"
STEPS_PER_DEGREE = 100

Ring = list[tuple[float, float]]
# Alternating longitudes and latitudes, in steps: the first point, then each point's offset from the last.
PackedRing = list[int]


class StateOutlines(msgspec.Struct, frozen=True):
    """One member of the outlines file. Most zones are whole counties, so areas share shapes by index."""

    shapes: list[list[PackedRing]]
    public: dict[str, int]
    fire: dict[str, int]


def outline(code: str, *, fire: bool = False) -> list[Ring]:
    """Closed rings of (longitude, latitude); holes wind the other way. Empty if there is no outline."""
    area = directory().area(code, fire=fire)
    state = _state_outlines(area.state) if area else None
    if area is None or state is None:
        return []
    index = (state.fire if area.kind is AreaKind.FIRE_ZONE else state.public).get(area.code)
    return [] if index is None else [_unpack(ring) for ring in state.shapes[index]]


@cache
def _state_outlines(state: str) -> StateOutlines | None:
    import zipfile  # slow to import, and commands draw no maps

    with zipfile.ZipFile(OUTLINES_FILE) as archive:
        if f"{state}.json" not in archive.namelist():
            return None
        return msgspec.json.decode(archive.read(f"{state}.json"), type=StateOutlines)


def _unpack(ring: PackedRing) -> Ring:
    points = zip(accumulate(ring[0::2]), accumulate(ring[1::2]), strict=True)
    return [(x / STEPS_PER_DEGREE, y / STEPS_PER_DEGREE) for x, y in points]
