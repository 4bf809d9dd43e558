"""The county map, alone or as a picker."""

from collections.abc import Container, Iterable, Mapping
from typing import Any, cast

from django import template
from django.forms import BoundField, ChoiceField
from django.utils.html import format_html_join

from broadcast.web.display_names import area_name
from broadcast.web.maps import Frame, Pin, Polygon, shapes

register = template.Library()


@register.inclusion_tag("parts/map.html")
def area_map(
    codes: Iterable[str],
    title: str,
    tints: Mapping[str, str] | None = None,
    notes: Mapping[str, str] | None = None,
    pins: Iterable[Pin] = (),
    picker: str = "",
    fire: bool = False,
    fire_zones: Container[str] = (),
    polygons: Iterable[Polygon] = (),
) -> dict[str, Any]:
    """Draw the county map.

    `codes` set the frame. By code, `tints` are CSS classes and `notes` add to an area's tooltip. Tinted
    areas are drawn last, in their order. `fire` makes every zone one of the `fire_zones`.
    """
    tints, notes, pins = tints or {}, notes or {}, list(pins or ())
    ground = shapes(codes, fire=fire)
    if not ground:
        return {}
    frame = Frame.around(ground, pins)
    labels = frame.labelled(pins)
    tinted = (shape for code in tints for shape in shapes([code], fire=fire or code in fire_zones))
    drawn = [*(shape for shape in ground if shape.code not in tints), *tinted]
    paths = (
        (
            shape.path,
            shape.code,
            "sea " * shape.at_sea + tints.get(shape.code, ""),
            ": ".join(filter(None, (area_name(shape.code, fire=shape.fire), notes.get(shape.code)))),
        )
        for shape in drawn
    )
    names = ((x, y, tints.get(shape.code, ""), shape.name) for x, y, shape in frame.names(ground, labels))
    return {
        "title": title,
        "picker": picker,
        "frame": frame,
        "paths": format_html_join(
            "", '<path d="{}" data-area="{}" class="{}"><title>{}</title></path>', paths
        ),
        "names": format_html_join("", '<text x="{}" y="{}" class="{}">{}</text>', names),
        "polygons": polygons,
        "pins": [
            (pin, *frame.place(pin.point), round((left + right) / 2), round((top + bottom) / 2))
            for pin, (left, top, right, bottom) in labels.items()
        ],
    }


@register.inclusion_tag("parts/area_picker.html")
def area_picker(field: BoundField, pins: Iterable[Pin] = ()) -> dict[str, Any]:
    """A map for choosing the values of a `MultipleChoiceField` of area codes."""
    choices = cast(list[tuple[str, str]], cast(ChoiceField, field.field).choices)
    codes = [code for code, _ in choices]
    return {"field": field, "codes": codes, "chosen": set(field.value() or ()), "pins": pins}
