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


class ItemKind(StrEnum):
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


Key = tuple[ItemKind, tuple[str, ...]]
Items = dict[Key, Item]

# The fields that tell an item from the others of its kind.
NAMING: Mapping[ItemKind, tuple[str, ...]] = {
    ItemKind.OFFICE: (),
    ItemKind.TRANSMITTER: ("label",),
    ItemKind.PRODUCT: ("key",),
    ItemKind.OVERRIDE: ("transmitter", "key"),
    ItemKind.SUITE: ("name",),
    ItemKind.WORD: ("language", "text"),
    ItemKind.PRONUNCIATION: ("language", "written"),
    ItemKind.REFUSED_WORD: ("language", "text"),
    ItemKind.MESSAGE_TYPE: ("pil",),
    ItemKind.AREA_NAME: ("code",),
    ItemKind.AREA_CORRECTION: ("kind", "code"),
}
_TITLES = {
    ItemKind.OFFICE: "Office settings",
    ItemKind.TRANSMITTER: "Transmitter {0}",
    ItemKind.PRODUCT: "Product config {0}",
    ItemKind.OVERRIDE: "Product config {1} on {0}",
    ItemKind.SUITE: "Suite {0}",
    ItemKind.WORD: "Word “{1}”",
    ItemKind.PRONUNCIATION: "Pronunciation of “{1}”",
    ItemKind.REFUSED_WORD: "Refused word “{1}”",
    ItemKind.MESSAGE_TYPE: "BMH message type {0}",
    ItemKind.AREA_NAME: "Spoken name of {0}",
    ItemKind.AREA_CORRECTION: "Correction to {1}",
}


@dataclass(frozen=True)
class Change:
    kind: ItemKind
    before: Item | None  # None: it is added
    after: Item | None  # None: it is deleted

    @property
    def key(self) -> Key:
        """The item's key, under its new name if it was renamed."""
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


def key_of(kind: ItemKind, item: Item) -> Key:
    return kind, tuple(item[name] for name in NAMING[kind])


def folded(words: str) -> str:
    """An entry of a word list as texts are matched against it, without regard to case or spacing."""
    return " ".join(words.casefold().split())


def matching_key(kind: ItemKind, item: Item) -> Key:
    """A key that is equal for entries which match the same words. In a regular expression, case matters."""
    _, names = key_of(kind, item)
    is_entry = "language" in NAMING[kind] and not (item.get("is_pattern") or "\\" in names[1])
    return kind, tuple(map(folded, names)) if is_entry else names


def title_of(key: Key) -> str:
    kind, names = key
    in_spanish = NAMING[kind][:1] == ("language",) and names[0] == Language.SPANISH
    return _TITLES[kind].format(*names) + (" in Spanish" if in_spanish else "")


def of_kind(items: Items, kind: ItemKind) -> list[Item]:
    return [item for key, item in items.items() if key[0] is kind]


def differing(first: Item, second: Item) -> list[str]:
    """The names of the fields that differ, or that only one of them has."""
    return [name for name in first | second if first.get(name, ...) != second.get(name, ...)]


def without_naming(kind: ItemKind, item: Item) -> Item:
    return {name: value for name, value in item.items() if name not in NAMING[kind]}


def plain(value: Any) -> Any:
    """Return a value as it would come back from JSON, so that equal settings compare equal."""
    return msgspec.json.decode(msgspec.json.encode(value))
