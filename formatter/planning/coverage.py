"""Which of a product's areas a transmitter serves."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from formatter.areas import Directory
from formatter.areas.states import is_marine
from formatter.config import OfficeConfig, ProductOptions, TransmitterConfig
from formatter.crs import Language
from formatter.planning.bulletins import NO_TRANSMITTER, Bulletin
from formatter.products import Segment
from formatter.products.ugc import is_statewide, is_zone, whole_county

_TRANSMITTERS_KEPT = 2048


class _AreaSet:
    """A set of areas, which can tell whether it overlaps a county, a partition or a zone."""

    def __init__(self, codes: frozenset[str], areas: Directory) -> None:
        self.codes = codes
        self.areas = areas
        zones = (code for code in codes if is_zone(code))
        self.listed_counties = {whole_county(code) for code in codes if not is_zone(code)}
        self.zone_counties = {county for zone in zones for county in areas.counties_of(zone)}
        self.counties = self.listed_counties | self.zone_counties

    def touches(self, area: str, fire: bool) -> bool:
        if not is_zone(area):
            county = whole_county(area)
            if county == area:
                return area in self.counties
            return area in self.codes or county in self.codes or county in self.zone_counties
        counties = self.areas.counties_of(area, fire=fire)
        if fire and counties:
            return not self.counties.isdisjoint(counties)
        return area in self.codes or not self.listed_counties.isdisjoint(counties)


class Coverage:
    """The areas that one transmitter serves."""

    def __init__(self, transmitter: TransmitterConfig, areas: Directory) -> None:
        self._transmitter = transmitter
        self._areas = areas
        self._core = _AreaSet(transmitter.core, areas)
        self._all = _AreaSet(transmitter.core | transmitter.fringe, areas)
        self._forecast = _AreaSet(transmitter.forecast_zones, areas)
        self._placed: dict[bool, dict[str, tuple[str, ...]]] = {False: {}, True: {}}  # by `fire`, then area

    @property
    def codes(self) -> frozenset[str]:
        """Every county and listed zone that it serves."""
        return self._all.codes | self._all.counties

    def serves(self, area: str, *, fire: bool = False) -> bool:
        return self._transmitter.covers_everything or self._all.touches(area, fire)

    def is_core(self, area: str, *, fire: bool = False) -> bool:
        """Whether an area that it serves is core rather than fringe."""
        return not self._transmitter.fringe or self._core.touches(area, fire)

    def own_areas(self) -> tuple[str, ...]:
        """The areas of a message that is for the whole transmitter."""
        return tuple(sorted(self._transmitter.core or self._transmitter.fringe))

    def areas_of(self, segment: Segment, options: ProductOptions, *, fire: bool) -> tuple[str, ...]:
        """The segment's areas that it serves, after substitution, in the segment's order."""
        areas = segment.areas
        if options.substitutions:
            areas = tuple(code for area in areas for code in options.substitutions.get(area, (area,)))
        if self._transmitter.covers_everything:
            return tuple(dict.fromkeys(areas))
        placed = self._placed[fire]
        served: list[str] = []
        for area in areas:
            served += placed[area] if area in placed else self._place(area, segment, fire)
        return tuple(dict.fromkeys(served))

    def reads_forecast_for(self, area: str, *, fire: bool) -> bool:
        """Whether it reads an area's forecast.

        Naming land zones says nothing of marine forecasts, nor the other way round.
        """
        names_such_zones = any(is_marine(zone) == is_marine(area) for zone in self._forecast.codes)
        return not names_such_zones or self._forecast.touches(area, fire)

    def header_areas(self, areas: Iterable[str], *, fire: bool) -> tuple[str, ...]:
        """The areas as a header names them.

        Any Z code is read as a public zone, so a fire zone that lies elsewhere becomes its counties.
        """
        if not fire or self._transmitter.covers_everything:
            return tuple(areas)
        codes: list[str] = []
        for area in areas:
            counties = self._areas.counties_of(area, fire=True)
            is_same = counties == self._areas.counties_of(area)
            codes += [area] if is_same else [county for county in counties if county in self._all.counties]
        return tuple(dict.fromkeys(codes))

    def _place(self, area: str, segment: Segment, fire: bool) -> tuple[str, ...]:
        """The codes by which it serves an area, if any. Those of a known area are remembered."""
        if is_statewide(area):
            return tuple(sorted(code for code in self._all.codes if code[:2] == area[:2]))
        is_known = area in self._all.codes or self._areas.area(area, fire=fire)
        if is_zone(area) and not is_known:
            return self._counties_named(segment.name_of(area) or "", area[:2])
        codes = (area,) if self._all.touches(area, fire) else ()
        if is_known:
            self._placed[fire][area] = codes
        return codes

    def _counties_named(self, name: str, state: str) -> tuple[str, ...]:
        """The counties that a zone's name holds, by which a zone newer than the directory is placed."""
        counties = (
            self._areas.area(code) for code in sorted(self._all.counties) if name and code[:2] == state
        )
        return tuple(
            c.code for c in counties if c and c.name and re.search(rf"\b{re.escape(c.name)}\b", name, re.I)
        )


@lru_cache(maxsize=_TRANSMITTERS_KEPT)
def coverage(transmitter: TransmitterConfig, areas: Directory) -> Coverage:
    return Coverage(transmitter, areas)


@lru_cache(maxsize=_TRANSMITTERS_KEPT)
def together(transmitters: tuple[TransmitterConfig, ...]) -> TransmitterConfig:
    """Return one transmitter that stands for several, as the audience of a file that they share."""
    return TransmitterConfig(
        label=NO_TRANSMITTER,
        core=frozenset(area for each in transmitters for area in each.core | each.fringe),
        language=transmitters[0].language if transmitters else Language.ENGLISH,
    )


@lru_cache
def everywhere(language: Language) -> TransmitterConfig:
    """Return a transmitter that serves every area, as the audience of an alert as a whole."""
    return TransmitterConfig(label=NO_TRANSMITTER, covers_everything=True, language=language)


def serving(areas: Collection[str], config: OfficeConfig) -> list[TransmitterConfig]:
    """Return the transmitters that serve any of these areas."""
    return [each for each in config.transmitters if any(map(coverage(each, config.areas).serves, areas))]


def carriers(file: Bulletin, config: OfficeConfig) -> list[TransmitterConfig]:
    """Return the transmitters that a message's file is for. BMH routes a shared one by its areas."""
    if not file.is_shared_file:
        return [each for each in config.transmitters if each.label == file.transmitter]
    return serving(file.crs.areas, config)


def state_of(areas: Iterable[str], config: OfficeConfig) -> str:
    """Return the state for a PIL's ending: that of the first land area on the air here, or the office's."""
    served = coverage(together(config.transmitters), config.areas)
    states = (area[:2] for area in areas if not is_marine(area) and served.serves(area))
    office = config.areas.office(config.id)
    return next(states, office.state if office else "")
