"""Forms for feeds, destinations and recipients, whose secrets can be set but never read back."""

from typing import Any

from django import forms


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
            field = self.fields[name]
            if name != "private_key" and isinstance(field, forms.CharField):
                field.widget, field.strip = forms.PasswordInput({"autocomplete": "new-password"}), False
            else:
                field.widget = SecretText({"rows": 4})
            if self.initial.pop(name, ""):
                field.help_text = "One is stored. Leave this blank to keep it."

    def clean(self) -> dict[str, Any]:
        super().clean()
        given = any(self.cleaned_data.get(name) for name in self.secrets)
        if not given and not set(self.where) & set(self.changed_data):
            self.cleaned_data |= {name: getattr(self.instance, name) for name in self.secrets}
        return self.cleaned_data


class FeedForm(SecretsForm):
    where = ("address",)


class RecipientForm(SecretsForm):
    secrets = ("url",)
    where = ()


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
