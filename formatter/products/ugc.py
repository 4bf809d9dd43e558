"""Universal Geographic Codes: the areas that a segment is for, and its purge time."""

import re
from dataclasses import dataclass

from formatter.text_files import UnreadableError

# The third character is C (county), Z (zone) or a digit (that partition of a county).
AREA_CODE = re.compile(r"[A-Z]{2}[CZ1-9]\d{3}", re.ASCII)
MAX_AREAS = 5000
MAX_AREAS_IN_FILE = 100_000

_GROUP = re.compile(r"([A-Z]{2}[CZ\d])?(\d{3}|ALL)(?:>(?:[A-Z]{2}[CZ])?(\d{3}))?", re.ASCII)
_BARE_PREFIX = re.compile(r"[A-Z]{2}[CZ]")
_RANGE_MARK = re.compile(r">\s+| >\s*")  # a line may wrap within a range
_PURGE_RUN_ON = re.compile(r"(?<!\d)(\d{3})(?=\d{6}(?!\d))", re.ASCII)
_RANGE = re.compile(r"(\d{3}) ?>\s{0,9}(?:[A-Z]{2}[CZ])?(\d{3})", re.ASCII | re.IGNORECASE)
_MOST_WARNINGS = 20
_PURGE = re.compile(r"\d{6}", re.ASCII)


class UgcError(ValueError):
    pass


@dataclass(frozen=True)
class Ugc:
    areas: tuple[str, ...]
    purge: str | None  # DDHHMM
    warnings: tuple[str, ...]


def read_ugc(code: str) -> Ugc:
    """Read as much of a UGC as makes sense, with a warning for each part that does not."""
    areas: dict[str, None] = {}
    warnings = []
    prefix = purge = None
    code, mended = _PURGE_RUN_ON.subn(r"\1-", _RANGE_MARK.sub(">", code))
    if mended:
        warnings.append("no dash before the purge time in the UGC")
    for group in code.replace("-", " ").split():
        found = _GROUP.fullmatch(group)
        if found and (prefix := found[1] or prefix) and (numbers := _numbers(found[2], found[3])):
            areas.update((f"{_whole(prefix)}{number:03}", None) for number in numbers)
        elif _PURGE.fullmatch(group):
            purge = group
        elif _BARE_PREFIX.fullmatch(group):
            prefix = group
            warnings.append(f"stray dash after {group} in the UGC")
        else:
            warnings.append(f"{group[:20]!r} in the UGC is not an area code")
            # Numbers after a garbled state must not be taken for the state before it.
            prefix = None if group[0].isalpha() else prefix
        if len(areas) > MAX_AREAS:
            raise UgcError(f"more than {MAX_AREAS:,} areas in one UGC")
    return Ugc(tuple(areas), purge, tuple(warnings[:_MOST_WARNINGS]))


def check_ranges(text: str) -> None:
    """Refuse a file whose ranges of areas would take long to expand: a few bytes can stand for a thousand."""
    if sum(max(0, int(last) - int(first)) for first, last in _RANGE.findall(text)) > MAX_AREAS_IN_FILE:
        raise UnreadableError(f"too many areas: its ranges hold over {MAX_AREAS_IN_FILE:,}")


def expand_areas(code: str) -> tuple[str, ...]:
    """Full codes for a list such as `KSC087-089` or `MOZ055>058`. Any fault is an error."""
    ugc = read_ugc(code)
    if ugc.warnings or ugc.purge:
        raise UgcError(ugc.warnings[0] if ugc.warnings else f"{ugc.purge!r} is not an area code")
    return ugc.areas


def is_zone(area: str) -> bool:
    return area[2] == "Z"


def is_statewide(area: str) -> bool:
    return area.endswith("000")


def whole_county(area: str) -> str:
    """The county that a partition belongs to; any other code unchanged."""
    return f"{area[:2]}C{area[3:]}" if area[2].isdigit() else area


def _whole(prefix: str) -> str:
    return prefix[:2] + "C" if prefix[2] == "0" else prefix


def _numbers(first: str, last: str | None) -> range:
    start = 0 if first == "ALL" else int(first)
    return range(start, int(last or start) + 1)
