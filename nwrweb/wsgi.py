"""The WSGI application."""

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from wsgiref.types import StartResponse, WSGIEnvironment

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nwrweb.settings")

_django = get_wsgi_application()
# Each of these threads keeps a connection to the database, since opening one costs more than a refresh.
_views = ThreadPoolExecutor(8)
_banners = ThreadPoolExecutor(2)


def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    """Run a few views at a time, and the banners' apart, so that no slow page holds up an alarm.

    The web server's own thread sends the body after this returns, so listeners hold up nothing either.
    """
    threads = _banners if environ["PATH_INFO"].endswith("/pulse") else _views
    return threads.submit(_django, environ, start_response).result()
