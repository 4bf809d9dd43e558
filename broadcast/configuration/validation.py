"""Why changed items cannot work. It checks them together, in memory, since a file may hold thousands."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import msgspec
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.text import capfirst

from broadcast.configuration.changes import Change, Item, ItemKind, Items, Key, title_of
from broadcast.configuration.labels import label_of
from broadcast.configuration.snapshot import row_of, settings_of
from broadcast.models import Message, validators
from broadcast.models.icecast_url import split_password
from broadcast.models.messages import EVENT_SERIES
from formatter.config import ProductOptions
from formatter.config.checks import option_problems
from formatter.wording import refused_word_problem, word_problem

Fault = tuple[str, str]  # the field, and why


@dataclass(frozen=True)
class Problem:
    key: Key
    field: str  # empty: the item as a whole
    text: str

    def __str__(self) -> str:
        where = f", {label_of(self.key[0], self.field)}" if self.field else ""
        return f"{title_of(self.key)}{where}: {self.text}"


class RefusedError(Exception):
    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


def problems_of(changes: Sequence[Change], items: Items, office_id: str) -> list[Problem]:
    """Find the problems that the changes would cause. `items` are as they would be after the changes."""
    changed = dict.fromkeys(each.key for each in changes if each.after is not None)
    problems = [it for key in changed if key[0] is not ItemKind.OVERRIDE for it in item_problems(key, items)]
    faulty = {problem.key for problem in problems}
    for key in (key for key in items if key[0] is ItemKind.OVERRIDE):
        product = ItemKind.PRODUCT, key[1][1:]
        # A product's own fault is told once, and not again for each override.
        if (key in changed or product in changed) and product not in faulty:
            problems += item_problems(key, items)
    return problems + list(_stranded_hazards(changes, office_id))


def item_problems(key: Key, items: Items) -> list[Problem]:
    faults = _CHECKS[key[0]](items[key], items)
    return [Problem(key, field, f"{capfirst(why).removesuffix('.')}.") for field, why in faults]


def column_faults(kind: ItemKind, item: Item) -> list[Fault]:
    """What the model's own validators find."""
    faults: list[Fault] = []
    for name, field in settings_of(kind).items():
        try:
            if not (field.blank and item[name] in field.empty_values):
                field.clean(item[name], None)
        except ValidationError as error:
            faults += ((name, message) for message in error.messages)
    return faults


def product_faults(item: Item) -> list[Fault]:
    try:
        return option_problems(item["key"], msgspec.convert(item, ProductOptions))
    except msgspec.ValidationError as error:
        return [("", str(error))]


def word_faults(item: Item) -> list[Fault]:
    if faults := column_faults(ItemKind.WORD, item):
        return faults
    problem = word_problem(row_of(ItemKind.WORD, item, "").config())
    return [("text", problem)] if problem else []


def _refused_word(item: Item, items: Items) -> list[Fault]:
    if faults := column_faults(ItemKind.REFUSED_WORD, item):
        return faults
    problem = refused_word_problem(row_of(ItemKind.REFUSED_WORD, item, "").config())
    return [("text", problem)] if problem else []


def _office(item: Item, items: Items) -> list[Fault]:
    faults = column_faults(ItemKind.OFFICE, item)
    if not faults and item["alert_miles"] < item["alarm_miles"]:
        return [("alert_miles", "the alert circle cannot be smaller than the alarm circle")]
    return faults


def _transmitter(item: Item, items: Items) -> list[Fault]:
    if split_password(item["icecast_url"])[1]:
        return [("icecast_url", "leave the password out, and type it on the transmitter's page")]
    return column_faults(ItemKind.TRANSMITTER, item)


def _override(item: Item, items: Items) -> list[Fault]:
    if (ItemKind.TRANSMITTER, (item["transmitter"],)) not in items:
        return [("transmitter", f"the office has no transmitter {item['transmitter']}")]
    if base := items.get((ItemKind.PRODUCT, (item["key"],))):
        return product_faults(base | item)
    return [("key", f"the office has no config for {item['key']} to override")]


def _suite(item: Item, items: Items) -> list[Fault]:
    unknown = (label for label in item["left_out"] if (ItemKind.TRANSMITTER, (label,)) not in items)
    strangers = [("left_out", f"the office has no transmitter {label}") for label in unknown]
    return column_faults(ItemKind.SUITE, item) + strangers


def _validated(field: str, validate: Callable[[object], None], value: object) -> list[Fault]:
    try:
        validate(value)
    except ValidationError as error:
        return [(field, message) for message in error.messages]
    return []


_CHECKS: Mapping[ItemKind, Callable[[Item, Items], list[Fault]]] = {
    ItemKind.OFFICE: _office,
    ItemKind.TRANSMITTER: _transmitter,
    ItemKind.PRODUCT: lambda item, _: product_faults(item),
    ItemKind.OVERRIDE: _override,
    ItemKind.SUITE: _suite,
    ItemKind.WORD: lambda item, _: word_faults(item),
    ItemKind.PRONUNCIATION: lambda item, _: column_faults(ItemKind.PRONUNCIATION, item),
    ItemKind.REFUSED_WORD: _refused_word,
    ItemKind.MESSAGE_TYPE: lambda item, _: column_faults(ItemKind.MESSAGE_TYPE, item),
    ItemKind.AREA_NAME: lambda item, _: _validated(
        "", validators.validate_area_names, {item["code"]: item["name"]}
    ),
    ItemKind.AREA_CORRECTION: lambda item, _: _validated("", validators.validate_corrections, [item]),
}


def relabelling_fault(office_id: str, label: str) -> str | None:
    """Why a transmitter cannot be relabelled now.

    Messages belong to a label, so a new label would take them off the air.
    """
    hazards = Message.objects.filter(office=office_id, transmitter=label, series=EVENT_SERIES)
    standing = hazards.filter(ends__gt=timezone.now()).values_list("title", flat=True).first()
    return standing and f"A new label would take “{standing}” off the air. Change it when that has ended."


def _stranded_hazards(changes: Sequence[Change], office_id: str) -> Iterator[Problem]:
    for change in changes:
        relabels = change.kind is ItemKind.TRANSMITTER and change.after and "label" in change.fields
        if relabels and change.before and (fault := relabelling_fault(office_id, change.before["label"])):
            yield Problem(change.key, "label", fault)
