"""Loads what each of an office's transmitters has to play, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from broadcast.air.airing_script import StationIdentity
from broadcast.air.audio import Audio
from broadcast.air.cycle import Announcement, Cue, Forced, Program
from broadcast.air.cycle_message import CycleMessage, reads_as_ending
from broadcast.air.speech.voices import Voice
from broadcast.models import AirState, Message, Office, Suite, Transmitter
from broadcast.pipeline.config_cache import office_config
from broadcast.playout.station_identity import station_of, voice_of
from formatter.crs import Language
from formatter.hazards import hazard
from formatter.planning import Kind, MessageState


@dataclass(frozen=True)
class LoadedTransmitter:
    office: Office
    transmitter: Transmitter
    state: AirState  # unsaved, if the transmitter has never played
    station: StationIdentity
    program: Program
    messages: Mapping[int, Message]  # by the key of each entry
    read: datetime
    # By the key of an entry; each airs in place of the text. Only playout loads them.
    recordings: Mapping[int, Audio] = field(default_factory=dict)

    def voice(self, language: Language) -> Voice:
        return voice_of(self.office, self.transmitter, language)

    def title_of(self, cue: Cue) -> str:
        return cue.item.title if isinstance(cue.item, Announcement) else self.messages[cue.key].title


def load_transmitters(
    office: Office,
    now: datetime,
    look_back: timedelta,
    *,
    label: str | None = None,
    settled: Mapping[int, datetime | None] | None = None,
) -> list[LoadedTransmitter]:
    """Load the transmitters in use, or the one with this label.

    Messages that have ended are loaded too, since their tones may pass to others, back to the time in
    `Memory.settled`. `settled` gives that time by transmitter, where playout is ahead of the database.
    """
    in_use = office.transmitters.filter(enabled=True).select_related("air__forced_suite")
    transmitters = list(in_use.filter(label=label) if label else in_use)
    states = {each.pk: getattr(each, "air", None) or AirState(office=office) for each in transmitters}
    memories = {pk: state.memory for pk, state in states.items()}
    known = {pk: (settled or {}).get(pk) or memory.settled for pk, memory in memories.items()}
    horizons = {each.label: max(filter(None, (known[each.pk], now - look_back))) for each in transmitters}
    messages, issuances = _released(office, horizons, now), _issuances(office)
    suites = [(row.config(), row) for row in office.suites.prefetch_related("left_out")]
    pronunciations, config = list(office.pronunciations.all()), office_config(office.id)
    return [
        LoadedTransmitter(
            office=office,
            transmitter=each,
            state=states[each.pk],
            station=station_of(office, each, pronunciations, config),
            program=Program(
                _entries(messages[each.label], issuances[None] | issuances[each.pk]),
                tuple(suite for suite, row in suites if each not in row.left_out.all()),
                _forced(states[each.pk]),
            ).without_speech(memories[each.pk].unvoiced),
            messages=messages[each.label],
            read=now,
        )
        for each in transmitters
    ]


def suites_of(transmitter: Transmitter) -> list[Suite]:
    return list(Suite.objects.filter(office=transmitter.office_id).exclude(left_out=transmitter))


def _released(office: Office, horizons: dict[str, datetime], now: datetime) -> dict[str, dict[int, Message]]:
    # A removal is only for an outside BMH: the message that it removes says so itself.
    rows = office.messages.filter(
        ends__gt=min(horizons.values(), default=now), transmitter__in=horizons, sequence__isnull=False
    ).exclude(kind=Kind.REMOVAL)
    messages: dict[str, dict[int, Message]] = defaultdict(dict)
    for row in rows:
        if row.sequence and row.ends > horizons[row.transmitter]:
            messages[row.transmitter][row.sequence] = row
    return messages


def _forced(state: AirState) -> Forced | None:
    suite = state.forced_suite
    return Forced(suite.name, state.forced_since, state.forced_until) if suite else None


def _issuances(office: Office) -> dict[int | None, dict[str, str]]:
    """The type under which each hazard is first issued: for the office, and where a transmitter differs."""
    hazards = office.product_configs.filter(key__contains=".", options__has_key="nnn")
    issuances: dict[int | None, dict[str, str]] = defaultdict(dict)
    for transmitter_id, key, nnn in hazards.values_list("transmitter", "key", "options__nnn"):
        issuances[transmitter_id][key] = nnn
    return issuances


def _entries(messages: Mapping[int, Message], issuances: Mapping[str, str]) -> tuple[CycleMessage, ...]:
    return tuple(_entry(key, row, messages.values(), issuances) for key, row in sorted(messages.items()))


def _entry(key: int, row: Message, others: Iterable[Message], issuances: Mapping[str, str]) -> CycleMessage:
    bulletin, external = row.bulletin, row.kind == Kind.EXTERNAL
    in_force = [claim for claim in bulletin.claims if not claim.ended]
    # A test product keeps no suite.
    hazards = {claim.hazard for claim in in_force if claim.event and not claim.is_test}
    return CycleMessage(
        key=key,
        message=bulletin.crs,
        arrived=row.released or row.created,
        events=frozenset(claim.subject for claim in in_force if row.kind != Kind.SUMMARY),
        ends_event=reads_as_ending(bulletin.crs.text) if external else bool(bulletin.claims and not in_force),
        removed=row.ends if row.standing in (MessageState.REMOVED, MessageState.WITHDRAWN) else None,
        replaced=_replaced(row, others),
        further_areas=tuple(claim.area for claim in in_force),
        external=external,
        practice=row.practice,
        issued_as=frozenset(issuances[code] for code in hazards & issuances.keys()),
        toned_events=frozenset(subject for subject, _ in bulletin.toned_keys),
        override=bulletin.override or row.recording_id is not None,
        requested=row.requested,
        hazards=tuple(hazard(code) for code in sorted(hazards) if row.kind != Kind.SUMMARY),
    )


def _replaced(row: Message, others: Iterable[Message]) -> datetime | None:
    """When a message stops playing.

    Planning replaces a message at once, but it plays on until its replacement takes effect.
    """
    if row.standing not in (MessageState.REPLACED, MessageState.SUSPENDED):
        return None
    successor = next((other for other in others if other.number == row.bulletin.replaced_by), None)
    return max(row.ends, min(successor.crs.effective, successor.ends)) if successor else row.ends
