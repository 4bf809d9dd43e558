"""The parts of a segment's or an overview's text: headlines, body, calls to action, polygon and tags."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

Point = tuple[float, float]  # latitude, longitude

_SECTION_END = re.compile(r"^ *&&| && *$", re.MULTILINE)
_CALLS_TO_ACTION = re.compile(
    r"^ *(?:PRECAUTIONARY ?/ ?PREPAREDNESS ACTIONS|(?:MEDIDAS|ACCIONES) DE PRECAUCI[OÓ]N(?: Y |/)PREPARA\w+)"
    r"(?:\.\.\.|:?\n *-{5,}$|:?$)",
    re.MULTILINE | re.IGNORECASE,
)
_POLYGON = re.compile(r"^ *LAT\.\.\.LON((?:\s+\d{3,8}(?=\s|$))*)", re.MULTILINE)
_MOTION = re.compile(r"^ *TIME\.\.\.MOT\.\.\.LOC(?:\n(?=\d{4}Z))?.*(?:\n[ \d]+$)*", re.MULTILINE)
_TAG = re.compile(r"^([A-Z][A-Z ]{2,40})\.\.\.(\S[^a-z\n]{0,70})$", re.MULTILINE)
_HEADLINE_START = re.compile(r"^ *\.\.\.(?=\S| \w)", re.MULTILINE)
_HEADLINE_END = re.compile(r"\.\.\.$", re.MULTILINE)
_BLANK_LINES = re.compile(r"\n{3,}")
_WESTMOST_SHORT_LONGITUDE = 40  # a watch box omits the hundreds digit, so 03.5 means 103.5 W


@dataclass(frozen=True)
class Passage:
    """The parts of a text. They keep their line breaks and indents, which tables and bullets need."""

    headlines: tuple[str, ...] = ()  # each on one line, without its enclosing dots
    body: str = ""
    calls_to_action: str = ""
    supplement: str = ""  # what follows `&&`
    polygon: tuple[Point, ...] = ()
    tags: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __bool__(self) -> bool:
        return bool(self.headlines or self.body or self.calls_to_action or self.supplement)


def read_passage(text: str, *, eastern: bool = False) -> Passage:
    """Split a text into its parts. With `eastern`, longitudes are east, as in the western Pacific."""
    text, polygon, tags = _take_coded_lines(text, eastern)
    prose, calls = [], []
    for section in _SECTION_END.split(text):
        before, *after = _CALLS_TO_ACTION.split(section)
        prose.append(before)
        calls.extend(after)
    headlines, body = _take_headlines(_joined(prose[:1]))
    return Passage(headlines, body, _joined(calls), _joined(prose[1:]), polygon, tags)


def _take_coded_lines(text: str, eastern: bool) -> tuple[str, tuple[Point, ...], dict[str, str]]:
    polygon = _POLYGON.search(text)
    start = polygon.start() if polygon else text.rfind("\n&&")
    if start < 0:
        return _MOTION.sub("", text), (), {}
    coded = _MOTION.sub("", _POLYGON.sub("", text[start:]))
    tags = dict(_TAG.findall(coded))
    rest = _TAG.sub("", coded)
    # With no polygon above them, such lines are tags only if nothing else follows the `&&`.
    if not polygon and rest.strip("&\n "):
        return text[:start] + coded, (), {}
    return text[:start] + rest, read_corners(polygon[1], eastern) if polygon else (), tags


def read_corners(figures: str, eastern: bool = False) -> tuple[Point, ...]:
    """The points that follow LAT...LON. A watch box writes each as one group of eight digits."""
    numbers: list[float] = []
    for group in figures.split():
        if len(group) == 8:
            north, west = int(group[:4]) / 100, int(group[4:]) / 100
            numbers += [north, west + 100 if west < _WESTMOST_SHORT_LONGITUDE else west]
        else:
            numbers.append(int(group) / 100)
    sign = 1 if eastern else -1
    return tuple((lat, round(sign * lon, 2)) for lat, lon in zip(numbers[::2], numbers[1::2], strict=False))


def _take_headlines(text: str) -> tuple[tuple[str, ...], str]:
    headlines: list[str] = []
    start = 0
    while _HEADLINE_START.match(text, start):
        paragraph_end = text.find("\n\n", start)
        paragraph = text[start:paragraph_end] if paragraph_end > 0 else text[start:]
        # Text may follow with no blank line, and a headline may lack its closing dots.
        end = max((dots.end() for dots in _HEADLINE_END.finditer(paragraph)), default=len(paragraph))
        found = (
            " ".join(part.split()).removesuffix("...") for part in _HEADLINE_START.split(paragraph[:end])
        )
        headlines.extend(filter(None, (headline.strip() for headline in found)))
        start += end + (2 if end == len(paragraph) else 1)
    return tuple(headlines), text[start:]


def _joined(parts: list[str]) -> str:
    return _BLANK_LINES.sub("\n\n", "\n\n".join(parts)).strip("\n").rstrip()
