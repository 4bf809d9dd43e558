"""The alarm and alert circles, over the counties around them."""

import math
from dataclasses import dataclass

from broadcast.web.maps import Frame, Pin, shapes
from formatter.areas import directory
from formatter.areas.distance import EARTH_MILES, Position, miles_between

_SIDES = 72
_LARGEST_MILES = 700  # counties beyond this are not drawn
_OFFICE_REACH_MILES = 130


@dataclass(frozen=True)
class CircleMap:
    frame: Frame
    others: str  # an SVG path
    own: str
    alarm: str  # SVG points
    alert: str
    centre: tuple[int, int]


def circle_map(office_id: str, centre: Position, alarm_miles: int, alert_miles: int) -> CircleMap:
    reach = min(max(alarm_miles, alert_miles, 50), _LARGEST_MILES)
    near = {
        office.id
        for office in directory().offices()
        if miles_between(centre, (office.latitude, office.longitude)) < reach * 1.4 + _OFFICE_REACH_MILES
    }
    counties = [area for area in directory().areas() if area.counties == (area.code,)]
    own = {area.code for area in counties if office_id in area.offices}
    drawn = shapes(area.code for area in counties if area.code in own or not near.isdisjoint(area.offices))
    frame = Frame.around([shape for shape in drawn if shape.code in own], _circle(centre, reach))

    def points(miles: int) -> str:
        return " ".join("{},{}".format(*frame.place(pin.point)) for pin in _circle(centre, miles))

    return CircleMap(
        frame,
        others="".join(shape.path for shape in drawn if shape.code not in own),
        own="".join(shape.path for shape in drawn if shape.code in own),
        alarm=points(alarm_miles),
        alert=points(alert_miles),
        centre=frame.place(Pin(*centre, "").point),
    )


def _circle(centre: Position, miles: float) -> list[Pin]:
    """The points of a circle on a flat map, which is how a watch box is tested."""
    degrees = math.degrees(miles / EARTH_MILES)
    stretch = 1 / max(math.cos(math.radians(centre[0])), 0.1)
    west = centre[1] - 360 if centre[1] > 0 else centre[1]
    angles = (math.tau * side / _SIDES for side in range(_SIDES))
    return [
        Pin(centre[0] + degrees * math.sin(at), west + degrees * stretch * math.cos(at), "") for at in angles
    ]
