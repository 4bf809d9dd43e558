"""Whether a message was heard, and if not, why. Every page, the API, the metrics and the alarms ask here."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache, cached_property
from typing import NamedTuple

from django.db.models import Max, Min, Q

from broadcast.air.missed_warnings import LONGEST_WAIT
from broadcast.models import Airing, AirState, Event, Message, Office
from broadcast.models.messages import MessageQuerySet
from broadcast.pipeline.config_cache import office_config
from broadcast.status.heard_states import OUT_OF_SERVICE, Heard, Hearing
from broadcast.status.transmitters import Held, TransmitterStatus, statuses
from formatter.crs import Tone
from formatter.hazards import hazard
from formatter.planning import Claim, Kind, MessageState
from formatter.planning.coverage import coverage
from formatter.products import Action
from formatter.same_events import same_event

_LONGEST_TONE_WAIT = timedelta(seconds=LONGEST_WAIT)
_LONGEST_TURN = timedelta(minutes=10)  # for a message without tones, which waits for its place in the cycle
_WENT_OUT = (Heard.AIRED, Heard.WRITTEN, Heard.COLLECTED)


def hearings(
    office: Office, messages: Sequence[Message], now: datetime, air: Iterable[TransmitterStatus] | None = None
) -> list[Hearing]:
    """Work out whether each message was heard, in a fixed number of queries.

    A caller that already has the transmitters' statuses passes them as `air`.
    """

    @cache
    def by_label() -> Mapping[str, TransmitterStatus]:
        return {each.transmitter.label: each for each in (statuses(office, now) if air is None else air)}

    evidence = _Evidence(office, messages, now, by_label)
    return [evidence.hearing(row) for row in messages]


class _Airings(NamedTuple):
    """The lines of the as-run log that matter for one message."""

    toned: Airing | None  # the last that began its tones, which may be a later message's
    said: Airing | None = None  # the first that said its words
    latest: Airing | None = None


class _Evidence:
    """What the database knows of some messages: their airings, their files and their transmitters."""

    def __init__(
        self,
        office: Office,
        messages: Sequence[Message],
        now: datetime,
        load_statuses: Callable[[], Mapping[str, TransmitterStatus]],
    ) -> None:
        self.office, self.messages, self.now, self._statuses = office, messages, now, load_statuses
        self._config = office_config(office.id)

    def hearing(self, row: Message) -> Hearing:
        if not row.released:
            return replace(self._unreleased(row), message=row)
        issuance, past = self._issuance(row), self._past(row)
        if not past and (later := self._passed_on.get(row.pk)):
            reason = ", and ".join(filter(None, ("a later message has taken over its tones", later.reason)))
            return replace(later, reason=reason, message=row)
        if past and past.state in _WENT_OUT and (reason := self._why_untoned(row, past, issuance)):
            past = replace(past, state=Heard.UNTONED, reason=reason)
        obstacle = self._obstacle(row, has_told=bool(past or issuance))
        worse = min(filter(None, (obstacle, past)), key=lambda each: each.state.progress, default=None)
        found = worse or self._unheard(row, issuance)
        return replace(found, airing=past.airing if past else None, message=row, issuance=issuance)

    def _unreleased(self, row: Message) -> Hearing:
        if row.standing == MessageState.REJECTED:
            return Hearing(Heard.REJECTED, row.ends, f"it was rejected by {row.decided_by or 'a forecaster'}")
        if row.standing != MessageState.PENDING:
            return self._ended(row)
        if row.ends <= self.now:
            return Hearing(Heard.MISSED, row.ends, "it expired before anyone approved it")
        until = f", or until {row.release_at:%H:%M:%S}Z" if row.release_at else ""
        return Hearing(Heard.PENDING, row.created, f"it waits for approval{until}")

    def _ended(self, row: Message) -> Hearing:
        """Why a message is over that never went out."""
        if row.standing == MessageState.LIVE:
            return Hearing(Heard.MISSED, row.ends, "it expired before it went out")
        is_replaced = row.standing in (MessageState.REPLACED, MessageState.SUPERSEDED)
        state = Heard.REPLACED if is_replaced else Heard.WITHDRAWN
        return Hearing(state, row.ends, f"it was {row.standing} before it went out")

    def _obstacle(self, row: Message, *, has_told: bool) -> Hearing | None:
        """What keeps a message off the air now, although its time has not run out."""
        if row.expires <= self.now or row.kind == Kind.REMOVAL:
            return None
        if row.standing == MessageState.REMOVED and (
            row.events_in_force or row.alert in self._current_alerts
        ):
            return Hearing(Heard.REMOVED, row.ends, f"it was removed by {row.decided_by or 'a forecaster'}")
        if row.standing == MessageState.SUSPENDED and row.transmitter not in self._config.labels:
            return replace(OUT_OF_SERVICE, time=row.ends)
        if row.standing != MessageState.LIVE:
            return None
        if (since := self._carriers_off.get(row.transmitter)) and not same_event(row.crs.nnn).is_signal:
            return Hearing(Heard.CARRIER_OFF, since, "the carrier is off")
        if not row.crs.storage.airs:
            return Hearing(Heard.HELD, reason=f"it {Held.INACTIVE}")
        if row.crs.effective > self.now:
            # Only an edit puts off a product's message, and its hazard does not wait for that.
            is_put_off = row.is_hazard and row.kind not in (Kind.MANUAL, Kind.EXTERNAL) and row.product_id
            reason = f"it does not start until {row.crs.effective:%d %b %H:%M}Z"
            return Hearing(Heard.HELD if is_put_off else Heard.SCHEDULED, row.crs.effective, reason)
        return self._obstacle_in_playout(row, has_told=has_told) if self.office.plays else None

    def _obstacle_in_playout(self, row: Message, *, has_told: bool) -> Hearing | None:
        if (status := self._statuses().get(row.transmitter)) is None:
            return OUT_OF_SERVICE
        held = status.held.get(row.number)
        if status.fault and held is not Held.AIRED:
            return Hearing(Heard.SILENT, reason=status.fault)
        if since := status.waiting_for_tones.get(row.number):
            return self._waiting(since, _LONGEST_TONE_WAIT, "its tones wait for the air")
        if held is Held.OTHER_SUITE:
            suite = f"the {'forced ' if status.forced else ''}suite, {status.suite.name}"
            reason = f"it does not repeat in {suite}" if has_told else f"it is not in {suite}"
            return Hearing(Heard.PAUSED if has_told and not status.forced else Heard.HELD, reason=reason)
        return Hearing(Heard.HELD, reason=f"it {held}") if held is Held.NO_SUITE else None

    def _past(self, row: Message) -> Hearing | None:
        """How a message has gone out, if it has."""
        if row.kind == Kind.REMOVAL:
            return self._filed(row)
        if row.ends > self.now:
            return self._aired(row) if self.office.plays else self._filed(row)
        # The office may have changed between playout and a BMH since.
        return self._aired(row) or (None if row.for_playout else self._filed(row))

    def _aired(self, row: Message) -> Hearing | None:
        toned, said, latest = self._airings[row.pk]
        if toned and toned.verified is False:
            return Hearing(
                Heard.BAD_TONES, toned.started, f"its SAME bursts were wrong: {toned.mismatch}", toned
            )
        if toned and toned.woke_receivers and (said or toned.outcome in Airing.HEARD):
            passed_on = "its tones went out with a later message" if toned.message_id != row.pk else ""
            return Hearing(Heard.TONED, toned.started, passed_on or _how_it_aired(toned), toned)
        if said:
            return Hearing(Heard.AIRED, said.started, _how_it_aired(said), said)
        for airing in filter(None, (toned, latest)):
            if airing.outcome == Airing.Outcome.PLAYING and not self._fault(row):
                return Hearing(Heard.ON_AIR, airing.started, "its first airing is under way", airing)
            if airing.outcome == Airing.Outcome.INCOMPLETE:
                return Hearing(Heard.IN_PART, airing.started, "it has aired only with words missing", airing)
        return None

    def _filed(self, row: Message) -> Hearing | None:
        """All that is known where a BMH does the broadcasting: the file is written, and then collected."""
        file = row.filed
        if not file.delivered or (file.delivered > row.ends and row.kind != Kind.REMOVAL):
            return None
        if file.collected:
            return Hearing(Heard.COLLECTED, file.collected)
        if not file.awaits_collection:
            return Hearing(Heard.WRITTEN, file.delivered, "nothing shows whether its file was collected")
        waiting = self._waiting(file.delivered, _LONGEST_TONE_WAIT, "its file has not been collected")
        return waiting if waiting.state is Heard.LATE else replace(waiting, state=Heard.UNCOLLECTED)

    def _unheard(self, row: Message, issuance: Hearing | None) -> Hearing:
        """Why a released message has not gone out, when nothing is in its way."""
        since = max(row.released or row.created, row.crs.effective)
        if row.kind == Kind.REMOVAL and not row.file_id:
            return Hearing(Heard.NO_FILE, reason="BMH keeps the file, which other transmitters share")
        if row.ends <= self.now or row.standing != MessageState.LIVE:
            return self._ended(row)
        if self.office.plays and row.kind != Kind.REMOVAL:
            has_speech = row.number not in self._statuses()[row.transmitter].unvoiced
            reason = "it waits for its turn in the cycle" if has_speech else "its speech is not ready"
            return self._waiting(since, timedelta.max if issuance else _LONGEST_TURN, reason)
        if row.filed.awaits_delivery:
            return self._waiting(since, _LONGEST_TONE_WAIT, "its file is not written yet")
        reason = row.filed.delivery_note or "another program's file is not passed on to BMH"
        return Hearing(Heard.NO_FILE, reason=reason)

    def _waiting(self, since: datetime, longest: timedelta, reason: str) -> Hearing:
        return Hearing(Heard.LATE if self.now - since > longest else Heard.WAITING, since, reason)

    def _issuance(self, row: Message) -> Hearing | None:
        """How the tones of a follow-up's event went out, if they did."""
        keys = ((row.transmitter, row.practice, claim.subject) for claim in row.events_in_force)
        earlier = next(filter(None, map(self._issuances.get, keys)), None)
        if earlier is None or row.crs.toned:
            return None
        # Delivery passes the tones of a file that it never wrote to the one that replaces it.
        past = self._past(earlier) or (None if earlier.for_playout else self._ended(earlier))
        return past and replace(past, message=earlier)

    def _why_untoned(self, row: Message, past: Hearing, issuance: Hearing | None) -> str:
        """Why receivers were not woken for a message that went out, if they should have been."""
        if row.crs.toned:
            return "its words have aired, but its tones have not" if past.state is Heard.AIRED else ""
        if issuance and issuance.state is not Heard.AIRED:
            return issuance.reason if issuance.state is Heard.BAD_TONES else ""
        if not any(self._calls_for_tones(row, claim) for claim in row.events_in_force):
            return ""
        return "a blackout holds its tones back" if row.bulletin.owed else "its event has had no tones"

    def _calls_for_tones(self, row: Message, claim: Claim) -> bool:
        """Whether a claim's hazard is urgent, and is toned in its area when it is issued."""
        for transmitter in self._config.transmitters if hazard(claim.hazard).is_urgent else ():
            options = self._config.options(claim.hazard, transmitter)
            if transmitter.label == row.transmitter and options and not options.tone_box:
                is_core = coverage(transmitter, self._config.areas).is_core(claim.area)
                return (options.core if is_core else options.fringe).tone(Action.NEW) is not Tone.NONE
        return False

    def _fault(self, row: Message) -> str:
        status = self._statuses().get(row.transmitter)
        return status.fault if status else OUT_OF_SERVICE.reason

    @cached_property
    def _carriers_off(self) -> Mapping[str, datetime]:
        states = AirState.objects.filter(office=self.office).values_list("transmitter__label", "carrier_off")
        return {label: since for label, since in states if since}

    @cached_property
    def _current_alerts(self) -> set[str]:
        """The alerts that are still pending or live on some transmitter."""
        current = self.office.messages.filter(ends__gt=self.now).exclude(kind=Kind.REMOVAL).exclude(alert="")
        return set(current.values_list("alert", flat=True))

    @cached_property
    def _issuances(self) -> Mapping[tuple[str, bool, str], Message]:
        """The latest toned message for each transmitter, mode and event that these messages follow up."""
        related = self._related(row for row in self.messages if not row.crs.toned and row.events_in_force)
        return {
            (row.transmitter, row.practice, subject): row
            for row in related.exclude(data__crs__tone=Tone.NONE.value)
            for subject, _ in row.bulletin.toned_keys
        }

    @cached_property
    def _passed_on(self) -> Mapping[int, Hearing]:
        """For each message replaced before its tones went out, the hearing of the one that has them."""
        replaced = (row for row in self.messages if row.released and row.standing == MessageState.REPLACED)
        untoned = [row for row in replaced if row.crs.toned and row.events_in_force and not self._past(row)]
        last = {
            (row.transmitter, row.practice, claim.key): row
            for row in self._related(untoned)
            for claim in row.events_in_force
        }
        later = {
            row.pk: found
            for row in untoned
            for key in sorted(row.bulletin.toned_keys)
            if (found := last.get((row.transmitter, row.practice, key), row)) != row
        }
        if not later:
            return {}
        evidence = _Evidence(self.office, list(later.values()), self.now, self._statuses)
        return {pk: evidence.hearing(row) for pk, row in later.items()}

    def _related(self, rows: Iterable[Message]) -> MessageQuerySet:
        """The released messages about the same events as these, oldest first."""
        links = Event.products.through.objects.filter(event__products__in={row.product_id for row in rows})
        related = Message.objects.filter(product__in=links.values("product"), released__isnull=False)
        return related.with_files(self.office).order_by("sequence")

    @cached_property
    def _airings(self) -> Mapping[int, _Airings]:
        """By the primary key of each released message."""
        rows = [row for row in (*self.messages, *self._issuances.values()) if row.released]
        own = Airing.objects.filter(message__in={row.pk for row in rows}).values_list("message")
        summed = own.annotate(said=Min("pk", filter=Q(outcome__in=Airing.HEARD)), latest=Max("pk"))
        keys = {pk: (said, latest) for pk, said, latest in summed}
        log = self.office.airings.select_related("message").defer("message__data")
        by_key = log.in_bulk({key for pair in keys.values() for key in pair if key})
        toned = log.filter(
            toned=True, started__in={row.last_toned or row.first_toned for row in rows} - {None}
        )
        by_start: dict[object, Airing] = {(each.transmitter, each.started): each for each in toned}
        return {
            row.pk: _Airings(
                by_start.get((row.transmitter, row.last_toned or row.first_toned)),
                *map(by_key.get, keys.get(row.pk, ())),
            )
            for row in rows
        }


def _how_it_aired(airing: Airing) -> str:
    return "" if airing.outcome == Airing.Outcome.AIRED else "its first airing left some words out"
