"""Reads the NWS county coverage list, as JavaScript (`CCL.js`) or as a table with the same columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from broadcast.configuration.changes import Change, Item, ItemKind
from broadcast.configuration.files.delimited import commonest_separator, content_lines, county_of, split_cells
from broadcast.configuration.files.import_result import FileRow, ImportResult, RowError
from broadcast.configuration.snapshot import Snapshot, completed
from broadcast.configuration.time_zones import clock_of
from broadcast.configuration.validation import frequency_fault
from formatter.areas import Station, directory
from formatter.areas.labels import label_for
from formatter.crs import Language
from formatter.products.ugc import is_zone, whole_county
from formatter.text_files import UnreadableError

MAX_COVERAGE_BYTES = 5_000_000

_MOST_ROWS = 20_000
_MOST_NEW = 50
_NEEDED = ("SAME", "CALLSIGN", "SITENAME", "FREQ", "WFO")
_ASSIGNMENT = re.compile(r'(?<![A-Z])([A-Z]{2,9})\[(\d{1,5})\] {0,3}= {0,3}"([^"\n]{0,300})"')
_SAME_CODE = re.compile(r"(\d{4,6})(?:[.,]0+)?", re.ASCII)  # a spreadsheet drops leading zeros
_FREQUENCY = re.compile(r"162[.,](\d{1,3})", re.ASCII)

_Cells = dict[str, str]


@dataclass
class _ListedTransmitter:
    """One transmitter's rows."""

    line: int
    cells: _Cells
    areas: set[str] = field(default_factory=set)
    faults: list[FileRow] = field(default_factory=list)

    @property
    def frequency(self) -> str:
        found = _FREQUENCY.fullmatch(self.cells["FREQ"])
        frequency = f"162.{found[1]:0<3}" if found else ""
        return "" if frequency_fault(frequency) else frequency


def read_coverage_file(text: str, snapshot: Snapshot) -> ImportResult:
    """Return what the list has changed since nwrweb's own directory, for the office's transmitters.

    Counties that the office has added, taken out or made fringe stay so, and no transmitter is deleted.
    """
    listings = _listings(text)
    shipped = {
        each.call_sign: each for office in directory().offices() for each in directory().stations(office.id)
    }
    own = {each["call_sign"]: each for each in snapshot.all(ItemKind.TRANSMITTER)}
    # The list names an office in words, so its transmitters that are known tell which it is.
    offices: dict[str, Counter[str]] = defaultdict(Counter)
    for call_sign in listings.keys() & shipped.keys():
        offices[listings[call_sign].cells["WFO"]][shipped[call_sign].office] += 1
    names = {name for name, ids in offices.items() if ids.most_common(1)[0][0] == snapshot.office.id}
    labels = {each["label"] for each in snapshot.all(ItemKind.TRANSMITTER)}
    changes, rows = [], []
    for call_sign, listing in listings.items():
        was_here = call_sign in shipped and shipped[call_sign].office == snapshot.office.id
        present = own.get(call_sign)
        if not present and (was_here or listing.cells["WFO"] not in names):
            continue
        rows += listing.faults
        item = _updated(present, listing, shipped.get(call_sign)) if present else _new(listing, labels)
        labels.add(item["label"])
        if len(labels) > len(own) + _MOST_NEW:
            raise UnreadableError(f"it would add over {_MOST_NEW} transmitters to one office")
        changes.append(Change(ItemKind.TRANSMITTER, present, item))
        meaning = f"{item['site']} ({item['label']}) serves {len(listing.areas)} counties or parts of one."
        quoted = " ".join(listing.cells[name] for name in ("CALLSIGN", "SITENAME", "FREQ"))
        rows.append(FileRow(listing.line, quoted, meaning, list(_doubts(listing, item, is_new=not present))))
    notes = [
        f"{len(changes)} of the list's {len(listings):,} transmitters are this office's.",
        "Counties that the office has added, taken out or made fringe stay so.",
    ]
    if absent := [each["label"] for call_sign, each in own.items() if call_sign not in listings]:
        notes.append(f"These are not in the list, and stay as they are: {', '.join(absent)}.")
    return ImportResult(changes, rows, notes)


def _listings(text: str) -> dict[str, _ListedTransmitter]:
    listings: dict[str, _ListedTransmitter] = {}
    for line, cells in _script_rows(text) or _table_rows(text):
        cells = dict.fromkeys(_NEEDED, "") | cells
        # A county without coverage has a row with no call sign.
        if call_sign := cells["CALLSIGN"].upper():
            cells["CALLSIGN"] = call_sign
            listing = listings.setdefault(call_sign, _ListedTransmitter(line, cells))
            try:
                listing.areas.add(_area(cells["SAME"]))
            except RowError as error:
                listing.faults.append(FileRow(line, f"{call_sign} {cells['SAME']}", error=str(error)))
    if not listings:
        raise UnreadableError(f"no row reads as one of the county coverage list ({', '.join(_NEEDED)})")
    return listings


def _script_rows(text: str) -> list[tuple[int, _Cells]]:
    rows: dict[str, tuple[int, _Cells]] = {}
    line, position = 1, 0
    for found in _ASSIGNMENT.finditer(text):
        line, position = line + text.count("\n", position, found.start()), found.start()
        rows.setdefault(found[2], (line, {}))[1][found[1]] = " ".join(found[3].split())
        if len(rows) > _MOST_ROWS:
            raise UnreadableError(f"too long: over the limit of {_MOST_ROWS:,} rows")
    return list(rows.values())


def _table_rows(text: str) -> Iterator[tuple[int, _Cells]]:
    columns: list[str] = []
    separator = ""
    for number, line in content_lines(text):
        if columns:
            yield number, dict(zip(columns, split_cells(line, separator), strict=False))
        elif "CALLSIGN" in line.upper():
            separator = commonest_separator(line)
            columns = [cell.upper() for cell in split_cells(line, separator)]
            if missing := [name for name in _NEEDED if name not in columns]:
                raise UnreadableError(f"line {number}: the column {missing[0]} is missing")


def _area(same_code: str) -> str:
    """Return the UGC of a SAME location, whose first digit is the part of the county."""
    if not (found := _SAME_CODE.fullmatch(same_code)):
        raise RowError(f"“{same_code[:20]}” is not a SAME code such as 029077")
    part, fips = divmod(int(found[1]), 100_000)
    county = county_of(str(fips))
    return f"{county[:2]}{part or 'C'}{county[3:]}"


def _updated(present: Item, listing: _ListedTransmitter, shipped: Station | None) -> Item:
    was = set(shipped.counties if shipped else ())
    core, fringe = set(present["core"]), set(present["fringe"])
    # A row that cannot be read may be any county's, so then none is dropped.
    dropped = set() if listing.faults else was - listing.areas
    for area in listing.areas - was - core - fringe:
        county = whole_county(area)
        if county in fringe:
            fringe.add(area)
        elif county not in was or county in core:
            core.add(area)
    is_retuned = listing.frequency and shipped and listing.frequency != shipped.frequency
    return present | {
        "core": sorted(core - dropped),
        "fringe": sorted(fringe - dropped),
        "frequency": listing.frequency if is_retuned else present["frequency"],
    }


def _new(listing: _ListedTransmitter, labels: set[str]) -> Item:
    site = listing.cells["SITENAME"][:100] or listing.cells["CALLSIGN"]
    counties = filter(None, map(directory().area, sorted(listing.areas)))
    zones = Counter(county.time_zone for county in counties).most_common()
    item = {
        "label": label_for(site, labels),
        "site": site,
        "call_sign": listing.cells["CALLSIGN"][:10],
        "frequency": listing.frequency,
        "latitude": _degrees(listing.cells.get("LAT", ""), 90),
        "longitude": _degrees(listing.cells.get("LON", ""), 180),
        "language": (Language.SPANISH if "Spanish" in site else Language.ENGLISH).value,
        "time_zones": list({clock_of(zone): zone for zone, _ in zones}.values()),
        "core": listing.areas,
    }
    return completed(ItemKind.TRANSMITTER, item)


def _degrees(text: str, limit: int) -> float | None:
    try:
        degrees = round(float(text.replace(",", ".")), 4)
    except ValueError:
        return None
    return degrees if abs(degrees) <= limit else None


def _doubts(listing: _ListedTransmitter, item: Item, *, is_new: bool) -> Iterator[str]:
    if is_new:
        yield "It is new. The list gives no forecast zones or marine zones, so choose those on its page."
    if (status := listing.cells.get("STATUS", "").lower()) not in ("", "normal"):
        yield f"The list has it as {status[:30]}. That changes nothing here."
    if kept := [area for area in item["core"] if not is_zone(area) and area not in listing.areas]:
        yield f"It keeps {' '.join(kept)}, which the list does not give it."
