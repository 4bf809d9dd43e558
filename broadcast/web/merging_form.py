"""The base of model forms that two people may have open at once."""

from abc import abstractmethod
from typing import Any, ClassVar

from django import forms
from django.db.models import Model

from broadcast.configuration.changes import Item, differing, plain
from broadcast.configuration.field_merge import Groups, merge_fields, with_conflicts_seen
from broadcast.configuration.history import ShownChange
from broadcast.web.signed_values import read_signed, signed


class MergingForm(forms.ModelForm[Any]):
    """Changes only what its user changed, and reports a conflict where someone else changed the same.

    Its page must send `opened` back in a hidden field of that name, and show `conflicts`. To save, make it
    from a row that was read under the office's lock.
    """

    together: ClassVar[Groups] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_stored = not self.instance._state.adding
        self.stored = self.stored_values()
        self.conflicts: list[ShownChange] = []
        self.edits: Item = {}  # what saving would change in the row as it is now
        self.was_stored, self.base = self.is_stored, self.stored  # as the page was opened
        if token := self.data.get("opened"):
            self.was_stored, self.base = read_signed(token, self.instance._meta.label)

    @property
    def opened(self) -> str:
        return signed([self.was_stored, self.base], self.instance._meta.label)

    def stored_values(self) -> Item:
        """Return what can be set in the row. It is sent to the browser."""
        columns = (
            each for each in self.instance._meta.concrete_fields if each.editable and not each.auto_created
        )
        return {each.name: _comparable(each.value_from_object(self.instance)) for each in columns}

    def typed_values(self) -> Item:
        columns = (each.name for each in self.instance._meta.concrete_fields)
        return {name: _comparable(self.cleaned_data[name]) for name in columns if name in self.cleaned_data}

    @abstractmethod
    def their_changes(self) -> list[ShownChange]:
        """Return what has become of the row since the page was opened."""

    @abstractmethod
    def take_edits(self) -> None:
        """Put `edits` into the instance, and add an error for whatever is wrong with the result."""

    def clean(self) -> None:
        if self.errors:
            return
        mine = self.base | self.typed_values()
        merged, is_conflict = merge_fields(self.base, mine, self.stored, self.together)
        if self.was_stored and not self.is_stored:
            self.report_conflict(self.stored)
        elif is_conflict:
            self.report_conflict(with_conflicts_seen(self.base, mine, self.stored, self.together))
        else:
            self.edits = {name: merged[name] for name in differing(self.stored, merged)}
            self.take_edits()

    def report_conflict(self, next_base: Item) -> None:
        self.conflicts = self.their_changes()
        self.was_stored, self.base = self.is_stored, next_base
        self.add_error(None, "Nothing was saved.")

    def _post_clean(self) -> None:
        """Do nothing. Django would copy every typed value to the row, over the other person's."""


def set_columns(row: Model, values: Item) -> None:
    for column in row._meta.concrete_fields:
        if column.name in values:
            setattr(row, column.attname, column.to_python(values[column.name]))


def _comparable(value: Any) -> Any:
    """Return a value as JSON would, without what a browser or a form field does to white space."""
    if isinstance(value, Model):
        return value.pk
    return value.replace("\r\n", "\n").strip() if isinstance(value, str) else plain(value)
