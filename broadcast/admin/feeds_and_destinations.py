"""Admin for feeds, destinations and the recipients of notifications."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from broadcast.admin.base import OfficeAdmin
from broadcast.models import Destination, Feed, Recipient
from broadcast.web.secret_forms import DestinationForm, FeedForm, RecipientForm


@admin.register(Feed)
class FeedAdmin(OfficeAdmin):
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
class DestinationAdmin(OfficeAdmin):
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
class RecipientAdmin(OfficeAdmin):
    form = RecipientForm
    list_display = ["name", "office", "level", "enabled", "error"]
