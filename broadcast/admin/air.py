"""Admin for what playout records."""

from django.contrib import admin

from broadcast.admin.scoped import RecordAdmin
from broadcast.models import Airing, AirState, Lease, WaitCount


@admin.register(Airing)
class AiringAdmin(RecordAdmin):
    list_display = ["started", "office", "transmitter", "pil", "suite", "outcome", "verified"]
    list_filter = ["toned", "outcome"]
    search_fields = ["pil", "office__id"]


@admin.register(AirState)
class AirStateAdmin(RecordAdmin):
    list_display = ["transmitter", "office", "forced_suite", "tested"]
    list_select_related = ["transmitter", "office", "forced_suite"]


@admin.register(Lease)
class LeaseAdmin(RecordAdmin):
    list_display = ["office", "address", "renewed"]
    exclude = ["token"]


@admin.register(WaitCount)
class WaitCountAdmin(RecordAdmin):
    list_display = ["office", "measure", "bound", "count"]
