"""What every part of one message needs: its language, its clock and its names for places."""

from typing import NamedTuple

from formatter.config import Style
from formatter.crs import Language
from formatter.products import Passage
from formatter.wording.area_names import AreaNames
from formatter.wording.events import Announcer
from formatter.wording.phrases import PHRASES, Phrases
from formatter.wording.request import WordingRequest
from formatter.wording.spoken_time import SpokenClock, home_zone


class Context(NamedTuple):
    request: WordingRequest
    language: Language
    passage: Passage
    clock: SpokenClock
    area_names: AreaNames

    @classmethod
    def of(cls, request: WordingRequest) -> "Context":
        product, segment = request.product, request.segment
        language, fire = _language(request), product.uses_fire_zones
        segments = (segment, *product.segments) if segment else ()
        zone = home_zone(request.audience, request.areas, product.time_zones, product.issued)
        return cls(
            request,
            language,
            segment.passage if segment else product.overview,
            SpokenClock(zone, product.issued, language),
            AreaNames(request.audience.office, language, fire, request.options.area_names, segments),
        )

    @property
    def phrases(self) -> Phrases:
        return PHRASES[self.language]

    @property
    def announcer(self) -> Announcer:
        return Announcer(self.clock, self.request.product.is_test)

    @property
    def is_translation(self) -> bool:
        return bool(self.request.vtec) and self.request.product.spanish != (self.language is Language.SPANISH)

    @property
    def all_ended(self) -> bool:
        return bool(self.request.vtec) and all(vtec.action.ends for vtec in self.request.vtec)

    def named_areas(self) -> str:
        return self.area_names.named(self.request.areas) if self.request.areas else ""

    def listed_areas(self) -> str:
        """The areas as they end a sentence, where NWRWAVES says "the following counties"."""
        if self.request.audience.office.style is Style.PLAIN or not self.request.areas:
            return self.named_areas()
        return self.area_names.listed(self.request.areas)

    def issue_time(self) -> str:
        if not self.request.options.issue_time:
            return ""
        return self.phrases.issued_at.format(self.clock.time_and_day(self.clock.now, relative=False))


def _language(request: WordingRequest) -> Language:
    """The message's language.

    Only VTEC can be put into another language. For other text, the option says what it is written in.
    """
    if not request.vtec:
        return Language.SPANISH if request.product.spanish else request.options.language or Language.ENGLISH
    if request.options.language:
        return request.options.language
    return Language.SPANISH if request.product.spanish else request.audience.transmitter.language
