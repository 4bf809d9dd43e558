"""Which of a transmitter's messages are live at a moment, and which of them have tones yet to air."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import product

from broadcast.air.cycle_message import CycleMessage, ToneAlert
from formatter.crs import CrsMessage
from formatter.crs.replacement import TypeReplacements, is_outdated
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Key, UnheardTones
from formatter.planning.unheard_tones import share_out, with_tones

# The segments of one follow-up may each name the MRD of a message that the first has already replaced.
_SAME_FOLLOW_UP = timedelta(minutes=1)


class CycleState(StrEnum):
    WAITING = "waiting"  # for its effective time
    LIVE = "live"
    INACTIVE = "inactive"
    REPLACED = "replaced"
    REMOVED = "removed"
    EXPIRED = "expired"
    SAVED = "saved"  # expired, and kept in inactive storage


@dataclass(frozen=True)
class LiveMessages:
    live: tuple[CycleMessage, ...]  # oldest first
    states: dict[int, CycleState]
    alerts: dict[int, ToneAlert]  # by key, for the live messages whose tones have yet to air
    time: datetime


def line_up(
    entries: Iterable[CycleMessage], now: datetime, aired: Collection[int], replacements: TypeReplacements
) -> LiveMessages:
    """Work out which messages are live and which have tones yet to air.

    `aired` holds the keys of the messages that have had their first airing.
    """
    held = sorted((entry for entry in entries if entry.arrived <= now), key=lambda e: (e.starts, e.key))
    active = [entry for entry in held if entry.message.storage.airs]
    started = [entry for entry in active if entry.starts <= now and _is_current(entry, entry.starts)]
    replaced = {entry.key: entry.replaced for entry in held if entry.replaced and entry.replaced <= now}
    replaced |= _replaced(started, active, replacements)
    states = {entry.key: _state(entry, now, entry.key in replaced) for entry in held}
    live = tuple(entry for entry in held if states[entry.key] is CycleState.LIVE)
    return LiveMessages(live, states, _alerts(started, states, replaced, aired, replacements), now)


def _is_current(entry: CycleMessage, time: datetime) -> bool:
    return not entry.message.expired(time) and (entry.removed is None or entry.removed > time)


def _state(entry: CycleMessage, now: datetime, replaced: bool) -> CycleState:
    if replaced:
        return CycleState.REPLACED
    if entry.removed and entry.removed <= now:
        return CycleState.REMOVED
    if entry.message.expired(now):
        return CycleState.SAVED if entry.message.save else CycleState.EXPIRED
    if not entry.message.storage.airs:
        return CycleState.INACTIVE
    return CycleState.WAITING if entry.starts > now else CycleState.LIVE


def _replaced(
    started: list[CycleMessage], active: list[CycleMessage], replacements: TypeReplacements
) -> dict[int, datetime]:
    """When each message was replaced by the CRS rule. It leaves alone what planning has replaced."""
    replaced: dict[int, datetime] = {}
    live: list[CycleMessage] = []
    for new in started:
        live = [old for old in live if old.key not in replaced and _is_current(old, new.starts)]
        for old in live:
            if new.replaces_by_mrd(old):
                replaced[old.key] = new.starts
            elif new.is_version_of(old, replacements):
                replaced[new.key if is_outdated(new.message, old.message) else old.key] = new.starts
        for waiting in active if new.message.replaces else ():
            if waiting.arrived <= new.starts < waiting.starts and new.replaces_by_mrd(waiting):
                replaced.setdefault(waiting.key, new.starts)
        if not new.replaced:
            live.append(new)
    return replaced


def _alerts(
    started: list[CycleMessage],
    states: dict[int, CycleState],
    replaced: dict[int, datetime],
    aired: Collection[int],
    replacements: TypeReplacements,
) -> dict[int, ToneAlert]:
    """The tones that each live message has yet to air: its own, and those that have passed to it."""
    unaired = {entry.key: _UnairedTones.of(entry) for entry in started if entry.message.toned}
    alerts = {}
    for index, entry in enumerate(started):
        tones, state = unaired.get(entry.key), states[entry.key]
        if tones is None or entry.key in aired or state is CycleState.REMOVED:
            continue
        crs = tones.message
        if state is CycleState.LIVE:
            alerts[entry.key] = ToneAlert(
                crs.nnn, crs.tone, crs.areas, crs.interrupt, tones.since, tones.origins
            )
            continue
        unheard = UnheardTones(crs.nnn, crs.tone, crs.interrupt, tones.keys)
        time = replaced.get(entry.key)
        later = ((new, _continued(new, entry, unheard, time, replacements)) for new in started[index + 1 :])
        for successor, share in share_out(unheard, later):
            own = unaired.get(successor.key) or _UnairedTones.of(successor)
            unaired[successor.key] = own.taking_over(share, tones)
    return alerts


@dataclass(frozen=True)
class _UnairedTones:
    """A message's header with the tones that it has yet to air, and the messages that they come from."""

    message: CrsMessage
    keys: frozenset[Key]
    since: datetime
    origins: tuple[int, ...]

    @classmethod
    def of(cls, entry: CycleMessage) -> "_UnairedTones":
        message = entry.message
        keys = _keys(entry.toned_events or entry.events, message.areas) if message.toned else frozenset()
        return cls(message, keys, entry.starts, (entry.key,))

    def taking_over(self, share: UnheardTones, earlier: "_UnairedTones") -> "_UnairedTones":
        """Return this with a share of an earlier message's tones, and that message's place in the queue."""
        shared = {area for _, area in share.keys} - {WHOLE_TRANSMITTER}
        areas = [area for area in (*earlier.message.areas, *sorted(shared)) if area in shared]
        return _UnairedTones(
            with_tones(self.message, share, areas),
            self.keys | share.keys,
            min(self.since, earlier.since),
            tuple(sorted({*self.origins, *earlier.origins})),
        )


def _continued(
    new: CycleMessage,
    old: CycleMessage,
    unheard: UnheardTones,
    replaced: datetime | None,
    replacements: TypeReplacements,
) -> frozenset[Key]:
    """The events and areas that a later message continues. Without VTEC, it must replace the old one."""
    if new.ends_event or not new.message.text:
        return frozenset()
    if new.events and old.events:
        return _keys(new.events, new.areas)
    replaces_it = new.replaces_by_mrd(old) or new.is_version_of(old, replacements)
    if replaces_it and replaced and new.starts <= replaced + _SAME_FOLLOW_UP:
        return _keys({subject for subject, _ in unheard.keys}, new.areas)
    return frozenset()


def _keys(events: Collection[str], areas: Collection[str]) -> frozenset[Key]:
    return frozenset(product(events or ("",), areas or (WHOLE_TRANSMITTER,)))
