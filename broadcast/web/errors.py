"""The answer to a request that cannot be read."""

from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views import defaults

from formatter.text_files import MAX_BYTES

MAX_TYPED_CHARACTERS = 10_000  # in a message's text

_MEGABYTE = 2**20


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not isinstance(exception, RequestDataTooBig):
        return defaults.bad_request(request, exception)
    cause = (
        f"It is too large: a form can hold {(settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0) / _MEGABYTE:g} MB. "
        f"The limit is {MAX_BYTES / _MEGABYTE:.0f} MB for pasted products, and {MAX_TYPED_CHARACTERS:,} "
        "characters for a message. Nothing was done."
    )
    status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE
    if "text/html" in request.headers.get("Accept", ""):
        return render(request, "400.html", {"cause": cause}, status=status)
    return HttpResponse(cause, content_type="text/plain; charset=utf-8", status=status)
