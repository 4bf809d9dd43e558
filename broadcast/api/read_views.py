"""The read-only routes."""

import re
from collections.abc import Callable
from http import HTTPStatus
from typing import TypeVar

from django.contrib.auth.decorators import login_not_required
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt

from broadcast.api import serializers
from broadcast.api.auth import Refusal, TokenRequest, reached, token_view
from broadcast.models import Token
from broadcast.status.transmitters import statuses

Row = TypeVar("Row", bound=Model)

PAGE = 100
LONGEST_PAGE = 500

_NUMBER = (r"[0-9]{1,18}", "a whole number")
# A mistyped filter must not pass for an answer, so anything not listed is refused.
_PARAMETERS = {
    "limit": (r"[1-9][0-9]{0,17}", "a number from 1"),
    "cursor": _NUMBER,
    "after": _NUMBER,
    "standing": ("live|pending", "live or pending"),
    "transmitter": ("[A-Z0-9]{2,3}", "a label such as JLN"),
    "in_force": ("true", "true"),
}


@token_view(Token.Scope.READ)
def offices(request: TokenRequest) -> HttpResponse:
    _query(request)
    return JsonResponse(
        {"results": list(map(serializers.office_fields, request.token.reach())), "next": None}
    )


@token_view(Token.Scope.READ)
def messages(request: TokenRequest, office: str) -> HttpResponse:
    own, now = reached(request, office), timezone.now()
    rows = own.messages.with_arrival().select_related("file")
    query = _query(request, "limit", "cursor", "after", "standing", "transmitter")
    if "standing" in query:
        rows = rows.live(now) if query["standing"] == "live" else rows.pending(now)
    if "transmitter" in query:
        rows = rows.filter(transmitter=query["transmitter"])
    if "after" in query:
        rows = rows.filter(number__gt=query["after"])
    return _page(request, rows, "number", lambda page: serializers.messages_fields(own, page, now))


@token_view(Token.Scope.READ)
def message(request: TokenRequest, office: str, number: int) -> HttpResponse:
    if row := reached(request, office).messages.filter(number=number).first():
        return JsonResponse(serializers.messages_fields(row.office, [row], timezone.now())[0])
    raise Refusal(HTTPStatus.NOT_FOUND, f"{office} has no message {number}")


@token_view(Token.Scope.READ)
def events(request: TokenRequest, office: str) -> HttpResponse:
    rows, now = reached(request, office).events.all(), timezone.now()
    if "in_force" in _query(request, "limit", "cursor", "in_force"):
        rows = rows.filter(pk__in=[row.pk for row in rows.remembered(now) if row.tracked.in_force(now)])
    return _page(request, rows, "id", lambda page: [serializers.event_fields(row, now) for row in page])


@token_view(Token.Scope.READ)
def transmitters(request: TokenRequest, office: str) -> HttpResponse:
    _query(request)
    results = list(map(serializers.transmitter_fields, statuses(reached(request, office))))
    return JsonResponse({"results": results, "next": None})


@login_not_required
@csrf_exempt
def no_such_route(request: HttpRequest) -> HttpResponse:
    return Refusal(HTTPStatus.NOT_FOUND, "there is no such route").response


def _query(request: HttpRequest, *allowed: str) -> dict[str, str]:
    query = {name: str(value) for name, value in request.GET.items()}
    for name, value in query.items():
        if name not in allowed:
            takes = ", ".join(allowed) or "no parameter"
            raise Refusal(HTTPStatus.BAD_REQUEST, f"{name} is not known; this route takes {takes}")
        pattern, expected = _PARAMETERS[name]
        if not re.fullmatch(pattern, value):
            raise Refusal(HTTPStatus.BAD_REQUEST, f"{name}: give {expected}")
    return query


def _page(
    request: HttpRequest,
    rows: QuerySet[Row],
    key: str,
    shape: Callable[[list[Row]], list[serializers.Fields]],
) -> HttpResponse:
    """Answer with one page of rows, newest first.

    Paging is by key, so new rows shift nothing and depth costs nothing.
    """
    limit = min(int(request.GET.get("limit", PAGE)), LONGEST_PAGE)
    if cursor := request.GET.get("cursor"):
        rows = rows.filter(**{f"{key}__lt": cursor})
    page, following = list(rows.order_by(f"-{key}")[: limit + 1]), None
    if len(page) > limit:
        query = request.GET.copy()
        query["cursor"] = getattr(page[limit - 1], key)
        following = request.build_absolute_uri(f"?{query.urlencode()}")
    return JsonResponse({"results": shape(page[:limit]), "next": following})
