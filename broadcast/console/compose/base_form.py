"""What every Compose form does. A valid one has its drafts, and can send them."""

import hashlib
import secrets
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst

from broadcast.console.compose.build_messages import DraftMessage
from broadcast.models import Message, Office
from broadcast.web.time_fields import OfficeForm
from formatter.crs import Tone

TONE_CHOICES = [(tone.name, capfirst(tone.words)) for tone in reversed(Tone)]

_NOW_OPERATIONAL = (
    "Nothing was sent: you began this in practice mode, and the office is now operational. "
    "If it is real, send it again."
)


def code_choices(names: dict[str, str]) -> list[tuple[str, str]]:
    return sorted(((code, f"{name} ({code})") for code, name in names.items()), key=lambda each: each[1])


class SendingForm(OfficeForm):
    use_required_attribute = False

    ticket = forms.CharField(widget=forms.HiddenInput, initial=secrets.token_hex, max_length=64)
    transmitters = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, required=False)

    def __init__(self, office: Office, *args: Any, **options: Any) -> None:
        super().__init__(office, *args, **options)
        self.now = timezone.now()
        self.in_use = list(office.transmitters.filter(enabled=True))
        self.set_choices("transmitters", [(each.label, str(each)) for each in self.in_use])
        self.drafts: list[DraftMessage] = []
        self.title = ""

    def clean(self) -> None:
        if "asked_in_practice" in self.data and self.office.operational:
            self.add_error(None, _NOW_OPERATIONAL)
        if not self.errors:
            self._draft()

    @property
    def key(self) -> str:
        """A key that detects a form that is sent twice with nothing changed."""
        return hashlib.sha256(repr(sorted(self.cleaned_data.items())).encode()).hexdigest()

    def send(self, by: str) -> list[Message]:
        raise NotImplementedError

    def _draft(self) -> None:
        raise NotImplementedError
