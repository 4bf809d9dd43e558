"""Planned messages, as stored."""

from dataclasses import replace
from datetime import datetime

from django.db import models
from django.utils import timezone

from broadcast.models.crs_files import CrsFile
from broadcast.models.file_columns import FileColumnsQuerySet, of_file
from broadcast.models.offices import Office
from broadcast.models.products import Priority, Product
from broadcast.models.stored_bulletins import EVENT_SERIES, StoredBulletin
from formatter.planning import Bulletin, Claim, Kind, MessageState
from formatter.planning.bulletins import CLOSING_KINDS
from formatter.same_events import same_event

# Planning must know of these until they expire, so as not to undo what a forecaster decided.
TURNED_DOWN = models.Q(standing__in=[MessageState.REJECTED.value, MessageState.REMOVED.value])
_WHY_ENDED = {
    MessageState.SUPERSEDED.value: "a newer product has superseded it",
    MessageState.WITHDRAWN.value: "a correction or a change of mode has withdrawn it",
    MessageState.SUSPENDED.value: "its transmitter has left service",
}


class Recording(models.Model):
    """An operator's voice, which airs in place of a message's text."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="recordings")
    created = models.DateTimeField(default=timezone.now)
    wav = models.BinaryField()
    seconds = models.FloatField()

    def __str__(self) -> str:
        return f"recording of {self.seconds:.0f} s"


class MessageQuerySet(FileColumnsQuerySet["Message"]):
    def pending(self, now: datetime) -> "MessageQuerySet":
        return self.filter(standing=MessageState.PENDING, ends__gt=now)

    def live(self, now: datetime) -> "MessageQuerySet":
        return self.filter(standing=MessageState.LIVE, ends__gt=now)

    def copies(self, alert: str, now: datetime) -> "MessageQuerySet":
        """The pending and live messages of one alert."""
        own = self.filter(alert=alert, ends__gt=now).exclude(alert="")
        return own.exclude(kind__in=CLOSING_KINDS)

    def of_transmitters(self) -> "MessageQuerySet":
        """All of them. Other programs may call it, from when a shared file was a message too."""
        return self.all()

    def current(self, now: datetime) -> "MessageQuerySet":
        """Those that are pending or live, or would be had a forecaster not turned them down."""
        return self.filter(models.Q(ends__gt=now) | (TURNED_DOWN & models.Q(expires__gt=now)))

    def undelivered(self) -> "MessageQuerySet":
        return self.filter(file__awaits_delivery=True)

    def due_for_release(self, now: datetime) -> "MessageQuerySet":
        """Pending messages whose countdown has run out."""
        return self.pending(now).filter(release_at__lte=now)

    def with_files(self, office: Office) -> "MessageQuerySet":
        """Join the files, unless the office plays. Its pages then go by airings."""
        return self if office.plays else self.select_related("file")

    def with_arrival(self) -> "MessageQuerySet":
        """Join the products, so that `arrived` needs no query for each row."""
        return self.select_related("product").defer("product__text", "product__trace", "product__raw")


class Message(StoredBulletin):
    """One transmitter's copy of an alert, or its summary."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="messages", db_index=False)
    product = models.ForeignKey(Product, models.SET_NULL, null=True, blank=True, related_name="messages")
    recording = models.ForeignKey(Recording, models.SET_NULL, null=True, blank=True, related_name="messages")
    file = models.ForeignKey(CrsFile, models.SET_NULL, null=True, blank=True, related_name="messages")
    revision = models.PositiveIntegerField(default=0)  # so that nobody approves what they have not seen
    priority = models.PositiveSmallIntegerField(choices=Priority.choices, default=Priority.ROUTINE)
    created = models.DateTimeField(default=timezone.now)
    decided_by = models.CharField(max_length=150, blank=True)  # who approved, rejected, sent or removed it
    send_key = models.CharField(max_length=64, blank=True)  # names the form that an operator sent it from

    alert = models.CharField(max_length=40, blank=True)  # a key; most alerts never need a row
    transmitter = models.CharField(max_length=5)  # a label, since a message can outlive its transmitter
    title = models.CharField(max_length=200)
    kind = models.CharField(max_length=12, choices=[(kind.value, kind.value) for kind in Kind])
    standing = models.CharField(max_length=12, choices=[(each.value, each.value) for each in MessageState])
    release_at = models.DateTimeField(null=True, blank=True)  # while it is pending with a countdown

    for_playout = models.BooleanField(default=True)  # False: a BMH did the broadcasting at its release
    requested = models.DateTimeField(null=True, blank=True)  # when Play next was last asked for
    # When its tones began, in its own airing or its replacement's. They sound again if they were cut off.
    first_toned = models.DateTimeField(null=True, blank=True)
    last_toned = models.DateTimeField(null=True, blank=True)
    pending_file = models.CharField(max_length=30, blank=True)

    objects = MessageQuerySet.as_manager()

    awaits_delivery = of_file("awaits_delivery")
    delivered = of_file("delivered")
    awaits_collection = of_file("awaits_collection")
    collected = of_file("collected")
    may_linger = of_file("may_linger")
    file_name = of_file("file_name")
    delivery_note = of_file("delivery_note")

    class Meta:
        indexes = [
            models.Index(fields=["office", "ends"], name="messages_by_end"),
            models.Index(fields=["office", "expires"], condition=TURNED_DOWN, name="messages_turned_down"),
            models.Index(
                fields=["release_at"], condition=models.Q(release_at__isnull=False), name="messages_due"
            ),
            models.Index(fields=["send_key"], condition=~models.Q(send_key=""), name="messages_by_form"),
        ]
        constraints = [models.UniqueConstraint(fields=["office", "number"], name="each_message_once")]

    @property
    def origin(self) -> object:
        """A key that is equal for the messages of one product, or of one sending."""
        if self.kind == Kind.SUMMARY:
            return self.kind
        return self.product_id or self.alert

    @property
    def event_number(self) -> int | None:
        """The ETN of the event that it leads with."""
        return self.bulletin.etn

    @property
    def name(self) -> str:
        """Its title, with its event's number if it has one."""
        return f"{self.title} no. {self.event_number}" if self.event_number else self.title

    @property
    def is_alert(self) -> bool:
        """Whether it announces a danger that no VTEC event stands for, such as a civil emergency."""
        bulletin, event = self.bulletin, same_event(self.crs.nnn)
        is_test = event.is_signal or any(claim.is_test for claim in bulletin.claims)
        if self.series == EVENT_SERIES or self.kind == Kind.REMOVAL or is_test:
            return False
        return bulletin.override or self.crs.toned or event.is_warning or event.is_watch

    @property
    def is_hazard(self) -> bool:
        """Whether it tells of a VTEC event or is an alert, and so is not routine."""
        return self.kind != Kind.REMOVAL and (bool(self.bulletin.events) or self.is_alert)

    @property
    def events_in_force(self) -> list[Claim]:
        """Its claims that a real event goes on. A summary or a remover has none of its own."""
        claims = self.bulletin.claims if self.kind not in (Kind.SUMMARY, Kind.REMOVAL) else ()
        return [claim for claim in claims if claim.event and not claim.ended and not claim.is_test]

    @property
    def is_editable(self) -> bool:
        """Whether it waits for approval, or once did. Only then has it the words of its whole alert."""
        bulletin = self.bulletin
        has_waited = bulletin.needs_approval or bulletin.alert_text or bulletin.approved_by
        return self.standing == MessageState.PENDING or bool(has_waited and bulletin.claims)

    @property
    def described(self) -> str:
        """The message as the audit trail names it."""
        is_practice = self.practice if self.released else not self.office.operational
        marks = {"override": self.bulletin.override, "recording": self.recording_id, "practice": is_practice}
        marked = ", ".join(mark for mark, applies in marks.items() if applies)
        areas = " ".join(self.crs.areas) or "all its areas"
        text = f"{self.name}, {self}, {self.crs.tone.words}, for {areas}, on {self.transmitter}"
        return f"{text} ({marked})" if marked else text

    @property
    def filed(self) -> "CrsFile | Message":
        """Its file, which it may share with others, or itself while it has none."""
        return self.file or self

    @property
    def arrived(self) -> datetime:
        """When its product came in. For one that planning or an operator made, when that was."""
        is_from_input = self.kind in (Kind.PRODUCT, Kind.EXTERNAL)
        return self.product.received if self.product and is_from_input else self.created

    @property
    def waits_from(self) -> datetime:
        """Its arrival, or its effective time if it was released ahead of that."""
        return self.crs.effective if self.released and self.crs.effective > self.released else self.arrived

    @property
    def tone_wait(self) -> float | None:
        """The seconds that it waited for its first SAME bit, once playout has sent that."""
        return seconds_between(self.waits_from, self.first_toned)

    def store(self, bulletin: Bulletin, now: datetime) -> None:
        # A hold changes nothing that a forecaster has read.
        if not self.data or replace(bulletin, release_at=self.bulletin.release_at) != self.bulletin:
            self.revision += 1
            self.pending_file = ""
        super().store(bulletin, now)
        self.alert = bulletin.alert
        self.transmitter = bulletin.transmitter
        self.title = bulletin.title[:200]
        self.kind = bulletin.kind
        self.standing = bulletin.standing
        self.release_at = bulletin.release_at if bulletin.standing is MessageState.PENDING else None

    def why_not_pending(self, now: datetime) -> str | None:
        """Why it can no longer be approved or rejected."""
        if self.standing == MessageState.PENDING:
            return None if self.ends > now else "it has expired"
        if self.standing in _WHY_ENDED:
            return _WHY_ENDED[self.standing]
        verb = self.standing if self.standing in (MessageState.REJECTED, MessageState.REMOVED) else "sent"
        return (
            f"{self.decided_by} has already {verb} it" if self.decided_by else f"it has already been {verb}"
        )


def seconds_between(start: datetime | None, end: datetime | None) -> float | None:
    # Playout's audio clock can be a block behind the clock that stamped a release.
    return max(0.0, (end - start).total_seconds()) if start and end else None
