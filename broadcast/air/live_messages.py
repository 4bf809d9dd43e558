"""Which of a transmitter's messages are live at a moment, and which of them are owed tones."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import product

from broadcast.air.cycle_message import CycleMessage, ToneAlert
from formatter.crs import CrsMessage
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Key, OwedTones
from formatter.planning.unheard_tones import share_out, with_tones

# The segments of one follow-up may each name the MRD of a message that the first has already replaced.
_SAME_FOLLOW_UP = timedelta(minutes=1)

Replacements = Collection[tuple[str, str]]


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
    standings: dict[int, CycleState]
    alerts: dict[int, ToneAlert]  # by key, for the live messages whose tones have yet to air
    time: datetime


def line_up(
    entries: Iterable[CycleMessage],
    now: datetime,
    aired: Collection[int] = (),
    replacements: Replacements = (),
) -> LiveMessages:
    """Work out which messages are live and which owe tones.

    `aired` holds the keys of the messages that have had their first airing.
    """
    held = sorted((entry for entry in entries if entry.arrived <= now), key=lambda e: (e.starts, e.key))
    active = [entry for entry in held if entry.message.storage.airs]
    started = [entry for entry in active if entry.starts <= now and _stands(entry, entry.starts)]
    replaced = {entry.key: entry.replaced for entry in held if entry.replaced and entry.replaced <= now}
    replaced |= _replaced(started, active, replacements)
    standings = {entry.key: _standing(entry, now, entry.key in replaced) for entry in held}
    live = tuple(entry for entry in held if standings[entry.key] is CycleState.LIVE)
    return LiveMessages(live, standings, _alerts(started, standings, replaced, aired, replacements), now)


def _stands(entry: CycleMessage, time: datetime) -> bool:
    return not entry.message.expired(time) and (entry.removed is None or entry.removed > time)


def _standing(entry: CycleMessage, now: datetime, replaced: bool) -> CycleState:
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
    started: list[CycleMessage], active: list[CycleMessage], replacements: Replacements
) -> dict[int, datetime]:
    """When each message was replaced by MRD, identity or type. What planning has replaced is left to it."""
    replaced: dict[int, datetime] = {}
    live: list[CycleMessage] = []
    for new in started:
        live = [old for old in live if old.key not in replaced and _stands(old, new.starts)]
        for old in live:
            if new.names(old, new.message.replaces):
                replaced[old.key] = new.starts
            elif _is_version(new, old, replacements):
                replaced[new.key if _is_older(new.message, old.message) else old.key] = new.starts
        for waiting in active if new.message.replaces else ():
            if waiting.arrived <= new.starts < waiting.starts and new.names(waiting, new.message.replaces):
                replaced.setdefault(waiting.key, new.starts)
        if not new.replaced:
            live.append(new)
    return replaced


def _is_version(later: CycleMessage, earlier: CycleMessage, replacements: Replacements) -> bool:
    """Whether `later` replaces `earlier` by identity or by type."""
    new, old = later.message, earlier.message
    if new.mrd != old.mrd or new.language is not old.language:
        return False
    if new.mrd is not None and later.external != earlier.external:
        return False
    same_type = new.pil == old.pil or (new.mrd is None and (new.nnn, old.nnn) in replacements)
    return same_type and set(new.areas) == set(old.areas)


def _is_older(new: CrsMessage, old: CrsMessage) -> bool:
    return new.created < old.created and new.effective <= old.effective


def _alerts(
    started: list[CycleMessage],
    standings: dict[int, CycleState],
    replaced: dict[int, datetime],
    aired: Collection[int],
    replacements: Replacements,
) -> dict[int, ToneAlert]:
    """The tones that each live message has yet to air: its own, and those that have passed to it."""
    owing = {entry.key: _Owing.of(entry) for entry in started if entry.message.toned}
    alerts = {}
    for index, entry in enumerate(started):
        debt, standing = owing.get(entry.key), standings[entry.key]
        if debt is None or entry.key in aired or standing is CycleState.REMOVED:
            continue
        crs = debt.message
        if standing is CycleState.LIVE:
            alerts[entry.key] = ToneAlert(
                crs.nnn, crs.tone, crs.areas, crs.interrupt, debt.since, debt.origins
            )
            continue
        owed = OwedTones(crs.nnn, crs.tone, crs.interrupt, debt.keys)
        time = replaced.get(entry.key)
        later = ((new, _continued(new, entry, owed, time, replacements)) for new in started[index + 1 :])
        for heir, share in share_out(owed, later):
            owing[heir.key] = (owing.get(heir.key) or _Owing.of(heir)).taking_over(share, debt)
    return alerts


@dataclass(frozen=True)
class _Owing:
    """A message's header with the tones that it owes, and whose they are."""

    message: CrsMessage
    keys: frozenset[Key]
    since: datetime
    origins: tuple[int, ...]

    @classmethod
    def of(cls, entry: CycleMessage) -> "_Owing":
        message = entry.message
        keys = _keys(entry.toned_events or entry.events, message.areas) if message.toned else frozenset()
        return cls(message, keys, entry.starts, (entry.key,))

    def taking_over(self, share: OwedTones, debt: "_Owing") -> "_Owing":
        """Return this with a share of an earlier message's tones, and that message's place in the queue."""
        shared = {area for _, area in share.keys} - {WHOLE_TRANSMITTER}
        areas = [area for area in (*debt.message.areas, *sorted(shared)) if area in shared]
        return _Owing(
            with_tones(self.message, share, areas),
            self.keys | share.keys,
            min(self.since, debt.since),
            tuple(sorted({*self.origins, *debt.origins})),
        )


def _continued(
    new: CycleMessage,
    old: CycleMessage,
    owed: OwedTones,
    replaced: datetime | None,
    replacements: Replacements,
) -> frozenset[Key]:
    """What a later message says still stands. Where events are not known, only replacing can tell."""
    if new.ends_event or not new.message.text:
        return frozenset()
    if new.events and old.events:
        return _keys(new.events, new.areas)
    replaces_it = new.names(old, new.message.replaces) or _is_version(new, old, replacements)
    if replaces_it and replaced and new.starts <= replaced + _SAME_FOLLOW_UP:
        return _keys({subject for subject, _ in owed.keys}, new.areas)
    return frozenset()


def _keys(events: Collection[str], areas: Collection[str]) -> frozenset[Key]:
    return frozenset(product(events or ("",), areas or (WHOLE_TRANSMITTER,)))
