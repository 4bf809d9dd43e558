"""Passes a live stream from playout to a listener, for as long as that listener may hear it."""

import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from http.client import HTTPException, HTTPResponse
from importlib import import_module

from django.conf import settings
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.db import connection
from django.http import HttpRequest, StreamingHttpResponse

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.playout.client import CONTENT_TYPE, PlayoutError
from broadcast.web.permissions import OfficeRequest, role_of

MAX_LISTENERS = 200  # for each web process, which has a thread for each; a wider audience belongs on Icecast
CHECK_SECONDS = 5.0

_HEADERS = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}  # the second is for nginx
_STALLED_SECONDS = 30
_listeners = threading.BoundedSemaphore(MAX_LISTENERS)


def relay(request: OfficeRequest, stream: HTTPResponse) -> StreamingHttpResponse:
    if not _listeners.acquire(blocking=False):
        stream.close()
        raise PlayoutError(f"{MAX_LISTENERS} people are already listening")
    if client := request.META.get("gunicorn.socket"):
        client.settimeout(_STALLED_SECONDS)  # or a listener that stops reading would keep its thread
    return StreamingHttpResponse(_Frames(request, stream), content_type=CONTENT_TYPE, headers=_HEADERS)


class _Frames:
    """A response's body. Django calls `close` when the listener has gone, even before the first frame."""

    def __init__(self, request: OfficeRequest, stream: HTTPResponse) -> None:
        self._session_key, self._office_id = request.session.session_key, request.office.id
        self._stream = stream

    def __iter__(self) -> Iterator[bytes]:
        checked = float("-inf")
        with suppress(OSError, HTTPException):
            while frames := self._stream.read1():
                if time.monotonic() > checked + CHECK_SECONDS:
                    if not self._may_listen():
                        return
                    checked = time.monotonic()
                yield frames

    def close(self) -> None:
        self._stream.close()
        _listeners.release()

    def _may_listen(self) -> bool:
        """Whether the listener is still logged in and has a role. During a database outage, assume so."""
        request = HttpRequest()
        request.session = import_module(settings.SESSION_ENGINE).SessionStore(self._session_key)
        try:
            user = get_user(request)
            return isinstance(user, User) and role_of(user, self._office_id) is not None
        except DATABASE_UNAVAILABLE:
            return True
        finally:
            if not connection.in_atomic_block:
                connection.close()
