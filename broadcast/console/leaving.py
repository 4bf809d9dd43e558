"""What the browser is told once a form has done its work."""

from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect
from django_htmx.http import HttpResponseClientRedirect, trigger_client_event

from broadcast.access import OfficeRequest

Notice = tuple[str, str]  # a level of django.contrib.messages, and the words


def leave_for(request: OfficeRequest, url: str) -> HttpResponse:
    """htmx would follow a plain redirect itself, and put the whole page into the form."""
    return HttpResponseClientRedirect(url) if request.htmx else HttpResponseRedirect(url)


def tell(request: OfficeRequest, notices: Iterable[Notice], url: str) -> HttpResponse:
    """Show notices: as toasts on the same page with htmx, and otherwise on the page at `url`."""
    if request.htmx:
        return trigger_client_event(HttpResponse(status=204), "notices", {"notices": list(notices)})
    for level, words in notices:
        getattr(messages, level)(request, words)
    return HttpResponseRedirect(url)
