"""The colours, polygons and legend of the overview's map."""

from collections import defaultdict
from typing import Any

from broadcast.models import Office
from broadcast.status.in_force import InForce
from broadcast.web.display_names import hazard_class, url_of
from broadcast.web.maps import Polygon, ground_of, pins_of


def hazard_map(office: Office, events: list[InForce]) -> dict[str, Any]:
    """The arguments of `area_map`. `events` have the most pressing first."""
    in_use = list(office.transmitters.filter(enabled=True))
    polygons = [
        Polygon(
            each.polygon,
            hazard_class(each.hazard) + " threat" * bool(each.threat),
            ", ".join(filter(None, (each.name, each.threat))),
            url_of(each, office.id),
        )
        for each in reversed(events)
        if each.polygon
    ]
    return {
        "ground": ground_of(in_use),
        "pins": pins_of(in_use),
        "polygons": polygons,
        "legend": {each.hazard: each.title for each in events},
        **area_colours(events),
    }


def area_colours(events: list[InForce]) -> dict[str, object]:
    """Colour each area for its most pressing event, taking those with a polygon last."""
    tints: dict[str, str] = {}
    names = defaultdict(list)
    fire_zones = set()
    for event in sorted(events, key=lambda each: bool(each.polygon)):
        strength = " coming" if event.begins else " under" if event.polygon else ""
        for area in event.areas:
            if area not in tints and event.fire:
                fire_zones.add(area)
            tints.setdefault(area, hazard_class(event.hazard) + strength)
    for event in events:
        for area in event.areas:
            names[area].append(event.title)
    return {
        "tints": dict(reversed(tints.items())),
        "notes": {area: ", ".join(dict.fromkeys(each)) for area, each in names.items()},
        "fire_zones": fire_zones,
    }
