"""Admin for users, their roles and API tokens. Only a superuser manages accounts."""

from typing import Any, cast

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group, User
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from broadcast.admin.base import OfficeAdmin, administered
from broadcast.models import AuditEntry, Membership, Office, Token

# Roles take the place of Django's groups and permissions.
admin.site.unregister([Group, User])


class MembershipInline(admin.TabularInline[Membership, User]):
    model = Membership
    extra = 1
    verbose_name = "role"


@admin.register(User)
class AccountAdmin(UserAdmin[User]):
    inlines = [MembershipInline]
    list_display = ["username", "first_name", "last_name", "is_active", "is_superuser", "last_login"]
    list_filter = ["is_active", "is_superuser", "memberships__office"]
    filter_horizontal = []
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        ("Access", {"fields": ["is_active", "is_staff", "is_superuser"]}),
    ]


@admin.register(Membership)
class MembershipAdmin(OfficeAdmin):
    list_display = ["user", "office", "role"]
    list_filter = ["role"]
    search_fields = ["user__username", "office__id"]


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
    for office in token.reach():
        AuditEntry.record(office.id, request.user.get_username(), action, f"token {token}, to {token.scope}")
