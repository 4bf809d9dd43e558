"""The events in force in an office's area, for the overview's map and list."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from broadcast.models import Office
from broadcast.models.products import DEMONSTRATION
from broadcast.web.display_names import hazard_class
from formatter.hazards import hazard

_FIRE_WEATHER = "FW."


@dataclass(frozen=True)
class InForce:
    pk: int
    hazard: str
    number: int
    areas: tuple[str, ...]
    begins: datetime | None  # None: it has begun
    ends: datetime | None  # None: until further notice
    demonstration: bool = False

    @property
    def fire(self) -> bool:
        return self.hazard.startswith(_FIRE_WEATHER)


def in_force(office: Office, now: datetime) -> list[InForce]:
    """The events in force, the most urgent first."""
    found = []
    remembered = office.events.remembered(now)
    invented = set(remembered.filter(products__source=DEMONSTRATION).values_list("pk", flat=True))
    for event in remembered:
        if areas := event.tracked.in_force(now):
            begins = min(state.begin or now for state in areas.values())
            ends = [state.end for state in areas.values() if state.end]
            found.append(
                InForce(
                    pk=event.pk,
                    hazard=event.hazard,
                    number=int(event.code.split(".")[3]),
                    areas=tuple(sorted(areas)),
                    begins=begins if begins > now else None,
                    ends=max(ends) if len(ends) == len(areas) else None,
                    demonstration=event.pk in invented,
                )
            )
    return sorted(found, key=lambda each: (bool(each.begins), hazard(each.hazard).rank, -each.pk))


def painting(events: list[InForce]) -> dict[str, object]:
    """The arguments of `area_map` that leave each area in the colour of its most pressing event."""
    tints: dict[str, str] = {}
    names = defaultdict(list)
    fire_zones = set()
    for event in events:
        for area in event.areas:
            if area not in tints and event.fire:
                fire_zones.add(area)
            tints.setdefault(area, hazard_class(event.hazard) + (" coming" if event.begins else ""))
            names[area].append(hazard(event.hazard).name)
    return {
        "tints": dict(reversed(tints.items())),
        "notes": {area: ", ".join(dict.fromkeys(each)) for area, each in names.items()},
        "fire_zones": fire_zones,
    }
