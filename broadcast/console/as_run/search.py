"""Finds airings. A busy office logs tens of thousands a day, so every search keeps to an index."""

from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone

from broadcast.air.cycle import Announcement
from broadcast.models import Airing, Office
from broadcast.web.time_fields import PeriodForm

# How far back a search looks when no index can serve it, unless it is told a start.
UNINDEXED_REACH = timedelta(hours=24)

_SHOWN = {
    "": ("Messages", ~Q(pil__in=Announcement.__members__)),
    "toned": ("Toned airings", Q(toned=True)),
    "faults": (
        "Cut or faulty",
        Q(verified=False)
        | ~Q(outcome__in=(Airing.Outcome.AIRED, Airing.Outcome.SHORT, Airing.Outcome.PLAYING)),
    ),
    "all": ("Everything", Q()),
}


class AiringSearchForm(PeriodForm):
    transmitter = forms.ChoiceField(required=False)
    show = forms.ChoiceField(choices=[(key, name) for key, (name, _) in _SHOWN.items()], required=False)
    words = forms.CharField(label="Title or PIL", required=False, max_length=200, widget=forms.SearchInput)
    message = forms.IntegerField(required=False, min_value=0, widget=forms.HiddenInput)

    def __init__(self, office: Office, *args: Any) -> None:
        super().__init__(office, *args)
        transmitters = list(office.transmitters.all())
        self.sites = {each.label: each.site for each in transmitters}
        self.set_choices("transmitter", [("", "All"), *((each.label, str(each)) for each in transmitters)])

    @property
    def is_limited(self) -> bool:
        """Whether it looks back only for `UNINDEXED_REACH`."""
        if not self.is_valid():
            return False
        data = self.cleaned_data
        indexed = data["since"] or data["message"] is not None or data["show"] == "toned"
        return bool(data["words"] or data["show"] == "faults") and not indexed

    def found(self) -> QuerySet[Airing]:
        """The matching airings, newest first."""
        if not self.is_valid():
            return self.office.airings.none()
        data = self.cleaned_data
        rows = self._indexed().filter(_SHOWN[data["show"]][1], **self.within("started"))
        if self.is_limited:
            rows = rows.filter(started__gte=(data["until"] or timezone.now()) - UNINDEXED_REACH)
        if data["transmitter"]:
            rows = rows.filter(transmitter=data["transmitter"])
        if data["words"]:
            rows = rows.filter(Q(title__icontains=data["words"]) | Q(pil__icontains=data["words"]))
        return rows.order_by("-started", "-pk")

    def _indexed(self) -> QuerySet[Airing]:
        """The narrowest indexed query to start from.

        Given a choice, SQLite would walk all of an office's rows.
        """
        data = self.cleaned_data
        if data["message"] is not None:
            return Airing.objects.filter(message__in=self.office.messages.filter(number=data["message"]))
        if data["show"] == "toned":
            return Airing.objects.filter(pk__in=self.office.airings.filter(toned=True))
        return self.office.airings.all()
