"""The rules for configuration, for every way in: the settings pages, imports, reverts and Django admin.

It checks changed items together, in memory, since a file may hold thousands.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import Field
from django.utils import timezone
from django.utils.text import capfirst

from broadcast.air.speech.voice_names import KNOWN_VOICES, PIPER_NAME, speaks
from broadcast.configuration.changes import (
    Change,
    Item,
    ItemKind,
    Items,
    Key,
    key_of,
    of_kind,
    title_of,
    without_naming,
)
from broadcast.configuration.labels import LANGUAGE_NAMES, label_of
from broadcast.configuration.snapshot import (
    BLANK_OPTIONS,
    MODELS,
    OPTION_KINDS,
    Snapshot,
    row_of,
    settings_of,
)
from broadcast.models import Message, validators
from broadcast.models.icecast_url import split_password
from formatter.config import ProductOptions
from formatter.config.checks import option_problems
from formatter.crs import Language
from formatter.wording import refused_word_problem, word_problem
from formatter.wording.word_list import erased_name

_MEGAHERTZ = re.compile(r"[0-9]{2,3}\.[0-9]{1,4}")
_WEATHER_CHANNELS = (162.4, 162.425, 162.45, 162.475, 162.5, 162.525, 162.55)
_LOWEST_FM, _HIGHEST_FM = 87.5, 108  # a station's sound card may feed an FM transmitter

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


def problems_of(changes: Sequence[Change], items: Items, snapshot: Snapshot) -> list[Problem]:
    """Find the problems that the changes would cause. `items` are as they would be after the changes."""
    changed = {each.key: each.before for each in changes if each.after is not None}
    problems = []
    for key, before in changed.items():
        if key[0] is not ItemKind.OVERRIDE:
            problems += _new_problems(key, items, before, snapshot.items)
    faulty = {problem.key for problem in problems}
    for key in (key for key in items if key[0] is ItemKind.OVERRIDE):
        product = ItemKind.PRODUCT, key[1][1:]
        # A product's own fault is told once, and not again for each override.
        if (key in changed or product in changed) and product not in faulty:
            problems += _new_problems(key, items, changed.get(key, items[key]), snapshot.items)
    return problems + list(_relabelling_problems(changes, snapshot.office.id))


def _new_problems(key: Key, items: Items, before: Item | None, stored: Items) -> list[Problem]:
    """Return an item's problems, less those that it already had in fields that stay as they are."""
    kind, problems = key[0], item_problems(key, items)
    if not problems:
        return []
    # A new override starts with the faults of its product.
    old_key = key_of(kind, before) if before else (ItemKind.PRODUCT, key[1][1:])
    if old_key not in stored or not (before or kind is ItemKind.OVERRIDE):
        return problems
    edited = Change(kind, before, items[key]).fields
    old = {(it.field, it.text) for it in item_problems(old_key, stored) if it.field not in ("", *edited)}
    return [each for each in problems if (each.field, each.text) not in old]


def item_problems(key: Key, items: Items) -> list[Problem]:
    kind, item = key[0], items[key]
    faults = _column_faults(kind, item) if kind in MODELS and kind not in OPTION_KINDS else []
    # An entry that its model refuses cannot be tried on a text.
    if kind in _CHECKS and not (faults and kind in (ItemKind.WORD, ItemKind.REFUSED_WORD)):
        faults += _CHECKS[kind](item, items)
    return [Problem(key, field, f"{capfirst(why).removesuffix('.')}.") for field, why in faults]


def _column_faults(kind: ItemKind, item: Item) -> list[Fault]:
    """What the model's own validators find."""
    columns = settings_of(kind).values()
    filled = (each for each in columns if not (each.blank and item[each.name] in each.empty_values))
    return [fault for each in filled for fault in _validated(each.name, each.clean, item[each.name], None)]


def json_faults(column: "Field[Any, Any]", value: object) -> list[Fault]:
    """Why JSON that was typed for a column has the wrong shape, so that no item can be made of it."""
    faults = _validated(column.name, column.run_validators, value)
    if not faults and column.name == "options" and isinstance(value, dict):
        return _validated(column.name, validators.converted, BLANK_OPTIONS | value, ProductOptions)
    return faults


def product_faults(item: Item) -> list[Fault]:
    unknown = _validated("options", validators.validate_option_names, without_naming(ItemKind.OVERRIDE, item))
    try:
        return unknown + option_problems(item["key"], msgspec.convert(item, ProductOptions))
    except msgspec.ValidationError as error:
        return [("", str(error))]


def frequency_fault(frequency: str) -> str | None:
    megahertz = float(frequency) if _MEGAHERTZ.fullmatch(frequency) else 0
    if not frequency or megahertz in _WEATHER_CHANNELS or _LOWEST_FM <= megahertz <= _HIGHEST_FM:
        return None
    return "give one of the seven weather channels, such as 162.400, or an FM frequency, such as 88.1"


def call_sign_fault(call_sign: str, others: Sequence[Item]) -> str | None:
    """Why a transmitter cannot have a call sign, given the office's other transmitters."""
    users = (each["site"] for each in others if call_sign and each["call_sign"].upper() == call_sign.upper())
    return next((f"{site} already has the call sign {call_sign}" for site in users), None)


def _voice_fault(name: str, language: str) -> str | None:
    """Why a voice cannot be used. One that this machine lacks is sound if it can be fetched."""
    if not name or language not in LANGUAGE_NAMES:
        return None
    installed = (path.stem for path in settings.NWRWEB_DATA.glob("voices/*.onnx"))
    if not (name in KNOWN_VOICES or PIPER_NAME.fullmatch(name) or name in installed):
        return f"there is no voice {name}. Put its two files in the voices folder first"
    # `speaks` passes a Piper voice of a third language, which speaks neither of ours.
    is_foreign = PIPER_NAME.fullmatch(name) and all(speaks(name, each) for each in Language)
    if is_foreign or not speaks(name, Language(language)):
        return f"the voice {name} does not speak {LANGUAGE_NAMES[language]}"
    return None


def _faults(**reasons: str | None) -> list[Fault]:
    return [(field, why) for field, why in reasons.items() if why]


def _word(item: Item, items: Items) -> list[Fault]:
    word = row_of(ItemKind.WORD, item, "").config()
    name = erased_name(word)
    return _faults(
        text=word_problem(word), replacement=name and f"give one, or listeners would not hear all of “{name}”"
    )


def _refused_word(item: Item, items: Items) -> list[Fault]:
    return _faults(text=refused_word_problem(row_of(ItemKind.REFUSED_WORD, item, "").config()))


def _office(item: Item, items: Items) -> list[Fault]:
    faults = _faults(
        english_voice=_voice_fault(item["english_voice"], Language.ENGLISH),
        spanish_voice=_voice_fault(item["spanish_voice"], Language.SPANISH),
    )
    if item["alert_miles"] < (alarm := item["alarm_miles"]):
        faults.append(("alert_miles", f"it cannot be smaller than the alarm circle of {alarm} miles"))
    return faults


def _transmitter(item: Item, items: Items) -> list[Fault]:
    if split_password(item["icecast_url"])[1]:
        return [("icecast_url", "leave the password out, and type it on the transmitter's page")]
    others = [each for each in of_kind(items, ItemKind.TRANSMITTER) if each["label"] != item["label"]]
    return _faults(
        call_sign=call_sign_fault(item["call_sign"], others),
        frequency=frequency_fault(item["frequency"]),
        voice=_voice_fault(item["voice"], item["language"]),
    )


def _override(item: Item, items: Items) -> list[Fault]:
    if (ItemKind.TRANSMITTER, (item["transmitter"],)) not in items:
        return [("transmitter", f"the office has no transmitter {item['transmitter']}")]
    if base := items.get((ItemKind.PRODUCT, (item["key"],))):
        return product_faults(base | item)
    return [("key", f"the office has no config for {item['key']} to override")]


def _suite(item: Item, items: Items) -> list[Fault]:
    unknown = (label for label in item["left_out"] if (ItemKind.TRANSMITTER, (label,)) not in items)
    return [("left_out", f"the office has no transmitter {label}") for label in unknown]


def _validated(field: str, validate: Callable[..., object], *arguments: object) -> list[Fault]:
    try:
        validate(*arguments)
    except ValidationError as error:
        return [(field, message) for message in error.messages]
    return []


# What is checked besides the model's columns.
_CHECKS: Mapping[ItemKind, Callable[[Item, Items], list[Fault]]] = {
    ItemKind.OFFICE: _office,
    ItemKind.TRANSMITTER: _transmitter,
    ItemKind.PRODUCT: lambda item, _: product_faults(item),
    ItemKind.OVERRIDE: _override,
    ItemKind.SUITE: _suite,
    ItemKind.WORD: _word,
    ItemKind.REFUSED_WORD: _refused_word,
    ItemKind.AREA_NAME: lambda item, _: _validated(
        "", validators.validate_area_names, {item["code"]: item["name"]}
    ),
    ItemKind.AREA_CORRECTION: lambda item, _: _validated("", validators.validate_corrections, [item]),
}


def _relabelling_problems(changes: Sequence[Change], office_id: str) -> Iterator[Problem]:
    """Messages belong to a label, so a new label would take them off the air."""
    for change in changes:
        label = (change.before or {}).get("label")
        if label and change.after and change.after["label"] != label:
            own = Message.objects.filter(office=office_id, transmitter=label)
            current = own.filter(ends__gt=timezone.now()).order_by("priority", "number")
            if alert := next((each for each in current if each.is_hazard), None):
                text = f"A new label would take “{alert.title}” off the air. Change it when that has ended."
                yield Problem(change.key, "label", text)
