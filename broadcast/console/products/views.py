"""The searchable list of products, and each one's trace, text and earlier version."""

from io import BytesIO
from typing import Any

from django import forms
from django.db.models import Prefetch, QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.text import get_valid_filename
from django.views.decorators.http import require_safe

from broadcast.console.products.outcome import Outcome, outcomes
from broadcast.console.products.trace import arrange
from broadcast.console.products.versions import neighbours
from broadcast.models import Event, Office, Product, Role
from broadcast.pipeline.watch_boxes import local_watch
from broadcast.status.heard import hearings
from broadcast.web.display_names import area_names
from broadcast.web.htmx import render_live
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.time_fields import PeriodForm
from broadcast.web.word_diff import Comparison
from formatter.crs import read_crs
from formatter.crs.message import visible

BULKY = ("text", "raw", "trace")  # no list needs these columns


class ProductSearchForm(PeriodForm):
    awips_id = forms.CharField(
        label="Id", required=False, max_length=20, widget=forms.SearchInput({"placeholder": "TOR or TORSGF"})
    )
    words = forms.CharField(
        required=False, max_length=200, widget=forms.SearchInput({"placeholder": "Branson hail"})
    )
    status = forms.ChoiceField(choices=[("", "Any"), *Product.Status.choices], required=False)

    def found(self, office: Office) -> QuerySet[Product]:
        """The matching products, newest first.

        Words may stand anywhere, since lines are wrapped within phrases.
        """
        if not self.is_valid():
            return office.products.none()
        data = self.cleaned_data
        rows = office.products.filter(**self.within("received"))
        if data["awips_id"]:
            rows = rows.filter(awips_id__contains=data["awips_id"].upper().replace(" ", ""))
        if data["status"]:
            rows = rows.filter(status=data["status"])
        for word in data["words"].replace(",", " ").split():
            rows = rows.filter(text__icontains=word)
        hazards = Prefetch("events", Event.objects.only("hazard", "code").order_by("hazard", "code"))
        return rows.defer(*BULKY).prefetch_related(hazards).order_by("-received", "-pk")


@office_view(Role.VIEWER)
@require_safe
def products(request: OfficeRequest) -> HttpResponse:
    form = ProductSearchForm(request.office, request.GET)
    page = page_of(request, form.found(request.office))
    context = {"form": form, "page": page, "outcomes": outcomes(request.office, page, timezone.now())}
    return render_live(request, "console/products/list.html", "console/products/rows.html", context)


@office_view(Role.VIEWER)
@require_safe
def product(request: OfficeRequest, pk: int) -> HttpResponse:
    office = request.office
    row = get_object_or_404(office.products, pk=pk)
    found = hearings(office, list(row.messages.select_related("file").order_by("number")), timezone.now())
    context: dict[str, Any] = {
        "product": row,
        "outcome": Outcome.of(row, found),
        "trace": arrange(office.transmitters.all(), found, row.notes),
    }
    if not request.htmx:
        context |= {
            "text": visible(row.text),
            "areas": _areas(row, office),
            "events": list(row.events.all()),
            "watch": local_watch(row),
            "corrects": row.corrects.defer(*BULKY).first(),
        }
    return render_live(request, "console/products/product.html", "console/products/trace.html", context)


@office_view(Role.VIEWER)
@require_safe
def changes(request: OfficeRequest, pk: int) -> HttpResponse:
    """Show a product's differences from its previous version."""
    row = get_object_or_404(request.office.products, pk=pk)
    previous, later = neighbours(row)
    context = {
        "product": row,
        "previous": previous,
        "later": later,
        "comparison": previous and Comparison(visible(previous.text), visible(row.text), exact=True),
    }
    return render(request, "console/products/changes.html", context)


@office_view(Role.VIEWER)
@require_safe
def download(request: OfficeRequest, pk: int) -> FileResponse:
    row = get_object_or_404(request.office.products, pk=pk)
    if not (content := bytes(row.raw) or row.text.encode()):
        raise Http404("Nothing of this input was kept.")
    name = get_valid_filename(
        f"{row.awips_id or 'refused'}-{row.received:%Y%m%d-%H%M%S}.{'txt' if row.text else 'bin'}"
    )
    return FileResponse(
        BytesIO(content), as_attachment=True, filename=name, content_type="application/octet-stream"
    )


def _areas(row: Product, office: Office) -> str:
    if not row.is_readable:
        return ""
    if row.is_crs:
        return area_names((area for message in read_crs(row.text) for area in message.areas), office)
    decoded = row.decoded()
    codes = (area for segment in decoded.segments for area in segment.areas)
    return area_names(codes, office, fire=decoded.uses_fire_zones)
