"""Fields whose secrets are encrypted in the database, under a key that is kept outside it.

A secret that the present key cannot decrypt is read, and written back, as its ciphertext. So nothing is
lost while the key is missing, and everything works again once it is put back.
"""

import base64
import hashlib
import re
from functools import cache
from typing import Any

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.db import models

from broadcast.models.icecast_url import split_password, with_password

_MARK = "fernet."
_CIPHERTEXT = re.compile(rf"{re.escape(_MARK)}gAAAAA[\w=-]{{90,}}", re.ASCII)


def is_encrypted(secret: str) -> bool:
    return bool(_CIPHERTEXT.fullmatch(secret))


def encrypt(secret: str) -> str:
    if not secret or is_encrypted(secret):
        return secret
    return _MARK + _fernet(settings.NWRWEB_ENCRYPTION_KEY).encrypt(secret.encode()).decode()


def decrypt(stored: str) -> str:
    if not is_encrypted(stored):
        return stored
    try:
        return _fernet(settings.NWRWEB_ENCRYPTION_KEY).decrypt(stored.removeprefix(_MARK)).decode()
    except InvalidToken:
        return stored


@cache
def _fernet(key: str) -> Fernet:
    return Fernet(base64.urlsafe_b64encode(hashlib.sha256(key.encode()).digest()))


class Encrypted(models.Field):  # type: ignore[type-arg]
    """A field that is encrypted in its column, which has no length limit and cannot be searched."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: object) -> str | None:
        return value and decrypt(value)

    def get_prep_value(self, value: Any) -> Any:
        return encrypt(super().get_prep_value(value))

    def is_unreadable(self, value: str) -> bool:
        """Return whether a value that was read from the database is still encrypted."""
        return is_encrypted(value)


class EncryptedCharField(Encrypted, models.CharField):  # type: ignore[type-arg]
    pass


class EncryptedTextField(Encrypted, models.TextField):  # type: ignore[type-arg]
    pass


class IcecastUrlField(EncryptedCharField):
    """Encrypts only the password in the address."""

    def from_db_value(self, value: str | None, *_: object) -> str | None:
        return value and with_password(value, decrypt(split_password(value)[1]))

    def get_prep_value(self, value: Any) -> Any:
        return with_password(value, encrypt(split_password(value)[1]))

    def is_unreadable(self, value: str) -> bool:
        return is_encrypted(split_password(value)[1])
