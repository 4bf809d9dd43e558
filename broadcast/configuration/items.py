"""An office's configuration as plain items, and changes to them.

Pages, imports and reverts all say what they want as `Change`s, so that one path checks, saves and records.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import msgspec

from formatter.crs import Language

Item = dict[str, Any]  # only what JSON can hold


class Kind(StrEnum):
    OFFICE = "office"
    TRANSMITTER = "transmitter"
    PRODUCT = "product"
    OVERRIDE = "override"  # the options of a product that one transmitter changes
    SUITE = "suite"
    WORD = "word"
    PRONUNCIATION = "pronunciation"
    REFUSED_WORD = "refused_word"
    MESSAGE_TYPE = "message_type"
    AREA_NAME = "area_name"
    AREA_CORRECTION = "area_correction"


Key = tuple[Kind, tuple[str, ...]]
Items = dict[Key, Item]

# The fields that tell an item from the others of its kind.
NAMING: Mapping[Kind, tuple[str, ...]] = {
    Kind.OFFICE: (),
    Kind.TRANSMITTER: ("label",),
    Kind.PRODUCT: ("key",),
    Kind.OVERRIDE: ("transmitter", "key"),
    Kind.SUITE: ("name",),
    Kind.WORD: ("language", "text"),
    Kind.PRONUNCIATION: ("language", "written"),
    Kind.REFUSED_WORD: ("language", "text"),
    Kind.MESSAGE_TYPE: ("pil",),
    Kind.AREA_NAME: ("code",),
    Kind.AREA_CORRECTION: ("kind", "code"),
}
_TITLES = {
    Kind.OFFICE: "Office settings",
    Kind.TRANSMITTER: "Transmitter {0}",
    Kind.PRODUCT: "Product config {0}",
    Kind.OVERRIDE: "Product config {1} on {0}",
    Kind.SUITE: "Suite {0}",
    Kind.WORD: "Word “{1}”",
    Kind.PRONUNCIATION: "Pronunciation of “{1}”",
    Kind.REFUSED_WORD: "Refused word “{1}”",
    Kind.MESSAGE_TYPE: "BMH message type {0}",
    Kind.AREA_NAME: "Spoken name of {0}",
    Kind.AREA_CORRECTION: "Correction to {1}",
}


@dataclass(frozen=True)
class Change:
    kind: Kind
    before: Item | None  # None: it is added
    after: Item | None  # None: it is deleted

    @property
    def key(self) -> Key:
        """By its new name, if it was renamed."""
        return key_of(self.kind, self.after or self.before or {})

    @property
    def title(self) -> str:
        return title_of(self.key)

    @property
    def verb(self) -> str:
        if self.before is None:
            return "added"
        return "deleted" if self.after is None else "changed"

    @property
    def fields(self) -> list[str]:
        return differing(self.before or {}, self.after or {})

    def undone(self) -> "Change":
        return Change(self.kind, self.after, self.before)


def key_of(kind: Kind, item: Item) -> Key:
    return kind, tuple(item[name] for name in NAMING[kind])


def title_of(key: Key) -> str:
    kind, names = key
    in_spanish = NAMING[kind][:1] == ("language",) and names[0] == Language.SPANISH
    return _TITLES[kind].format(*names) + (" in Spanish" if in_spanish else "")


def of_kind(items: Items, kind: Kind) -> list[Item]:
    return [item for key, item in items.items() if key[0] is kind]


def differing(first: Item, second: Item) -> list[str]:
    """A field that only one of them has differs too, even if it holds None."""
    return [name for name in first | second if first.get(name, ...) != second.get(name, ...)]


def without_naming(kind: Kind, item: Item) -> Item:
    return {name: value for name, value in item.items() if name not in NAMING[kind]}


def plain(value: Any) -> Any:
    """As it would come back from JSON, so that equal settings compare equal."""
    return msgspec.json.decode(msgspec.json.encode(value))
