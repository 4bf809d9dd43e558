"""Responses for htmx: regions that refresh by polling, and redirects after a form."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from django.contrib import messages
from django.core.cache import cache
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRedirect, trigger_client_event

from broadcast.web.permissions import OfficeRequest

STAMP = "Live-Stamp"

_SHARED_SECONDS = 15


def render_live(request: OfficeRequest, page: str, part: str, context: Mapping[str, Any]) -> HttpResponse:
    """Render the part alone for a refresh, and otherwise the page that includes it."""
    response = render(request, part if request.htmx else page, context)
    add_never_cache_headers(response)  # or Back could show the part in place of the page
    return response


def render_changed(
    request: OfficeRequest,
    part: str,
    state: object,
    context: Callable[[], Mapping[str, Any]],
    *,
    shared: bool = False,
) -> HttpResponse:
    """The part, or 204 and no further work while the `repr` of `state` is what the browser last saw.

    A `shared` part shows nothing of the user but their role, so one rendering does for every console.
    """
    stamp = hashlib.blake2b(repr((request.path, request.role, state)).encode(), digest_size=12).hexdigest()

    def rendered() -> str:
        return render_to_string(part, dict(context()), request)

    if request.headers.get(STAMP) == stamp:
        response = HttpResponse(status=204)
    else:
        response = HttpResponse(cache.get_or_set(stamp, rendered, _SHARED_SECONDS) if shared else rendered())
    response[STAMP] = stamp
    add_never_cache_headers(response)
    return response


Notice = tuple[str, str]  # a level of django.contrib.messages, and the words


def leave_for(request: OfficeRequest, url: str) -> HttpResponse:
    """Redirect the whole page. htmx would follow a plain redirect itself, and put the whole page into the
    form.
    """
    return HttpResponseClientRedirect(url) if request.htmx else HttpResponseRedirect(url)


def tell(request: OfficeRequest, notices: Iterable[Notice], url: str) -> HttpResponse:
    """Show notices: as toasts on the same page with htmx, and otherwise on the page at `url`."""
    if request.htmx:
        return trigger_client_event(HttpResponse(status=204), "notices", {"notices": list(notices)})
    for level, words in notices:
        getattr(messages, level)(request, words)
    return HttpResponseRedirect(url)
