"""A whole office as one YAML file. docs/focal-points.md describes it. Format 1 must open in every release."""

from collections.abc import Iterator, Mapping
from datetime import time
from typing import Any, get_type_hints

from django.db import models

from broadcast.air.suites import Category
from broadcast.configuration.changes import (
    Change,
    Item,
    ItemKind,
    Items,
    Key,
    key_of,
    matching_key,
    plain,
    title_of,
)
from broadcast.configuration.files.import_result import ImportResult
from broadcast.configuration.files.typed_yaml import Node, parse, written
from broadcast.configuration.merge import draft
from broadcast.configuration.snapshot import BLANK_OPTIONS, Snapshot, completed, settings_of
from broadcast.configuration.validation import Problem, RefusedError
from formatter.areas import Area, directory
from formatter.config import ProductOptions, SummaryOptions
from formatter.crs import Language
from formatter.text_files import UnreadableError

FORMAT = 1

_ERRORS_SHOWN = 20
_SECTIONS = {
    "office": (ItemKind.OFFICE,),
    "transmitters": (ItemKind.TRANSMITTER, ItemKind.OVERRIDE),
    "products": (ItemKind.PRODUCT,),
    "suites": (ItemKind.SUITE,),
    "words": (ItemKind.WORD,),
    "pronunciations": (ItemKind.PRONUNCIATION,),
    "refused_words": (ItemKind.REFUSED_WORD,),
    "message_types": (ItemKind.MESSAGE_TYPE,),
    "area_names": (ItemKind.AREA_NAME,),
    "area_corrections": (ItemKind.AREA_CORRECTION,),
}
# What makes sense in another office.
_PORTABLE = ("products", "suites", "words", "pronunciations")
_OPTION_TYPES = get_type_hints(ProductOptions)
_COLUMN_TYPES: Mapping[type, type] = {
    models.BooleanField: bool,
    models.IntegerField: int,
    models.FloatField: float,
    models.TimeField: time,
    models.JSONField: list[str],
    models.Field: str,
}
_SPECIAL_TYPES: Mapping[str, Any] = {
    "language": Language,
    "category": Category,
    "summary": SummaryOptions,
    "replacements": list[list[str]],
}


def export(snapshot: Snapshot) -> str:
    overrides = snapshot.all(ItemKind.OVERRIDE)
    sections = {
        "format": FORMAT,
        "office": {"id": snapshot.office.id} | snapshot.items[ItemKind.OFFICE, ()],
        "transmitters": [_with_overrides(each, overrides) for each in snapshot.all(ItemKind.TRANSMITTER)],
        "products": {each["key"]: _options(each, BLANK_OPTIONS) for each in snapshot.all(ItemKind.PRODUCT)},
        "suites": snapshot.all(ItemKind.SUITE),
        "words": snapshot.all(ItemKind.WORD),
        "pronunciations": snapshot.all(ItemKind.PRONUNCIATION),
        "refused_words": snapshot.all(ItemKind.REFUSED_WORD),
        "message_types": snapshot.all(ItemKind.MESSAGE_TYPE),
        "area_names": {each["code"]: each["name"] for each in snapshot.all(ItemKind.AREA_NAME)},
        "area_corrections": snapshot.all(ItemKind.AREA_CORRECTION),
    }
    heading = f"# nwrweb configuration of {snapshot.office.id}. It holds no passwords, and not the mode.\n"
    return heading + "\n".join(written({name: section}) for name, section in sections.items())


def _with_overrides(transmitter: Item, overrides: list[Item]) -> Item:
    own = (each for each in overrides if each["transmitter"] == transmitter["label"])
    return transmitter | {"overrides": {each["key"]: _options(each, {}) for each in own}}


def _options(item: Item, usual: Item) -> Item:
    """The options of a product or an override in a fixed order, less those with their usual value."""
    return {name: item[name] for name in BLANK_OPTIONS if name in item and item[name] != usual.get(name, ...)}


def read_office_file(text: str, snapshot: Snapshot) -> ImportResult:
    """The changes that make the office match the file. Any fault refuses all of it."""
    sections = _sections(parse(text))
    notes = []
    source = sections["office"].mapping().get("id") if "office" in sections else None
    is_foreign = source is not None and _office_id(source) != snapshot.office.id
    if source and is_foreign:
        sections = {name: node for name, node in sections.items() if name in _PORTABLE}
        notes.append(f"The file is from {source.value}, so only these are taken: {', '.join(_PORTABLE)}.")
    elif absent := [name for name in _SECTIONS if name not in sections]:
        notes.append(f"These are not in the file, and stay as they are: {', '.join(absent)}.")
    wanted, places = _items(sections)
    # An office can hold entries that differ only in case. The last is the one that takes effect.
    effective = set({matching_key(key[0], item): key for key, item in wanted.items()}.values())
    for key, item in list(wanted.items()):
        if key not in effective and key not in snapshot.items:
            notes.append(f"{title_of(key)} is left out, since a later entry differs from it only in case.")
            del wanted[key]
        elif is_foreign and key[0] is ItemKind.SUITE:
            item["left_out"] = snapshot.items.get(key, {}).get("left_out", [])
    kinds = {kind for name in sections for kind in _SECTIONS[name]}
    changes = _changes({key: item for key, item in snapshot.items.items() if key[0] in kinds}, wanted)
    try:
        return ImportResult(draft(snapshot, changes).changes, notes=notes)
    except RefusedError as refusal:
        raise _all_of([_with_line(each, places.get(each.key)) for each in refusal.problems]) from None


def _office_id(node: Node) -> str:
    if known := directory().office(node.read(str)):
        return known.id
    raise node.error(f"{node.read(str)[:40]!r} is not a forecast office")


def _sections(tree: Node) -> dict[str, Node]:
    if not isinstance(tree.value, dict) or "format" not in tree.value:
        raise UnreadableError("it is not an office file, which has a line that says format: 1")
    if (version := tree.value["format"].read(int)) != FORMAT:
        raise UnreadableError(f"it is in format {version}, and this release of nwrweb reads format {FORMAT}")
    return {name: node for name, node in tree.mapping(["format", *_SECTIONS]).items() if name != "format"}


def _items(sections: Mapping[str, Node]) -> tuple[Items, dict[Key, Node]]:
    items: Items = {}
    places, errors = {}, []
    for name, section in sections.items():
        kind = _SECTIONS[name][0]
        for naming, node in _entries(kind, section):
            try:
                for found_kind, item, place in _read(kind, naming, node):
                    key = key_of(found_kind, item)
                    if key in items:
                        raise place.error(f"{title_of(key)} is given twice")
                    items[key], places[key] = completed(found_kind, plain(item)), place
            except UnreadableError as error:
                errors.append(str(error))
    if errors:
        raise _all_of(errors)
    return items, places


def _entries(kind: ItemKind, section: Node) -> list[tuple[str, Node]]:
    if kind is ItemKind.OFFICE:
        return [("", section)]
    if kind in (ItemKind.PRODUCT, ItemKind.AREA_NAME):
        return list(section.mapping().items())
    return [("", node) for node in section.sequence()]


def _read(kind: ItemKind, naming: str, node: Node) -> Iterator[tuple[ItemKind, Item, Node]]:
    if kind is ItemKind.PRODUCT:
        yield kind, {"key": naming} | node.record(_OPTION_TYPES, ("name", "nnn", "follow_up_nnn")), node
    elif kind is ItemKind.AREA_NAME:
        yield kind, {"code": naming, "name": node.read(str)}, node
    elif kind is ItemKind.AREA_CORRECTION:
        yield kind, node.read(Area), node
    else:
        item = _columns(kind, node)
        item.pop("id", None)
        overrides = item.pop("overrides", None)
        yield kind, completed(kind, item), node
        for key, override in overrides.mapping().items() if overrides else ():
            options = override.record(_OPTION_TYPES)
            yield ItemKind.OVERRIDE, {"transmitter": item["label"], "key": key} | options, override


def _columns(kind: ItemKind, node: Node) -> Item:
    columns = settings_of(kind)
    extras: Mapping[ItemKind, dict[str, Any]] = {
        ItemKind.OFFICE: {"id": str},
        ItemKind.TRANSMITTER: {"overrides": Node},
        ItemKind.SUITE: {"left_out": list[str]},
    }
    types = {name: _SPECIAL_TYPES.get(name) or _type_of(column) for name, column in columns.items()}
    required = [name for name, column in columns.items() if not (column.blank or column.has_default())]
    return node.record(types | extras.get(kind, {}), required)


def _type_of(column: "models.Field[Any, Any]") -> Any:
    kind = next(kind for field, kind in _COLUMN_TYPES.items() if isinstance(column, field))
    return kind | None if column.null else kind


def _changes(present: Items, wanted: Items) -> list[Change]:
    """The changes from the present items to the wanted ones.

    A transmitter whose label alone is new keeps its identity, and so its password and its state.
    """
    gone = {key: item for key, item in present.items() if key not in wanted}
    relabelled = {item["call_sign"]: key for key, item in gone.items() if item.get("call_sign")}
    changes = []
    for key, item in wanted.items():
        old_key = None if key in present else relabelled.pop(item.get("call_sign"), None)
        changes.append(Change(key[0], gone.pop(old_key) if old_key else present.get(key), item))
    changes += [Change(key[0], item, None) for key, item in gone.items()]
    return [each for each in changes if each.before != each.after]


def _with_line(problem: Problem, node: Node | None) -> str:
    if node and isinstance(node.value, dict):
        node = node.value.get(problem.field, node)
    return f"line {node.line}: {problem}" if node else str(problem)


def _all_of(errors: list[str]) -> UnreadableError:
    more = [f"and {len(errors) - _ERRORS_SHOWN} more"] if errors[_ERRORS_SHOWN:] else []
    return UnreadableError("\n".join(errors[:_ERRORS_SHOWN] + more))
