"""Lets through requests that bear a fitting token, and answers all others in JSON."""

import logging
from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Any, Concatenate, ParamSpec, cast

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from broadcast.database import DATABASE_UNAVAILABLE
from broadcast.models import Office, Token

logger = logging.getLogger(__name__)

P = ParamSpec("P")

_METHODS = {Token.Scope.READ: ("GET", "HEAD"), Token.Scope.POST: ("POST",)}


class Refusal(Exception):
    def __init__(self, status: HTTPStatus, text: str, headers: dict[str, str] | None = None) -> None:
        super().__init__(text)
        self.response = JsonResponse({"error": text}, status=status, headers=headers)


class TokenRequest(HttpRequest):
    """A request that `token_view` has let through."""

    token: Token


def token_view(
    scope: Token.Scope,
) -> Callable[[Callable[Concatenate[TokenRequest, P], HttpResponse]], Callable[..., HttpResponse]]:
    def decorate(view: Callable[Concatenate[TokenRequest, P], HttpResponse]) -> Callable[..., HttpResponse]:
        @login_not_required
        @csrf_exempt  # no cookie counts here
        @never_cache
        @wraps(view)
        def guarded(plain: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
            request = cast(TokenRequest, plain)
            try:
                request.token = _admit(request, scope)
                return view(request, *args, **kwargs)
            except Refusal as refusal:
                return refusal.response
            except DATABASE_UNAVAILABLE as error:
                logger.error("the API cannot use the database: %s", str(error).partition("\n")[0])
                text = "the database is unavailable; send it again"
                return Refusal(HTTPStatus.SERVICE_UNAVAILABLE, text, {"Retry-After": "2"}).response

        return guarded

    return decorate


def reached(request: TokenRequest, office_id: str) -> Office:
    if office := request.token.reach().filter(id=office_id).first():
        return office
    raise Refusal(HTTPStatus.FORBIDDEN, f"this token is not for an office {office_id}")


def _admit(request: HttpRequest, scope: Token.Scope) -> Token:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    token = Token.find(secret.strip()) if scheme.lower() == "bearer" else None
    if not token:
        text = "give a valid token, in the header Authorization: Bearer TOKEN"
        raise Refusal(HTTPStatus.UNAUTHORIZED, text, {"WWW-Authenticate": "Bearer"})
    if seconds := token.count_request(timezone.now()):
        text = f"over this token's limit of {token.requests_a_minute} requests a minute; wait {seconds} s"
        raise Refusal(HTTPStatus.TOO_MANY_REQUESTS, text, {"Retry-After": str(seconds)})
    if request.method not in (methods := _METHODS[scope]):
        raise Refusal(HTTPStatus.METHOD_NOT_ALLOWED, f"use {methods[0]}", {"Allow": ", ".join(methods)})
    if token.scope != scope:
        raise Refusal(HTTPStatus.FORBIDDEN, f"this token may {token.scope}, but not {scope}")
    return token
