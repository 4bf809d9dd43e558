"""The web server's side of the link to playout."""

from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse
from urllib.parse import urlencode

from broadcast.models import Lease

CONTENT_TYPE = "audio/mpeg"

_TIMEOUT = 30


class PlayoutError(Exception):
    """Why playout cannot give what was asked."""


def ask(lease: Lease, path: str, **query: str) -> HTTPResponse:
    """Send a request to playout. The caller closes the response, and the connection with it."""
    connection = HTTPConnection(lease.address, timeout=_TIMEOUT)
    headers = {"Authorization": f"Bearer {lease.token}", "Connection": "close"}
    try:
        connection.request("GET", f"{path}?{urlencode(query)}", headers=headers)
        response = connection.getresponse()
        if response.status != HTTPStatus.OK:
            with response:
                raise PlayoutError(response.read(500).decode(errors="replace"))
    except (OSError, HTTPException) as error:
        connection.close()
        raise PlayoutError(f"playout does not answer at {lease.address}: {error}") from error
    return response
