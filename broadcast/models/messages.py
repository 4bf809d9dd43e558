"""Planned messages, as stored."""

from datetime import UTC, datetime
from functools import cached_property

import msgspec
from django.db import models
from django.utils import timezone

from broadcast.models.offices import Office
from broadcast.models.products import Priority, Product
from formatter.crs import CrsMessage
from formatter.planning import Bulletin, Kind, MessageState
from formatter.planning.bulletins import SEVERAL_TRANSMITTERS

NEVER = datetime(9000, 1, 1, tzinfo=UTC)
EVENT_SERIES = "VTEC"
EXTERNAL_SERIES = "FILE"
# Planning must know of these until they expire, so as not to undo what a forecaster decided.
TURNED_DOWN = models.Q(standing__in=[MessageState.REJECTED.value, MessageState.REMOVED.value])
UNSETTLED = models.Q(awaits_collection=True) | models.Q(may_linger=True)


class Recording(models.Model):
    """An operator's voice, which airs in place of a message's text."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="recordings")
    created = models.DateTimeField(default=timezone.now)
    wav = models.BinaryField()
    seconds = models.FloatField()

    def __str__(self) -> str:
        return f"recording of {self.seconds:.0f} s"


class MessageQuerySet(models.QuerySet["Message"]):
    def pending(self, now: datetime) -> "MessageQuerySet":
        return self.filter(standing=MessageState.PENDING, ends__gt=now)

    def live(self, now: datetime) -> "MessageQuerySet":
        return self.of_transmitters().filter(standing=MessageState.LIVE, ends__gt=now)

    def of_transmitters(self) -> "MessageQuerySet":
        """Leave out the files that several transmitters share, which repeat those transmitters' messages."""
        return self.exclude(transmitter=SEVERAL_TRANSMITTERS)

    def current(self, now: datetime) -> "MessageQuerySet":
        """Those that are pending or live, or would be had a forecaster not turned them down."""
        return self.filter(models.Q(ends__gt=now) | (TURNED_DOWN & models.Q(expires__gt=now)))

    def undelivered(self) -> "MessageQuerySet":
        return self.filter(awaits_delivery=True)

    def due_for_release(self, now: datetime) -> "MessageQuerySet":
        """Pending messages whose countdown has run out."""
        return self.pending(now).filter(release_at__lte=now)

    def with_arrival(self) -> "MessageQuerySet":
        """Join the products, so that `arrived` needs no query for each row."""
        return self.select_related("product").defer("product__text", "product__trace", "product__raw")


class Message(models.Model):
    """A `Bulletin`. The columns repeat what queries need of it; `store` keeps them true."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="messages", db_index=False)
    number = models.PositiveBigIntegerField()
    product = models.ForeignKey(Product, models.SET_NULL, null=True, blank=True, related_name="messages")
    recording = models.ForeignKey(Recording, models.SET_NULL, null=True, blank=True, related_name="messages")
    data = models.JSONField()
    revision = models.PositiveIntegerField(default=0)  # so that nobody approves what they have not seen
    priority = models.PositiveSmallIntegerField(choices=Priority.choices, default=Priority.ROUTINE)
    created = models.DateTimeField(default=timezone.now)
    decided_by = models.CharField(max_length=150, blank=True)  # who approved, rejected, sent or removed it
    send_key = models.CharField(max_length=64, blank=True)  # names the form that an operator sent it from

    transmitter = models.CharField(max_length=5)  # a label, since a message can outlive its transmitter
    title = models.CharField(max_length=200)
    pil = models.CharField("PIL", max_length=9)
    mrd = models.PositiveSmallIntegerField("MRD", null=True, blank=True)
    kind = models.CharField(max_length=12, choices=[(kind.value, kind.value) for kind in Kind])
    standing = models.CharField(max_length=12, choices=[(each.value, each.value) for each in MessageState])
    series = models.CharField(max_length=4)  # only messages of one series can replace one another
    expires = models.DateTimeField()
    ends = models.DateTimeField()  # when it expires, or when it ceased to be pending or live
    release_at = models.DateTimeField(null=True, blank=True)  # while it is pending with a countdown

    sequence = models.PositiveBigIntegerField(null=True, blank=True)  # the order of release
    released = models.DateTimeField(null=True, blank=True)
    practice = models.BooleanField(default=True)  # the office's mode at its release
    awaits_delivery = models.BooleanField(default=False)
    delivered = models.DateTimeField(null=True, blank=True)
    awaits_collection = models.BooleanField(default=False)  # its file still lies at the destination
    collected = models.DateTimeField(null=True, blank=True)  # when the file was found to be gone
    may_linger = models.BooleanField(default=False)  # BMH may have missed the file that replaced it
    file_name = models.CharField(max_length=30, blank=True)
    delivery_note = models.CharField(max_length=200, blank=True)  # why the file was changed, or not sent
    requested = models.DateTimeField(null=True, blank=True)  # when Play next was last asked for
    first_toned = models.DateTimeField(null=True, blank=True)  # by playout, in its own airing or an heir's
    pending_file = models.CharField(max_length=30, blank=True)

    objects = MessageQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["office", "ends"], name="messages_by_end"),
            models.Index(fields=["office", "expires"], condition=TURNED_DOWN, name="messages_turned_down"),
            models.Index(
                fields=["release_at"], condition=models.Q(release_at__isnull=False), name="messages_due"
            ),
            models.Index(fields=["send_key"], condition=~models.Q(send_key=""), name="messages_by_form"),
            models.Index(
                fields=["office", "sequence"],
                condition=models.Q(awaits_delivery=True),
                name="messages_undelivered",
            ),
            models.Index(fields=["office"], condition=UNSETTLED, name="messages_unsettled"),
        ]
        constraints = [models.UniqueConstraint(fields=["office", "number"], name="each_message_once")]

    def __str__(self) -> str:
        return f"{self.pil} #{self.number}"

    @cached_property
    def bulletin(self) -> Bulletin:
        return msgspec.convert(self.data, Bulletin)

    @property
    def crs(self) -> CrsMessage:
        return self.bulletin.crs

    @property
    def origin(self) -> object:
        """A key that is equal for the messages of one product, or of one sending."""
        if self.kind == Kind.SUMMARY:
            return self.kind
        return self.product_id or (self.title, self.bulletin.issued, self.crs.nnn, self.send_key)

    @property
    def event_number(self) -> int | None:
        """The ETN of the event that it leads with."""
        return self.bulletin.etn

    @property
    def name(self) -> str:
        """Its title, with its event's number if it has one."""
        return f"{self.title} no. {self.event_number}" if self.event_number else self.title

    @cached_property
    def filed(self) -> "Message":
        """The row that records its file's delivery: itself, or the file that it shares with others."""
        number = self.bulletin.filed_as
        return (number and self.office.messages.filter(number=number).first()) or self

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
        self.__dict__["bulletin"] = bulletin
        self.data = msgspec.to_builtins(bulletin)
        self.revision += 1
        self.number = bulletin.number
        self.transmitter = bulletin.transmitter
        self.title = bulletin.title[:200]
        self.pil = bulletin.crs.pil
        self.mrd = bulletin.crs.mrd
        self.kind = bulletin.kind
        self.standing = bulletin.standing
        self.series = series_of(bulletin)
        self.expires = self.ends = bulletin.crs.expires or NEVER
        if bulletin.standing not in (MessageState.PENDING, MessageState.LIVE):
            self.ends = min(self.ends, now)
        self.release_at = bulletin.release_at if bulletin.standing is MessageState.PENDING else None
        self.pending_file = ""

    def why_not_pending(self, now: datetime) -> str | None:
        """Why it can no longer be edited, approved or rejected."""
        if self.standing == MessageState.PENDING:
            return None if self.ends > now else "it has expired"
        if self.standing == MessageState.SUPERSEDED:
            return "a newer product has superseded it"
        verb = "rejected" if self.standing == MessageState.REJECTED else "sent"
        return (
            f"{self.decided_by} has already {verb} it" if self.decided_by else f"it has already been {verb}"
        )


def seconds_between(start: datetime | None, end: datetime | None) -> float | None:
    # Playout's audio clock can be a block behind the clock that stamped a release.
    return max(0.0, (end - start).total_seconds()) if start and end else None


def series_of(bulletin: Bulletin) -> str:
    """The set of messages that planning reads together: events and their summary, other programs' files, or
    one product category.
    """
    if bulletin.kind is Kind.EXTERNAL:
        return EXTERNAL_SERIES
    if bulletin.events or bulletin.kind is Kind.SUMMARY:
        return EVENT_SERIES
    return bulletin.claims[0].subject.split()[-1][:3] if bulletin.claims else bulletin.crs.nnn
