"""What an operator asks for, turned into a message for each transmitter."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from broadcast.models import Office, Transmitter
from broadcast.pipeline.config_cache import office_config
from broadcast.pipeline.watch_boxes import LocalWatch
from broadcast.playout.station_identity import same_headers
from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs import CrsMessage, Language
from formatter.planning.coverage import coverage, state_of, together
from formatter.same_events import SAME_EVENTS
from formatter.wording import Audience, speakable
from formatter.wording.area_names import AreaNames
from formatter.wording.events import clause
from formatter.wording.grammar import capitalized
from formatter.wording.localize import localized
from formatter.wording.phrases import PHRASES
from formatter.wording.spoken_time import SpokenClock, home_zone


@dataclass(frozen=True)
class DraftMessage:
    """A message that has yet to be sent."""

    transmitter: Transmitter
    crs: CrsMessage

    @property
    def headers(self) -> tuple[str, ...]:
        return same_headers(self.transmitter.office, self.transmitter, self.crs, self.crs.effective)


def share_out(office: Office, areas: Collection[str], chosen: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Divide the areas among the transmitters, by label.

    With no areas, the chosen ones get all of their own.
    """
    config = office_config(office.id)
    shares = {}
    for transmitter in config.transmitters:
        served = coverage(transmitter, config.areas)
        own = tuple(sorted(filter(served.serves, areas) if areas else transmitter.core | transmitter.fringe))
        if transmitter.label in chosen or (areas and own and not chosen):
            shares[transmitter.label] = own
    return shares


@dataclass(frozen=True)
class MessageRequest:
    """One message for several transmitters. `model` has the NNN for its PIL, and the text as typed."""

    title: str
    model: CrsMessage
    shares: dict[str, tuple[str, ...]]
    announced: bool = False  # it opens with the event, the transmitter's own areas and the times
    watch: LocalWatch | None = None

    def drafts(self, office: Office, transmitters: Iterable[Transmitter]) -> list[DraftMessage]:
        config = office_config(office.id)
        by_label = {each.label: each for each in config.transmitters}
        return [
            DraftMessage(each, self._message(config, by_label[each.label], self.shares[each.label]))
            for each in transmitters
            if each.label in self.shares
        ]

    def shared_text(self, office: Office) -> str:
        """Return the words for all of its areas, for a file that the transmitters share."""
        config = office_config(office.id)
        everyone = together(tuple(each for each in config.transmitters if each.label in self.shares))
        areas = tuple(sorted({area for own in self.shares.values() for area in own}))
        return self._message(config, everyone, areas).text if self.model.text else ""

    def _message(
        self, config: OfficeConfig, transmitter: TransmitterConfig, areas: tuple[str, ...]
    ) -> CrsMessage:
        audience = Audience(config, transmitter, self.model.created)
        language = self.model.language if self.model.text else transmitter.language
        opening = self._opening(audience, areas, language) if self.announced else ""
        paragraphs = (opening, speakable(self.model.text, language, audience))
        options = config.options(config.key_of_type(self.model.pil), transmitter)
        return replace(
            self.model,
            pil=f"{config.node}{self.model.pil}{transmitter.pil_ending(options, state_of(areas, config))}",
            areas=areas,
            language=language,
            text="\n\n".join(filter(None, paragraphs)),
        )

    def _opening(self, audience: Audience, areas: tuple[str, ...], language: Language) -> str:
        named = AreaNames(audience.office, language).named(areas)
        clock = SpokenClock(home_zone(audience, areas, (), audience.now), audience.now, language)
        span = clock.span(None, self.model.expires)
        if self.watch:
            words = clause(
                "announced", self.watch.hazard, language, named, span=span, number=self.watch.number
            )
        else:
            words = f"{self._name(language, audience)}{PHRASES[language].for_areas.format(named)}, {span}."
        return localized(audience, language, capitalized(words))

    def _name(self, language: Language, audience: Audience) -> str:
        event = SAME_EVENTS.get(self.model.pil)
        name = event.spanish if event and language is Language.SPANISH else self.title
        return speakable(name, language, audience).rstrip(".")
