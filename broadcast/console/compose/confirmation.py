"""The confirmation that shows a person which tones will sound, and where, before they do."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.http import HttpRequest
from django.utils.crypto import constant_time_compare, salted_hmac

from broadcast.console.compose.build_messages import DraftMessage
from broadcast.models import Office
from formatter.same_events import SAME_EVENTS


@dataclass(frozen=True)
class TonedAreas:
    """One SAME event, as one office would sound it."""

    office: Office
    code: str
    drafts: list[DraftMessage]

    @property
    def event(self) -> str:
        return f"{SAME_EVENTS[self.code].name} ({self.code})" if self.code in SAME_EVENTS else self.code

    @property
    def areas(self) -> set[str]:
        return {area for draft in self.drafts for area in draft.crs.areas or draft.transmitter.areas}

    @property
    def sites(self) -> str:
        return ", ".join(dict.fromkeys(draft.transmitter.site for draft in self.drafts))

    @property
    def tones(self) -> str:
        return " or ".join(sorted({draft.crs.tone.words for draft in self.drafts}))


class Confirmation:
    """A question about tones.

    Its `seal` comes back with the answer, and is valid only for the same tones and `subject`.
    """

    def __init__(self, drafts: Iterable[DraftMessage], subject: object) -> None:
        self._subject = subject
        events: dict[tuple[Office, str], list[DraftMessage]] = {}
        for draft in drafts:
            if draft.crs.toned:
                events.setdefault((draft.transmitter.office, draft.crs.nnn), []).append(draft)
        self.toned_areas = [TonedAreas(office, code, toned) for (office, code), toned in events.items()]

    @property
    def seal(self) -> str:
        tones = [
            (each.office.operational, each.code, it.transmitter.pk, it.crs.tone, it.crs.areas)
            for each in self.toned_areas
            for it in each.drafts
        ]
        return salted_hmac(__name__, repr((self._subject, tones)), algorithm="sha256").hexdigest()

    def given(self, request: HttpRequest) -> bool:
        return constant_time_compare(request.POST.get("confirmed", ""), self.seal)
