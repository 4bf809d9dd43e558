"""Which stations of a roundup, and which climate report, a transmitter reads."""

import math
from collections.abc import Iterable
from dataclasses import replace

from formatter.areas.distance import Position, miles_between
from formatter.config import OfficeConfig, ProductOptions, TransmitterConfig
from formatter.observations.airports import airport
from formatter.observations.metars import OLDEST, read_metars
from formatter.observations.observation import Observation
from formatter.observations.roundup import read_roundup
from formatter.planning.bulletins import Bulletin, Claim
from formatter.planning.coverage import coverage
from formatter.products import Product
from formatter.products.product import METAR

ROUNDUP, CLIMATE = "RWR", "CLI"
FETCHED_ROUNDUP = "RWROBS"  # made from api.weather.gov's observations

MOST_ON_LAND = 9
_MOST_AT_SEA = 4
# Miles from the transmitter.
_NEAR, _UNPLACED, _REGION = 35, 50, 90
_FARTHEST_CLIMATE = 150


def stations_for(
    product: Product, transmitter: TransmitterConfig, options: ProductOptions, config: OfficeConfig
) -> tuple[Observation, ...]:
    """The observations that a transmitter reads, in order. None, if the roundup is not for it."""
    is_metar = product.awips_id == METAR
    every = read_metars(product.text, product.issued) if is_metar else read_roundup(product.text)
    chosen = _listed(every, options.stations)
    if not chosen and (not options.stations or _stands_in(product)):
        chosen = list(every) if transmitter.covers_everything else _local(every, product, transmitter, config)
    once: dict[tuple[str, bool], Observation] = {}
    for each in chosen:
        if not each.is_missing:
            once.setdefault((each.name, each.at_sea), each)
    return tuple(once.values())


def reason_to_pass_over(
    product: Product,
    transmitter: TransmitterConfig,
    options: ProductOptions,
    told: Iterable[tuple[Claim, Bulletin]],
    config: OfficeConfig,
) -> str | None:
    """Why a transmitter does not take a roundup or a climate report. It keeps one of each."""
    others = {
        claim.subject: bulletin
        for claim, bulletin in told
        if bulletin.crs.nnn == options.nnn and claim.subject != subject_of(product)
    }
    if product.category == CLIMATE:
        return _not_its_climate(product.awips_id[3:], transmitter, options, [each[3:] for each in others])
    if not stations_for(product, transmitter, options, config):
        return "it has no report from this transmitter's stations"
    if transmitter.covers_everything:
        return None
    if any(each.issued > product.issued for each in others.values()):
        return "a newer roundup is on the air"
    own = (each for subject, each in others.items() if subject not in (FETCHED_ROUNDUP, ROUNDUP + METAR))
    if _stands_in(product) and any(product.issued - each.issued < OLDEST for each in own):
        return "the office's own roundup is on the air"
    return None


def subject_of(product: Product) -> str:
    """A report's subject, which begins with its category."""
    return ROUNDUP + METAR if product.awips_id == METAR else product.awips_id


def _stands_in(product: Product) -> bool:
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
    """The stations that are given for its areas or lie near it, the nearest first."""
    served = coverage(transmitter, config.areas)
    shares = {areas: sum(map(served.serves, areas)) for areas in {each.areas for each in every}}
    most = max(shares.values(), default=0)

    def miles(each: Observation) -> float:
        if each.position and transmitter.position:
            return miles_between(each.position, transmitter.position)
        # Where it is is not known, so it counts as farther the less of the transmitter's ground it is for.
        return _REGION - (_REGION - _UNPLACED) * shares[each.areas] / most if shares[each.areas] else math.inf

    reporting = (each for each in every if not each.at_sea and not each.is_missing)
    land = sorted((each for each in reporting if shares[each.areas] or miles(each) <= _REGION), key=miles)
    issuer = config.areas.office(product.office)
    is_own = issuer is not None and issuer.id == config.id
    if not land or not (miles(land[0]) <= _NEAR or (is_own and (most or _stands_in(product)))):
        return []
    sea = sorted(
        (each for each in every if each.at_sea and shares[each.areas] and not each.is_missing), key=miles
    )
    return _first(land, MOST_ON_LAND) + _first(sea, _MOST_AT_SEA)


def _first(observations: list[Observation], count: int) -> list[Observation]:
    names = list(dict.fromkeys(each.name for each in observations))[:count]
    return [each for each in observations if each.name in names]


def _not_its_climate(
    site: str, transmitter: TransmitterConfig, options: ProductOptions, on_air: list[str]
) -> str | None:
    if options.stations:
        return (
            None
            if site in (each.upper() for each in options.stations)
            else f"{site} is not its climate station"
        )
    if transmitter.covers_everything or not transmitter.position:
        return None
    miles = _miles_to(site, transmitter.position)
    if nearer := next((other for other in on_air if _miles_to(other, transmitter.position) < miles), None):
        return f"it reads the climate of {nearer}, which is nearer"
    return f"{site} is too far away" if miles > _FARTHEST_CLIMATE else None


def _miles_to(site: str, position: Position) -> float:
    known = airport(site)
    return miles_between(known.position, position) if known else _REGION
