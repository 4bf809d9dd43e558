"""Form fields that take a time as people type it, and show beside it what was understood."""

from datetime import datetime, time
from typing import Any, ClassVar, cast

from django import forms
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode

from broadcast.models import Office
from broadcast.web.templatetags.times import local_and_utc, twelve_hour
from broadcast.web.time_parsing import TimeError, parse_iso, parse_time_of_day
from broadcast.web.time_reading import Seek, TimeReader, WholeDay
from formatter.times import whole_minute


class OfficeForm(forms.Form):
    """A form that knows its office, as any with a `TypedField` must."""

    def __init__(self, office: Office, *args: Any, **options: Any) -> None:
        self.office = office
        super().__init__(*args, **options)

    def set_choices(self, name: str, choices: list[Any]) -> None:
        cast(forms.ChoiceField, self.fields[name]).choices = choices


class BoundTime(forms.BoundField):
    """A time field in its form. `parts/time_reading.html` shows what it makes of its text."""

    form: OfficeForm
    field: "TypedField"

    @property
    def text(self) -> str:
        return str(self.value() or "").strip()

    @property
    def understood(self) -> str:
        """The text's meaning in words, or nothing if it is empty or refused."""
        try:
            meant = self.field.to_python(self.text)
        except forms.ValidationError:
            return ""
        return self.field.in_words(meant) if meant else ""

    @property
    def start(self) -> "BoundTime | None":
        """The field at which the period that this one ends begins."""
        start = self.form[self.field.after] if self.field.after in self.form.fields else None
        return start if isinstance(start, BoundTime) else None

    @property
    def read_at(self) -> datetime:
        """When its meaning was shown to the person, if the page says so and the text is still the same.

        So "7am" does not become tomorrow's by being sent at 7:01.
        """
        data, now = self.form.data, timezone.now()
        if data.get(f"{self.html_name}_read") != self.text:
            return now
        try:
            shown = parse_iso(data.get(f"{self.html_name}_read_at", ""))
        except TimeError:
            return now
        return min(shown, now) if shown and shown.tzinfo else now

    @property
    def reading_url(self) -> str:
        asked = {"kind": self.field.kind, "name": self.html_name}
        if start := self.start:
            asked |= {"start_kind": start.field.kind, "start_name": start.html_name}
        return f"{reverse('read_time', args=[self.form.office.id])}?{urlencode(asked)}"

    @property
    def aria_describedby(self) -> str:
        return f"{self.auto_id}_reading {super().aria_describedby}".strip()


class TypedField(forms.Field):
    """A time as plain text, since a browser's own picker takes no words. Its form must have an `office`."""

    kind: ClassVar[str]  # its key in `KINDS`
    hint: ClassVar[str]  # shown while it is empty
    sends_read_time = False  # the page sends back when the meaning was shown
    widget = forms.TextInput(
        {"placeholder": "7:00 AM or 1300Z", "autocomplete": "off", "spellcheck": "false", "class": "time"}
    )
    bound: BoundTime

    def __init__(self, *, after: str = "", **options: Any) -> None:
        """`after` names the form's field for the start, if this is the end of a period."""
        super().__init__(**options)
        self.after = after

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> BoundTime:
        self.bound = BoundTime(form, self, field_name)  # each form has its own copy of a field
        return self.bound

    def to_python(self, value: Any) -> Any:
        text = str(value or "").strip()
        try:
            return self.read(text) if text else None
        except TimeError as error:
            raise forms.ValidationError(str(error), "invalid") from None

    def read(self, text: str) -> Any:
        raise NotImplementedError

    def in_words(self, meant: Any) -> str:
        raise NotImplementedError


class TimeOfDayField(TypedField):
    """A time on each transmitter's own clock, whatever the day."""

    kind = "time_of_day"
    hint = "Such as 10 PM or 22:00."

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"placeholder": "7:00 AM"}

    def read(self, text: str) -> time:
        return parse_time_of_day(text)

    def prepare_value(self, value: Any) -> Any:
        if not value or self.bound.form.is_bound:
            return value
        stored = time.fromisoformat(value) if isinstance(value, str) else value  # settings are kept as JSON
        return stored.isoformat() if stored.second else twelve_hour(stored)

    def in_words(self, meant: time) -> str:
        return f"{twelve_hour(meant)} ({meant:%H:%M}) local time"


class MomentField(TypedField):
    """A moment, past or future. A time without a day is the nearest such time."""

    kind = "moment"
    hint = "7 PM is local; 19:00 is UTC."
    seek = Seek.NEAREST

    def read(self, text: str) -> datetime:
        stored = self.bound.initial
        if isinstance(stored, datetime) and text == self.prepare_value(stored):
            return stored
        return self.checked(self.meaning(text))

    def meaning(self, text: str) -> datetime:
        """What a text means, whether or not this field can use that."""
        reader = TimeReader(self.bound.form.office.zone, self.bound.read_at, self.seek, self.start_time())
        meant = reader.read(text)
        return self.within_day(meant) if isinstance(meant, WholeDay) else meant

    def checked(self, meant: datetime) -> datetime:
        return meant

    def within_day(self, day: WholeDay) -> datetime:
        """What a day means when it is typed with no time."""
        return day.first_minute

    def start_time(self) -> datetime | None:
        start = self.bound.start
        try:
            return start.field.meaning(start.text) if start and isinstance(start.field, MomentField) else None
        except TimeError:
            return None

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, datetime):
            return value
        there = value.astimezone(self.bound.form.office.zone)
        return f"{there:%b} {there.day} {there.year} {twelve_hour(there.time())} {there:%Z}"

    def in_words(self, meant: datetime) -> str:
        return local_and_utc(meant, self.bound.form.office)


class FutureField(MomentField):
    """A whole minute that has not passed. A time without a day is the next such time, after any start.

    An initial time that is left as it was shown comes back unchanged, even if it has passed.
    """

    kind = "future"
    seek = Seek.NEXT
    sends_read_time = True

    def checked(self, meant: datetime) -> datetime:
        if meant < whole_minute(timezone.now()):
            raise TimeError(f"That time has passed: {self.in_words(meant)}.")
        if (start := self.start_time()) and whole_minute(meant) <= start:
            raise TimeError(f"Give a time after its start: {self.in_words(start)}.")
        return whole_minute(meant)

    def within_day(self, day: WholeDay) -> datetime:
        raise TimeError("Add a time of day, such as 7 AM or 2030Z.")

    def start_time(self) -> datetime | None:
        if not self.after:
            return None
        now = whole_minute(self.bound.read_at)
        return max(super().start_time() or now, now)


class SinceField(MomentField):
    """The start of a search. A time without a day is the last such time."""

    kind = "since"
    seek = Seek.LAST


class UntilField(SinceField):
    """The end of a search: the last such time, or else the first after its start."""

    kind = "until"

    def within_day(self, day: WholeDay) -> datetime:
        # Saved links have a whole date alone for the start of that day.
        return day.first_minute if day.has_year else day.last_minute


class ThroughField(SinceField):
    """The end of a search, in which any day alone is included."""

    kind = "through"

    def within_day(self, day: WholeDay) -> datetime:
        return day.last_minute


KINDS = {
    each.kind: each
    for each in (TimeOfDayField, MomentField, FutureField, SinceField, UntilField, ThroughField)
}


def end_of_minute(moment: datetime) -> datetime:
    return moment.replace(second=59, microsecond=999_999)


class PeriodForm(OfficeForm):
    """A search that can be narrowed in time."""

    since = SinceField(label="From", required=False)
    until = UntilField(label="To", required=False, after="since")

    def clean_until(self) -> datetime | None:
        since = self.cleaned_data.get("since")
        until: datetime | None = self.cleaned_data["until"]
        if since and until and until < since:
            raise forms.ValidationError("It ends before it starts.")
        return until

    @property
    def narrowed(self) -> bool:
        return any(self.data.get(name) for name in self.fields)

    def within(self, column: str) -> dict[str, datetime]:
        """Lookups for the period, to the end of its last minute."""
        since, until = self.cleaned_data["since"], self.cleaned_data["until"]
        bounds = {"gte": since, "lte": until and end_of_minute(until)}
        return {f"{column}__{lookup}": time for lookup, time in bounds.items() if time}
