"""Bases that confine admin pages to the offices of which the user is an admin."""

from contextlib import nullcontext
from typing import Any, cast

from django.contrib import admin
from django.contrib.admin.utils import unquote
from django.contrib.auth.models import User
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse

from broadcast.models import AuditEntry, Office, Role
from broadcast.pipeline.office_state import lock_office
from broadcast.web.permissions import offices_of

admin.site.site_header = admin.site.site_title = "nwrweb administration"


def administered(request: HttpRequest) -> QuerySet[Office]:
    if not request.user.is_authenticated:
        return Office.objects.none()
    return offices_of(request.user, Role.ADMIN)


def is_superuser(request: HttpRequest) -> bool:
    return cast(User, request.user).is_superuser


def is_admin(request: HttpRequest) -> bool:
    if "is_admin" not in vars(request):  # asked several times for each model on a page
        vars(request)["is_admin"] = is_superuser(request) or administered(request).exists()
    return bool(vars(request)["is_admin"])


def _within(rows: QuerySet[Any], request: HttpRequest) -> QuerySet[Any]:
    if rows.model is Office:
        return rows.filter(pk__in=administered(request))
    return rows.filter(office__in=administered(request)) if hasattr(rows.model, "office") else rows


class AdminsOnly:
    """Lets in the admin of any office, in place of Django's permissions. The queryset sets their reach."""

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return is_admin(request)

    has_module_permission = has_add_permission = has_view_permission
    has_change_permission = has_delete_permission = has_view_permission


class OwnOfficesChoices:
    """Offers only the rows of the admin's own offices in a form's menus."""

    def get_field_queryset(self, db: Any, db_field: Any, request: Any) -> QuerySet[Any]:
        return _within(db_field.related_model._default_manager.all(), request)


class OfficeAdmin(AdminsOnly, OwnOfficesChoices, admin.ModelAdmin[Any]):
    """Base admin for a model with an `office`. It records changes in the audit trail."""

    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return _within(super().get_queryset(request), request)

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        audit(request, obj, "changed" if change else "added", ", ".join(form.changed_data) if change else "")

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        audit(request, obj, "deleted")
        super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        for row in queryset:
            self.delete_model(request, row)


class MergingAdmin(OfficeAdmin):
    """Base admin for a `MergingForm`. It reads, checks and saves the row under its office's lock."""

    change_form_template = "admin/merging_form.html"

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if request.method != "POST":
            return super().changeform_view(request, object_id, *args, **kwargs)
        row = object_id and self.get_object(request, unquote(object_id))
        office_id = office_id_of(row) if row else request.POST.get("office", "")
        is_own = office_id in administered(request).values_list("id", flat=True)
        with lock_office(office_id) if is_own else nullcontext():
            return super().changeform_view(request, object_id, *args, **kwargs)


class RecordAdmin(OfficeAdmin):
    """Read-only admin for rows that the system writes."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission


def office_id_of(row: Model) -> str:
    """Return the id of the row's office, or a blank if it belongs to none."""
    return row.pk if isinstance(row, Office) else getattr(row, "office_id", "")


def audit(request: HttpRequest, row: Model, action: str, fields: str = "") -> None:
    if office_id := office_id_of(row):
        text = f"{row._meta.verbose_name} {row} in admin{f': {fields}' if fields else ''}"
        AuditEntry.record(office_id, request.user.get_username(), action, text)
