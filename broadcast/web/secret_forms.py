"""Forms for feeds, destinations and recipients, whose secrets can be set but never read back."""

from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.utils.crypto import salted_hmac
from django.utils.text import capfirst

from broadcast.configuration.changes import Item, differing
from broadcast.configuration.diff import Difference, in_words
from broadcast.configuration.history import ShownChange
from broadcast.configuration.validation import Fault
from broadcast.web.merging_form import MergingForm, set_columns


class SecretText(forms.Textarea):
    def format_value(self, value: Any) -> None:
        return None


class SecretsForm(MergingForm):
    """Base form whose secrets are write-only.

    A blank secret is kept, unless the address has changed, since it would then be sent to the new one.
    For the same reason, the address and the secrets are merged as a whole. The merge sees only a keyed
    hash of each secret.
    """

    secrets: ClassVar[tuple[str, ...]] = ("password",)
    where: ClassVar[tuple[str, ...]] = ()

    def __init__(self, *args: Any, chosen: Item | None = None, **kwargs: Any) -> None:
        """`chosen` holds what the page sets without a field."""
        super().__init__(*args, **kwargs)
        self.chosen = chosen or {}
        for name in set(self.secrets) & self.fields.keys():
            field = self.fields[name]
            if name != "private_key" and isinstance(field, forms.CharField):
                field.widget, field.strip = forms.PasswordInput({"autocomplete": "new-password"}), False
            else:
                field.widget = SecretText({"rows": 4})
            if self.initial.pop(name, ""):
                field.help_text = "One is stored. Leave this blank to keep it."

    def stored_values(self) -> Item:
        return super().stored_values() | {
            name: _hashed(getattr(self.instance, name)) for name in self.secrets
        }

    def typed_values(self) -> Item:
        typed = {name: value for name, value in super().typed_values().items() if name not in self.secrets}
        secrets = self._typed_secrets()
        is_moved = any(typed[name] != self.base[name] for name in self.where if name in typed)
        if is_moved or any(secrets.values()):
            typed |= {name: _hashed(secret) for name, secret in secrets.items()}
        return typed | self.chosen

    def _typed_secrets(self) -> dict[str, str]:
        return {name: self.cleaned_data.get(name, "") for name in self.secrets}

    def their_changes(self) -> list[ShownChange]:
        subject = capfirst(str(self.instance._meta.verbose_name))
        if not self.is_stored:
            return [ShownChange(subject, "deleted")]
        differences = [self._difference(name) for name in differing(self.base, self.stored)]
        verb = "changed" if self.was_stored else "added"
        return [ShownChange(f"{subject} {self.instance}", verb, differences)]

    def _difference(self, name: str) -> Difference:
        column = self.instance._meta.get_field(name)
        label, choices = capfirst(column.verbose_name), dict(column.flatchoices)
        if name in self.secrets:
            return Difference(label, "", "a new one" if self.stored[name] else "none")
        words = (choices.get(it[name]) or in_words(name, it[name]) for it in (self.base, self.stored))
        return Difference(label, *words)

    def report_conflict(self, next_base: Item) -> None:
        super().report_conflict(next_base)
        for name, secret in self._typed_secrets().items():
            if secret:
                self.add_error(name, "Type it again, as it is never sent back to the browser.")

    def take_edits(self) -> None:
        old_faults = self.faults() if self.is_stored else []
        secrets = {name: secret for name, secret in self._typed_secrets().items() if name in self.edits}
        set_columns(self.instance, self.edits | secrets)
        for name, why in self.faults():
            if (name, why) not in old_faults or name in self.edits:
                self.add_error(name if name in self.fields else None, why)

    def faults(self) -> list[Fault]:
        """Return what is wrong with the instance."""
        try:
            self.instance.full_clean()
        except ValidationError as error:
            return [(name, why) for name, reasons in error.message_dict.items() for why in reasons]
        return []

    def write(self) -> None:
        """Save the edits alone, since running feeds and notifications write the other columns."""
        self.instance.save(update_fields=list(self.edits) if self.is_stored else None)


def _hashed(secret: str) -> str:
    return secret and salted_hmac(__name__, secret, algorithm="sha256").hexdigest()


class FeedForm(SecretsForm):
    where = ("address",)
    together = [(*where, *SecretsForm.secrets)]


class RecipientForm(SecretsForm):
    secrets = ("url",)


class DestinationForm(SecretsForm):
    secrets = ("password", "private_key")
    where = ("host", "port", "host_key")
    # The kind tells which machine the folder is on.
    together = [(*where, *secrets), ("kind", "folder")]

    def faults(self) -> list[Fault]:
        from broadcast.delivery import sftp  # every process loads admin, and few need Paramiko

        faults = super().faults()
        for name, read in (
            ("host_key", sftp.host_keys),
            ("private_key", lambda text: sftp.private_key(text, self.instance.password)),
        ):
            try:
                if text := getattr(self.instance, name):
                    read(text)
            except sftp.KeyProblem as problem:
                faults.append((name, f"{capfirst(str(problem))}."))
        return faults
