"""Responses for htmx: parts of a page that refresh by polling, and redirects after a form."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from types import SimpleNamespace
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.cache import cache
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRedirect, trigger_client_event
from filelock import FileLock

from broadcast.models import Role
from broadcast.web.permissions import OfficeRequest

STAMP = "Live-Stamp"

MakeContext = Callable[[], Mapping[str, Any]]

_SHARED_SECONDS = 15
_LONGEST_WAIT_SECONDS = 5


def render_live(request: OfficeRequest, page: str, part: str, context: Mapping[str, Any]) -> HttpResponse:
    """Render the part alone for a refresh, and otherwise the page that includes it."""
    response = render(request, part if request.htmx else page, context)
    add_never_cache_headers(response)  # or Back could show the part in place of the page
    return response


def render_changed(request: OfficeRequest, part: str, state: object, context: MakeContext) -> HttpResponse:
    """Render the part, or answer 204 if the `repr` of `state` is what the browser last saw."""
    stamp = _stamp(request.path, request.role, state)
    return _unless_seen(request, stamp, lambda: render_to_string(part, dict(context()), request))


def render_shared(
    request: OfficeRequest, part: str, state: object, context: MakeContext, *, up_to: Role = Role.VIEWER
) -> HttpResponse:
    """Like `render_changed`, but each state is rendered once, and the other consoles wait for that.

    The template's `request` has only the office and a role, the user's own or `up_to` if that is lower. So
    it cannot show anyone's name or token.
    """
    anyone = SimpleNamespace(office=request.office, role=min(request.role, up_to))
    stamp = _stamp(request.path, anyone.role, state)

    def rendered() -> str:
        return render_to_string(part, {**context(), "request": anyone})

    return _unless_seen(request, stamp, lambda: _render_once(request.path, stamp, rendered))


def _render_once(path: str, stamp: str, rendered: Callable[[], str]) -> object:
    try:
        if content := cache.get(stamp):
            return content
        lock = FileLock(settings.NWRWEB_DATA / "locks" / f"render-{_stamp(path)}")
        with lock.acquire(_LONGEST_WAIT_SECONDS, poll_interval=0.02):
            return cache.get_or_set(stamp, rendered, _SHARED_SECONDS)
    except OSError:  # the console must outlast a full disk, and a process that hangs with the lock
        return rendered()


def _stamp(*values: object) -> str:
    return hashlib.blake2b(repr(values).encode(), digest_size=12).hexdigest()


def _unless_seen(request: OfficeRequest, stamp: str, content: Callable[[], object]) -> HttpResponse:
    response = HttpResponse(status=204) if request.headers.get(STAMP) == stamp else HttpResponse(content())
    response[STAMP] = stamp
    add_never_cache_headers(response)
    return response


Notice = tuple[str, str]  # a level of django.contrib.messages, and the words


def leave_for(request: OfficeRequest, url: str) -> HttpResponse:
    """Redirect the whole page. htmx would follow a plain redirect itself, and put that page into the form."""
    return HttpResponseClientRedirect(url) if request.htmx else HttpResponseRedirect(url)


def tell(request: OfficeRequest, notices: Iterable[Notice], url: str) -> HttpResponse:
    """Show notices: as toasts on the same page with htmx, and otherwise on the page at `url`."""
    if request.htmx:
        return trigger_client_event(HttpResponse(status=204), "notices", {"notices": list(notices)})
    for level, words in notices:
        getattr(messages, level)(request, words)
    return HttpResponseRedirect(url)
