"""Reads an office's configuration from its rows as plain items, and turns items back into rows."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Any
from uuid import UUID

from django.db.models import Field, Model

from broadcast import models
from broadcast.configuration.changes import (
    Change,
    Item,
    ItemKind,
    Items,
    Key,
    key_of,
    of_kind,
    plain,
    without_naming,
)
from broadcast.models import Office, OfficeCounters, ProductConfig, Suite
from broadcast.models.icecast_url import keeping_password, split_password
from broadcast.pipeline.config_cache import build_config
from formatter.config import OfficeConfig, ProductOptions, SummaryOptions

MODELS: Mapping[ItemKind, type[Any]] = {
    ItemKind.OFFICE: Office,
    ItemKind.TRANSMITTER: models.Transmitter,
    ItemKind.PRODUCT: ProductConfig,
    ItemKind.OVERRIDE: ProductConfig,
    ItemKind.SUITE: Suite,
    ItemKind.WORD: models.Word,
    ItemKind.PRONUNCIATION: models.Pronunciation,
    ItemKind.REFUSED_WORD: models.RefusedWord,
    ItemKind.MESSAGE_TYPE: models.MessageType,
}
OPTION_KINDS = (ItemKind.PRODUCT, ItemKind.OVERRIDE)  # their fields are product options, not columns
AREA_LISTS = ("core", "fringe", "forecast_zones")
# The fields that list transmitters by label.
LABEL_LISTS = {ItemKind.SUITE: ("left_out",), ItemKind.MESSAGE_TYPE: ("transmitters", "same_transmitters")}
# Items of their own kinds.
_HELD_APART = ("area_names", "area_corrections")
BLANK_OPTIONS: Item = plain(ProductOptions(name="", nnn="", follow_up_nnn=""))


@dataclass(frozen=True)
class Snapshot:
    office: Office
    stamp: UUID
    items: Items
    rows: Mapping[Key, Model]  # area names and corrections have none

    @classmethod
    def of(cls, office_id: str) -> "Snapshot":
        # The stamp is read first, so that a change made meanwhile makes the snapshot stale.
        counters = OfficeCounters.objects.select_related("office").get(office=office_id)
        found = [(key_of(kind, item), item, row) for kind, item, row in _read(counters.office)]
        rows = {key: row for key, _, row in found if row}
        return cls(counters.office, counters.config_stamp, {key: item for key, item, _ in found}, rows)

    def find(self, kind: ItemKind, *names: str) -> Item | None:
        return self.items.get((kind, names))

    def change_to(self, kind: ItemKind, item: Item) -> Change:
        """The change that adds an item, or puts it in place of the one with its name."""
        return Change(kind, self.items.get(key_of(kind, item)), item)

    def all(self, kind: ItemKind) -> list[Item]:
        return of_kind(self.items, kind)


@cache
def settings_of(kind: ItemKind) -> dict[str, "Field[Any, Any]"]:
    """The columns that an item holds. The office's mode is not editable, and so is not among them."""
    fields = MODELS[kind]._meta.concrete_fields
    own = (each for each in fields if each.editable and not (each.primary_key or each.is_relation))
    return {each.name: each for each in own if each.name not in _HELD_APART}


def completed(kind: ItemKind, item: Item) -> Item:
    """Return the item with defaults for what it leaves out, and with its lists in a fixed order.

    An area that is given as both core and fringe is core.
    """
    if kind in OPTION_KINDS:
        item = item | {name: BLANK_OPTIONS[name] | item[name] for name in ("core", "fringe") if name in item}
        return {"key": item["key"], **BLANK_OPTIONS, **item} if kind is ItemKind.PRODUCT else item
    if kind not in MODELS:
        return item
    defaults = {name: plain(field.get_default()) for name, field in settings_of(kind).items()}
    item = defaults | item
    if kind is ItemKind.TRANSMITTER:
        item |= {name: sorted(set(item[name])) for name in AREA_LISTS}
        item["fringe"] = [code for code in item["fringe"] if code not in item["core"]]
        item["summary"] = plain(SummaryOptions()) | item["summary"]
    elif kind is ItemKind.SUITE:
        item |= {name: sorted(set(item.get(name, ()))) for name in ("triggers", "left_out")}
    elif kind is ItemKind.MESSAGE_TYPE:
        item |= {name: sorted(set(item[name])) for name in LABEL_LISTS[kind]}
    return item


def kind_of(row: Model) -> ItemKind:
    if isinstance(row, ProductConfig) and row.transmitter_id:
        return ItemKind.OVERRIDE
    return next(kind for kind, model in MODELS.items() if isinstance(row, model))


def item_of(kind: ItemKind, row: Model) -> Item:
    """Turn a row into an item. Passwords are left out."""
    if isinstance(row, ProductConfig):
        owner = {"transmitter": row.transmitter.label} if row.transmitter else {}
        return completed(kind, owner | {"key": row.key} | row.options)
    item: Item = plain({name: getattr(row, name) for name in settings_of(kind)})
    if kind is ItemKind.TRANSMITTER:
        item["icecast_url"] = split_password(item["icecast_url"])[0]
    elif isinstance(row, Suite) and row.pk:
        item["left_out"] = [transmitter.label for transmitter in row.left_out.all()]
    return completed(kind, item) if kind in (ItemKind.TRANSMITTER, ItemKind.SUITE) else item


def row_of(kind: ItemKind, item: Item, office_id: str, stored: Any = None) -> Any:
    """An unsaved row, to take the place of `stored`. Links to transmitters are left to the caller."""
    if kind in OPTION_KINDS:
        values = {"key": item["key"], "options": without_naming(kind, item)}
    else:
        values = {name: item[name] for name in settings_of(kind)}
    if kind is ItemKind.OFFICE:
        return Office(id=office_id, **values)
    if kind is ItemKind.TRANSMITTER and stored:
        values["icecast_url"] = keeping_password(item["icecast_url"], stored.icecast_url)
    return MODELS[kind](pk=stored.pk if stored else None, office_id=office_id, **values)


def office_row(items: Items, office_id: str) -> Office:
    office: Office = row_of(ItemKind.OFFICE, items[ItemKind.OFFICE, ()], office_id)
    office.area_names = {each["code"]: each["name"] for each in of_kind(items, ItemKind.AREA_NAME)}
    office.area_corrections = of_kind(items, ItemKind.AREA_CORRECTION)
    return office


def config_of(items: Items, office_id: str) -> OfficeConfig:
    transmitters = [
        row_of(ItemKind.TRANSMITTER, each, office_id) for each in of_kind(items, ItemKind.TRANSMITTER)
    ]
    for number, transmitter in enumerate(transmitters, 1):
        transmitter.pk = number
    numbers = {transmitter.label: transmitter.pk for transmitter in transmitters}
    configs = [row_of(ItemKind.PRODUCT, each, office_id) for each in of_kind(items, ItemKind.PRODUCT)]
    for override in of_kind(items, ItemKind.OVERRIDE):
        configs.append(row_of(ItemKind.OVERRIDE, override, office_id))
        configs[-1].transmitter_id = numbers[override["transmitter"]]
    kinds = (ItemKind.WORD, ItemKind.REFUSED_WORD, ItemKind.MESSAGE_TYPE)
    lists = ([row_of(kind, each, office_id) for each in of_kind(items, kind)] for kind in kinds)
    return build_config(office_row(items, office_id), transmitters, configs, *lists)


def served_areas(items: Items) -> set[str]:
    """The core and fringe areas of all the transmitters."""
    return {code for each in of_kind(items, ItemKind.TRANSMITTER) for code in each["core"] + each["fringe"]}


def area_items(office: Office) -> Iterator[tuple[ItemKind, Item]]:
    """The items that are held in the office's row, but are not among its settings."""
    for code, name in sorted(office.area_names.items()):
        yield ItemKind.AREA_NAME, {"code": code, "name": name}
    for area in office.area_corrections:
        yield ItemKind.AREA_CORRECTION, area


def _read(office: Office) -> Iterator[tuple[ItemKind, Item, Model | None]]:
    rows: Iterable[Model] = chain(
        [office],
        office.transmitters.all(),
        office.product_configs.select_related("transmitter"),
        office.suites.prefetch_related("left_out"),
        office.words.all(),
        office.pronunciations.all(),
        office.refused_words.all(),
        office.message_types.all(),
    )
    for row in rows:
        kind = kind_of(row)
        yield kind, item_of(kind, row), row
    for kind, item in area_items(office):
        yield kind, item, None
