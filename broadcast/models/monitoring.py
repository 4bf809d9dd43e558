"""What people are told, what they did, and which parts are alive."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import models
from django.db.models.functions import Coalesce
from django.utils import timezone

from broadcast.models.offices import Office
from broadcast.models.products import Product

logger = logging.getLogger(__name__)


class Level(models.TextChoices):
    ALARM = "alarm"  # flashes and sounds
    ALERT = "alert"  # only flashes


@dataclass(frozen=True)
class BannerType:
    """A kind of banner. Each is declared beside the code that notices it."""

    code: str
    title: str
    advice: str  # what to do
    level: Level = Level.ALARM

    def report(self, office_id: str, text: str, *, key: str = "", product: Product | None = None) -> None:
        """Raise a banner. A condition with a `key` raises only one until it is cleared."""
        if key and self._uncleared(office_id, key).exists():
            return
        banner = Banner(
            office_id=office_id,
            code=self.code,
            key=key,
            level=self.level,
            title=self.title,
            text=text,
            advice=self.advice,
            product=product,
        )
        Banner.objects.bulk_create([banner], ignore_conflicts=True)
        logger.warning("%s banner: %s: %s", office_id, self.title, text)

    def clear(self, office_id: str, key: str | None = None) -> None:
        """Mark the condition as passed. Its banner stays, in silence, until someone acknowledges it."""
        if (banners := self._uncleared(office_id, key)).exists():  # SQLite would lock even to change nothing
            banners.update(cleared=timezone.now())

    def withdraw(self, office_id: str, key: str | None = None) -> None:
        """Clear a condition that leaves nothing to do, so that its banner needs no acknowledgement."""
        now = timezone.now()
        if (banners := self._uncleared(office_id, key)).exists():
            banners.update(cleared=now, acknowledged=Coalesce("acknowledged", models.Value(now)))

    def _uncleared(self, office_id: str, key: str | None) -> "models.QuerySet[Banner]":
        """The banner of one condition that still holds, or with no key those of all."""
        banners = Banner.objects.filter(office=office_id, code=self.code, cleared=None)
        return banners.exclude(key="") if key is None else banners.filter(key=key)


class Banner(models.Model):
    office = models.ForeignKey(Office, models.CASCADE, related_name="banners", db_index=False)
    raised = models.DateTimeField(default=timezone.now)
    code = models.CharField(max_length=40)
    key = models.CharField(max_length=200, blank=True)
    level = models.CharField(max_length=5, choices=Level.choices, default=Level.ALARM)
    title = models.CharField(max_length=200)
    text = models.TextField()
    advice = models.TextField()
    product = models.ForeignKey(Product, models.SET_NULL, null=True, blank=True, related_name="banners")
    cleared = models.DateTimeField(null=True, blank=True)
    acknowledged = models.DateTimeField(null=True, blank=True)
    acknowledged_by = models.CharField(max_length=150, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["office", "-raised"], name="banners_by_time"),
            models.Index(fields=["office"], condition=models.Q(acknowledged=None), name="banners_showing"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["office", "code", "key"],
                condition=models.Q(cleared=None) & ~models.Q(key=""),
                name="one_banner_a_condition",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def acknowledge(self, by: str) -> None:
        unseen = Banner.objects.filter(pk=self.pk, acknowledged=None)
        if unseen.update(acknowledged=timezone.now(), acknowledged_by=by):
            AuditEntry.record(self.office_id, by, "acknowledged", f"{self.title}: {self.text}")


class AuditEntry(models.Model):
    """Something that a person did which touches the air."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="audit_entries", db_index=False)
    time = models.DateTimeField(default=timezone.now)
    user = models.CharField(max_length=150)  # a name, so that it outlasts the account
    action = models.CharField(max_length=40)
    text = models.TextField()
    message_number = models.PositiveBigIntegerField(null=True, blank=True)  # of the message acted on

    class Meta:
        verbose_name_plural = "audit entries"
        indexes = [models.Index(fields=["office", "-time"], name="audit_by_time")]

    def __str__(self) -> str:
        return f"{self.user} {self.action} {self.text}"

    @property
    def summary(self) -> str:
        return self.text.partition("\n")[0]

    @property
    def detail(self) -> str:
        return self.text.partition("\n")[2].strip()

    @classmethod
    def record(cls, office_id: str, by: str, action: str, text: str, message: int | None = None) -> None:
        entry = cls.objects.create(
            office_id=office_id, user=by, action=action, text=text, message_number=message
        )
        logger.info("%s %s %s %s", office_id, by, action, entry.summary)


class Heartbeat(models.Model):
    """When a background process last reported that it was running."""

    class Part(models.TextChoices):
        URGENT = "urgent", "Warning worker"
        ROUTINE = "routine", "Routine worker"
        FEEDS = "feeds", "Feeds"
        PLAYOUT = "playout", "Playout"

    PATIENCE = timedelta(seconds=60)

    part = models.CharField(primary_key=True, max_length=10, choices=Part.choices)
    seen = models.DateTimeField()

    def __str__(self) -> str:
        return self.get_part_display()

    @staticmethod
    def beat(part: Part) -> None:
        beats = [Heartbeat(part=part, seen=timezone.now())]
        Heartbeat.objects.bulk_create(
            beats, update_conflicts=True, update_fields=["seen"], unique_fields=["part"]
        )

    @classmethod
    def alive(cls, now: datetime) -> dict[Part, bool]:
        recent = set(cls.objects.filter(seen__gt=now - cls.PATIENCE).values_list("part", flat=True))
        return {part: part in recent for part in cls.Part}
