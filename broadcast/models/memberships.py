"""Who may do what in which office."""

from typing import Any

from django.conf import settings
from django.db import models

from broadcast.models.offices import Office


class Role(models.IntegerChoices):
    """A user's role in an office.

    Each includes those before it, and a superuser is the admin of every office.
    """

    VIEWER = 1
    FORECASTER = 2
    FOCAL_POINT = 3, "Focal point"
    ADMIN = 4


class Membership(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    office = models.ForeignKey(Office, models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(choices=Role.choices)

    class Meta:
        constraints = [models.UniqueConstraint("user", "office", name="one_role_an_office")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()} at {self.office_id}"

    def save(self, **options: Any) -> None:
        super().save(**options)
        if self.role == Role.ADMIN and not self.user.is_staff:
            self.user.is_staff = True  # Django admin lets nobody else in
            self.user.save(update_fields=["is_staff"])
