"""Form fields for times, which forecasters give in UTC."""

import re
from datetime import UTC, datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone

_YEARS = range(2000, 2100)  # a CRS file gives two digits of the year
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):?([0-5]\d) ?Z?", re.ASCII | re.IGNORECASE)
_DAY = timedelta(days=1)


class UtcField(forms.DateTimeField):
    """A UTC time as plain text, since a browser's own picker would show it with AM and PM."""

    widget = forms.DateTimeInput(
        {"placeholder": "[date] HH:MM", "autocomplete": "off", "class": "utc"}, "%Y-%m-%d %H:%MZ"
    )
    default_error_messages = {"invalid": "Write it like 21:30Z or 2026-04-26 21:30Z."}
    ahead = _DAY / 2  # a time without a date means the last such time before this much from now

    def to_python(self, value: Any) -> datetime | None:
        if isinstance(value, str) and (found := _TIME_OF_DAY.fullmatch(value.strip())):
            latest = timezone.now() + self.ahead
            that_day = latest.replace(hour=int(found[1]), minute=int(found[2]), second=0, microsecond=0)
            return that_day if that_day <= latest else that_day - _DAY
        time: datetime | None = super().to_python(value.upper() if isinstance(value, str) else value)
        if time and time.year not in _YEARS:
            raise forms.ValidationError(f"Give a year from {_YEARS[0]} to {_YEARS[-1]}.")
        return time and time.astimezone(UTC)


class PastField(UtcField):
    ahead = timedelta(hours=1)


class PeriodForm(forms.Form):
    """A search that can be narrowed in time."""

    since = PastField(label="From (UTC)", required=False)
    until = PastField(label="To (UTC)", required=False)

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
        bounds = {"gte": since, "lte": until and until.replace(second=59, microsecond=999_999)}
        return {f"{column}__{lookup}": time for lookup, time in bounds.items() if time}
