"""Words about tracked events rather than about one product: the summary, and the notice of a smaller area."""

from dataclasses import replace
from datetime import UTC, datetime

from formatter.crs import Language
from formatter.hazards import hazard
from formatter.wording.area_names import AreaNames
from formatter.wording.events import clause
from formatter.wording.grammar import capitalized
from formatter.wording.localize import localized, typed
from formatter.wording.phrases import PHRASES
from formatter.wording.request import Audience, EventInForce, Script
from formatter.wording.spoken_time import SpokenClock, home_zone

_EARLIEST, _LATEST = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)


def compose_summary(events: list[EventInForce], audience: Audience) -> Script:
    """The summary of what is in force, given the most pressing first."""
    language = audience.transmitter.language
    if not events:
        return Script("", language, ("nothing is in force",))
    # Areas with the same hazard and times share a sentence.
    areas_of: dict[tuple[str, str], list[str]] = {}
    for event in _joined(events):
        clock = SpokenClock(home_zone(audience, event.areas, (), audience.now), audience.now, language)
        areas_of.setdefault((event.hazard, clock.span(event.begin, event.end)), []).extend(event.areas)
    sentences = []
    for (code, span), areas in areas_of.items():
        area_names = _area_names(audience, language, code)
        sentences.append(capitalized(clause("in force", code, language, area_names.named(areas), span=span)))
    lead_in = typed(audience.transmitter.summary.lead_in, language) or PHRASES[language].summary
    return Script(localized(audience, language, lead_in, *sentences), language)


def narrowing_notice(areas: tuple[str, ...], language: Language, audience: Audience, *, fire: bool) -> str:
    """One sentence to put before a message that now holds for only these of its areas."""
    named = AreaNames(audience.office, language, fire).named(areas)
    return localized(audience, language, PHRASES[language].narrowed.format(named))


def _joined(events: list[EventInForce]) -> list[EventInForce]:
    """One event to an area for each unbroken spell of a hazard: three rivers in a county make one watch."""
    spells: dict[tuple[str, str], list[EventInForce]] = {
        (event.hazard, area): [] for event in events for area in event.areas
    }
    for event in sorted(events, key=lambda event: event.begin or _EARLIEST):
        for area in event.areas:
            earlier = spells[event.hazard, area]
            if earlier and (earlier[-1].end or _LATEST) >= (event.begin or _EARLIEST):
                end = max(earlier[-1].end, event.end, key=lambda end: end or _LATEST)
                earlier[-1] = replace(earlier[-1], end=end)
            else:
                earlier.append(replace(event, areas=(area,)))
    return [event for in_area in spells.values() for event in in_area]


def _area_names(audience: Audience, language: Language, code: str) -> AreaNames:
    options = audience.office.options(code, audience.transmitter)
    return AreaNames(audience.office, language, hazard(code).is_fire, options.area_names if options else {})
