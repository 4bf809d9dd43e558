"""The list of products, and each one's trace, text and earlier version."""

from io import BytesIO
from typing import Any

from django.db.models import Q
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.text import get_valid_filename
from django.views.decorators.http import require_safe

from broadcast.access import OfficeRequest, office_view
from broadcast.console.diffs import Comparison
from broadcast.console.live import render_live
from broadcast.console.naming import area_names
from broadcast.console.paging import page_of
from broadcast.console.products.fates import fates_of
from broadcast.console.products.search import BULKY, SearchForm
from broadcast.console.products.trace import arrange
from broadcast.models import Office, Product, Role
from broadcast.pipeline.watches import local_watch
from formatter.crs import read_crs
from formatter.crs.message import visible
from formatter.planning.coverage import uses_fire_zones


@office_view(Role.VIEWER)
@require_safe
def products(request: OfficeRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    context = {"form": form, "page": page_of(request, form.found(request.office))}
    return render_live(request, "console/products/list.html", "console/products/rows.html", context)


@office_view(Role.VIEWER)
@require_safe
def product(request: OfficeRequest, pk: int) -> HttpResponse:
    office = request.office
    row = get_object_or_404(office.products, pk=pk)
    fates = fates_of(office, list(row.messages.of_transmitters().order_by("number")), timezone.now())
    context: dict[str, Any] = {"product": row, "trace": arrange(office.transmitters.all(), fates, row.notes)}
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
    """Against what it corrects, or else the last product with the same id."""
    row = get_object_or_404(request.office.products, pk=pk)
    versions = request.office.products.filter(awips_id=row.awips_id).exclude(awips_id="").exclude(pk=pk)
    before = Q(received__lt=row.received) | Q(received=row.received, pk__lt=pk)
    previous = row.corrects.first() or versions.filter(before).order_by("-received", "-pk").first()
    context = {
        "product": row,
        "previous": previous,
        "later": versions.filter(~before, received__gte=row.received)
        .defer(*BULKY)
        .order_by("received", "pk")
        .first(),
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
    if row.status == Product.Status.REFUSED:
        return ""
    if row.is_crs:
        return area_names((area for message in read_crs(row.text) for area in message.areas), office)
    decoded = row.decoded()
    codes = (area for segment in decoded.segments for area in segment.areas)
    return area_names(codes, office, fire=uses_fire_zones(decoded))
