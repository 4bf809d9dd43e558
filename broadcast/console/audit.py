"""The audit trail: who did what that touches the air."""

from django import forms
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from broadcast.models import Role
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.time_fields import OfficeForm, ThroughField, end_of_minute


class AuditSearch(OfficeForm):
    words = forms.CharField(
        label="Search",
        required=False,
        max_length=200,
        widget=forms.SearchInput({"placeholder": "Name, action or words"}),
    )
    until = ThroughField(label="Up to", required=False)

    def condition(self) -> Q:
        given = self.cleaned_data if self.is_valid() else {}
        found = Q(time__lte=end_of_minute(given["until"])) if given.get("until") else Q()
        for word in given.get("words", "").split():
            found &= Q(user__icontains=word) | Q(action__icontains=word) | Q(text__icontains=word)
        return found


@office_view(Role.VIEWER)
@require_safe
def audit(request: OfficeRequest) -> HttpResponse:
    search = AuditSearch(request.office, request.GET)
    page = page_of(request, request.office.audit_entries.filter(search.condition()).order_by("-time", "-pk"))
    return render(request, "console/audit.html", {"search": search, "page": page})
