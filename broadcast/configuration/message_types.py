"""The message types that an office's BMH needs in order to air what the office sends."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from broadcast.csv_files import csv_chunks
from formatter.areas.states import is_marine
from formatter.config import OfficeConfig, ProductOptions, TransmitterConfig


@dataclass
class NeededType:
    pil: str
    keys: dict[str, str] = field(default_factory=dict)  # the names of its products, by key; "" is the summary
    transmitters: set[str] = field(default_factory=set)
    same_transmitters: set[str] = field(default_factory=set)

    @property
    def title(self) -> str:
        return ", ".join(self.keys.values())

    def problems(self, config: OfficeConfig) -> list[str]:
        """Return why the office's BMH would not air it, or not tone it."""
        labels = sorted(self.transmitters)
        found = (config.type_problem(self.pil, each, toned=each in self.same_transmitters) for each in labels)
        return list(dict.fromkeys(filter(None, found)))


def needed_types(config: OfficeConfig) -> list[NeededType]:
    needed: dict[str, NeededType] = {}
    for transmitter in config.transmitters:
        for key, name, ending, is_toned in _types_sent(config, transmitter):
            pil = config.node + ending
            entry = needed.setdefault(pil, NeededType(pil))
            entry.keys[key] = name
            entry.transmitters.add(transmitter.label)
            if is_toned:
                entry.same_transmitters.add(transmitter.label)
    return [needed[pil] for pil in sorted(needed)]


def types_csv(config: OfficeConfig) -> str:
    rows = (
        (each.pil, each.title, " ".join(sorted(each.transmitters)), " ".join(sorted(each.same_transmitters)))
        for each in needed_types(config)
    )
    return "".join(csv_chunks(("pil", "title", "transmitters", "same_transmitters"), rows))


def states_of(areas: Iterable[str]) -> set[str]:
    return {area[:2] for area in areas if not is_marine(area)}


def _types_sent(config: OfficeConfig, transmitter: TransmitterConfig) -> Iterator[tuple[str, str, str, bool]]:
    """Yield each product's key and name, the end of a PIL that it can have, and whether that is toned."""
    if transmitter.summary.enabled:
        yield "", "Summary of hazards", transmitter.summary.nnn + transmitter.pil_ending(), False
    states = states_of(transmitter.core | transmitter.fringe) or {""}
    for key in config.products:
        options = config.options(key, transmitter)
        if not (options and options.enabled and options.storage.airs):
            continue
        for ending in {transmitter.pil_ending(options, state) for state in states}:
            yield key, options.name, options.nnn + ending, is_toned(options)
            if "." in key:
                yield key, options.name, options.follow_up_nnn + ending, _tones_follow_ups(options)


def is_toned(options: ProductOptions) -> bool:
    signals = (options.core, options.fringe)
    return bool(
        options.raise_tones_on or options.tone_box or any(each.alert or each.same for each in signals)
    )


def _tones_follow_ups(options: ProductOptions) -> bool:
    actions = (action for each in (options.core, options.fringe) for action in (*each.alert, *each.same))
    return any(not action.starts for action in actions)
