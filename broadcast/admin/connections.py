"""Admin for feeds, destinations and the recipients of notifications."""

from typing import Any

from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest

from broadcast.admin.base import MergingAdmin, audit, office_id_of
from broadcast.models import Destination, Feed, Recipient
from broadcast.pipeline.office_state import lock_office
from broadcast.web.secret_forms import DestinationForm, FeedForm, RecipientForm


class ConnectionAdmin(MergingAdmin):
    """Base admin for a `SecretsForm`."""

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        form.write()
        audit(request, obj, "changed" if change else "added", ", ".join(form.edits) if change else "")

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        with lock_office(office_id_of(obj)):
            super().delete_model(request, obj)


@admin.register(Feed)
class FeedAdmin(ConnectionAdmin):
    form = FeedForm
    list_display = ["kind", "office", "enabled", "heard", "error"]
    list_filter = ["kind"]
    search_fields = ["office__id"]
    readonly_fields = ["heard", "error"]
    fieldsets = [
        (None, {"fields": ["office", "kind", "enabled", "quiet_minutes", "address", "heard", "error"]}),
        ("api.weather.gov", {"fields": ["contact", "issuers", "poll_seconds"]}),
        ("NWWS-OI", {"fields": ["username", "password"]}),
    ]


@admin.register(Destination)
class DestinationAdmin(ConnectionAdmin):
    form = DestinationForm
    list_display = ["office", "kind", "__str__"]
    search_fields = ["office__id"]
    fieldsets = [
        (None, {"fields": ["office", "kind", "collect_minutes"]}),
        ("Another folder, or SFTP", {"fields": ["folder"]}),
        ("SFTP", {"fields": ["host", "port", "host_key", "username", "password", "private_key"]}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["office"] if obj else []


@admin.register(Recipient)
class RecipientAdmin(ConnectionAdmin):
    form = RecipientForm
    list_display = ["name", "office", "level", "enabled", "error"]
