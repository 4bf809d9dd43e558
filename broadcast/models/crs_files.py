"""The CRS files that go to BMH, and how far each has got."""

from django.db import models

from broadcast.models.offices import Office
from broadcast.models.stored_bulletins import StoredBulletin

UNSETTLED = models.Q(awaits_collection=True) | models.Q(may_linger=True)


class CrsFileQuerySet(models.QuerySet["CrsFile"]):
    def undelivered(self) -> "CrsFileQuerySet":
        return self.filter(awaits_delivery=True)


class CrsFile(StoredBulletin):
    """The file of one transmitter's message, or of the messages of several that share a PIL."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="crs_files", db_index=False)
    is_shared = models.BooleanField(default=False)  # otherwise it has its message's number

    # Delivery writes these, and takes no lock to do so.
    awaits_delivery = models.BooleanField(default=True)
    delivered = models.DateTimeField(null=True, blank=True)
    awaits_collection = models.BooleanField(default=False)  # it still lies at the destination
    collected = models.DateTimeField(null=True, blank=True)  # when it was found to be gone
    may_linger = models.BooleanField(default=False)  # BMH may have missed the file that replaced it
    file_name = models.CharField(max_length=30, blank=True)
    delivery_note = models.CharField(max_length=200, blank=True)  # why it was changed, or not sent

    objects = CrsFileQuerySet.as_manager()

    class Meta:
        verbose_name = "CRS file"
        indexes = [
            models.Index(fields=["office", "ends"], name="files_by_end"),
            models.Index(
                fields=["office", "sequence"],
                condition=models.Q(awaits_delivery=True),
                name="files_undelivered",
            ),
            models.Index(fields=["office"], condition=UNSETTLED, name="files_unsettled"),
        ]
        constraints = [models.UniqueConstraint(fields=["office", "number"], name="each_file_once")]
