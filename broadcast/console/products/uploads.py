"""Text and files that a forecaster submits."""

import hashlib
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils import timezone

from broadcast.pipeline.inputs import Input, read_inputs
from formatter.crs.message import CONTROL_SPELLINGS
from formatter.text_files import MAX_BYTES

MAX_FILES = 20
MAX_PRODUCTS = 50  # each is previewed for every transmitter

_SYMBOLS = {"␛": "\x1b", "␞": "\x1e"}  # as other programs show them


@dataclass(frozen=True)
class Upload:
    name: str  # empty for pasted text
    data: bytes

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


class _Files(forms.FileInput):
    allow_multiple_selected = True


class InputForm(forms.Form):
    text = forms.CharField(
        label="Product or CRS file",
        widget=forms.Textarea({"rows": 16, "class": "code", "spellcheck": "false", "data-most": MAX_BYTES}),
        required=False,
        strip=False,
        help_text="A product starts at its WMO heading. In a CRS file, <ESC> stands for Escape.",
    )
    # Not a FileField, since a file that is empty must not keep the others out.
    uploads = forms.Field(
        label="Files",
        widget=_Files,
        required=False,
        help_text=f"Up to {MAX_FILES}, of 1 MB at most, in UTF-8, UTF-16 or Windows-1252. "
        "Each may hold several products.",
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.inputs: list[Upload] = []
        self.readings: list[tuple[Upload, Input]] = []

    def clean(self) -> None:
        text, uploads = self.cleaned_data.get("text", ""), self.cleaned_data.get("uploads") or []
        if len(uploads) > MAX_FILES:
            self.add_error("uploads", f"There are {len(uploads)} files; the most is {MAX_FILES}.")
            return
        if text.strip():
            self.inputs.append(Upload("", _with_controls(text).encode()))
        self.inputs += [Upload(upload.name, upload.read(MAX_BYTES + 1)) for upload in uploads]
        if not self.inputs and not self.errors:
            self.add_error("text", "Paste some text, or choose a file.")
        self.readings = [
            (given, each) for given in self.inputs for each in read_inputs(given.data, timezone.now())
        ]
        if len(self.readings) > MAX_PRODUCTS:
            self.add_error(
                None, f"There are {len(self.readings)} products; the most at one time is {MAX_PRODUCTS}."
            )


def _with_controls(text: str) -> str:
    for written, control in (CONTROL_SPELLINGS | _SYMBOLS).items():
        text = text.replace(written, control)
    return text
