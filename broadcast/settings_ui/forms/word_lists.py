"""Forms for the entries of the word list, the pronunciations and the spoken area names."""

from django import forms

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.snapshot import served_areas
from broadcast.models.validators import MAX_AREA_NAME
from broadcast.pipeline.config_cache import office_directory
from broadcast.settings_ui.forms.base import ItemForm
from broadcast.settings_ui.forms.fields import CodeField
from broadcast.settings_ui.sample_products import Focus
from broadcast.web.display_names import area_choices
from formatter.areas import AreaKind
from formatter.areas.states import is_marine
from formatter.crs import Language
from formatter.products.ugc import AREA_CODE


class WordForm(ItemForm):
    kind = ItemKind.WORD

    def focus(self) -> Focus:
        is_spanish, text = self.typed("language") == Language.SPANISH, self.typed("text")
        sentence = (
            "Se esperan tormentas cerca de {} esta noche." if is_spanish else "Storms are near {} tonight."
        )
        stand_in = text if text and not self["is_pattern"].value() else self.office.name
        # One area of each transmitter, so that the sentence is not buried under a list of them.
        cores = (each["core"] for each in self.snapshot.all(ItemKind.TRANSMITTER))
        areas = {min(core, key=is_marine) for core in cores if core}
        return Focus(areas=tuple(sorted(areas)), words=sentence.format(stand_in), spanish=is_spanish)


class PronunciationForm(ItemForm):
    kind = ItemKind.PRONUNCIATION


class RefusedWordForm(ItemForm):
    kind = ItemKind.REFUSED_WORD


class AreaNameForm(ItemForm):
    kind = ItemKind.AREA_NAME

    def build(self) -> None:
        self.fields = {"code": CodeField(max_length=6), "name": forms.CharField(max_length=MAX_AREA_NAME)}
        self.fields["code"].widget.attrs["list"] = "areas"

    def field_of(self, name: str) -> str | None:
        return name or "code"

    def focus(self) -> Focus:
        code = self.typed("code").upper()
        return Focus(key="WS.W", areas=(code,) if AREA_CODE.fullmatch(code) else ())

    def areas(self) -> list[tuple[str, str]]:
        own = office_directory(self.office).areas(office=self.office.id)
        codes = {area.code for area in own if area.kind is not AreaKind.FIRE_ZONE}
        return area_choices(codes | served_areas(self.snapshot.items), self.office)
