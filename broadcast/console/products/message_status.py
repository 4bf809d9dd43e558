"""What became of each message: approval, file and airing."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Min, Q

from broadcast.console.verdict import Verdict
from broadcast.models import Airing, Message, Office
from broadcast.status.transmitters import Held, TransmitterStatus, statuses
from formatter.planning import Kind, MessageState
from formatter.times import write_time

_COPIES = {
    Kind.NARROWED: "again, for the areas that a follow-up left out",
    Kind.UPGRADED: "again, for ten minutes after the upgrade",
    Kind.TONED_LATE: "again, with the tones that a blackout held back",
    Kind.RESENT: "again, without its timed call to action or in case BMH missed it",
    Kind.EDITED: "again, as a forecaster changed it",
    Kind.REMOVAL: "the file that removes it from an outside BMH",
}


@dataclass(frozen=True)
class Hearing:
    """A message's lines in the as-run log, summed up."""

    first: datetime | None = None
    airings: int = 0
    whole: int = 0
    playing: int = 0
    verified: int = 0
    mismatched: int = 0


@dataclass(frozen=True)
class MessageStatus:
    message: Message
    hearing: Hearing
    verdict: Verdict

    @property
    def transmitter(self) -> str:
        return self.message.transmitter

    @property
    def purpose(self) -> str:
        """Why it exists, if it was made from another message."""
        return _COPIES.get(Kind(self.message.kind), "")

    @property
    def ending(self) -> str:
        """How a released message left the air."""
        message = self.message
        if message.standing == MessageState.REMOVED:
            return f"Removed by {message.decided_by}" if message.decided_by else "Removed"
        return "" if message.standing == MessageState.LIVE else message.standing.capitalize()


def message_statuses(office: Office, messages: Sequence[Message], now: datetime) -> list[MessageStatus]:
    hearings = _hearings(messages)
    unheard = [row for row in messages if row.pk not in hearings and row.released and row.ends > now]
    on_air = (
        {each.transmitter.label: each for each in statuses(office, now)} if unheard and office.plays else {}
    )
    found = []
    for row in messages:
        hearing = hearings.get(row.pk, Hearing())
        verdict = _unreleased(row, now) or _heard(hearing) or _filed(row, office)
        found.append(MessageStatus(row, hearing, verdict or _unheard(row, on_air.get(row.transmitter), now)))
    return found


def _hearings(messages: Sequence[Message]) -> dict[int, Hearing]:
    sums = (
        Airing.objects.filter(message__in=messages)
        .values_list("message")
        .annotate(
            Min("started"),
            Count("pk"),
            in_full=Count("pk", Q(outcome=Airing.Outcome.AIRED)),
            under_way=Count("pk", Q(outcome=Airing.Outcome.PLAYING)),
            sound=Count("pk", Q(verified=True)),
            unsound=Count("pk", Q(verified=False)),
        )
    )
    return {pk: Hearing(*figures) for pk, *figures in sums}


def _unreleased(row: Message, now: datetime) -> Verdict | None:
    if row.released:
        return None
    if row.standing == MessageState.REJECTED:
        return Verdict("Rejected", "bad", f"it was rejected by {row.decided_by or 'a forecaster'}")
    if row.standing == MessageState.SUPERSEDED:
        return Verdict("Superseded", "", "a newer product came before it was approved")
    if row.standing != MessageState.PENDING:
        return Verdict(row.standing.capitalize(), "", row.why_not_pending(now) or "")
    if row.ends <= now:
        return Verdict("Never aired", "bad", "it expired before anyone approved it")
    until = f", or until {write_time(row.release_at, seconds=True)}" if row.release_at else ""
    return Verdict("Pending", "warn", f"it waits for a forecaster's approval{until}")


def _heard(hearing: Hearing) -> Verdict | None:
    if hearing.mismatched:
        return Verdict(
            "Aired with a fault", "bad", "our receiver did not read its SAME bursts as they were sent"
        )
    if hearing.playing:
        return Verdict("On the air now", "good")
    if hearing.whole:
        return Verdict("Aired", "good")
    return Verdict("Not heard in full", "warn", "see the as-run log") if hearing.airings else None


def _filed(row: Message, office: Office) -> Verdict | None:
    """The status of a message's file, for an office where BMH does the broadcasting."""
    if office.plays and row.kind != Kind.REMOVAL:
        return None
    if row.collected:
        return Verdict("Collected", "good")
    if row.delivered:
        return Verdict("Written", "info")
    if row.awaits_delivery:
        return Verdict("Not yet delivered", "warn")
    if row.kind == Kind.REMOVAL and not row.file:
        return Verdict("No file", "warn", "BMH keeps the shared file, for other transmitters of these areas")
    return Verdict("Not delivered", "warn", row.delivery_note or "another program's file is not passed on")


def _unheard(row: Message, status: TransmitterStatus | None, now: datetime) -> Verdict:
    if row.ends <= now:
        if row.standing == MessageState.LIVE:
            return Verdict("Never aired", "bad", "it expired before its turn came")
        return Verdict("Never aired", "warn", f"it was {row.standing} before its turn came")
    if not status:
        return Verdict("Not airing", "bad", "the transmitter is not in use")
    if not status.alive:
        return Verdict("Not airing", "bad", "playout is not running")
    if not row.crs.storage.airs:
        return Verdict("Held", "warn", f"it {Held.INACTIVE}")
    if row.crs.effective > now:
        return Verdict("Held", "info", f"it {Held.FUTURE}")
    if row in status.messages or row.number in status.untoned or row.crs.toned or row.crs.interrupt:
        return Verdict("Waits its turn", "info")
    return Verdict("Held", "warn", f"{row.crs.nnn} is not in {status.suite.name}, the suite that is playing")
