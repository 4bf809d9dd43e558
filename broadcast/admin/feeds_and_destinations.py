"""Admin for feeds and destinations, whose secrets can be set but never read back."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from broadcast.admin.base import OfficeAdmin
from broadcast.models import Destination, Feed


class SecretText(forms.Textarea):
    def format_value(self, value: Any) -> None:
        return None


class SecretsForm(forms.ModelForm[Any]):
    """Base form whose secrets are write-only.

    A blank secret is kept, unless the address has changed, since it would then be sent to the new one.
    """

    secrets: tuple[str, ...] = ("password",)
    where: tuple[str, ...]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in set(self.secrets) & self.fields.keys():
            if self.initial.pop(name, ""):
                self.fields[name].help_text = "One is stored. Leave this blank to keep it."

    def clean(self) -> dict[str, Any]:
        super().clean()
        given = any(self.cleaned_data.get(name) for name in self.secrets)
        if not given and not set(self.where) & set(self.changed_data):
            self.cleaned_data |= {name: getattr(self.instance, name) for name in self.secrets}
        return self.cleaned_data


class FeedForm(SecretsForm):
    where = ("address",)


class DestinationForm(SecretsForm):
    secrets = ("password", "private_key")
    where = ("host", "port", "host_key")

    def clean(self) -> dict[str, Any]:
        from broadcast.delivery import sftp  # every process loads admin, and few need Paramiko

        data = super().clean()
        for name, read in (
            ("host_key", sftp.host_keys),
            ("private_key", lambda text: sftp.private_key(text, data.get("password", ""))),
        ):
            try:
                if data.get(name):
                    read(data[name])
            except sftp.KeyProblem as problem:
                self.add_error(name, f"{str(problem)[0].upper()}{str(problem)[1:]}.")
        return data


class SecretsAdmin(OfficeAdmin):
    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "password":
            kwargs |= {"widget": forms.PasswordInput({"autocomplete": "new-password"}), "strip": False}
        elif db_field.name == "private_key":
            kwargs["widget"] = SecretText
        return super().formfield_for_dbfield(db_field, request, **kwargs)


@admin.register(Feed)
class FeedAdmin(SecretsAdmin):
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
class DestinationAdmin(SecretsAdmin):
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
