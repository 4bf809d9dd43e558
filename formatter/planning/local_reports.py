"""The handlers of roundups and climate reports: which stations, and which report, a transmitter reads."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from formatter.areas.distance import Position, miles_between
from formatter.config import OfficeConfig, TransmitterConfig
from formatter.observations.airports import airport
from formatter.observations.metars import OLDEST, read_metars
from formatter.observations.observation import Observation
from formatter.observations.roundup import read_roundup
from formatter.planning.bulletins import Bulletin, subject_of
from formatter.planning.coverage import coverage
from formatter.planning.planning_run import LastWord
from formatter.planning.text_products import TextProduct
from formatter.planning.topics import Topic
from formatter.products import Product
from formatter.products.product import METAR

ROUNDUP, CLIMATE = "RWR", "CLI"
FETCHED_ROUNDUP = "RWROBS"  # made from api.weather.gov's observations

MOST_ON_LAND = 9
_MOST_AT_SEA = 4
# Miles from the transmitter.
_NEAR, _UNPLACED, _REGION = 35, 50, 90
_FARTHEST_CLIMATE = 150


class _LocalReport(TextProduct, ABC):
    """A product from whose tables a transmitter gets one message. It keeps one report of each kind."""

    def admit(self, transmitters: Sequence[TransmitterConfig]) -> bool:
        self.product = replace(self.product, segments=())
        return super().admit(transmitters)

    def areas_in_need(self, topic: Topic, last_word: LastWord) -> tuple[str, ...]:
        alike = (pair for pair in last_word.values() if pair[1].crs.nnn == topic.options.nnn)
        others = {
            claim.name: old
            for claim, old in alike
            if not claim.is_test and claim.subject != subject_of(self.product)
        }
        if reason := self._reason_to_skip(topic, others):
            self.run.skip(reason, *topic.place)
        return () if reason else topic.areas

    @abstractmethod
    def _reason_to_skip(self, topic: Topic, others: dict[str, Bulletin]) -> str | None:
        """Return why a transmitter does not take it, given the reports that it has, by their names."""


class ClimateProduct(_LocalReport):
    def _reason_to_skip(self, topic: Topic, others: dict[str, Bulletin]) -> str | None:
        site, position = self.product.awips_id[3:], topic.transmitter.position
        if listed := [each.upper() for each in topic.options.stations]:
            return None if site in listed else f"{site} is not its climate station"
        if topic.transmitter.covers_everything or not position:
            return None
        miles, on_air = _miles_to(site, position), (name[3:] for name in others)
        if nearer := next((other for other in on_air if _miles_to(other, position) < miles), None):
            return f"it reads the climate of {nearer}, which is nearer"
        return f"{site} is too far away" if miles > _FARTHEST_CLIMATE else None


class Roundup(_LocalReport):
    @cached_property
    def _every(self) -> tuple[Observation, ...]:
        if self.product.awips_id == METAR:
            return read_metars(self.product.text, self.product.issued)
        return read_roundup(self.product.text)

    def observations(self, topic: Topic) -> tuple[Observation, ...]:
        every, transmitter = self._every, topic.transmitter
        chosen = _listed(every, topic.options.stations)
        if not chosen and (not topic.options.stations or _is_substitute(self.product)):
            chosen = _local(every, self.product, transmitter, self.run.config)
        once: dict[tuple[str, bool], Observation] = {}
        for each in chosen:
            if not each.is_missing:
                once.setdefault((each.name, each.at_sea), each)
        return tuple(once.values())

    def _reason_to_skip(self, topic: Topic, others: dict[str, Bulletin]) -> str | None:
        if not self.observations(topic):
            return "it has no report from this transmitter's stations"
        if topic.transmitter.covers_everything:
            return None
        if any(each.issued > self.product.issued for each in others.values()):
            return "a newer roundup is on the air"
        own = (each for name, each in others.items() if name not in (FETCHED_ROUNDUP, ROUNDUP + METAR))
        if _is_substitute(self.product) and any(self.product.issued - each.issued < OLDEST for each in own):
            return "the office's own roundup is on the air"
        return None


def _is_substitute(product: Product) -> bool:
    return product.awips_id in (METAR, FETCHED_ROUNDUP)


def _listed(every: tuple[Observation, ...], stations: tuple[str, ...]) -> list[Observation]:
    """The stations that an office has listed, if the roundup has the first of them."""
    chosen: list[Observation] = []
    for line in stations:
        written, _, spoken = (part.strip() for part in line.partition("="))
        found = [each for each in every if written.upper().strip(" *") in (each.station, each.code)]
        if not found and not chosen:
            return []
        chosen += [replace(each, name=spoken or each.name) for each in found]
    return chosen


def _local(
    every: tuple[Observation, ...], product: Product, transmitter: TransmitterConfig, config: OfficeConfig
) -> list[Observation]:
    """The stations that are given for its areas or lie near it, the nearest first. All, if it covers all."""
    if transmitter.covers_everything:
        return list(every)
    served = coverage(transmitter, config.areas)
    shares = {areas: sum(map(served.serves, areas)) for areas in {each.areas for each in every}}
    most = max(shares.values(), default=0)

    def miles(each: Observation) -> float:
        if each.position and transmitter.position:
            return miles_between(each.position, transmitter.position)
        # Without a position, it counts as nearer the more of the transmitter's areas it is listed for.
        return _REGION - (_REGION - _UNPLACED) * shares[each.areas] / most if shares[each.areas] else math.inf

    reporting = (each for each in every if not each.at_sea and not each.is_missing)
    land = sorted((each for each in reporting if shares[each.areas] or miles(each) <= _REGION), key=miles)
    issuer = config.areas.office(product.office)
    is_own = issuer is not None and issuer.id == config.id
    if not land or not (miles(land[0]) <= _NEAR or (is_own and (most or _is_substitute(product)))):
        return []
    sea = sorted(
        (each for each in every if each.at_sea and shares[each.areas] and not each.is_missing), key=miles
    )
    return _first(land, MOST_ON_LAND) + _first(sea, _MOST_AT_SEA)


def _first(observations: list[Observation], count: int) -> list[Observation]:
    names = list(dict.fromkeys(each.name for each in observations))[:count]
    return [each for each in observations if each.name in names]


def _miles_to(site: str, position: Position) -> float:
    known = airport(site)
    return miles_between(known.position, position) if known else _REGION
