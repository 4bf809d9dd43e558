"""Who is told of an office's banners away from the console."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from broadcast.models.encryption import EncryptedCharField
from broadcast.models.monitoring import Level
from broadcast.models.offices import Office


class Recipient(models.Model):
    office = models.ForeignKey(Office, models.CASCADE, related_name="recipients")
    name = models.CharField(max_length=100, help_text="Such as “Duty phone”.")
    url = EncryptedCharField(
        "address",
        max_length=500,
        blank=True,
        help_text="An Apprise address, such as mailtos://user:password@example.org or ntfys://topic.",
    )
    level = models.CharField(
        "send",
        max_length=5,
        choices=[(Level.ALARM.value, "Alarms only"), (Level.ALERT.value, "Alarms and alerts")],
        default=Level.ALARM.value,
    )
    enabled = models.BooleanField(default=True)

    told_until = models.DateTimeField(default=timezone.now, editable=False)  # earlier banners are not sent
    tried = models.DateTimeField(null=True, blank=True, editable=False)
    recent = models.JSONField(default=dict, blank=True, editable=False)  # when each condition was last sent
    error = models.CharField(max_length=300, blank=True, editable=False)

    class Meta:
        ordering = ["office_id", "name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        from apprise import Apprise  # it is slow to load, and few processes need it

        if not self.url or not Apprise.instantiate(self.url):
            raise ValidationError({"url": "Give an address in one of the forms that Apprise knows."})
