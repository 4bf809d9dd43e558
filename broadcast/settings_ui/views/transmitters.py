"""The pages for transmitters."""

from collections import Counter
from typing import Any

from django.http import HttpResponse

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.snapshot import Snapshot, completed, row_of
from broadcast.configuration.time_zones import clock_name
from broadcast.models import Transmitter
from broadcast.settings_ui.checkup import Checkup
from broadcast.settings_ui.forms.transmitters import TransmitterForm
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.settings_ui.views.edit_item import edit, new, stored
from broadcast.web.maps import ground_of, pins_of, shapes
from broadcast.web.permissions import OfficeRequest
from formatter.products.ugc import whole_county


@settings_view("GET")
def transmitters(request: OfficeRequest) -> HttpResponse:
    snapshot = Snapshot.of(request.office.id)
    rows = [row for row in snapshot.rows.values() if isinstance(row, Transmitter)]
    overrides = Counter(each["transmitter"] for each in snapshot.all(ItemKind.OVERRIDE))
    gaps = [area.code for area in Checkup(snapshot).unserved]
    return page(
        request,
        "transmitters",
        "transmitters",
        transmitters=[(row, list(map(clock_name, row.time_zones)), overrides[row.label]) for row in rows],
        **coverage_map([row for row in rows if row.enabled], gaps),
    )


def coverage_map(rows: list[Transmitter], gaps: list[str]) -> dict[str, Any]:
    tints = dict.fromkeys(gaps, "gap")
    served: dict[str, str] = {}
    for tint in ("fringe", "core"):
        for row in rows:
            for code in map(whole_county, getattr(row, tint)):
                tints[code] = tint
                served[code] = f"{served.get(code, '')} {row.label}".strip()
    notes = dict.fromkeys(gaps, "no transmitter") | served
    framed = _framing([*ground_of(rows), *gaps])
    return {"ground": framed, "tints": tints, "notes": notes, "pins": pins_of(rows)}


def _framing(codes: list[str]) -> list[str]:
    """The areas that set the map's frame. Waters that would dwarf the land run off the map's edge."""
    drawn = shapes(codes)
    land = [shape.bounds for shape in drawn if not shape.at_sea]
    if not land:
        return codes
    lefts, tops, rights, bottoms = zip(*land, strict=True)
    room = (max(rights) - min(lefts)) * (max(bottoms) - min(tops))
    sizes = {it.code: (it.bounds[2] - it.bounds[0]) * (it.bounds[3] - it.bounds[1]) for it in drawn}
    return [code for code, size in sizes.items() if size <= room]


@settings_view("GET", "POST")
def transmitter(request: OfficeRequest, label: str = "") -> HttpResponse:
    blank = completed(ItemKind.TRANSMITTER, {"time_zones": [request.office.time_zone]})
    opening = stored(ItemKind.TRANSMITTER, label) if label else new(blank)
    return edit(request, TransmitterForm, opening, "transmitter", context=_context)


def _context(form: TransmitterForm) -> dict[str, Any]:
    core, fringe = form.picked("core"), form.picked("fringe")
    areas = [(code, name, code in core, code in fringe - core) for code, name in form.offered_areas]
    row = row_of(ItemKind.TRANSMITTER, form.shown, form.office.id)
    return {
        "areas": sorted(areas, key=lambda each: not (each[2] or each[3])),
        "ground": _framing([code for code, _ in form.offered_areas]),
        "tints": {code: "" for code, _ in form.offered_areas if whole_county(code) == code},
        "pins": pins_of([row]),
        "overrides": [
            each for each in form.snapshot.all(ItemKind.OVERRIDE) if each["transmitter"] == row.label
        ],
    }
