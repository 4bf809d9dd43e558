"""Signs values that a page carries in a hidden field. Anyone can read them, so they hold no secrets."""

from typing import Any

from django.core import signing
from django.core.exceptions import BadRequest

from broadcast.configuration.changes import plain


def sealed(value: object, owner: str) -> str:
    """Serialize a value. It can be unsealed only for the same owner, such as an office's id."""
    return signing.dumps(plain(value), salt=f"settings of {owner}", compress=True)


def unsealed(token: str, owner: str) -> Any:
    try:
        return signing.loads(token, salt=f"settings of {owner}")
    except signing.BadSignature:
        raise BadRequest("The page was not sent whole. Open it again.") from None
