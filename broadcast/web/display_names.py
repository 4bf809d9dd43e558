"""What pages call areas and hazards."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.urls import reverse

from broadcast.models import Message, Office
from broadcast.pipeline.config_cache import office_directory
from broadcast.status.in_force import InForce
from formatter.areas import AreaKind, Directory, directory
from formatter.areas.states import is_marine
from formatter.crs import CrsMessage
from formatter.hazards import hazard
from formatter.planning import Bulletin, Kind
from formatter.planning.edits import as_one
from formatter.products.ugc import is_zone, whole_county


def area_name(code: str, areas: Directory | None = None, *, fire: bool = False) -> str:
    """An area's name, such as "Greene, MO", or its code if it has none."""
    name = _bare_name(code, areas or directory(), fire)
    return name if name == code or is_marine(code) else f"{name}, {code[:2]}"


def area_names(codes: Iterable[str], office: Office | None = None, *, fire: bool = False) -> str:
    """Areas' names by state, such as "Barry, Stone (MO); Cherokee (KS)"."""
    areas = office_directory(office) if office else directory()
    by_state = defaultdict(set)
    for code in codes:
        by_state["" if is_marine(code) else code[:2]].add(_bare_name(code, areas, fire))
    return "; ".join(
        f"{', '.join(sorted(names))} ({state})" if state else "; ".join(sorted(names))
        for state, names in sorted(by_state.items())
    )


def area_choices(codes: Iterable[str], office: Office | None = None) -> list[tuple[str, str]]:
    """A form's choices: counties, then zones, then marine zones, each by state and name."""
    areas = office_directory(office) if office else directory()
    choices = ((code, area_name(code, areas)) for code in set(codes))
    return sorted(choices, key=lambda each: (is_marine(each[0]), is_zone(each[0]), each[0][:2], each[::-1]))


class Sites(dict[str, str]):
    """Transmitters' sites, by label. A message can outlive its transmitter, whose label then stands in."""

    def __missing__(self, label: str) -> str:
        return label


def sites_of(office: Office) -> Sites:
    return Sites(office.transmitters.values_list("label", "site"))


def hazard_class(code: str) -> str:
    """The CSS class that gives a hazard's colour."""
    return f"hazard-{code.replace('.', '-')}"


def url_of(event: InForce, office_id: str) -> str:
    """The page of an event, or of an alert's first message."""
    return reverse("message" if event.messages else "event", args=[office_id, event.pk])


def shown_as_one(copies: Sequence[Message]) -> CrsMessage:
    """Copies of an alert as one message. Where their county lists differ, it has the whole alert's."""
    crs, texts = as_one([row.bulletin for row in copies]), {row.crs.text for row in copies}
    return replace(crs, text=texts.pop()) if len(texts) == 1 else crs


def hazard_of(bulletin: Bulletin) -> str | None:
    """The most pressing hazard that a message speaks for, preferring one that has not ended."""
    claims = (claim for claim in bulletin.claims if claim.event and bulletin.kind is not Kind.SUMMARY)
    codes = {(claim.ended, claim.hazard) for claim in claims}
    return min(codes, key=lambda each: (each[0], hazard(each[1]).rank))[1] if codes else None


def _bare_name(code: str, areas: Directory, fire: bool) -> str:
    area = areas.area(code, fire=fire)
    if not area or not area.name:
        return code
    name = f"City of {area.name}" if area.kind is AreaKind.CITY and "City" not in area.name else area.name
    return name if whole_county(code) == code else f"{name} (part {code[2]})"
