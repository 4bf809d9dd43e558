"""What a product would become before and after a change."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import zip_longest

from broadcast.configuration.labels import LANGUAGE_NAMES, STORAGE_NAMES
from broadcast.settings_ui.sample_products import Sample
from broadcast.web.display_names import area_name
from formatter.config import OfficeConfig
from formatter.planning import Bulletin, Note, Plan, State, plan
from formatter.times import write_time

# Shown even where they do not change.
_ALWAYS = ("Route", "Tones")
_AREAS_NAMED = 5


@dataclass(frozen=True)
class PreviewedMessage:
    """A message, as far as a listener or an operator could tell it from another."""

    title: str
    text: str
    facts: dict[str, str]
    areas: tuple[str, ...]  # by name
    language: str


@dataclass(frozen=True)
class BeforeAndAfter:
    before: PreviewedMessage | None
    after: PreviewedMessage | None

    @property
    def latest(self) -> PreviewedMessage | None:
        return self.after or self.before

    @property
    def facts(self) -> list[tuple[str, str, str]]:
        """A label, what it was if that differs, and what it is."""
        now = self.latest.facts if self.latest else {}
        was = self.before.facts if self.before else now
        return [
            (label, was[label] if was[label] != value else "", value)
            for label, value in now.items()
            if label in _ALWAYS or was[label] != value
        ]

    @property
    def areas(self) -> tuple[str, str, str]:
        """Those that stay, those that are lost, and those that are gained."""
        now = self.latest.areas if self.latest else ()
        was = self.before.areas if self.before else now
        kept = [name for name in now if name in was]
        more = [f"and {len(kept) - _AREAS_NAMED} more"] if kept[_AREAS_NAMED:] else []
        lost, gained = (name for name in was if name not in now), (name for name in now if name not in was)
        return "; ".join(kept[:_AREAS_NAMED] + more), "; ".join(lost), "; ".join(gained)


@dataclass(frozen=True)
class PreviewResult:
    """What a sample gives on one transmitter, before and after."""

    label: str
    pairs: Sequence[BeforeAndAfter]
    notes: Sequence[Note]

    @property
    def changes(self) -> bool:
        return any(pair.before != pair.after for pair in self.pairs)

    @property
    def is_reworded(self) -> bool:
        return any(it.before and it.after and it.before.text != it.after.text for it in self.pairs)

    @property
    def is_heard(self) -> bool:
        return any(pair.after for pair in self.pairs)

    @property
    def reasons(self) -> list[str]:
        return list(dict.fromkeys(note.text for note in self.notes if note.skipped))


def compare(
    sample: Sample, before: OfficeConfig, after: OfficeConfig, now: datetime | None
) -> list[PreviewResult]:
    """Plan a sample under both configurations, as if nothing else were on the air."""
    old = _planned(sample, before, now)
    new = old if after is before else _planned(sample, after, now)
    outcomes = []
    for label in sorted({each.label for config in (before, after) for each in config.transmitters}):
        versions = (
            [_version(each, config) for each in plan.messages if each.transmitter == label]
            for plan, config in ((old, before), (new, after))
        )
        notes = [note for note in new.notes if note.transmitter in ("", label)]
        outcomes.append(
            PreviewResult(label, [BeforeAndAfter(*each) for each in zip_longest(*versions)], notes)
        )
    return outcomes


def _planned(sample: Sample, config: OfficeConfig, now: datetime | None) -> Plan:
    if sample.is_elsewhere:
        anywhere = (
            replace(each, covers_everything=True, forecast_zones=frozenset()) for each in config.transmitters
        )
        config = replace(config, transmitters=tuple(anywhere))
    return plan(sample.product, config, State(), now or sample.product.issued)


def _version(bulletin: Bulletin, config: OfficeConfig) -> PreviewedMessage:
    crs = bulletin.crs
    deferred = f", until {write_time(bulletin.owed.due)}" if bulletin.owed and bulletin.owed.due else ""
    call, minutes = crs.call_to_action, crs.periodicity and crs.periodicity // timedelta(minutes=1)
    facts = {
        "Route": "Waits in Pending" if bulletin.needs_approval else "Goes out automatically",
        "Tones": crs.tone.words[0].upper() + crs.tone.words[1:] + deferred + ("; interrupts" * crs.interrupt),
        "Identifier": crs.pil,
        "Language": LANGUAGE_NAMES[crs.language],
        "Expires": write_time(crs.expires) or "Never",
        "Plays": f"Every {minutes} min" if minutes else "Once a cycle",
        "Storage": STORAGE_NAMES[crs.storage] + (", kept" * crs.save) + (", confirmed" * crs.confirm),
        "MRD": "Yes" if crs.mrd is not None else "No",
        "Timed call": f"For {call.minutes} min: {call.text}" if call else "None",
    }
    areas = tuple(area_name(code, config.areas) for code in crs.areas)
    return PreviewedMessage(bulletin.title, crs.text, facts, areas, crs.language.value)
