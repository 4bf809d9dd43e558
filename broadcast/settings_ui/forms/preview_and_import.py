"""Forms that save nothing by themselves: the preview's controls, and the choice of a file to import."""

from typing import Any

from django import forms
from django.utils.text import capfirst

from broadcast.configuration.files.importers import LAYOUT_NAMES, Importer, Layout
from broadcast.configuration.files.word_file import SEPARATORS
from broadcast.configuration.labels import LANGUAGE_NAMES
from broadcast.web.time_fields import MomentField, OfficeForm
from formatter.crs import Language


class PreviewForm(OfficeForm):
    prefix = "preview"
    use_required_attribute = False

    sample = forms.CharField(label="Try it on", widget=forms.Select)
    pasted = forms.CharField(
        label="A whole product, or a sentence or two",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "class": "code", "spellcheck": "false"}),
    )
    transmitter = forms.CharField(label="As heard on", required=False, widget=forms.Select)
    clock = MomentField(label="Test clock", required=False)

    def offer(self, name: str, choices: Any) -> None:
        self.fields[name].widget = forms.Select(choices=choices)


class ImportForm(forms.Form):
    layout = forms.ChoiceField(
        label="What it is",
        initial=Layout.OFFICE,
        widget=forms.RadioSelect,
        choices={layout.value: capfirst(name) for layout, name in LAYOUT_NAMES.items()},
    )
    language = forms.ChoiceField(choices=LANGUAGE_NAMES, required=False)
    separator = forms.ChoiceField(
        label="Between the columns",
        required=False,
        choices={"": "Work it out"} | {mark: name.capitalize() for mark, name in SEPARATORS.items()},
    )
    file = forms.FileField(
        required=False,
        help_text="Up to 1 MB (the coverage list 5 MB), in any common encoding.",
        allow_empty_file=True,
    )
    fetch = forms.BooleanField(required=False)

    def clean(self) -> None:
        if not (self.cleaned_data.get("file") or self.cleaned_data.get("fetch") or self.has_error("file")):
            self.add_error("file", "Choose a file.")

    def importer(self) -> Importer:
        cleaned = self.cleaned_data
        language = Language(cleaned["language"] or Language.ENGLISH)
        return Importer(Layout(cleaned["layout"]), language, cleaned["separator"])
