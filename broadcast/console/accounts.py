"""Logging in, changing a password, and finding one's office."""

from typing import Any, cast

from django.contrib.auth import views
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.http import require_safe

from broadcast.web.permissions import offices_of

LAST_OFFICE = "office"  # a key in the session


class LoginView(views.LoginView):
    template_name = "console/login.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "HX-Request" in request.headers:  # a page left open must not take the form for its content
            return HttpResponse("Your login has lapsed.", status=401, content_type="text/plain")
        return super().get(request, *args, **kwargs)


class PasswordView(SuccessMessageMixin[Any], views.PasswordChangeView):
    template_name = "console/password.html"
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """Redirect to the office last looked at, or else the one where the user has the highest role."""
    user = cast(User, request.user)
    allowed = list(offices_of(user).values_list("id", flat=True))
    if not allowed:
        return redirect("new_office") if user.is_superuser else render(request, "console/no_office.html")
    own = user.memberships.order_by("-role", "office").values_list("office", flat=True)
    choices = (request.session.get(LAST_OFFICE), *own, *allowed)
    return redirect("overview", next(office for office in choices if office in allowed))
