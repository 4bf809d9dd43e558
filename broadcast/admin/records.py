"""Read-only admin for what the pipeline and playout record. Their own working tables are left out."""

from django.contrib import admin

from broadcast import models
from broadcast.admin.base import RecordAdmin


@admin.register(models.Product)
class ProductAdmin(RecordAdmin):
    list_display = ["awips_id", "office", "received", "status", "source"]
    list_filter = ["status"]
    search_fields = ["awips_id", "office__id"]


@admin.register(models.Message)
class MessageAdmin(RecordAdmin):
    list_display = ["pil", "office", "number", "title", "standing", "created"]
    list_filter = ["standing", "kind"]
    search_fields = ["pil", "office__id"]


@admin.register(models.CrsFile)
class CrsFileAdmin(RecordAdmin):
    list_display = ["pil", "office", "number", "released", "file_name", "delivered", "collected"]
    search_fields = ["pil", "file_name", "office__id"]


@admin.register(models.Event)
class EventAdmin(RecordAdmin):
    list_display = ["code", "year", "office", "forgotten"]
    search_fields = ["code"]


@admin.register(models.Banner)
class BannerAdmin(RecordAdmin):
    list_display = ["title", "office", "raised", "cleared", "acknowledged_by"]


@admin.register(models.AuditEntry)
class AuditEntryAdmin(RecordAdmin):
    list_display = ["time", "office", "user", "action", "text"]
    search_fields = ["user", "text"]


@admin.register(models.Recording)
class RecordingAdmin(RecordAdmin):
    list_display = ["created", "office", "seconds"]


@admin.register(models.Airing)
class AiringAdmin(RecordAdmin):
    list_display = ["started", "office", "transmitter", "pil", "suite", "outcome", "verified"]
    list_filter = ["toned", "outcome"]
    search_fields = ["pil", "office__id"]
