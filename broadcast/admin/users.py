"""Admin for users, their roles and API tokens."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.models import LogEntry
from django.contrib.admin.options import get_content_type_for_model
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group, User
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.template.response import TemplateResponse

from broadcast.admin.base import (
    AdminsOnly,
    OfficeAdmin,
    OwnOfficesChoices,
    administered,
    is_admin,
    is_superuser,
)
from broadcast.models import AuditEntry, Membership, Office, Token

# Roles take the place of Django's groups and permissions.
admin.site.unregister([Group, User])


def _accounts_in_reach(request: HttpRequest) -> QuerySet[User]:
    """The accounts that an admin may manage: those with no rights outside the admin's own offices.

    An account that has lost its last role stays in reach of the admins who have changed it.
    """
    if is_superuser(request):
        return User.objects.all()
    own = Membership.objects.filter(office__in=administered(request))
    elsewhere = Membership.objects.exclude(office__in=administered(request))
    changed = LogEntry.objects.filter(user=request.user.pk, content_type=get_content_type_for_model(User))
    known = Q(pk__in=own.values("user")) | Q(pk__in=set(changed.values_list("object_id", flat=True)))
    within = User.objects.filter(known, is_superuser=False, groups=None, user_permissions=None)
    return within.exclude(pk__in=elsewhere.values("user"))


def _is_own(request: HttpRequest, row: User | Membership | None) -> bool:
    """Whether it is an office admin's own account or role.

    Only another admin may take their access away, so an office always keeps one.
    """
    return not is_superuser(request) and getattr(row, "user", row) == request.user


class OthersRolesOnly(AdminsOnly):
    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return is_admin(request) and not _is_own(request, obj)

    has_delete_permission = has_change_permission


class MembershipInline(OthersRolesOnly, OwnOfficesChoices, admin.TabularInline[Membership, User]):
    model = Membership
    verbose_name = "role"

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        # An account with no role would be out of its maker's reach at once.
        needs_role = obj is None and not is_superuser(request)
        kwargs |= {"min_num": int(needs_role), "validate_min": needs_role, "extra": int(not needs_role)}
        return super().get_formset(request, obj, **kwargs)


@admin.register(User)
class AccountAdmin(AdminsOnly, UserAdmin[User]):
    inlines = [MembershipInline]
    list_display = ["username", "first_name", "last_name", "is_active", "is_superuser", "last_login"]
    list_filter = ["is_active", ("memberships__office", admin.RelatedOnlyFieldListFilter)]
    filter_horizontal = []

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return _accounts_in_reach(request).order_by("username")

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj is None:
            return super().get_fieldsets(request, obj)
        rights = ["is_staff", "is_superuser"] if is_superuser(request) else []
        note = "Only another admin can disable your account or change your role." * _is_own(request, obj)
        return [
            (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
            ("Access", {"fields": ["is_active", *rights], "description": note}),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["is_active"] if _is_own(request, obj) else []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return is_superuser(request)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        user = form.instance
        before = _roles(user)
        super().save_related(request, form, formsets, change)
        after = _roles(user)
        for office_id in before.keys() | after.keys():
            if (was := before.get(office_id, "none")) != (now := after.get(office_id, "none")):
                _record(request, [office_id], "changed the role", f"of {user} from {was} to {now}")
        if "is_superuser" in form.changed_data:
            text = f"of {user} {'to' if user.is_superuser else 'from'} superuser"
            _record(request, Office.objects.values_list("id", flat=True), "changed the role", text)
        if change and "username" in form.changed_data:
            _record(request, before | after, "renamed", f"the account {form.initial['username']} to {user}")
        if "is_active" in form.changed_data:
            _record(request, after, "enabled" if user.is_active else "disabled", f"the account {user}")

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        user = self.get_object(request, id)
        if _is_own(request, user) and request.POST.get("usable_password") == "false":
            raise PermissionDenied("Only another admin can disable your password.")
        response = super().user_change_password(request, id, form_url)
        if user and isinstance(response, HttpResponseRedirect):
            _record(request, _roles(user), "reset the password", f"of {user}")
        return response

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        _record(request, _roles(obj), "deleted", f"the account {obj}, and its role")
        super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        for user in queryset:
            self.delete_model(request, user)


def _roles(user: User) -> dict[str, str]:
    return {each.office_id: each.get_role_display().lower() for each in Membership.objects.filter(user=user)}


def _record(request: HttpRequest, office_ids: Iterable[str], action: str, text: str) -> None:
    for office_id in office_ids:
        AuditEntry.record(office_id, request.user.get_username(), action, text)


@admin.register(Membership)
class MembershipAdmin(OthersRolesOnly, OfficeAdmin):
    list_display = ["user", "office", "role"]
    list_filter = ["role"]
    search_fields = ["user__username", "office__id"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["user", "office"] if obj else []

    def get_field_queryset(self, db: Any, db_field: Any, request: Any) -> QuerySet[Any]:
        is_user = db_field.name == "user"
        return _accounts_in_reach(request) if is_user else super().get_field_queryset(db, db_field, request)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.log_change(request, obj.user, f"Removed the role at {obj.office_id}.")  # which keeps it in reach
        super().delete_model(request, obj)


class TokenForm(forms.ModelForm[Token]):
    def clean(self) -> None:
        given = self.cleaned_data
        if not given.get("offices") and not given.get("every_office"):
            raise forms.ValidationError("Choose the offices that it is for.")
        # Reloading the page that shows a new secret sends this form again.
        alike = Token.objects.filter(name=given.get("name", ""), scope=given.get("scope", ""))
        reach = set(Office.objects.all() if given.get("every_office") else given["offices"])
        if not self.instance.pk and any(set(each.reach()) == reach for each in alike):
            self.add_error("name", "There is already a token of this name. If its secret is lost, delete it.")


@admin.register(Token)
class TokenAdmin(OfficeAdmin):
    form = TokenForm
    list_display = ["name", "scope", "created", "minute_began"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        tokens = super().get_queryset(request)
        if is_superuser(request):
            return tokens
        others = Office.objects.exclude(pk__in=administered(request))
        return tokens.filter(every_office=False).exclude(offices__in=others).exclude(offices=None)

    def get_exclude(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [] if is_superuser(request) else ["every_office"]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            obj.secret = obj.new_secret()
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        before = list(form.instance.reach())
        super().save_related(request, form, formsets, change)
        _audit(request, form.instance, "changed" if change else "added", *before)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        _audit(request, obj, "deleted")
        super().delete_model(request, obj)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: Any = None) -> HttpResponse:
        """Show the new secret on the response itself, since a Django message would put it in a cookie."""
        context = self.admin_site.each_context(request) | {"title": f"The token {obj}", "secret": obj.secret}
        return TemplateResponse(request, "admin/new_token.html", context)


def _audit(request: HttpRequest, token: Token, action: str, *former_offices: Office) -> None:
    office_ids = {office.id for office in (*token.reach(), *former_offices)}
    _record(request, office_ids, action, f"token {token}, to {token.scope}")
