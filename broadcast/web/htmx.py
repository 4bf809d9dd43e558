"""Responses for htmx: parts of a page that refresh by polling, and redirects after a form."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from types import SimpleNamespace
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.safestring import mark_safe
from django_htmx.http import HttpResponseClientRedirect, trigger_client_event

from broadcast.models import Role
from broadcast.web.permissions import OfficeRequest
from broadcast.web.shared_renderings import Rendering, render_once

STAMP = "Live-Stamp"

MakeContext = Callable[[], Mapping[str, Any]]


def render_live(request: OfficeRequest, page: str, part: str, context: Mapping[str, Any]) -> HttpResponse:
    """Render the part alone for a refresh, and otherwise the page that includes it."""
    response = render(request, part if request.htmx else page, context)
    add_never_cache_headers(response)  # or Back could show the part in place of the page
    return response


def render_changed(request: OfficeRequest, part: str, state: object, context: MakeContext) -> HttpResponse:
    """Render the part, or answer 204 if the `repr` of `state` is what the browser last saw."""
    stamp = _digest(request.path, request.role, state)
    if request.headers.get(STAMP) == stamp:
        return _stamped(stamp, None)
    return _stamped(stamp, render_to_string(part, dict(context()), request))


@dataclass(frozen=True)
class SharedPart:
    """A part of a page of which one rendering serves every console, in every web process.

    Its template's `request` has only the office and a role, the user's own or `up_to` if that is lower. So it
    cannot show anyone's name or token. It is rendered again when the `repr` of its `state` changes.
    That and its `context` are given the time.
    """

    request: OfficeRequest
    template: str
    state: Callable[[datetime], object]
    context: Callable[[datetime], Mapping[str, Any]]
    up_to: Role = Role.VIEWER

    def html(self) -> str:
        """The part, for the whole page to include."""
        return mark_safe(self._rendering(self._stamp()).content)

    def response(self) -> HttpResponse:
        """The part alone, or 204 if the browser has it already."""
        stamp = self._stamp()
        if self.request.headers.get(STAMP) == stamp:
            return _stamped(stamp, None)
        found = self._rendering(stamp)
        return _stamped(found.stamp, found.content)

    @property
    def _role(self) -> Role:
        return min(self.request.role, self.up_to)

    @property
    def _key(self) -> str:
        route = self.request.resolver_match
        return _digest(self.template, route and route.kwargs, self._role)

    def _stamp(self) -> str:
        return _digest(self._key, self.state(timezone.now()))

    def _rendering(self, stamp: str) -> Rendering:
        return render_once(self._key, stamp, self._render)

    def _render(self) -> tuple[str, str]:
        """Give the content with a fresh stamp, since a stale one would cost another rendering."""
        stamp, anyone = self._stamp(), SimpleNamespace(office=self.request.office, role=self._role)
        return stamp, render_to_string(self.template, {**self.context(timezone.now()), "request": anyone})


def _digest(*values: object) -> str:
    return hashlib.blake2b(repr(values).encode(), digest_size=12).hexdigest()


def _stamped(stamp: str, content: str | None) -> HttpResponse:
    response = HttpResponse(content or "", status=204 if content is None else 200, headers={STAMP: stamp})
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
