"""Tokens, by which programs use the API."""

import hashlib
import math
import secrets
from datetime import datetime, timedelta

from django.core.validators import MinValueValidator
from django.db import models
from django.utils import timezone

from broadcast.models.offices import Office

_WINDOW = timedelta(minutes=1)


class Token(models.Model):
    class Scope(models.TextChoices):
        READ = "read", "Read messages, events, transmitters and metrics"
        POST = "post", "Post products"

    name = models.CharField(max_length=100, help_text="The program that uses it.")
    scope = models.CharField(max_length=4, choices=Scope.choices)
    offices = models.ManyToManyField(Office, related_name="tokens", blank=True)
    every_office = models.BooleanField(default=False, help_text="Those set up later as well.")
    requests_a_minute = models.PositiveIntegerField(default=600, validators=[MinValueValidator(1)])
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created = models.DateTimeField(default=timezone.now, editable=False)
    # Counted here, so that the limit holds however many web processes there are.
    minute_began = models.DateTimeField("last used", null=True, blank=True, editable=False)
    requests = models.PositiveIntegerField(default=0, editable=False)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def find(cls, secret: str) -> "Token | None":
        return cls.objects.filter(digest=_digest(secret)).first()

    def new_secret(self) -> str:
        """Make and return a secret. Only its hash is kept, once the token is saved."""
        secret = f"nwr_{secrets.token_urlsafe(32)}"
        self.digest = _digest(secret)
        return secret

    def reach(self) -> models.QuerySet[Office]:
        return Office.objects.all() if self.every_office else self.offices.all()

    def count_request(self, now: datetime) -> int:
        """The seconds that this request must wait, or 0 if it may go ahead. A refusal writes nothing."""
        row = Token.objects.filter(pk=self.pk)
        began = self.minute_began
        if not began or abs(now - began) >= _WINDOW:
            if row.filter(minute_began=began).update(minute_began=now, requests=1):
                return 0
            began, self.requests = now, 0  # another request has just begun the minute
        within = row.filter(requests__lt=self.requests_a_minute)
        if self.requests < self.requests_a_minute and within.update(requests=models.F("requests") + 1):
            return 0
        return math.ceil((began + _WINDOW - now).total_seconds())


def _digest(secret: str) -> str:
    """Hash a secret. It is 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()
