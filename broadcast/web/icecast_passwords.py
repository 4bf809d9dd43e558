"""Keeps a typed Icecast password off the pages that come before its transmitter is saved.

It waits in the session, encrypted, and those pages carry only a `ticket`. A "login" is an address with its
password, so that the password goes to no other server.
"""

import secrets
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest

from broadcast.configuration.saving import set_icecast_password
from broadcast.models.encryption import decrypt, encrypt
from broadcast.models.icecast_url import split_password


class AddressInput(forms.TextInput):
    """Shows an Icecast address without its password."""

    def format_value(self, value: Any) -> str | None:
        return super().format_value(value and split_password(value)[0])


def hold_password(request: HttpRequest, login: str) -> str:
    """Keep the password for a later request, and return its ticket. Without one, return the form's ticket."""
    if not split_password(login)[1]:
        return request.POST.get("ticket", "")
    ticket = secrets.token_urlsafe()
    request.session[_session_key(ticket)] = encrypt(login)
    return ticket


def store_password(request: HttpRequest, office_id: str, label: str, login: str = "") -> bool:
    """Store the password of `login`, or else that of the request's ticket. Return whether it did."""
    held = decrypt(request.session.pop(_session_key(request.POST.get("ticket", "")), ""))
    if not (login := login if split_password(login)[1] else held):
        return False
    is_stored = set_icecast_password(office_id, label, login, by=request.user.get_username())
    if not is_stored:
        messages.warning(request, "The Icecast password was for another server, so it was not stored.")
    return is_stored


def _session_key(ticket: str) -> str:
    return f"icecast {ticket}"
