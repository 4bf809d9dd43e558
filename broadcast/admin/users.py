"""Admin for users, their roles and API tokens."""

from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group, User
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.template.response import TemplateResponse

from broadcast.admin.base import AdminsOnly, OfficeAdmin, administered
from broadcast.models import AuditEntry, Membership, Office, Token

# Roles take the place of Django's groups and permissions.
admin.site.unregister([Group, User])


def _accounts_in_reach(request: HttpRequest) -> QuerySet[User]:
    """The accounts that an admin may manage: those with no rights outside the admin's own offices."""
    if cast(User, request.user).is_superuser:
        return User.objects.all()
    own = Membership.objects.filter(office__in=administered(request))
    elsewhere = Membership.objects.exclude(office__in=administered(request))
    within = User.objects.filter(
        pk__in=own.values("user"), is_superuser=False, groups=None, user_permissions=None
    )
    return within.exclude(pk__in=elsewhere.values("user"))


class MembershipInline(AdminsOnly, admin.TabularInline[Membership, User]):
    model = Membership
    verbose_name = "role"

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        # An account with no role would be out of its maker's reach at once.
        needs_role = obj is None and not cast(User, request.user).is_superuser
        return super().get_formset(
            request,
            obj,
            **kwargs,
            min_num=int(needs_role),
            validate_min=needs_role,
            extra=int(not needs_role),
        )

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "office":
            kwargs["queryset"] = administered(request)
        return super().formfield_for_foreignkey(db_field, request, **kwargs)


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
        rights = ["is_staff", "is_superuser"] if cast(User, request.user).is_superuser else []
        return [
            (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
            ("Access", {"fields": ["is_active", *rights]}),
        ]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return cast(User, request.user).is_superuser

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
        if "is_active" in form.changed_data:
            _record(request, after, "enabled" if user.is_active else "disabled", f"the account {user}")

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        response = super().user_change_password(request, id, form_url)
        if isinstance(response, HttpResponseRedirect) and (user := self.get_object(request, id)):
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
class MembershipAdmin(OfficeAdmin):
    list_display = ["user", "office", "role"]
    list_filter = ["role"]
    search_fields = ["user__username", "office__id"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["user", "office"] if obj else []

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_foreignkey(db_field, request, **kwargs)
        if db_field.name == "user":
            field.queryset = _accounts_in_reach(request)
        return field


class TokenForm(forms.ModelForm[Token]):
    def clean(self) -> dict[str, Any]:
        super().clean()
        if not self.cleaned_data.get("offices") and not self.cleaned_data.get("every_office"):
            raise forms.ValidationError("Choose the offices that it is for.")
        return self.cleaned_data


@admin.register(Token)
class TokenAdmin(OfficeAdmin):
    form = TokenForm
    list_display = ["name", "scope", "created", "minute_began"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        tokens = super().get_queryset(request)
        if cast(User, request.user).is_superuser:
            return tokens
        others = Office.objects.exclude(pk__in=administered(request))
        return tokens.filter(every_office=False).exclude(offices__in=others).exclude(offices=None)

    def get_exclude(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [] if cast(User, request.user).is_superuser else ["every_office"]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            obj.secret = obj.new_secret()
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        _audit(request, form.instance, "changed" if change else "added")

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        _audit(request, cast(Token, obj), "deleted")
        super().delete_model(request, obj)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: Any = None) -> HttpResponse:
        """Show the new secret on the response itself.

        A Django message would put it in a cookie or the session.
        """
        context = self.admin_site.each_context(request) | {"title": f"The token {obj}", "secret": obj.secret}
        return TemplateResponse(request, "admin/new_token.html", context)


def _audit(request: HttpRequest, token: Token, action: str) -> None:
    _record(request, (office.id for office in token.reach()), action, f"token {token}, to {token.scope}")
