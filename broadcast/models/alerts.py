"""Tracked alerts, as stored."""

from functools import cached_property

import msgspec
from django.db import models

from broadcast.models.offices import Office
from formatter.planning import TrackedAlert


class Alert(models.Model):
    """What people have decided about an alert, and where it was toned. Its messages name it by `key`."""

    office = models.ForeignKey(Office, models.CASCADE, related_name="alerts", db_index=False)
    key = models.CharField(max_length=40)
    data = models.JSONField()
    forgotten = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["office", "forgotten"], name="alerts_remembered")]
        constraints = [models.UniqueConstraint(fields=["office", "key"], name="each_alert_once")]

    def __str__(self) -> str:
        return self.key

    @classmethod
    def of(cls, office_id: str, tracked: TrackedAlert) -> "Alert":
        data = msgspec.to_builtins(tracked)
        return cls(office_id=office_id, key=tracked.key, data=data, forgotten=tracked.forgotten_at)

    @cached_property
    def tracked(self) -> TrackedAlert:
        return msgspec.convert(self.data, TrackedAlert)
