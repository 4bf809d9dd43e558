"""The form for a suite."""

import re
from functools import cached_property
from typing import Any

from django import forms

from broadcast.configuration.changes import Change, Item, ItemKind
from broadcast.configuration.snapshot import Snapshot
from broadcast.models.validators import validate_categories
from broadcast.settings_ui.forms.base import ItemForm
from broadcast.settings_ui.forms.fields import ReplacementsField
from formatter.same_events import SAME_EVENTS

# Types that other programs and the office itself make, which no product config names.
_OTHER_TYPES = {
    "CLI": "Daily Climate Report",
    "CLM": "Monthly Climate Report",
    "EXT": "Extended Forecast",
    "HWR": "Hourly Weather Roundup",
    "LSR": "Local Storm Report",
    "SUM": "Summary of hazards",
}


def type_names(snapshot: Snapshot) -> dict[str, str]:
    products = snapshot.all(ItemKind.PRODUCT)
    names = {each["nnn"]: each["name"] for each in reversed(products)}
    names |= {each["key"].replace(".", ""): each["name"] for each in products if len(each["key"]) < 5}
    return dict(sorted((_OTHER_TYPES | names | {code: it.name for code, it in SAME_EVENTS.items()}).items()))


class TypesField(forms.MultipleChoiceField):
    def validate(self, value: Any) -> None:
        validate_categories(value)


class SuiteForm(ItemForm):
    """Its `shown` also holds `labels`: the transmitters that there were when it was opened."""

    kind = ItemKind.SUITE

    def build(self) -> None:
        self.add_columns(("name", "category", "manual_only"))
        sites = {each["label"]: each["site"] for each in self.snapshot.all(ItemKind.TRANSMITTER)}
        labels = self.shown["labels"]
        self.initial["used_on"] = [label for label in labels if label not in self.shown["left_out"]]
        self.fields |= {
            "members": TypesField(required=False),
            "triggers": TypesField(required=False),
            "adding": forms.CharField(
                label="Add message types",
                required=False,
                widget=forms.TextInput({"list": "types", "class": "capitals", "autocomplete": "off"}),
            ),
            "replacements": ReplacementsField(),
            "used_on": forms.MultipleChoiceField(
                label="Used on",
                help_text="A new transmitter gets every suite.",
                required=False,
                choices=[(label, f"{sites.get(label, '')} ({label})") for label in labels],
                widget=forms.CheckboxSelectMultiple,
            ),
        }

    def field_of(self, name: str) -> str | None:
        return "used_on" if name == "left_out" else super().field_of(name)

    def clean_adding(self) -> list[str]:
        types = re.findall(r"[^\s,;]+", self.cleaned_data["adding"].upper())
        validate_categories(types)
        return types

    def values(self) -> Item:
        cleaned = self.cleaned_data
        return super().values() | {
            "members": list(dict.fromkeys([*cleaned["members"], *cleaned["adding"]])),
            "triggers": sorted(set(cleaned["triggers"])),
            "left_out": sorted(set(self.shown["labels"]) - set(cleaned["used_on"])),
        }

    def change(self) -> Change:
        after = super().change().after or {}
        return Change(self.kind, self.before, {name: after[name] for name in after if name != "labels"})

    @cached_property
    def type_names(self) -> dict[str, str]:
        return type_names(self.snapshot)

    def members_in_order(self) -> list[tuple[str, str, bool]]:
        """In playing order: each type, its name, and whether it triggers."""
        members, triggers = self["members"].value() or [], self["triggers"].value() or []
        order = dict.fromkeys([*(nnn for nnn in triggers if nnn not in members), *members])
        return [(nnn, self.type_names.get(nnn, ""), nnn in triggers) for nnn in order]
