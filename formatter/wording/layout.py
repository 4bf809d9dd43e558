"""Finds the items of a product's text: paragraphs, bullets, forecast periods and headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto


class TextKind(Enum):
    PROSE = auto()
    BULLET = auto()  # * WHAT...
    POINT = auto()  # - under a bullet
    PERIOD = auto()  # .TONIGHT...
    HEADLINE = auto()  # ...TIDES...
    TITLE = auto()  # underlined
    FIELD = auto()  # HAZARD...  or  Rating:   EF2


@dataclass
class TextItem:
    kind: TextKind
    opens_paragraph: bool
    is_indented: bool = False
    lines: list[str] = field(default_factory=list)  # without the item's own mark


_MARK = re.compile(
    r"(?P<BULLET>\*(?!\*) ?)|(?P<POINT>-(?: |(?=[A-Za-z])))|(?P<HEADLINE>\.\.\.(?=\S)|\*\*(?=\w))"
    r"|(?P<PERIOD>\.(?=[A-Za-z]))"
    r"|(?P<FIELD>(?=(?i:HAZARDS?|SOURCE|IMPACTS?)\.\.\."
    r"|[A-Za-z][\w /()'*]{1,40}(?:: {2}|\.{4})|[A-Z][A-Z ]{3,30}:$))"
)
_RULED = re.compile(r"[-=_*+. ]{4,}|(?:\*+ NOTICE )+\*+")
_WMO_HEADING_CUE = re.compile(r"\d\d [A-Z]{4} ")  # much quicker to look for
_WMO_HEADING = re.compile(r"\(?\b[A-Z]{4}\d\d [A-Z]{4} (?:\d{6}\b(?: [A-Z]{3}$)?|\w{4,6}\))")


def is_ruled(line: str) -> bool:
    return bool(_RULED.fullmatch(line))


def items(text: str) -> Iterator[TextItem]:
    item: TextItem | None = None
    opens_paragraph = True
    for raw in (_WMO_HEADING.sub("", text) if _WMO_HEADING_CUE.search(text) else text).split("\n"):
        line = raw.strip()
        if not line or is_ruled(line):
            if item and line and len(item.lines) == 1:
                item.kind = TextKind.TITLE
            if item:
                yield item
            item, opens_paragraph = None, True
            continue
        mark = _MARK.match(line)
        if item and (mark or _is_closed(item)):
            yield item
            item = None
        if not item:
            kind = TextKind[mark.lastgroup] if mark and mark.lastgroup else TextKind.PROSE
            item = TextItem(kind, opens_paragraph, is_indented=raw.startswith("  "))
            opens_paragraph = False
        item.lines.append(line[mark.end() :].lstrip() if mark else line)
    if item:
        yield item


def _is_closed(item: TextItem) -> bool:
    return item.kind is TextKind.HEADLINE and len(item.lines) == 1 and item.lines[0].endswith("...")
