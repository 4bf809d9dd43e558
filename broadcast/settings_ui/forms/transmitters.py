"""The form for a transmitter."""

from functools import cached_property
from typing import Any

from django import forms

from broadcast.air.announcements import identification
from broadcast.configuration.changes import Item, ItemKind
from broadcast.configuration.snapshot import AREA_LISTS, completed
from broadcast.configuration.time_zones import zone_choices
from broadcast.models.icecast_url import split_password, with_password
from broadcast.models.validators import validate_areas
from broadcast.pipeline.config_cache import office_directory
from broadcast.settings_ui.checkup import counties_and_waters
from broadcast.settings_ui.forms.base import ItemForm
from broadcast.settings_ui.forms.fields import CodeField, ParagraphField, VoiceField, area_codes
from broadcast.settings_ui.sample_products import Focus
from broadcast.web.display_names import area_choices
from broadcast.web.icecast_passwords import AddressInput
from formatter.areas import AreaKind, directory
from formatter.areas.distance import miles_between
from formatter.crs import Language
from formatter.products.ugc import AREA_CODE, is_zone, whole_county

_NEIGHBOUR_MILES = 60
_LONGEST_ADDRESS = 300


class AreasField(forms.MultipleChoiceField):
    """Takes any area code, since what is offered can change while the page is open."""

    def validate(self, value: Any) -> None:
        validate_areas(value)


class TransmitterForm(ItemForm):
    kind = ItemKind.TRANSMITTER

    def build(self) -> None:
        self.add_columns(("site", "call_sign", "frequency", "latitude", "longitude", "enabled", "language"))
        self.add_columns(("identification", "words_a_minute", "sound_device", "sound_channel", "sound_level"))
        facts = (self.shown[name] for name in ("call_sign", "site", "frequency"))
        self.usual_identification = identification(Language(self.shown["language"]), *facts)
        self.fields["identification"].widget.attrs["placeholder"] = self.usual_identification
        self.fields["label"] = CodeField(max_length=5)
        self.fields["voice"] = VoiceField(self.shown["voice"], "The office's")
        self._add_time_zones()
        self._add_summary()
        self.fields |= {name: AreasField(required=False) for name in AREA_LISTS}
        self.fields["forecast_zones"] = AreasField(required=False, choices=lambda: self.zones)
        for name in ("core", "fringe"):
            self.fields[f"more_{name}"] = forms.CharField(
                label=f"Other {name} areas", required=False, max_length=2000
            )
        self.fields["more_core"].help_text = "Any that are not listed, or a part such as MO1077."
        self.fields["icecast_url"] = forms.CharField(required=False, max_length=200, widget=AddressInput)
        self.fields["icecast_password"] = forms.CharField(
            label="Icecast password",
            required=False,
            max_length=80,
            strip=False,
            widget=forms.PasswordInput({"autocomplete": "new-password"}),
            help_text="Never shown or exported. Blank keeps the present one, unless the server changes.",
        )

    def _add_time_zones(self) -> None:
        zones = self.shown["time_zones"]
        for place in range(max(len(zones), 2)):
            self.initial[f"time_zone_{place}"] = "".join(zones[place : place + 1])
            self.fields[f"time_zone_{place}"] = forms.ChoiceField(
                label="Also speak times in" if place else "Time zone",
                help_text="If it serves two time zones." if place else "For spoken times and blackouts.",
                choices=[("", "No other" if place else "That of each area"), *zone_choices(*zones)],
                required=False,
            )

    def _add_summary(self) -> None:
        parts = {
            "enabled": forms.BooleanField(required=False),
            "threshold": forms.IntegerField(min_value=1, max_value=99),
            "replaces_messages": forms.BooleanField(required=False),
            "nnn": CodeField(max_length=3),
            "lead_in": ParagraphField(),
            "periodicity_minutes": forms.IntegerField(min_value=0),
        }
        for name, field in parts.items():
            self.fields[f"summary.{name}"] = field
            self.initial[f"summary.{name}"] = self.shown["summary"][name]

    def field_of(self, name: str) -> str | None:
        return {"summary": "summary.nnn", "time_zones": "time_zone_0"}.get(name) or super().field_of(name)

    def clean_more_core(self) -> list[str]:
        return area_codes(self.cleaned_data["more_core"])

    def clean_more_fringe(self) -> list[str]:
        return area_codes(self.cleaned_data["more_fringe"])

    def clean(self) -> None:
        cleaned = self.cleaned_data
        cleaned["icecast_url"], in_address = split_password(cleaned.get("icecast_url", ""))
        password = cleaned["icecast_password"] = cleaned.get("icecast_password") or in_address
        if password and not cleaned["icecast_url"]:
            self.add_error("icecast_url", "A password needs an address.")
        elif len(self.icecast_login) > _LONGEST_ADDRESS:
            self.add_error("icecast_url", "The address and its password are too long together.")

    @property
    def icecast_login(self) -> str:
        cleaned = self.cleaned_data
        return with_password(cleaned.get("icecast_url", ""), cleaned["icecast_password"])

    def values(self) -> Item:
        cleaned = self.cleaned_data
        zones = (zone for name, zone in cleaned.items() if name.startswith("time_zone_") and zone)
        typed = super().values() | {
            "core": cleaned["core"] + cleaned["more_core"],
            "fringe": cleaned["fringe"] + cleaned["more_fringe"],
            "time_zones": list(dict.fromkeys(zones)),
            "summary": {name: cleaned[f"summary.{name}"] for name in self.shown["summary"]},
        }
        return completed(self.kind, self.shown | typed)

    def focus(self) -> Focus:
        # No product has reached a new one, which has no label yet either.
        return Focus(label=self.typed("label").upper() or "?")

    def time_zone_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("time_zone_")]

    def summary_rows(self) -> list[list[forms.BoundField]]:
        rows = (("enabled", "replaces_messages"), ("threshold", "periodicity_minutes"), ("nnn", "lead_in"))
        return [[self[f"summary.{name}"] for name in row] for row in rows]

    def picked(self, name: str) -> set[str]:
        return {code for code in self[name].value() or () if AREA_CODE.fullmatch(code)}

    @cached_property
    def offered_areas(self) -> list[tuple[str, str]]:
        """The office's counties and waters, those of transmitters nearby, and whatever it has already."""
        codes = {area.code for area in counties_and_waters(office_directory(self.office), self.office.id)}
        site = self.shown["latitude"], self.shown["longitude"]
        for office in directory().offices():
            for station in directory().stations(office.id):
                position = station.latitude, station.longitude
                is_near = None not in site and miles_between(site, position) < _NEIGHBOUR_MILES
                if is_near or office.id == self.office.id:
                    codes.update(station.counties, station.marine_zones)
        return area_choices(codes | self.picked("core") | self.picked("fringe"), self.office)

    @cached_property
    def zones(self) -> list[tuple[str, str]]:
        """The zones in the areas that it serves, or all the office's while it serves none."""
        areas = office_directory(self.office)
        served = self.picked("core") | self.picked("fringe")
        zones = {zone for code in served for zone in areas.zones_of(whole_county(code))}
        zones |= {code for code in served if is_zone(code)}
        current = {code for code in zones if (area := areas.area(code)) and area.current}
        if not current:
            kinds = (AreaKind.ZONE, AreaKind.MARINE)
            current = {area.code for kind in kinds for area in areas.areas(kind, self.office.id)}
        return area_choices(current | self.picked("forecast_zones"), self.office)
