"""Whether a message is toned, for which areas, and when."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from formatter.areas import Directory
from formatter.config import ProductOptions, TransmitterConfig
from formatter.crs import Tone
from formatter.planning.bulletins import WHOLE_TRANSMITTER
from formatter.planning.coverage import coverage
from formatter.products import Action, Passage
from formatter.wording.tags import declares


@dataclass(frozen=True)
class Signal:
    """How a message opens. `areas` are those that the tones are for."""

    tone: Tone = Tone.NONE
    interrupt: bool = False
    areas: tuple[str, ...] = ()

    @property
    def strength(self) -> int:
        return self.tone.strength


def signal_for(
    options: ProductOptions, action: Action, core: tuple[str, ...], fringe: tuple[str, ...]
) -> Signal:
    """The stronger of the settings for core and fringe areas; areas set to no tones are left out of them."""
    settings = [
        (signals, areas) for signals, areas in ((options.core, core), (options.fringe, fringe)) if areas
    ]
    toned = [
        (signals.tone(action), areas) for signals, areas in settings if signals.tone(action) is not Tone.NONE
    ]
    return Signal(
        tone=max((tone for tone, _ in toned), key=lambda tone: tone.strength, default=Tone.NONE),
        interrupt=any(action in signals.interrupt for signals, _ in settings),
        areas=tuple(area for _, areas in toned for area in areas),
    )


def signal_on(
    transmitter: TransmitterConfig,
    options: ProductOptions,
    action: Action,
    areas: tuple[str, ...],
    known: Directory,
    *,
    fire: bool,
) -> Signal:
    """The signal for some of a transmitter's areas, by whether each is core or fringe there."""
    served = coverage(transmitter, known)
    fringe = {area for area in areas if area != WHOLE_TRANSMITTER and not served.is_core(area, fire=fire)}
    core = tuple(area for area in areas if area not in fringe)
    return signal_for(options, action, core, tuple(sorted(fringe)))


@lru_cache(maxsize=16)
def raising_phrase(phrases: tuple[str, ...], passage: Passage) -> str | None:
    """The first of the tags and phrases that the text declares, which calls for tones."""
    return next((phrase for phrase in phrases if declares(passage, phrase)), None)


def blackout_on(
    transmitter: TransmitterConfig,
    options: ProductOptions,
    area: str,
    known: Directory,
    now: datetime,
    *,
    fire: bool,
) -> datetime | None:
    """When a transmitter's present blackout ends. One with no time zone keeps that of the area."""
    if options.blackout_start is None:
        return None
    if transmitter.time_zones:
        return blackout_end(options, transmitter.time_zones[0], now)
    place = known.area(area, fire=fire)
    return blackout_end(options, place.time_zone if place else "UTC", now)


def blackout_end(options: ProductOptions, time_zone: str, now: datetime) -> datetime | None:
    """When the present blackout ends, by the transmitter's wall clock; None outside one."""
    start, end = options.blackout_start, options.blackout_end
    if start is None or end is None:
        return None
    local = now.astimezone(ZoneInfo(time_zone))
    clock = local.time()
    if not (start <= clock < end if start < end else clock >= start or clock < end):
        return None
    day = local.date() + timedelta(days=clock >= end)
    # When the clocks go back, the end may come twice.
    endings = (datetime.combine(day, end.replace(fold=fold), local.tzinfo).astimezone(UTC) for fold in (0, 1))
    return next((ending for ending in endings if ending > now), None)
