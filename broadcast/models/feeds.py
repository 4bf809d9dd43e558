"""The ways by which products reach an office, and when each was last heard."""

from datetime import datetime, timedelta
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils import timezone

from broadcast.models.encryption import EncryptedCharField
from broadcast.models.offices import Office

XMPP_PORT = 5222
USUAL_ADDRESSES = {
    "weather_gov": "https://api.weather.gov",
    "nwws": "nwws-oi.weather.gov:5222",
    "ipaws": "https://apps.fema.gov/IPAWSOPEN_EAS_SERVICE/rest/eas",
}
REFUSED_FOLDER = "refused"  # beside the inbox, for files too large to be kept in the database

# Noting every product would cost a commit each.
_HEARD_PRECISION = timedelta(seconds=15)


class Feed(models.Model):
    class Kind(models.TextChoices):
        INBOX = "inbox", "Inbox"
        POSTED = "posted", "Posted products"
        WEATHER_GOV = "weather_gov", "api.weather.gov"
        NWWS = "nwws", "NWWS-OI"
        IPAWS = "ipaws", "IPAWS"

    FETCHED = (Kind.WEATHER_GOV, Kind.NWWS, Kind.IPAWS)  # the others appear by themselves

    office = models.ForeignKey(Office, models.CASCADE, related_name="feeds", db_index=False)
    kind = models.CharField(max_length=12, choices=Kind.choices)
    enabled = models.BooleanField(default=True)
    quiet_minutes = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        help_text="A banner is raised after this long without a word. Blank: 360 for the inbox and posted "
        "products, 10 for the others. 0: never.",
    )
    address = models.CharField(
        max_length=200,
        blank=True,
        help_text="https://api.weather.gov, or for NWWS-OI one or more such as nwws-oi.weather.gov:5222.",
    )
    contact = models.EmailField(blank=True, help_text="Sent with each request, as the service asks.")
    issuers = models.CharField(
        max_length=200,
        blank=True,
        validators=[RegexValidator(r"\A[A-Za-z]{4}([ ,]+[A-Za-z]{4})*\Z", "Give ids such as KSGF KWNS.")],
        help_text="Whose products to fetch, such as KSGF KWNS. Blank: this office, those whose areas its "
        "transmitters serve, and the Storm Prediction Center.",
    )
    poll_seconds = models.PositiveSmallIntegerField(
        default=30, validators=[MinValueValidator(10), MaxValueValidator(600)]
    )
    username = models.CharField(max_length=200, blank=True)
    password = EncryptedCharField(max_length=200, blank=True)

    created = models.DateTimeField(default=timezone.now, editable=False)
    heard = models.DateTimeField("last heard", null=True, blank=True, editable=False)
    error = models.CharField(max_length=300, blank=True, editable=False)
    caught_up = models.DateTimeField(null=True, blank=True, editable=False)  # all before it is fetched

    class Meta:
        ordering = ["office_id", "id"]
        constraints = [models.UniqueConstraint(fields=["office", "kind"], name="one_feed_a_kind")]

    def __str__(self) -> str:
        return self.get_kind_display()

    def clean(self) -> None:
        needed = {
            self.Kind.WEATHER_GOV.value: ("address", "contact"),
            self.Kind.NWWS.value: ("address", "username", "password"),
            self.Kind.IPAWS.value: ("address",),
        }.get(self.kind, ())
        if missing := [name for name in needed if not getattr(self, name)]:
            raise ValidationError(dict.fromkeys(missing, f"{self} needs this."))
        if self.kind == self.Kind.INBOX and not self.enabled:
            raise ValidationError("An inbox is always read. To silence its banner, give 0 quiet minutes.")
        if self.kind in self.FETCHED and not all(map(self._is_sound, self._addresses or [""])):
            raise ValidationError({"address": "Give it in the form that is shown below."})

    @property
    def brings_weather(self) -> bool:
        return self.kind != self.Kind.IPAWS

    @property
    def _addresses(self) -> list[str]:
        return self.address.replace(",", " ").split() if self.kind == self.Kind.NWWS else [self.address]

    def _is_sound(self, address: str) -> bool:
        web = self.kind != self.Kind.NWWS
        try:
            parts = urlsplit(address if web else f"//{address}")
            reachable = bool(parts.hostname) and parts.port != 0 and not parts.username
        except ValueError:
            return False
        return reachable and (parts.scheme in ("http", "https") if web else not parts.path)

    @property
    def server(self) -> tuple[str, int]:
        """The first of `servers`."""
        return self.servers[0]

    @property
    def servers(self) -> list[tuple[str, int]]:
        """NWWS-OI's hosts and ports."""
        addresses = (urlsplit(f"//{address}") for address in self._addresses or [""])
        return [(parts.hostname or "", parts.port or XMPP_PORT) for parts in addresses]

    def is_quiet(self, now: datetime) -> bool:
        """Whether nothing has come for too long. An inbox that has never been used does not count."""
        fetched = self.kind in self.FETCHED
        minutes = (10 if fetched else 360) if self.quiet_minutes is None else self.quiet_minutes
        since = self.heard or (self.created if fetched else None)
        return bool(self.enabled and minutes and since and now - since > timedelta(minutes=minutes))

    def note_heard(self) -> None:
        now = timezone.now()
        if self.error or not self.heard or now - self.heard > _HEARD_PRECISION:
            Feed.objects.filter(pk=self.pk).update(heard=now, error="")
            self.heard, self.error = now, ""

    def note_error(self, error: str) -> None:
        """Store the feed's present error, or a blank once it has passed."""
        if (error := error[:300]) != self.error:
            Feed.objects.filter(pk=self.pk).update(error=error)
            self.error = error

    def note_caught_up(self, time: datetime) -> None:
        Feed.objects.filter(pk=self.pk).update(caught_up=time)
        self.caught_up = time
