"""What the forms for all items share."""

from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.db import models
from django.http import QueryDict

from broadcast.configuration.changes import Change, Item, ItemKind, plain
from broadcast.configuration.labels import TERMS
from broadcast.configuration.snapshot import Snapshot, settings_of
from broadcast.configuration.validation import Problem
from broadcast.settings_ui.forms.fields import ParagraphField
from broadcast.settings_ui.sample_products import Focus
from broadcast.web.signed_values import signed
from broadcast.web.time_fields import TimeOfDayField


class ItemForm(forms.Form):
    """Edits one item. It carries the item as it was when opened, so as to change only what its user did."""

    kind: ClassVar[ItemKind]

    def __init__(self, snapshot: Snapshot, before: Item | None, shown: Item, data: QueryDict | None = None):
        super().__init__(data)
        self.snapshot, self.office = snapshot, snapshot.office
        self.before = before  # None: it is new
        self.shown = shown  # what the fields started with
        self.initial = dict(shown)
        self.build()
        for name, field in self.fields.items():
            if term := TERMS[self.kind].get(name):
                field.label, field.help_text = term

    @property
    def opened(self) -> str:
        return signed([self.before, self.shown], self.office.id)

    @property
    def icecast_login(self) -> str:
        """An address with the password that was typed for it. Passwords are saved apart from items."""
        return ""

    def build(self) -> None:
        """Add the fields."""
        self.add_columns(settings_of(self.kind))

    def add_columns(self, names: Iterable[str]) -> None:
        self.fields |= {name: _field_for(settings_of(self.kind)[name]) for name in names}

    def values(self) -> Item:
        """The item's fields, from the form's."""
        return {name: value for name, value in self.cleaned_data.items() if name in self.shown}

    def change(self) -> Change:
        return Change(self.kind, self.before, self.shown | plain(self.values()))

    def focus(self) -> Focus | None:
        """What a preview should show of this item, or None if it would show nothing."""
        return None

    def typed(self, name: str) -> str:
        return str(self[name].value() or "").strip()

    def field_of(self, name: str) -> str | None:
        """The form's field for one of the item's."""
        return name if name in self.fields else None

    def refuse(self, problems: Iterable[Problem], change: Change) -> None:
        for problem in problems:
            field = self.field_of(problem.field)
            self.add_error(field, problem.text if field and problem.key == change.key else str(problem))


def _field_for(column: "models.Field[Any, Any]") -> forms.Field:
    if isinstance(column, models.TimeField):
        return TimeOfDayField()
    if isinstance(column, models.TextField):
        return ParagraphField()
    field = column.formfield()
    assert field
    if isinstance(field, forms.TypedChoiceField):
        field.choices = column.get_choices(include_blank=False)
    return field
