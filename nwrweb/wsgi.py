"""The WSGI application."""

import os
from collections.abc import Iterable
from threading import Semaphore
from wsgiref.types import StartResponse, WSGIEnvironment

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nwrweb.settings")
# The web server has a thread for each listener, and these must not each keep a connection.
settings.DATABASES["default"]["CONN_MAX_AGE"] = 0

VIEWS_AT_ONCE = 8  # and so the connections to the database

_django = get_wsgi_application()
_views = Semaphore(VIEWS_AT_ONCE)


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    """Run a few views at a time. A stream's body is sent after this returns, so listeners hold none up."""
    with _views:
        return _django(environ, start_response)
