"""NWRWAVES' `product.cfg`. Its columns are not documented; docs/moving-from-nwrwaves.md has our reading.

Rows that were scanned or edited by hand have lost and gained cells. So each group of columns is found by its
shape, not by counting, and a group that is not whole leaves the office's settings as they are.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from broadcast.configuration.changes import Item, ItemKind
from broadcast.configuration.defaults import starting_product
from broadcast.configuration.diff import in_words
from broadcast.configuration.files.delimited import (
    commonest_separator,
    content_lines,
    odd_letters,
    read_clock,
    split_cells,
)
from broadcast.configuration.files.import_result import FileRow, ImportResult, RowError, require_some
from broadcast.configuration.labels import label_of
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.validation import product_faults
from formatter.config.checks import KEY
from formatter.products import Action

_KEY_AND_NAME = re.compile(rf"({KEY.pattern}) ?[-\N{{EN DASH}}\N{{EM DASH}}] ?(.*)", re.ASCII | re.I)
_MINUTES = re.compile(r"(\d{1,6})(?:[.,]0+)?", re.ASCII)
_YES_OR_NO = ("Y", "N")
_TEXT_SWITCHES = 8
_KNOWN_SWITCHES = {1: "issue_time", 3: "headlines", 6: "in_summary", 7: "repeat_line"}
_TONE_ORDER = ("NEW", "CON", "COR", "EXA", "EXT", "EXB", "CAN", "UPG", "EXP")
_TONE_LETTERS = re.compile(r"[ASN]{9}")
_STARTS = [action.value for action in Action if action.starts]
_LAST_COLUMNS = 4
# The options that are left unchanged, in turn, until a row that cannot work does.
_DROPPABLE = (("follow_up_nnn",), ("nnn", "follow_up_nnn"), ("core", "fringe"))

_NOTES = (
    "The columns of product.cfg are not documented, so check a few rows against what you know of them.",
    "Of the eight text switches, the 2nd is read as issue time, the 4th as headlines, the 7th as summary and "
    "the 8th as the repeat line. The others, and the last three columns, are not understood and not used.",
    f"The nine tone letters are read as {' '.join(_TONE_ORDER)}. An interrupt applies to the actions that "
    f"interrupt now, or else to {' '.join(_STARTS)}.",
    "Configs keep their present names, and whatever the file has no column for.",
)


@dataclass
class _ReadRow:
    present: Item
    options: Item = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    def doubt(self, why: str, left: str) -> None:
        self.doubts.append(f"{why[0].upper()}{why[1:]}. Left unchanged: {left}.")


def read_product_cfg(text: str, snapshot: Snapshot) -> ImportResult:
    lines = list(content_lines(text))
    rows, changes = [], []
    first_lines: dict[str, int] = {}
    for number, line, cells in _joined(lines, commonest_separator("".join(line for _, line in lines))):
        try:
            taken = _read_row(cells, snapshot)
            key = taken.present["key"]
            if first_lines.setdefault(key, number) != number:
                raise RowError(f"{key} is already on line {first_lines[key]}")
        except RowError as error:
            rows.append(FileRow(number, line, error=str(error)))
            continue
        rows.append(FileRow(number, line, _meaning(taken), taken.doubts))
        changes.append(snapshot.change_to(ItemKind.PRODUCT, taken.present | taken.options))
    require_some(rows, "a row of product.cfg")
    return ImportResult(changes, rows, _NOTES)


def _joined(lines: list[tuple[int, str]], separator: str) -> list[tuple[int, str, list[str]]]:
    """Join rows that were wrapped, as long ones are at the space that stands for "no interrupt"."""
    rows: list[tuple[int, str]] = []
    for number, line in lines:
        start, above = rows[-1] if rows else (0, "")
        if start == number - 1 and above.endswith(separator) and line.startswith(separator):
            rows[-1] = start, f"{above} {line}"
        else:
            rows.append((number, line))
    return [(number, line, split_cells(line.lstrip(separator), separator)) for number, line in rows]


def _read_row(cells: list[str], snapshot: Snapshot) -> _ReadRow:
    heading = _KEY_AND_NAME.fullmatch(cells[0])
    if not heading:
        raise RowError("it does not begin with a key and a name, such as “TO.W - Tornado Warning”")
    key, codes = heading[1].upper(), [cell.upper() for cell in cells]
    switches = next((at for at in range(3, len(cells)) if codes[at] in _YES_OR_NO), len(cells))
    storage = next((at for at in range(len(cells) - 5, switches, -1) if _is_header(codes[at : at + 5])), None)
    if storage is None:
        raise RowError("it lacks the storage code, default minutes and the columns around them")
    present = snapshot.find(ItemKind.PRODUCT, key)
    present = present or starting_product(key, snapshot.office.id) | {"name": heading[2] or key}
    taken = _ReadRow(present, {"nnn": codes[1], "follow_up_nnn": codes[2]})
    taken.options["lead_in"] = ", ".join(filter(None, cells[3:switches]))
    taken.doubts += odd_letters(taken.options["lead_in"])
    signals = switches + _take_switches(taken, codes[switches:storage])
    blackout = next((at for at in range(storage - 1, signals, -1) if codes[at] in _YES_OR_NO), storage)
    _take_signals(taken, codes[signals:blackout])
    _take_blackout(taken, codes[blackout:storage])
    _take_header(taken, codes[storage:])
    _drop_faulty_options(taken, [each for each in snapshot.all(ItemKind.OVERRIDE) if each["key"] == key])
    return taken


def _is_header(codes: list[str]) -> bool:
    storage, automatic, period, minutes, always = codes
    are_numbers = _MINUTES.fullmatch(period or "0") and _MINUTES.fullmatch(minutes)
    return bool(are_numbers) and storage in tuple("ACIX") and automatic in _YES_OR_NO and always in ("A", "M")


def _take_switches(taken: _ReadRow, codes: list[str]) -> int:
    switches = list(takewhile(lambda code: code in _YES_OR_NO, codes))
    if len(switches) == _TEXT_SWITCHES:
        taken.options |= {name: switches[place] == "Y" for place, name in _KNOWN_SWITCHES.items()}
    else:
        taken.doubt(f"it has {len(switches)} text switches, not eight", "what is read")
    return len(switches)


def _take_signals(taken: _ReadRow, codes: list[str]) -> None:
    if len(codes) != 4 or not {codes[0], codes[2]} <= {"I", ""}:
        taken.doubt("its four columns for interrupts and tones are not all there", "tones and interrupts")
        return
    for areas, (interrupt, tones) in (("core", codes[:2]), ("fringe", codes[2:])):
        signals = dict(taken.present[areas])
        signals["interrupt"] = (signals["interrupt"] or _STARTS) if interrupt else []
        if _TONE_LETTERS.fullmatch(tones):
            for name, letter in (("alert", "A"), ("same", "S")):
                signals[name] = [
                    action for action, its in zip(_TONE_ORDER, tones, strict=True) if its == letter
                ]
        else:
            taken.doubt(f"“{tones}” is not nine tone letters", f"{areas} tones")
        taken.options[areas] = signals


def _take_blackout(taken: _ReadRow, codes: list[str]) -> None:
    times = [read_clock(code) for code in codes[1:] if code]
    if codes[:1] == ["N"]:
        taken.options |= {"blackout_start": None, "blackout_end": None}
    elif len(times) == 2 and times[0] and times[1]:
        taken.options |= {"blackout_start": times[0].isoformat(), "blackout_end": times[1].isoformat()}
    else:
        taken.doubt("the blackout lacks its switch, or a start and an end such as 10:00 PM", "the blackout")


def _take_header(taken: _ReadRow, codes: list[str]) -> None:
    storage, automatic, period, minutes, always, *last = codes
    taken.options |= {
        "storage": storage,
        "automatic": automatic == "Y",
        "periodicity_minutes": int(_MINUTES.sub(r"\1", period or "0")),
        "default_minutes": int(_MINUTES.sub(r"\1", minutes)),
        "always_default_expiry": always == "A",
    }
    if len(last) >= _LAST_COLUMNS and last[0] in _YES_OR_NO:
        taken.options["enabled"] = last[0] == "Y"
    else:
        taken.doubt("one of the last four columns is missing", "whether it is broadcast")


def _drop_faulty_options(taken: _ReadRow, overrides: list[Item]) -> None:
    def faults(options: Item) -> Iterator[str]:
        for override in ({}, *overrides):
            where = f"on {override['transmitter']}, " if override else ""
            yield from (where + why for _, why in product_faults(taken.present | options | override))

    fault = next(faults(taken.options), None)
    if fault is None:
        return
    for names in _DROPPABLE:
        less = {name: value for name, value in taken.options.items() if name not in names}
        if next(faults(less), None) is None:
            taken.options = less
            taken.doubt(fault, " and ".join(label_of(ItemKind.PRODUCT, name).lower() for name in names))
            return
    raise RowError(fault)


def _meaning(taken: _ReadRow) -> str:
    told = (f"{label_of(ItemKind.PRODUCT, name)}: {in_words(name, it)}" for name, it in taken.options.items())
    return f"{taken.present['key']}. {'. '.join(told)}."
