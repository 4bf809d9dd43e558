"""Keeps the password in an Icecast address off every page, export and history."""

import re
from urllib.parse import quote, unquote

_LOGIN = re.compile(
    r"(?P<scheme>(?:\w+://)?)(?:(?P<user>[^:]*)(?::(?P<password>.*))?@)?(?P<rest>.*)", re.DOTALL
)
_USUAL_USER = "source"


def split_password(url: str) -> tuple[str, str]:
    """The address without its password, and the password."""
    scheme, user, password, rest = _parts(url)
    login = f"{user}@" if user not in ("", _USUAL_USER) else ""
    return f"{scheme}{login}{rest}", unquote(password)


def with_password(url: str, password: str) -> str:
    scheme, user, _, rest = _parts(url)
    return f"{scheme}{user or _USUAL_USER}:{quote(password, safe='')}@{rest}" if url and password else url


def keeping_password(url: str, stored: str) -> str:
    """Put the stored password into a new address, if that names the same server."""
    keeps = is_same_server(url, stored) and not split_password(url)[1]
    return with_password(url, split_password(stored)[1]) if keeps else url


def is_same_server(first: str, second: str) -> bool:
    return _server(first) == _server(second)


def _server(url: str) -> str:
    scheme, _, _, rest = _parts(url)
    return f"{scheme}{rest.partition('/')[0]}".lower()


def _parts(url: str) -> tuple[str, ...]:
    found = _LOGIN.fullmatch(url)
    assert found  # every part is optional
    return found.groups("")
