"""The form that changes an alert's text, times, areas and tones, on the transmitters that are ticked."""

from collections.abc import Container
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

import msgspec
from django import forms
from django.utils import timezone

from broadcast.console.compose.base_form import TONE_CHOICES
from broadcast.models import Message, Transmitter
from broadcast.pipeline.editing import by_words
from broadcast.pipeline.message_actions import Seen
from broadcast.web.display_names import Sites, area_choices
from broadcast.web.revision_refs import read_seen
from broadcast.web.signed_values import read_signed, signed
from broadcast.web.time_fields import FutureField, OfficeForm
from formatter.areas import directory
from formatter.areas.states import is_marine
from formatter.crs import CrsMessage, Tone
from formatter.planning import MessageState
from formatter.planning.bulletins import WHOLE_TRANSMITTER
from formatter.planning.edits import as_one
from formatter.products.ugc import is_zone
from formatter.same_events import SAME_EVENTS

_FURTHEST_AHEAD = timedelta(days=31)
_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Opened:
    """The alert as the form first showed it, so that a save changes only what its user did."""

    crs: CrsMessage
    labels: list[str]  # of the transmitters that were ticked
    pending: dict[str, int]  # by label, the numbers of those that had yet to go out


class _TextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class _LabelsField(forms.MultipleChoiceField):
    def valid_value(self, value: str) -> bool:
        return True  # a transmitter can lose its copy while the page is open


class EditForm(OfficeForm):
    text = _TextField(
        label="Spoken text",
        widget=forms.Textarea({"rows": 16, "autofocus": True}),
        help_text="Write it as it should be said. The word list is not applied again.",
    )
    call_to_action = _TextField(required=False, widget=forms.Textarea({"rows": 4}))
    on = _LabelsField(label="On these transmitters", required=False, widget=forms.CheckboxSelectMultiple)
    effective = FutureField(label="Starts", required=False, help_text="Blank, or as it is, means at once.")
    expires = FutureField(label="Expires", after="effective", help_text="It leaves the air then.")
    minutes = forms.IntegerField(
        label="Repeat every (minutes)",
        required=False,
        min_value=0,
        max_value=24 * 60,
        help_text="Blank: once in each cycle.",
    )
    tone = forms.ChoiceField(label="Tones", widget=forms.RadioSelect, choices=TONE_CHOICES)
    tone_again = forms.BooleanField(
        label="Tone again where it has been toned",
        required=False,
        help_text="Choose this if listeners were woken with a wrong instruction.",
    )
    interrupt = forms.BooleanField(
        required=False, help_text="Cut into whatever is playing, on its first airing."
    )
    areas = forms.MultipleChoiceField(
        required=False,
        help_text="Receivers set to these areas respond to the tones. The text is not reworded.",
    )

    def __init__(
        self, message: Message, copies: list[Message], data: Any = None, left_out: Container[int] = ()
    ) -> None:
        """Build the form for the `copies` of a message's alert. It opens with those that say the same."""
        office = message.office
        own = next((row for row in copies if row.transmitter == message.transmitter), copies[0])
        alike = by_words(copies)[own.bulletin.words]
        sent_back = data is not None and msgspec.convert(
            read_signed(data.get("opened", ""), office.id), Opened
        )
        self.opened = sent_back or _as_opened(alike, left_out)
        super().__init__(office, data, initial=_initial(self.opened))
        self.transmitters = list(office.transmitters.filter(label__in=[row.transmitter for row in copies]))
        self.can_tone_again = any(
            row.tracked.toned_on(each.transmitter)
            for row in office.alerts.filter(key=message.alert)
            for each in copies
        )
        self._fit_to(self.opened.crs, copies)

    @property
    def signed_opened(self) -> str:
        return signed(self.opened, self.office.id)

    @property
    def labels(self) -> list[str]:
        return self.cleaned_data["on"] if "picking" in self.data else self.opened.labels

    @property
    def overruled(self) -> Seen:
        return read_seen([self.data.get("overruled", "")])

    def clean(self) -> None:
        for name in ("effective", "expires"):
            time = self.cleaned_data.get(name)
            if time and time != self.initial[name] and time - timezone.now() > _FURTHEST_AHEAD:
                self.add_error(name, f"Give a time within {_FURTHEST_AHEAD.days} days of now.")

    def wanted(self) -> CrsMessage:
        crs, given = self.opened.crs, self.cleaned_data
        closing = given.get("call_to_action")
        return replace(
            crs,
            text=given["text"],
            call_to_action=replace(crs.call_to_action, text=closing)
            if crs.call_to_action and closing
            else None,
            effective=given["effective"] or min(crs.effective, crs.created),
            expires=given["expires"],
            periodicity=given["minutes"] * _MINUTE if given["minutes"] else None,
            tone=Tone[given["tone"]],
            interrupt=given["interrupt"],
            areas=tuple(given["areas"]),
        )

    def _fit_to(self, crs: CrsMessage, copies: list[Message]) -> None:
        fields, sites = self.fields, Sites((each.label, each.site) for each in self.transmitters)
        offered = {*crs.areas, *(area for row in copies for area in _offered(row, self.transmitters))}
        self.set_choices("areas", area_choices(offered, self.office))
        self.set_choices("on", [(it.transmitter, sites[it.transmitter] + _remark(it, crs)) for it in copies])
        if len({row.bulletin.own_words for row in copies} | {crs.text}) > 1:
            fields["text"].help_text += " Each transmitter names only its own areas, unless you change them."
        if sum(bool(row.bulletin.shared_text) for row in copies) > 1:
            fields["on"].help_text = "Transmitters that share a file share its words, ticked or not."
        fields["expires"].required = crs.expires is not None
        if event := SAME_EVENTS.get(crs.nnn):
            fields["tone"].help_text = f"On the first airing only. Receivers would show “{event.name}”."
        else:
            fields["tone"].disabled = True
            fields["tone"].help_text = f"{crs.nnn} is not a SAME event code, so it cannot be toned."
        if call := crs.call_to_action:
            fields["call_to_action"].help_text = f"Read after the text for the first {call.minutes} minutes."
        else:
            del fields["call_to_action"]


def _as_opened(alike: list[Message], left_out: Container[int]) -> Opened:
    pending = {row.transmitter: row.number for row in alike if row.standing == MessageState.PENDING}
    return Opened(
        as_one([row.bulletin for row in alike]),
        [row.transmitter for row in alike if row.number not in left_out],
        pending,
    )


def _initial(opened: Opened) -> dict[str, Any]:
    crs = opened.crs
    return {
        "text": crs.text,
        "call_to_action": crs.call_to_action and crs.call_to_action.text,
        "on": opened.labels,
        "effective": crs.effective,
        "expires": crs.expires,
        "minutes": crs.periodicity // _MINUTE if crs.periodicity else None,
        "tone": crs.tone.name,
        "interrupt": crs.interrupt,
        "areas": crs.areas,
    }


def _remark(row: Message, shown: CrsMessage) -> str:
    remarks = {
        "on the air": row.standing == MessageState.LIVE,
        "other words": row.bulletin.words != shown.text,
    }
    return f" ({', '.join(said)})" if (said := [words for words, is_so in remarks.items() if is_so]) else ""


def _offered(message: Message, transmitters: list[Transmitter]) -> set[str]:
    """Its own areas and the rest of its transmitter's, as zones if it is written for zones."""
    own = set(message.crs.areas if message.bulletin.fire else (*message.crs.areas, *message.bulletin.areas))
    own.discard(WHOLE_TRANSMITTER)
    served = {area for each in transmitters if each.label == message.transmitter for area in each.areas}
    if not any(is_zone(code) and not is_marine(code) for code in own):
        return own | served
    areas = directory()
    zones = (areas.area(zone) for code in served if not is_zone(code) for zone in areas.zones_of(code))
    return own | set(filter(is_zone, served)) | {zone.code for zone in zones if zone and zone.current}
