"""The form that changes a pending message's text, times, areas and tones."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, cast

from django import forms
from django.utils import timezone

from broadcast.models import Message, Transmitter
from broadcast.web.display_names import area_choices
from broadcast.web.time_fields import UtcField
from formatter.areas import directory
from formatter.areas.states import is_marine
from formatter.crs import CrsMessage, Tone
from formatter.planning.bulletins import WHOLE_TRANSMITTER
from formatter.products.ugc import is_zone
from formatter.same_events import SAME_EVENTS
from formatter.times import whole_minute

_FURTHEST_AHEAD = timedelta(days=31)
_MINUTE = timedelta(minutes=1)


class _TextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class EditForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    text = _TextField(
        label="Spoken text",
        widget=forms.Textarea({"rows": 16, "autofocus": True}),
        help_text="Write it as it should be said. The word list is not applied again.",
    )
    call_to_action = _TextField(required=False, widget=forms.Textarea({"rows": 4}))
    alike = forms.BooleanField(required=False)
    effective = UtcField(label="Starts (UTC)", help_text="A time already past means at once.")
    expires = UtcField(label="Expires (UTC)", help_text="It leaves the air then.")
    minutes = forms.IntegerField(
        label="Repeat every (minutes)",
        required=False,
        min_value=0,
        max_value=24 * 60,
        help_text="Blank: once in each cycle.",
    )
    tone = forms.ChoiceField(
        label="Tones",
        widget=forms.RadioSelect,
        choices=[(tone.name, tone.words[0].upper() + tone.words[1:]) for tone in reversed(Tone)],
    )
    interrupt = forms.BooleanField(
        required=False, help_text="Cut into whatever is playing, on its first airing."
    )
    areas = forms.MultipleChoiceField(
        required=False,
        help_text="Receivers set to these areas respond to the tones. The text is not reworded.",
    )

    def __init__(
        self, message: Message, transmitter: Transmitter | None, alike: int, data: Any = None
    ) -> None:
        """Build the form for one message.

        `alike` counts the product's other pending messages that have the same words.
        """
        self._crs = crs = message.crs
        call = crs.call_to_action
        initial = {
            "revision": message.revision,
            "text": crs.text,
            "call_to_action": call and call.text,
            "effective": crs.effective,
            "expires": crs.expires,
            "minutes": crs.periodicity // _MINUTE if crs.periodicity else None,
            "tone": crs.tone.name,
            "interrupt": crs.interrupt,
            "areas": crs.areas,
        }
        super().__init__(data, initial=initial)
        fields = self.fields
        cast(forms.ChoiceField, fields["areas"]).choices = area_choices(
            _offered(message, transmitter), message.office
        )
        fields["expires"].required = crs.expires is not None
        if event := SAME_EVENTS.get(crs.nnn):
            fields["tone"].help_text = f"On the first airing only. Receivers would show “{event.name}”."
        else:
            fields["tone"].disabled = True
            fields["tone"].help_text = f"{crs.nnn} is not a SAME event code, so it cannot be toned."
        if call:
            fields["call_to_action"].help_text = f"Read after the text for the first {call.minutes} minutes."
        else:
            del fields["call_to_action"]
        if alike:
            fields["alike"].label = f"Change the text of the {alike} other message{'s' * (alike > 1)} too"
            fields["alike"].help_text = "They are this product's, and have the same words."
        else:
            del fields["alike"]

    def clean_effective(self) -> datetime | None:
        return self._time("effective")

    def clean_expires(self) -> datetime | None:
        expires = self._time("expires")
        if expires and expires <= max(timezone.now(), self.cleaned_data.get("effective", timezone.now())):
            raise forms.ValidationError("Give a time that is after both now and the start. Times are in UTC.")
        return expires

    def _time(self, name: str) -> datetime | None:
        time: datetime | None = self.cleaned_data[name]
        if time and time != self.initial[name] and abs(time - timezone.now()) > _FURTHEST_AHEAD:
            raise forms.ValidationError(f"Give a time within {_FURTHEST_AHEAD.days} days of now.")
        return time and whole_minute(time)

    def worded(self, crs: CrsMessage) -> CrsMessage:
        """Return any message with the form's words."""
        closing = self.cleaned_data.get("call_to_action")
        call = replace(crs.call_to_action, text=closing) if crs.call_to_action and closing else None
        return replace(crs, text=self.cleaned_data["text"], call_to_action=call)

    def edited(self) -> CrsMessage:
        crs, given = self._crs, self.cleaned_data
        kept = (area for area in crs.areas if area in given["areas"])
        return replace(
            self.worded(crs),
            effective=given["effective"],
            expires=given["expires"],
            periodicity=given["minutes"] * _MINUTE if given["minutes"] else None,
            tone=Tone[given["tone"]],
            interrupt=given["interrupt"],
            areas=tuple(dict.fromkeys((*kept, *given["areas"]))),
        )


def _offered(message: Message, transmitter: Transmitter | None) -> set[str]:
    """Its own areas and the rest of its transmitter's, as zones if it is written for zones."""
    own = set(message.crs.areas if message.bulletin.fire else (*message.crs.areas, *message.bulletin.areas))
    own.discard(WHOLE_TRANSMITTER)
    served = set(transmitter.areas if transmitter else ())
    if not any(is_zone(code) and not is_marine(code) for code in own):
        return own | served
    areas = directory()
    zones = (areas.area(zone) for code in served if not is_zone(code) for zone in areas.zones_of(code))
    return own | set(filter(is_zone, served)) | {zone.code for zone in zones if zone and zone.current}
