"""Form fields for the lists, tables, grids and voices that settings hold."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import ProhibitNullCharactersValidator

from broadcast.air.speech.voice_names import KNOWN_VOICES, speaks
from broadcast.configuration.labels import ACTION_NAMES
from formatter.config.options import BY_STATE
from formatter.crs import Language
from formatter.products import Action
from formatter.products.ugc import AREA_CODE, read_ugc

_LONGEST_TEXT = 5000
_EDGES = ("south", "north", "west", "east")


def area_codes(text: str) -> list[str]:
    """Parse area codes that are parted by spaces or commas, or written as a UGC such as MOC077-043."""
    codes: list[str] = []
    for word in re.findall(r"[^\s,;]+", text.upper()):
        ugc = read_ugc(word)
        found = [word] if AREA_CODE.fullmatch(word) else ugc.areas
        if not found or ugc.warnings:
            raise ValidationError(f"“{word}” is not an area code such as MOC077.")
        codes += found
    return codes


class CodeField(forms.CharField):
    """A code that may be typed in any case."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return super().widget_attrs(widget) | {"class": "short capitals", "autocomplete": "off"}

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()


class PilEndingField(forms.CharField):
    def __init__(self) -> None:
        super().__init__(required=False, max_length=len(BY_STATE), widget=forms.TextInput({"class": "short"}))

    def to_python(self, value: Any) -> str:
        typed = super().to_python(value) or ""
        return BY_STATE if typed.lower() == BY_STATE else typed.upper()


class ParagraphField(forms.CharField):
    def __init__(self) -> None:
        super().__init__(required=False, max_length=_LONGEST_TEXT, widget=forms.Textarea({"rows": 2}))

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class LinesField(forms.Field):
    """A list, one entry a line."""

    def __init__(self) -> None:
        super().__init__(required=False, widget=forms.Textarea({"rows": 2}))

    def prepare_value(self, value: Any) -> Any:
        return value if isinstance(value, str | None) else "\n".join(self.lines(value))

    def lines(self, value: Any) -> list[str]:
        return list(value)

    def to_python(self, value: Any) -> Any:
        ProhibitNullCharactersValidator()(value)
        return self.read([line.strip() for line in (value or "").splitlines() if line.strip()])

    def read(self, lines: list[str]) -> Any:
        return lines


class NamesField(LinesField):
    """Lines of the form `CODE = words`."""

    def lines(self, value: Any) -> list[str]:
        return [f"{code} = {name}" for code, name in value.items()]

    def read(self, lines: list[str]) -> dict[str, Any]:
        found = {}
        for line in lines:
            code, _, meaning = (part.strip() for part in line.partition("="))
            if not (code and meaning):
                raise ValidationError(f"“{line}” needs a code, an equals sign, and what it stands for.")
            if code.upper() in found:
                raise ValidationError(f"{code.upper()} is given twice.")
            found[code.upper()] = meaning
        return found


class SubstitutionsField(NamesField):
    def lines(self, value: Any) -> list[str]:
        return super().lines({area: " ".join(substitutes) for area, substitutes in value.items()})

    def read(self, lines: list[str]) -> dict[str, Any]:
        return {area: area_codes(substitutes) for area, substitutes in super().read(lines).items()}


class ReplacementsField(LinesField):
    def lines(self, value: Any) -> list[str]:
        return [f"{new} replaces {old}" for new, old in value]

    def read(self, lines: list[str]) -> list[list[str]]:
        pairs = []
        for line in lines:
            if not (found := re.fullmatch(r"(\S+) +REPLACES +(\S+)", line.upper())):
                raise ValidationError(f"“{line}” is not like “SVS replaces TOR”.")
            pairs.append([found[1], found[2]])
        return pairs


class _Group(forms.Widget):
    """Several inputs under one legend."""

    use_fieldset = True

    def id_for_label(self, id_: str) -> str:
        return ""

    def format_value(self, value: Any) -> Any:
        return value

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False


class _SignalsGrid(_Group):
    template_name = "settings_ui/widgets/signals.html"

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        rows = [
            {
                "action": action.value,
                "words": words,
                "tone": next((tone for tone in ("alert", "same") if action in value[tone]), "none"),
                "interrupts": action in value["interrupt"],
            }
            for action, words in ACTION_NAMES.items()
        ]
        tones = {"none": "No tones", "same": "SAME alone", "alert": "SAME and 1050 Hz"}
        return {"name": name, "rows": rows, "tones": tones}

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> dict[str, list[str]]:
        actions = [action.value for action in Action]
        toned = {tone: [a for a in actions if data.get(f"{name}-{a}") == tone] for tone in ("alert", "same")}
        return toned | {"interrupt": [each for each in actions if data.get(f"{name}-{each}-interrupt")]}


class SignalsField(forms.Field):
    def __init__(self) -> None:
        super().__init__(required=False, widget=_SignalsGrid)


class _Edges(_Group):
    template_name = "settings_ui/widgets/box.html"

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return {"name": name, "edges": {edge: (value or {}).get(edge, "") for edge in _EDGES}}

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> dict[str, str]:
        return {edge: data.get(f"{name}-{edge}", "").strip() for edge in _EDGES}


class BoxField(forms.Field):
    def __init__(self) -> None:
        super().__init__(required=False, widget=_Edges)

    def to_python(self, value: Any) -> dict[str, Any] | None:
        if not any(value.values()):
            return None
        degrees = forms.FloatField(min_value=-360, max_value=360)
        try:
            return {edge: degrees.clean(value[edge]) for edge in _EDGES}
        except ValidationError:
            raise ValidationError("Give all four edges in degrees, or none.") from None


class VoiceField(forms.ChoiceField):
    """The voices that are known to work, those in the voices folder, and the one that is set already."""

    def __init__(self, present: str, usual: str, language: Language | None = None) -> None:
        own = (path.stem for path in sorted(settings.NWRWEB_DATA.glob("voices/*.onnx")))
        named = {name: f"{name}: {about}" for name, about in KNOWN_VOICES.items()}
        named |= {name: name for name in own if name not in named}
        offered = {name: words for name, words in named.items() if not language or speaks(name, language)}
        super().__init__(
            required=False,
            choices={"": usual} | ({present: present} if present else {}) | offered,
            error_messages={
                "invalid_choice": "There is no voice %(value)s. Put its two files in the voices folder first."
            },
        )
