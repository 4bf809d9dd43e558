"""Admin's forms for configuration. They turn a row into the changes that `configuration.saving` takes."""

from copy import copy
from typing import Any

from django.db.models import JSONField

from broadcast.admin.base import office_id_of
from broadcast.configuration.changes import Change, Item, ItemKind, Items, key_of
from broadcast.configuration.history import ShownChange, shown_with_authors
from broadcast.configuration.merge import draft
from broadcast.configuration.snapshot import Snapshot, area_items, completed, item_of, kind_of
from broadcast.configuration.stopped_messages import stopping_warning
from broadcast.configuration.validation import RefusedError, json_faults
from broadcast.models.icecast_url import split_password
from broadcast.web.icecast_passwords import AddressInput
from broadcast.web.merging_form import MergingForm, set_columns


class ConfigurationAdminForm(MergingForm):
    """Checks a row as the settings pages would.

    Once it is valid, `changes` holds what to save, and `key` names the row's item.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.changes: list[Change] = []
        if self.is_stored and "office" in self.fields:
            self.fields["office"].disabled = True

    def clean(self) -> None:
        self._check_json()
        self._check_transmitters()
        super().clean()

    def _check_json(self) -> None:
        for column in self.instance._meta.concrete_fields:
            name = column.name
            if not isinstance(column, JSONField) or name not in self.cleaned_data:
                continue
            if self.cleaned_data[name] in column.empty_values:
                self.cleaned_data[name] = column.get_default() if column.has_default() else {}
            elif self.cleaned_data[name] != self.base[name]:
                for _, why in json_faults(column, self.cleaned_data[name]):
                    self.add_error(name, why)

    def _check_transmitters(self) -> None:
        """Refuse another office's transmitter, which would be taken for this office's of the same label."""
        given = self.cleaned_data
        chosen = {"transmitter": [given.get("transmitter")], "left_out": given.get("left_out", ())}
        for name, transmitters in chosen.items():
            if any(each and each.office != given.get("office", each.office) for each in transmitters):
                self.add_error(name, "The transmitter belongs to another office.")

    def their_changes(self) -> list[ShownChange]:
        return shown_with_authors(office_id_of(self.instance), self.changes_between(self.base, self.stored))

    def take_edits(self) -> None:
        requested = self.changes_between(self.stored if self.is_stored else None, self.stored | self.edits)
        self.key = requested[0].key
        set_columns(self.instance, self.edits)
        try:
            self.changes = list(draft(Snapshot.of(office_id_of(self.instance)), requested).changes)
        except RefusedError as refusal:
            for problem in refusal.problems:
                is_own = problem.key == self.key and problem.field in self.fields
                self.add_error(problem.field if is_own else None, problem.text if is_own else str(problem))

    def changes_between(self, before: Item | None, after: Item) -> list[Change]:
        """Return the changes between two sets of the form's values. The row's own item comes first."""
        kind = kind_of(self.row_with(after))
        return [Change(kind, before and self.item_with(before), self.item_with(after))]

    def item_with(self, values: Item) -> Item:
        row = self.row_with(values)
        return item_of(kind_of(row), row)

    def row_with(self, values: Item) -> Any:
        row = copy(self.instance)
        set_columns(row, {name: it for name, it in values.items() if it != self.stored[name]})
        return row


class OfficeAdminForm(ConfigurationAdminForm):
    """Its area names and corrections are items of their own."""

    def changes_between(self, before: Item | None, after: Item) -> list[Change]:
        old, new = (self._areas(each) for each in (before or after, after))
        areas = (Change(key[0], old.get(key), new.get(key)) for key in old | new)
        return super().changes_between(before, after) + [it for it in areas if it.before != it.after]

    def _areas(self, values: Item) -> Items:
        return {key_of(kind, item): item for kind, item in area_items(self.row_with(values))}


class SuiteAdminForm(ConfigurationAdminForm):
    def stored_values(self) -> Item:
        left_out = self.instance.left_out.all() if self.is_stored else ()
        return super().stored_values() | {"left_out": sorted(each.label for each in left_out)}

    def typed_values(self) -> Item:
        return super().typed_values() | {"left_out": sorted(it.label for it in self.cleaned_data["left_out"])}

    def item_with(self, values: Item) -> Item:
        return completed(ItemKind.SUITE, super().item_with(values) | {"left_out": values["left_out"]})


class TransmitterAdminForm(ConfigurationAdminForm):
    """Asks before it stops a transmitter's messages, and keeps the Icecast password out of the merge."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.stopping = ""
        self.fields["icecast_url"].widget = AddressInput({"class": "vTextField"})

    @property
    def icecast_login(self) -> str:
        return str(self.data.get("icecast_url", "")).strip()

    def stored_values(self) -> Item:
        return super().stored_values() | {"icecast_url": split_password(self.instance.icecast_url)[0]}

    def clean_icecast_url(self) -> str:
        return split_password(self.cleaned_data["icecast_url"])[0]

    def take_edits(self) -> None:
        super().take_edits()
        self.stopping = stopping_warning(self.instance.office_id, self.changes)
        if self.stopping and "stop_messages" not in self.data:
            self.add_error(None, "Nothing was saved. To go on, tick “Stop its messages” and save again.")
