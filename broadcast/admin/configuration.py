"""Admin for offices and their configuration. The console's settings pages are the easier way."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse

from broadcast import models
from broadcast.admin import configuration_forms as forms
from broadcast.admin.base import MergingAdmin, RecordAdmin, office_id_of
from broadcast.configuration.changes import Change
from broadcast.configuration.history import summary_of
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.stopped_messages import stopping_warning
from broadcast.pipeline.office_state import lock_office
from broadcast.web.icecast_passwords import hold_password, store_password


class ConfigurationAdmin(MergingAdmin):
    """Base admin that writes no row itself, but saves and deletes as the settings pages do."""

    form = forms.ConfigurationAdminForm

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        _save(request, office_id_of(obj), form.changes)
        if not change:
            # Django's log and redirect need the new row's id.
            obj.pk = Snapshot.of(office_id_of(obj)).rows[form.key].pk

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        """Do nothing, since a suite's transmitters are among the changes that were saved."""

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        self.delete_queryset(request, [obj])

    @transaction.atomic
    def delete_queryset(self, request: HttpRequest, queryset: Iterable[Model]) -> None:
        for office_id in _offices_of(queryset):
            with lock_office(office_id):
                _save(request, office_id, _deletions(office_id, queryset))


def _save(request: HttpRequest, office_id: str, changes: Sequence[Change]) -> None:
    if changes:
        summary = f"{summary_of(changes)}, in Django admin"
        save(office_id, changes, by=request.user.get_username(), summary=summary)


def _offices_of(rows: Iterable[Model]) -> list[str]:
    return sorted(set(map(office_id_of, rows)))  # in one order, so that two deletions cannot deadlock


def _deletions(office_id: str, rows: Iterable[Model]) -> list[Change]:
    snapshot, chosen = Snapshot.of(office_id), set(rows)
    return [Change(key[0], snapshot.items[key], None) for key, row in snapshot.rows.items() if row in chosen]


@admin.register(models.Office)
class ForecastOfficeAdmin(ConfigurationAdmin):
    form = forms.OfficeAdminForm
    list_display = ["id", "name", "operational", "plays"]
    readonly_fields = ["id", "operational"]
    search_fields = ["id", "name"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # an office comes with its transmitters and defaults, from the console or `setup_office`

    has_delete_permission = has_add_permission


@admin.register(models.Transmitter)
class TransmitterAdmin(ConfigurationAdmin):
    form = forms.TransmitterAdminForm
    change_form_template = "admin/transmitter_form.html"
    list_display = ["site", "label", "call_sign", "office", "enabled"]
    search_fields = ["site", "label", "call_sign", "office__id"]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        context["ticket"] = hold_password(request, context["adminform"].form.icecast_login)
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        store_password(request, obj.office_id, obj.label, form.icecast_login)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Add a warning to the page that asks about a deletion, of one transmitter or of several."""
        for office_id in _offices_of(objs) if "post" not in request.POST else ():
            if stopping := stopping_warning(office_id, _deletions(office_id, objs)):
                messages.warning(request, stopping)
        return super().get_deleted_objects(objs, request)


@admin.register(models.ProductConfig)
class ProductConfigAdmin(ConfigurationAdmin):
    list_display = ["key", "office", "transmitter"]
    list_select_related = ["office", "transmitter"]
    search_fields = ["key", "office__id"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["key", "transmitter"] if obj else []  # overrides go by them


@admin.register(models.Suite)
class SuiteAdmin(ConfigurationAdmin):
    form = forms.SuiteAdminForm
    list_display = ["name", "category", "office", "manual_only"]
    search_fields = ["name", "office__id"]


@admin.register(models.Word, models.RefusedWord)
class WordAdmin(ConfigurationAdmin):
    list_display = ["text", "replacement", "language", "office"]
    search_fields = ["text", "replacement"]


@admin.register(models.Pronunciation)
class PronunciationAdmin(ConfigurationAdmin):
    list_display = ["written", "spoken", "language", "office"]
    search_fields = ["written", "spoken"]


@admin.register(models.MessageType)
class MessageTypeAdmin(ConfigurationAdmin):
    list_display = ["pil", "title", "office"]
    search_fields = ["pil", "title"]


@admin.register(models.Revision)
class RevisionAdmin(RecordAdmin):
    list_display = ["time", "office", "author", "summary"]
    search_fields = ["author", "subjects"]
