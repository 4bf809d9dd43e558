"""Text and files that a forecaster hands in, read as intake will read them."""

import hashlib
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone

from broadcast.pipeline.intake import fingerprint_of
from broadcast.pipeline.priorities import title_of
from formatter import products
from formatter.crs import CrsMessage, is_crs, read_crs
from formatter.crs.message import CONTROL_SPELLINGS
from formatter.inputs import decode_input, split_input
from formatter.text_files import MAX_BYTES, UnreadableError, read_text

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


@dataclass(frozen=True)
class ParsedUpload:
    """One product, one CRS file, or the reason why something is neither."""

    text: str = ""
    product: products.Product | None = None
    messages: list[CrsMessage] = field(default_factory=list)
    error: str = ""

    @property
    def awips_id(self) -> str:
        return self.product.awips_id if self.product else self.messages[0].pil

    @property
    def title(self) -> str:
        return title_of(self.product) if self.product else "CRS file"

    @property
    def fingerprint(self) -> str:
        return self.product.fingerprint if self.product else fingerprint_of(self.messages)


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
        self.readings: list[tuple[Upload, ParsedUpload]] = []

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
        self.readings = [(given, each) for given in self.inputs for each in _read(given, timezone.now())]
        if len(self.readings) > MAX_PRODUCTS:
            self.add_error(
                None, f"There are {len(self.readings)} products; the most at one time is {MAX_PRODUCTS}."
            )


def _with_controls(text: str) -> str:
    for written, control in (CONTROL_SPELLINGS | _SYMBOLS).items():
        text = text.replace(written, control)
    return text


def _read(given: Upload, now: datetime) -> list[ParsedUpload]:
    try:
        text = read_text(given.data)
        if is_crs(text):
            return [ParsedUpload(text, messages=read_crs(text))]
        return [_decoded(each, now) for each in split_input(text)]
    except UnreadableError as error:
        return [ParsedUpload(error=str(error))]


def _decoded(text: str, now: datetime) -> ParsedUpload:
    try:
        return ParsedUpload(text, decode_input(text, now))
    except UnreadableError as error:
        return ParsedUpload(error=str(error))
    except Exception as error:  # it must not keep the other products out
        return ParsedUpload(error=f"the decoder failed on it: {error!r}")
