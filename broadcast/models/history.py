"""The history of an office's configuration."""

from django.db import models
from django.utils import timezone

from broadcast.models.offices import Office


class Revision(models.Model):
    """Changes that one person made together, and that can be undone together."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="revisions", db_index=False)
    time = models.DateTimeField(default=timezone.now)
    author = models.CharField(max_length=150)  # a name, so that it outlasts the account
    summary = models.TextField()
    subjects = models.TextField()  # what changed, one title a line, to search by
    changes = models.JSONField()  # each item before and after, as `configuration.changes.Change`

    class Meta:
        indexes = [models.Index(fields=["office", "-id"], name="revisions_in_order")]

    def __str__(self) -> str:
        return self.summary

    @property
    def titles(self) -> list[str]:
        return self.subjects.split("\n")
