"""Admin for offices and their configuration. The console's settings pages are the easier way."""

import hashlib
from typing import Any

import msgspec
from django import forms
from django.contrib import admin
from django.db import transaction
from django.db.models import JSONField, Model, QuerySet
from django.http import HttpRequest

from broadcast.admin.base import OfficeAdmin, RecordAdmin
from broadcast.configuration.history import record_since
from broadcast.configuration.saving import lock
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.validation import relabelling_fault
from broadcast.models import (
    MessageType,
    Office,
    ProductConfig,
    Pronunciation,
    RefusedWord,
    Revision,
    Suite,
    Transmitter,
    Word,
)
from broadcast.models.icecast_url import keeping_password, split_password


class GuardedForm(forms.ModelForm[Any]):
    """Refuses to overwrite what someone else saved after the page was opened."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "icecast_url" in self.fields:
            self.initial["icecast_url"] = split_password(self.instance.icecast_url)[0]
        self.fields["seen"].initial = hashlib.sha256(
            msgspec.json.encode(self.initial, enc_hook=str, order="sorted")
        ).hexdigest()
        if self.instance.pk and "office" in self.fields:
            self.fields["office"].disabled = True

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        if self.instance.pk and cleaned.get("seen") not in ("", self.fields["seen"].initial):
            raise forms.ValidationError("Someone else has changed this since you opened it. Open it again.")
        for field in self.instance._meta.concrete_fields:
            if isinstance(field, JSONField) and cleaned.get(field.name, ...) is None:
                cleaned[field.name] = field.get_default() if field.has_default() else {}
        if "icecast_url" in cleaned:
            cleaned["icecast_url"] = keeping_password(cleaned["icecast_url"], self.instance.icecast_url)
        relabels = self.instance.pk and "label" in self.changed_data
        if relabels and (fault := relabelling_fault(self.instance.office_id, self.instance.label)):
            self.add_error("label", fault)
        super().clean()
        return cleaned


class ConfigurationAdmin(OfficeAdmin):
    """Base admin that records changes in the office's history, from which they can be undone."""

    form = GuardedForm

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        form.before = _locked_snapshot(obj)
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        record_since(form.before, by=request.user.get_username())

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        self.delete_queryset(request, type(obj)._default_manager.filter(pk=obj.pk))

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        rows = list(queryset)
        snapshots = [_locked_snapshot(row) for row in {row.office_id: row for row in rows}.values()]
        for row in rows:
            if isinstance(row, ProductConfig) and not row.transmitter_id:
                ProductConfig.objects.filter(office=row.office_id, key=row.key).exclude(pk=row.pk).delete()
            super().delete_model(request, row)
        for before in snapshots:
            record_since(before, by=request.user.get_username())


def _locked_snapshot(row: Any) -> Snapshot:
    return Snapshot.of(lock(row.pk if isinstance(row, Office) else row.office_id).office_id)


@admin.register(Office)
class ForecastOfficeAdmin(ConfigurationAdmin):
    list_display = ["id", "name", "operational", "plays"]
    readonly_fields = ["id", "operational"]
    search_fields = ["id", "name"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # an office comes with its transmitters and defaults, from the console or `setup_office`

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Transmitter)
class TransmitterAdmin(ConfigurationAdmin):
    list_display = ["site", "label", "call_sign", "office", "enabled"]
    search_fields = ["site", "label", "call_sign", "office__id"]


@admin.register(ProductConfig)
class ProductConfigAdmin(ConfigurationAdmin):
    list_display = ["key", "office", "transmitter"]
    list_select_related = ["office", "transmitter"]
    search_fields = ["key", "office__id"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["key", "transmitter"] if obj else []  # overrides go by them


@admin.register(Suite)
class SuiteAdmin(ConfigurationAdmin):
    list_display = ["name", "category", "office", "manual_only"]
    search_fields = ["name", "office__id"]


@admin.register(Word, RefusedWord)
class WordAdmin(ConfigurationAdmin):
    list_display = ["text", "replacement", "language", "office"]
    search_fields = ["text", "replacement"]


@admin.register(Pronunciation)
class PronunciationAdmin(ConfigurationAdmin):
    list_display = ["written", "spoken", "language", "office"]
    search_fields = ["written", "spoken"]


@admin.register(MessageType)
class MessageTypeAdmin(ConfigurationAdmin):
    list_display = ["pil", "title", "office"]
    search_fields = ["pil", "title"]


@admin.register(Revision)
class RevisionAdmin(RecordAdmin):
    list_display = ["time", "office", "author", "summary"]
    search_fields = ["author", "subjects"]
