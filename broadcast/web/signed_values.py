"""Signs values that a page carries in a hidden field. Anyone can read them, so they hold no secrets."""

from typing import Any

from django.core import signing
from django.core.exceptions import BadRequest

from broadcast.configuration.changes import plain


def signed(value: object, owner: str) -> str:
    """Serialize and sign a value. It can be read back only for the same owner, such as an office's id."""
    return signing.dumps(plain(value), salt=f"settings of {owner}", compress=True)


def read_signed(token: str, owner: str) -> Any:
    try:
        return signing.loads(token, salt=f"settings of {owner}")
    except signing.BadSignature:
        raise BadRequest("The page was not sent whole. Open it again.") from None
