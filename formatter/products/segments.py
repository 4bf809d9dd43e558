"""Cuts a product into segments, each of which opens with a UGC."""

import re
from dataclasses import dataclass
from datetime import datetime

from formatter.products.dates import DATE_LINE, purge_time
from formatter.products.product import Segment
from formatter.products.text_parts import read_passage
from formatter.products.ugc import Ugc, UgcError, read_ugc
from formatter.products.vtec import EVENT_LINE, VTEC_LINE, read_vtec
from formatter.text_files import UnreadableError

MAX_SEGMENTS = 1000
SEGMENT_END = re.compile(r"^ *\$\$| \$\$$", re.MULTILINE)

_UGC_START = r"[A-Z]{2}(?:[CZ]-?(?:\d{3}|ALL)|\d{4}(?=.*-(?:\d{6}-?)?$)) ?[->]"
_UGC = re.compile(
    rf"^ *({_UGC_START}(?:.*\d{{6}}-?$|.*(?:\n\n? *(?:[A-Z]{{2}}[CZ\d])?(?:\d{{3}}|ALL-)[-> A-Z\d]*$)*))",
    re.MULTILINE | re.ASCII,
)
_UGC_WITHIN_LINE = re.compile(r"[A-Z]{2}[CZ]\d{3}[->].*", re.ASCII | re.IGNORECASE)
_PURGE_AT_END = re.compile(r"\d{6}-?$")
_VTEC_BELOW = re.compile(r"\s{1,9}/")
_WORD = re.compile(r"[a-z]|(?<![A-Z])(?!DDHHMM|[A-Z]{3}ALL)[A-Z]{4}")
_CITIES = re.compile(r"^ *(?:INCLUDING|INCLUYENDO)\b", re.MULTILINE | re.IGNORECASE)
_NAME_END = re.compile(r"-(?:\n|$)|(?<!\d)-(?=[^\sa-z])")
# The masthead or the name line stands between a UGC and its date line.
_PARAGRAPHS_ABOVE_DATE_LINE = 2


@dataclass(frozen=True)
class RawSegment:
    ugc: str
    vtec_lines: list[str]
    preamble: str  # the name line, or the masthead in a product that has one segment
    text: str
    start: int


def find_segments(text: str) -> tuple[list[RawSegment], list[str]]:
    """The segments of a product and warnings about their layout."""
    codes = sorted(_find_codes(text))
    if len(codes) > MAX_SEGMENTS:
        raise UnreadableError(f"too many segments: {len(codes):,}, over the limit of {MAX_SEGMENTS:,}")
    segments: list[RawSegment] = []
    warnings = []
    next_starts = [start for start, _ in codes[1:]] + [len(text)]
    for (start, ugc_end), next_start in zip(codes, next_starts, strict=False):
        closed = _segment_end(text, ugc_end, next_start)
        segment = _cut(text, start, ugc_end, closed.start() if closed else next_start)
        if not closed and next_start < len(text):
            if not segments and not segment.vtec_lines and EVENT_LINE.search(text, next_start):
                warnings.append("the overview has a UGC of its own, which is ignored")
                continue
            warnings.append(f"segment {len(segments) + 1} does not end with $$")
        segments.append(segment)
    return segments, warnings


def read_segment(
    raw: RawSegment, number: int, issued: datetime, *, eastern: bool
) -> tuple[Segment, list[str]]:
    try:
        ugc = read_ugc(raw.ugc.upper())
    except UgcError as error:
        ugc = Ugc((), None, (str(error),))
    vtec, warnings = read_vtec(raw.vtec_lines, issued)
    purge = purge_time(ugc.purge, issued) if ugc.purge else None
    if not purge:
        warnings.append("the UGC has no usable purge time" if raw.ugc else "there is VTEC but no UGC")
    segment = Segment(
        number=number,
        areas=ugc.areas,
        purge=purge,
        vtec=vtec,
        names=_names(raw.preamble),
        passage=read_passage(raw.text, eastern=eastern),
        text="\n".join(filter(None, (raw.ugc, *raw.vtec_lines, raw.preamble, raw.text))),
    )
    return segment, [f"segment {number}: {warning}" for warning in (*ugc.warnings, *warnings)]


def _segment_end(text: str, start: int, stop: int) -> re.Match[str] | None:
    """Find a segment's closing mark.

    The pattern is slow to search with, so it starts at the first line that has the mark.
    """
    if (mark := text.find("$$", start, stop)) < 0:
        return None
    return SEGMENT_END.search(text, max(start, text.rfind("\n", start, mark)), stop)


def _find_codes(text: str) -> list[tuple[int, int]]:
    """Where each UGC starts and ends. VTEC with no sound UGC above it marks a segment too."""
    codes: dict[int, int] = {}
    previous = -1
    for found in _UGC.finditer(text):
        if _opens_segment(found, text, previous):
            codes[found.end()], previous = found.start(1), found.end()
    for vtec in EVENT_LINE.finditer(text):
        above_end = vtec.start() - 1
        while above_end > 0 and text[above_end - 1] == "\n":
            above_end -= 1
        above_start = text.rfind("\n", 0, max(above_end, 0)) + 1
        if above_end in codes or VTEC_LINE.fullmatch(text, above_start, above_end):
            continue
        ugc = _UGC_WITHIN_LINE.search(text, above_start, above_end)
        codes[above_end] = ugc.start() if ugc else above_end
    return [(start, end) for end, start in codes.items()]


def _opens_segment(ugc: re.Match[str], text: str, previous_end: int) -> bool:
    """Whether a list of codes is a segment's UGC.

    Text can list area codes too. One without a purge time counts only where a UGC is due.
    """
    if _PURGE_AT_END.search(ugc[1][-8:]) or _VTEC_BELOW.match(text, ugc.end()):
        return True
    is_due = previous_end < 0 or text[max(0, ugc.start() - 20) : ugc.start()].rstrip().endswith("$$")
    return is_due and not _WORD.search(ugc[1])


def _cut(text: str, start: int, ugc_end: int, end: int) -> RawSegment:
    lines = text[ugc_end:end].split("\n")[1:]
    coded = 0
    for index, line in enumerate(lines):
        if VTEC_LINE.fullmatch(line):
            coded = index + 1
        elif line:
            break
    preamble, rest = _split_preamble("\n".join(lines[coded:]))
    return RawSegment(text[start:ugc_end], [line for line in lines[:coded] if line], preamble, rest, start)


def _split_preamble(text: str) -> tuple[str, str]:
    date_line = DATE_LINE.search(text)
    if date_line:
        above = text[: date_line.start()]
        if above.strip().count("\n\n") < _PARAGRAPHS_ABOVE_DATE_LINE and "\n..." not in above:
            return text[: date_line.end()], text[date_line.end() :]
    lines = text.split("\n")
    named = next((index for index, line in enumerate(lines) if not line.endswith("-")), len(lines))
    if named < len(lines) and _CITIES.match(lines[named]):
        named = lines.index("", named) if "" in lines[named:] else named + 1
    return "\n".join(lines[:named]), "\n".join(lines[named:])


def _names(preamble: str) -> tuple[str, ...]:
    listed = _CITIES.split(DATE_LINE.split(preamble, 1)[0].partition("\n\n")[0], 1)[0].rstrip()
    if not listed.endswith("-") or listed.startswith("\n"):
        return ()
    return tuple(" ".join(name.split()) for name in _NAME_END.split(listed) if name.strip())
