"""What came in, and what became of it."""

import msgspec
from django.db import models
from django.utils import timezone

from broadcast.models.offices import Office
from formatter import products
from formatter.inputs import decode_input
from formatter.planning import Note

DEMONSTRATION = "demonstration"  # the source of the demonstration storm
_DRILLS = models.Q(is_drill=True) | models.Q(source=DEMONSTRATION)


class Priority(models.IntegerChoices):
    """The order in which products are planned.

    All those of one event have the same priority, and so stay in order.
    """

    URGENT = 0
    EVENT = 1
    ROUTINE = 2


class ProductQuerySet(models.QuerySet["Product"]):
    def waiting(self) -> "ProductQuerySet":
        return self.filter(status=Product.Status.WAITING)

    def drills(self) -> "ProductQuerySet":
        return self.filter(_DRILLS)

    def real(self) -> "ProductQuerySet":
        return self.exclude(_DRILLS)


class Product(models.Model):
    """A text product or another program's CRS file. Each office that it concerns has its own row."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        DONE = "done", "Gave messages"
        SKIPPED = "skipped", "Gave no message"
        REFUSED = "refused"  # it could not be read
        FAILED = "failed"  # it could not be planned

    office = models.ForeignKey(Office, models.CASCADE, related_name="products", db_index=False)
    received = models.DateTimeField(default=timezone.now)
    source = models.CharField(max_length=200)  # the feed, file or user that brought it
    text = models.TextField(blank=True)
    raw = models.BinaryField(blank=True, default=b"")  # a refused input, exactly as it came
    is_crs = models.BooleanField("is a CRS file", default=False)
    is_history = models.BooleanField(default=False)  # issued long before its feed began, so not toned
    is_drill = models.BooleanField(default=False)  # handed in during practice, so it never airs for real
    fingerprint = models.CharField(max_length=64, blank=True)  # blank when refused, or done with for good
    repeats = models.PositiveIntegerField(default=0)  # duplicates that were dropped
    awips_id = models.CharField("AWIPS id", max_length=9, blank=True)  # of a CRS file, its PIL
    issuer = models.CharField(max_length=4, blank=True)
    issued = models.DateTimeField(null=True, blank=True)
    title = models.CharField(max_length=200, blank=True)

    priority = models.PositiveSmallIntegerField(choices=Priority.choices, default=Priority.ROUTINE)
    status = models.CharField(max_length=8, choices=Status.choices, default=Status.WAITING)
    reason = models.TextField(blank=True)  # why it gave no message
    trace = models.JSONField(default=list, blank=True)
    correction = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="corrects")
    corrector = models.CharField(max_length=150, blank=True)  # who handed it in as a correction
    tone_again = models.BooleanField(default=False)  # they asked for that where the original was toned
    attempts = models.PositiveSmallIntegerField(default=0)
    attempted = models.DateTimeField(null=True, blank=True)
    processed = models.DateTimeField(null=True, blank=True)

    objects = ProductQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["office", "-received"], name="products_by_arrival"),
            models.Index(fields=["office", "awips_id", "-received"], name="products_by_id"),
            models.Index(
                fields=["office", "priority", "id"],
                condition=models.Q(status="waiting"),
                name="products_waiting",
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                "office", "fingerprint", condition=~models.Q(fingerprint=""), name="each_product_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.awips_id or 'unreadable input'} #{self.pk}"

    @property
    def is_demonstration(self) -> bool:
        return self.source == DEMONSTRATION

    @property
    def is_readable(self) -> bool:
        return self.status != self.Status.REFUSED

    @property
    def latest(self) -> "Product":
        """Its last correction, or itself if it has none."""
        return self.correction.latest if self.correction else self

    def why_barred(self, office: Office) -> str:
        """Why it must not air in the office's present mode, or nothing."""
        if office.operational and (self.is_drill or self.is_demonstration):
            what = "demonstration" if self.is_demonstration else "drill"
            return f"a {what} never airs in an operational office"
        return ""

    @property
    def notes(self) -> list[Note]:
        return msgspec.convert(self.trace, list[Note])

    def decoded(self) -> products.Product:
        return decode_input(self.text, self.received)
