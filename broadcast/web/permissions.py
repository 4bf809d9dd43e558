"""Enforces roles on views."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, cast

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django_htmx.middleware import HtmxDetails

from broadcast.models import Membership, Office, Role

P = ParamSpec("P")


class OfficeRequest(HttpRequest):
    """A request that `office_view` has let through."""

    user: User
    htmx: HtmxDetails
    office: Office
    role: Role


def offices_of(user: User, role: Role = Role.VIEWER) -> QuerySet[Office]:
    """The offices in which a user has at least this role."""
    if user.is_superuser:
        return Office.objects.all()
    return Office.objects.filter(memberships__user=user, memberships__role__gte=role)


def role_of(user: User, office_id: str) -> Role | None:
    if user.is_superuser:
        return Role.ADMIN
    membership = Membership.objects.filter(user=user, office=office_id).first()
    return Role(membership.role) if membership else None


def office_view(
    role: Role,
) -> Callable[[Callable[Concatenate[OfficeRequest, P], HttpResponseBase]], Callable[..., HttpResponseBase]]:
    """Decorate a view under `/<office>/`: refuse anyone below the role, and make an `OfficeRequest`."""

    def decorate(
        view: Callable[Concatenate[OfficeRequest, P], HttpResponseBase],
    ) -> Callable[..., HttpResponseBase]:
        @wraps(view)
        def guarded(plain: HttpRequest, office: str, *args: Any, **kwargs: Any) -> HttpResponseBase:
            request = cast(OfficeRequest, plain)
            held = role_of(request.user, office)
            if held is None or held < role:
                raise PermissionDenied(f"This needs the role of {role.label.lower()} at {office}.")
            # In one query, so that the counters are never newer than the office's settings.
            request.office = get_object_or_404(Office.objects.select_related("tally"), id=office)
            request.role = held
            return view(request, *args, **kwargs)

        guarded.role = role  # type: ignore[attr-defined]
        return guarded

    return decorate
