"""Forms for product configs: the office's, a transmitter's override, and many at once."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms

from broadcast.configuration.changes import NAMING, Change, Item, ItemKind, differing, plain, without_naming
from broadcast.configuration.defaults import shipped_product
from broadcast.configuration.diff import in_words
from broadcast.configuration.labels import LANGUAGE_NAMES, STORAGE_NAMES, TERMS
from broadcast.configuration.snapshot import BLANK_OPTIONS
from broadcast.settings_ui.forms.base import ItemForm
from broadcast.settings_ui.forms.fields import (
    BoxField,
    CodeField,
    LinesField,
    NamesField,
    ParagraphField,
    PilEndingField,
    SignalsField,
    SubstitutionsField,
)
from broadcast.settings_ui.product_families import Family, family_of
from broadcast.settings_ui.sample_products import Focus
from broadcast.web.time_fields import TimeOfDayField
from formatter.config.checks import KEY

# Each string is a row of the page.
_MINUTES = "default_minutes periodicity_minutes"
GROUPS = {
    "Identity and route": ("name", "nnn follow_up_nnn", "pil_ending", "enabled automatic", "release_minutes"),
    "Tones": (
        "core fringe",
        "raise_tones_on",
        "blackout_start blackout_end",
        "tone_after_blackout",
        "tone_box",
    ),
    "What is said": (
        "lead_in",
        "trailer",
        "headlines area_list",
        "issue_time overview",
        "calls_to_action supplement",
        "repeat_line time_zone",
        "synopsis in_summary",
        "language",
        "sections",
        "stations",
        "area_names",
        "timed_call",
        "timed_call_minutes",
    ),
    "Where it goes": ("takes_uncoded is_forecast", "ignore_vtec", "substitutions"),
    "Life and storage": (
        _MINUTES,
        "always_default_expiry stands_alone",
        "storage",
        "save confirm",
        "use_mrd",
    ),
}
# The rows that each family's page opens with. Its other options are folded away.
_SENDING = ("enabled automatic", "release_minutes")
_MAIN_OPTIONS = {
    Family.SHORT_FUSED: (*_SENDING, "core fringe", "raise_tones_on"),
    Family.LONG_FUSED: (*_SENDING, "core fringe", "blackout_start blackout_end", "in_summary area_list"),
    Family.TROPICAL: (*_SENDING, "core fringe", "tone_box"),
    Family.CIVIL: (*_SENDING, "core fringe", _MINUTES),
    Family.MARINE: (*_SENDING, "synopsis is_forecast", "lead_in", _MINUTES),
    Family.REPORT: (*_SENDING, "stations", "lead_in", _MINUTES),
    Family.ROUTINE: (*_SENDING, "lead_in", "sections", "area_list issue_time", _MINUTES),
}
_FIELDS: Mapping[str, Callable[[], forms.Field]] = {
    "name": lambda: forms.CharField(max_length=100),
    "nnn": lambda: CodeField(max_length=3),
    "follow_up_nnn": lambda: CodeField(max_length=3),
    "pil_ending": PilEndingField,
    "language": lambda: forms.TypedChoiceField(
        choices={"": "The product's or the transmitter's"} | LANGUAGE_NAMES, required=False, empty_value=None
    ),
    "storage": lambda: forms.ChoiceField(choices=STORAGE_NAMES),
    "area_names": NamesField,
    "substitutions": SubstitutionsField,
    "core": SignalsField,
    "fringe": SignalsField,
    "blackout_start": lambda: TimeOfDayField(required=False),
    "blackout_end": lambda: TimeOfDayField(required=False),
    "tone_box": BoxField,
}
_FIELDS_BY_TYPE: Mapping[type, Callable[[], forms.Field]] = {
    bool: lambda: forms.BooleanField(required=False),
    int: forms.IntegerField,
    str: ParagraphField,
    list: LinesField,
}


@dataclass(frozen=True)
class Option:
    field: forms.BoundField
    usual: str = ""  # what it departs from
    tick: forms.BoundField | None = None


@dataclass(frozen=True)
class OptionGroup:
    title: str
    rows: list[list[Option]]
    is_folded: bool = False

    @property
    def departures(self) -> int:
        return sum(bool(option.usual) for row in self.rows for option in row)

    @property
    def has_errors(self) -> bool:
        return any(option.field.errors for row in self.rows for option in row)


class ProductForm(ItemForm):
    kind = ItemKind.PRODUCT
    usual_is = "Default"

    def build(self) -> None:
        for name, value in BLANK_OPTIONS.items():
            self.fields[name] = (_FIELDS.get(name) or _FIELDS_BY_TYPE[type(value)])()

    def focus(self) -> Focus:
        return Focus(key=self.shown["key"], label=self.shown.get("transmitter", ""))

    def groups(self) -> Iterator[OptionGroup]:
        main = self.main_rows()
        taken = {name for row in main for name in row.split()}
        if main:
            yield OptionGroup("Main options", [[self.option(name) for name in row.split()] for row in main])
        for title, rows in GROUPS.items():
            names = ([name for name in row.split() if name in self.fields.keys() - taken] for row in rows)
            options = [[self.option(name) for name in row] for row in names if row]
            yield OptionGroup(title, options, is_folded=bool(main))

    def main_rows(self) -> tuple[str, ...]:
        return _MAIN_OPTIONS[family_of(self.shown["key"])]

    def option(self, name: str) -> Option:
        usual = self.usual
        if usual is None or usual[name] == self.shown[name]:
            return Option(self[name])
        return Option(self[name], f"{self.usual_is}: {in_words(name, usual[name])}")

    @cached_property
    def usual(self) -> Item | None:
        return shipped_product(self.shown["key"], self.office.id)


class TransmitterOverrideForm(ProductForm):
    """Shows the options as the transmitter has them, and keeps those that differ from the office's."""

    kind = ItemKind.OVERRIDE
    usual_is = "The office has"

    @cached_property
    def usual(self) -> Item | None:
        return self.snapshot.find(ItemKind.PRODUCT, self.shown["key"])

    def change(self) -> Change:
        typed = self.shown | plain(self.values())
        edits = {name: typed[name] for name in differing(self.shown, typed)}
        naming = {name: self.shown[name] for name in NAMING[self.kind]}
        change = overriding(self.before, self.usual or naming, naming["transmitter"], edits)
        # Someone else may have made the transmitter's first override meanwhile.
        is_second = change.after and not self.before and change.key in self.snapshot.items
        return Change(self.kind, naming, change.after) if is_second else change


def overriding(before: Item | None, product: Item, label: str, edits: Item) -> Change:
    """The change to a transmitter's override. An edit back to the office's value is no longer overridden."""
    options = without_naming(ItemKind.OVERRIDE, before or {}) | edits
    kept = {name: value for name, value in options.items() if name not in edits or product.get(name) != value}
    naming = {"transmitter": label, "key": product["key"]}
    return Change(ItemKind.OVERRIDE, before, naming | kept if kept else None)


class BulkForm(ProductForm):
    """Sets the ticked options of many configs, and leaves their others alone."""

    def build(self) -> None:
        super().build()
        del self.fields["name"]
        for name, field in list(self.fields.items()):
            field.required = field.required and f"change-{name}" in self.data
            self.fields[f"change-{name}"] = forms.BooleanField(required=False)
        transmitters = self.snapshot.all(ItemKind.TRANSMITTER)
        self.fields["where"] = forms.ChoiceField(
            label="Change them for",
            required=False,
            choices={"": "The whole office"}
            | {each["label"]: f"{each['site']} ({each['label']}) alone" for each in transmitters},
        )
        self.use_required_attribute = False

    def main_rows(self) -> tuple[str, ...]:
        return ()

    def option(self, name: str) -> Option:
        return Option(self[name], tick=self[f"change-{name}"])

    def clean(self) -> None:
        if not any(self.cleaned_data.get(f"change-{name}") for name in BLANK_OPTIONS):
            raise forms.ValidationError("Tick at least one option to change.")

    def changes(self, products: list[Item]) -> list[Change]:
        cleaned = self.cleaned_data
        edits = plain({name: cleaned[name] for name in BLANK_OPTIONS if cleaned.get(f"change-{name}")})
        if not (label := cleaned["where"]):
            return [Change(ItemKind.PRODUCT, each, each | edits) for each in products]
        return [
            overriding(self.snapshot.find(ItemKind.OVERRIDE, label, each["key"]), each, label, edits)
            for each in products
        ]


class KeyForm(forms.Form):
    key = CodeField(label=TERMS[ItemKind.PRODUCT]["key"].label, help_text=TERMS[ItemKind.PRODUCT]["key"].help)

    def clean_key(self) -> Any:
        if not KEY.fullmatch(key := self.cleaned_data["key"]):
            raise forms.ValidationError(
                f"“{key}” is neither a hazard such as TO.W nor a product such as HWO."
            )
        return key
