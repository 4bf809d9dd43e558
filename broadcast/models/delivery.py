"""Where an office's operational files go."""

from pathlib import Path

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from broadcast.models.encryption import EncryptedCharField, EncryptedTextField
from broadcast.models.offices import Office


class Destination(models.Model):
    """Where an office's files go. An office without one uses `ready/`."""

    class Kind(models.TextChoices):
        READY = "ready", "The office's ready folder"
        FOLDER = "folder", "Another folder"
        SFTP = "sftp", "SFTP"

    office = models.OneToOneField(Office, models.CASCADE, primary_key=True)
    kind = models.CharField(max_length=6, choices=Kind.choices, default=Kind.READY)
    collect_minutes = models.PositiveSmallIntegerField(
        default=2,
        help_text="A banner is raised when a file lies in the ready folder for this long. "
        "0: nothing collects from it.",
    )
    folder = models.CharField(max_length=300, blank=True, help_text="It must exist already.")
    host = models.CharField(max_length=200, blank=True)
    port = models.PositiveIntegerField(
        default=22, validators=[MinValueValidator(1), MaxValueValidator(65535)]
    )
    host_key = models.TextField(
        blank=True, help_text="The server's public key, as in its /etc/ssh/ssh_host_ed25519_key.pub."
    )
    username = models.CharField(max_length=100, blank=True)
    password = EncryptedCharField(max_length=200, blank=True, help_text="Or the private key's passphrase.")
    private_key = EncryptedTextField(blank=True)

    def __str__(self) -> str:
        if self.kind == self.Kind.SFTP:
            return f"{self.username}@{self.host}:{self.folder}"
        return self.folder if self.kind == self.Kind.FOLDER else "ready/"

    @classmethod
    def of(cls, office_id: str) -> "Destination":
        return cls.objects.filter(office=office_id).first() or cls(office_id=office_id)

    def clean(self) -> None:
        if self.kind == self.Kind.FOLDER:
            self._check_folder()
        elif self.kind == self.Kind.SFTP:
            needed = ["folder", "host", "host_key", "username", *([] if self.private_key else ["password"])]
            if missing := [name for name in needed if not getattr(self, name)]:
                raise ValidationError(dict.fromkeys(missing, "SFTP needs this."))

    def _check_folder(self) -> None:
        folder = Path(self.folder)
        if not folder.is_absolute() or not folder.is_dir():
            raise ValidationError({"folder": "Give the full path of a folder that exists on the server."})
        if folder.resolve().is_relative_to(settings.NWRWEB_DATA):
            raise ValidationError({"folder": "It must lie outside nwrweb's own data folder."})
