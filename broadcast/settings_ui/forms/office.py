"""Forms for the office's own settings, and for its mode."""

from typing import Any

from django import forms

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.time_zones import zone_choices
from broadcast.settings_ui.forms.base import ItemForm
from broadcast.settings_ui.forms.fields import CodeField, VoiceField
from formatter.crs import Language

_WEEKS = {"": "None", 1: "First week", 2: "Second week", 3: "Third week", 4: "Fourth week"}


class OfficeSettingsForm(ItemForm):
    kind = ItemKind.OFFICE

    def build(self) -> None:
        super().build()
        self.fields |= {
            "icao": CodeField(max_length=4),
            "node": CodeField(max_length=3),
            "time_zone": forms.ChoiceField(choices=zone_choices(self.shown["time_zone"])),
            "english_voice": VoiceField(self.shown["english_voice"], "None chosen", Language.ENGLISH),
            "spanish_voice": VoiceField(self.shown["spanish_voice"], "The default", Language.SPANISH),
            "monthly_test_week": forms.TypedChoiceField(
                choices=_WEEKS, coerce=int, required=False, empty_value=None
            ),
        }


class CirclesForm(forms.Form):
    """Just enough of the office's form to draw its circles while the rest is unfinished."""

    latitude = forms.FloatField(min_value=-80, max_value=80)
    longitude = forms.FloatField(min_value=-180, max_value=180)
    alarm_miles = forms.IntegerField(min_value=0, max_value=5000)
    alert_miles = forms.IntegerField(min_value=0, max_value=5000)


class ModeForm(forms.Form):
    # Named outright, so that a page left open cannot switch back what someone else has switched.
    to = forms.ChoiceField(
        choices=[(mode, mode) for mode in ("operational", "practice")], widget=forms.HiddenInput
    )
    tones = forms.BooleanField(
        label="Tone the warnings that are in force",
        required=False,
        help_text="They are marked above. Leave this unticked if something else has already toned them.",
    )
    confirmation = CodeField()

    def __init__(self, office_id: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.office_id = office_id
        self.fields["confirmation"].label = f"Type {office_id} to confirm"

    @property
    def kept(self) -> list[str]:
        """What was ticked of the things that were handed in or composed."""
        return list(forms.CheckboxSelectMultiple().value_from_datadict(self.data, self.files, "keep") or ())

    def check_against(self, warnings: set[str]) -> None:
        """Refuse to leave a warning untoned that the page did not show."""
        unseen = warnings - set(self.data["shown"].split()) if "shown" in self.data else ()
        if unseen and self.is_valid() and not self.cleaned_data["tones"]:
            self.add_error("tones", "A warning has come since you opened this page. Look at the list again.")

    def clean_confirmation(self) -> None:
        if self.cleaned_data["confirmation"] != self.office_id:
            raise forms.ValidationError(f"That is not {self.office_id}.")
