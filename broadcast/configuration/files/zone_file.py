"""The NWS zone correlation file (`bpDDmmYY.dbx`): one row for each county of each public zone."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from anyascii import anyascii

from broadcast.configuration.changes import Change, ItemKind, plain
from broadcast.configuration.files.delimited import (
    NUMBER,
    commonest_separator,
    content_lines,
    county_of,
    split_cells,
)
from broadcast.configuration.files.import_result import FileRow, ImportResult, RowError, require_some
from broadcast.configuration.snapshot import AREA_LISTS, Snapshot
from broadcast.configuration.time_zones import clock_of
from formatter.areas import Area, AreaKind, directory
from formatter.areas.states import is_marine, same_state
from formatter.products.ugc import whole_county

COLUMNS = "STATE|ZONE|CWA|NAME|STATE_ZONE|COUNTY|FIPS|TIME_ZONE|FE_AREA|LAT|LON"

_WIDTH = COLUMNS.count("|") + 1
# A small letter marks the part of a zone that differs from the rest over daylight time.
_TIME_ZONES = {
    "V": "America/Puerto_Rico",
    "E": "America/New_York",
    "C": "America/Chicago",
    "M": "America/Denver",
    "m": "America/Phoenix",
    "P": "America/Los_Angeles",
    "A": "America/Anchorage",
    "H": "Pacific/Honolulu",
    "h": "America/Adak",
    "G": "Pacific/Guam",
    "J": "Pacific/Palau",
    "S": "Pacific/Pago_Pago",
}
_COUNTY_KINDS = {"LA": AreaKind.PARISH, "PR": AreaKind.MUNICIPALITY, "AK": AreaKind.OTHER}


@dataclass(frozen=True)
class _ZoneRow:
    """Where a zone and a county overlap."""

    line: int
    text: str
    zone: str
    name: str
    offices: tuple[str, ...]
    county: str  # empty at sea
    county_name: str
    time_letters: str


def read_zone_file(text: str, snapshot: Snapshot) -> ImportResult:
    """Keeps only the zones that concern the office and differ from the shipped directory."""
    zones, rows, damaged = _read_parts(text)
    if not zones:
        require_some(rows, f"a row of the zone correlation file ({COLUMNS})")
    served = _served(snapshot)
    own = {code: parts for code, parts in zones.items() if _concerns(parts, snapshot.office.id, served)}
    changes: list[Change] = []
    for code, parts in own.items():
        area, doubts = _zone(parts)
        if area is None or code in damaged:
            doubts.append(f"{code} is not wholly readable, so it is left as it is.")
        else:
            changes += _corrections(area, parts, snapshot)
        rows += (FileRow(part.line, part.text, _meaning(part), doubts) for part in parts)
    changes = list({each.key: each for each in changes}.values())
    notes = [
        f"{len(own):,} of the file's {len(zones):,} zones are the office's own or lie where its transmitters "
        "serve. The others are passed over.",
        "Only what differs from nwrweb's own directory is kept.",
    ]
    shipped = directory().areas(AreaKind.ZONE, snapshot.office.id)
    if absent := [area.code for area in shipped if area.code not in zones]:
        notes.append(f"These zones of the office are not in the file, and stay known: {', '.join(absent)}.")
    return ImportResult(changes, rows, notes)


def _read_parts(text: str) -> tuple[dict[str, list[_ZoneRow]], list[FileRow], set[str]]:
    """Each zone's parts, the rows that cannot be read, and the zones that those rows seem to be of."""
    separator = commonest_separator(text)
    zones, refused, damaged = defaultdict(list), [], set()
    for number, line in content_lines(text):
        cells = split_cells(line.lstrip(separator), separator)
        if cells[0].upper() == "STATE":
            continue
        try:
            part = _part(number, line, cells)
            zones[part.zone].append(part)
        except RowError as error:
            refused.append(FileRow(number, line, error=str(error)))
            damaged |= set(_zone_codes(cells))
    return zones, refused, damaged


def _zone_codes(cells: list[str]) -> Iterator[str]:
    """Yield the zone codes of a row, which names its zone twice. A spreadsheet drops leading zeros."""
    if number := NUMBER.fullmatch("".join(cells[1:2])):
        yield f"{cells[0].upper()}Z{int(number[1]):03}"
    if again := re.fullmatch(r"([A-Z]{2})Z?(\d{3})", "".join(cells[4:5]).upper(), re.ASCII):
        yield f"{again[1]}Z{again[2]}"


def _part(number: int, line: str, cells: list[str]) -> _ZoneRow:
    if len(cells) < _WIDTH or any(cells[_WIDTH:]):
        raise RowError(f"it has {len(cells)} columns, not {_WIDTH}")
    state, zone, offices, name, state_zone, county_name, fips, letters = cells[:8]
    codes = list(_zone_codes(cells))
    if len(codes) != 2 or codes[0] != codes[1] or same_state(codes[0]) is None:
        raise RowError(f"“{state}”, “{zone}” and “{state_zone}” do not name one zone")
    if not re.fullmatch(r"(?:[A-Z]{3})+", offices.upper()):
        raise RowError(f"“{offices}” is not an office id")
    county = "" if is_marine(codes[0]) else county_of(fips)
    return _ZoneRow(
        number, line, codes[0], name, tuple(re.findall("...", offices.upper())), county, county_name, letters
    )


def _served(snapshot: Snapshot) -> set[str]:
    listed = {code for it in snapshot.all(ItemKind.TRANSMITTER) for name in AREA_LISTS for code in it[name]}
    listed |= {each["code"] for each in snapshot.all(ItemKind.AREA_CORRECTION)}
    return listed | {whole_county(code) for code in listed}


def _concerns(parts: list[_ZoneRow], office_id: str, served: set[str]) -> bool:
    """Whether a zone concerns the office, or once did: a zone that has moved away must stop airing here."""
    zone = parts[0].zone
    areas = {zone, *(part.county for part in parts), *directory().counties_of(zone)}
    return any(office_id in part.offices for part in parts) or not served.isdisjoint(areas)


def _zone(parts: list[_ZoneRow]) -> tuple[Area | None, list[str]]:
    code, doubts = parts[0].zone, []
    shipped = directory().area(code)
    letters = [letter for part in parts for letter in part.time_letters]
    named = list(dict.fromkeys(_TIME_ZONES[letter] for letter in letters if letter in _TIME_ZONES))
    if shipped and (not named or clock_of(shipped.time_zone) in map(clock_of, named)):
        time_zone = shipped.time_zone
    elif named:
        # The file does not always mark where daylight time is not kept, as in Arizona.
        known = filter(None, (directory().area(part.county) for part in parts))
        alike = (each.time_zone for each in known if clock_of(each.time_zone)[0] == clock_of(named[0])[0])
        time_zone = next(alike, named[0])
    else:
        return None, [f"“{parts[0].time_letters}” is not a time zone letter."]
    if len(named) != 1:
        doubts.append(f"The file gives {' and '.join(named) or 'no known time zone'}; {time_zone} is used.")
    name = parts[0].name
    if shipped and _letters_of(name) in ("", _letters_of(shipped.name)):
        name = shipped.name
    offices = tuple(sorted({office for part in parts for office in part.offices}))
    counties = tuple(sorted({part.county for part in parts if part.county}))
    kind = AreaKind.MARINE if is_marine(code) else AreaKind.ZONE
    return Area(code, name, kind, offices, time_zone, counties, current=True), doubts


def _letters_of(name: str) -> str:
    return re.sub(r"\W", "", anyascii(name)).lower()


def _corrections(zone: Area, parts: list[_ZoneRow], snapshot: Snapshot) -> Iterator[Change]:
    present = snapshot.find(ItemKind.AREA_CORRECTION, zone.kind, zone.code)
    if (wanted := None if zone == directory().area(zone.code) else plain(zone)) != present:
        yield Change(ItemKind.AREA_CORRECTION, present, wanted)
    for part in parts:
        if part.county and not directory().area(part.county):
            kind = _COUNTY_KINDS.get(part.county[:2], AreaKind.COUNTY)
            county = Area(
                part.county, part.county_name, kind, part.offices, zone.time_zone, (part.county,), True
            )
            yield snapshot.change_to(ItemKind.AREA_CORRECTION, plain(county))


def _meaning(part: _ZoneRow) -> str:
    where = f" lies in {part.county} ({part.county_name})" if part.county else " is at sea"
    return f"{part.zone} ({part.name}) of {' and '.join(part.offices)}{where}."
