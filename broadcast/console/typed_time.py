"""What a time field makes of its text, shown beside it as the person types."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from broadcast.models import Role
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.time_fields import KINDS, OfficeForm


@office_view(Role.VIEWER)
@require_safe
@never_cache
def read_time(request: OfficeRequest) -> HttpResponse:
    """Read one field, in a form that has only it and the start that it follows."""
    asked, form = request.GET, OfficeForm(request.office, request.GET)
    start = asked.get("start_name", "")
    try:
        if "start_kind" in asked:
            form.fields[start] = KINDS[asked["start_kind"]](required=False)
        form.fields[asked["name"]] = KINDS[asked["kind"]](required=False, after=start)
    except KeyError:
        raise BadRequest("That is not a time field.") from None
    field = form[asked["name"]]
    return render(request, "parts/time_reading.html", {"field": field, "problems": field.errors})
