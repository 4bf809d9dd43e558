"""Joins the statements that a TCV makes zone by zone, so that what zones share is said once."""

import re
from collections import defaultdict
from collections.abc import Iterator

from formatter.wording.context import Context
from formatter.wording.request import ZoneStatement

_HEADING = re.compile(r"^(\* [A-Z][A-Z /]{2,40}):?$", re.MULTILINE)
_BLANK_LINE = re.compile(r"\n\s*\n")
_TOWNS = "* LOCATIONS AFFECTED"


def joined_statements(context: Context) -> str:
    """One text under the product's own headings. A paragraph that is not for every zone names its own."""
    statements = context.request.statements
    sections: dict[str, list[ZoneStatement]] = defaultdict(list)
    for zones, text in statements:
        opening, *rest = _HEADING.split(text)
        for heading, body in zip(("", *rest[::2]), (opening, *rest[1::2]), strict=True):
            sections[heading].append(ZoneStatement(zones, body))
    everywhere = {zone for statement in statements for zone in statement.zones}
    parts: list[str] = []
    for heading, section in sections.items():
        if heading == _TOWNS:
            towns = dict.fromkeys(line for each in section for line in each.text.split("\n") if line.strip())
            parts.append("\n".join((heading, *towns)))
        else:
            parts += (heading, *_attributed(section, everywhere, context))
    return "\n\n".join(filter(None, parts))


def _attributed(section: list[ZoneStatement], everywhere: set[str], context: Context) -> Iterator[str]:
    phrases, spoken_for = context.phrases, everywhere
    for zones, paragraph in _distinct_paragraphs(section):
        if set(zones) != spoken_for:
            spoken_for = set(zones)
            is_all = spoken_for == everywhere
            names = phrases.all_areas if is_all else context.area_names.singled_out(zones, among=everywhere)
            yield phrases.for_some.format(names)
        yield paragraph


def _distinct_paragraphs(section: list[ZoneStatement]) -> list[ZoneStatement]:
    """Each paragraph once, in the order that every zone has them: all forecasts before any threat."""
    numbered = (
        (place, zones, paragraph)
        for zones, text in section
        for place, paragraph in enumerate(filter(str.strip, _BLANK_LINE.split(text.strip("\n"))))
    )
    distinct: dict[str, ZoneStatement] = {}
    for _, zones, paragraph in sorted(numbered, key=lambda each: each[0]):
        words = " ".join(paragraph.split())
        earlier = distinct[words].zones if words in distinct else ()
        distinct[words] = ZoneStatement(earlier + zones, paragraph)
    return list(distinct.values())
