"""Clients of the API."""

import pytest
from django.test import Client

from broadcast.models import Token


@pytest.fixture
def bearer(office):
    """Makes a client with a token."""

    def make(scope, offices=(office,), **fields):
        token = Token(name="a program", scope=scope, **fields)
        secret = token.new_secret()
        token.save()
        token.offices.set(offices)
        return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})

    return make
