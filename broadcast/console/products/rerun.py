"""Runs a product again with the present config, as a preview or for real."""

from datetime import datetime

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from broadcast.console.compose.confirmation import Confirmation
from broadcast.console.products.previews import Preview, Previewer
from broadcast.models import Office, Product, Role
from broadcast.pipeline import processing
from broadcast.pipeline.inputs import Input
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.time_fields import MomentField, OfficeForm


class ClockForm(OfficeForm):
    clock = MomentField(label="Test clock", required=False)


@office_view(Role.VIEWER)
@require_safe
def preview_again(request: OfficeRequest, pk: int) -> HttpResponse:
    row, form = _readable(request, pk), ClockForm(request.office, request.GET)
    clock = form.cleaned_data["clock"] if form.is_valid() else None
    seen = _preview(request.office, row, clock)
    context = {
        "product": row,
        "form": form,
        "clock": clock,
        "barred": row.why_barred(request.office),
        "preview": seen,
        "confirmation": _confirmation(row, seen),
    }
    return render(request, "console/products/again.html", context)


@office_view(Role.FORECASTER)
@require_POST
def run_again(request: OfficeRequest, pk: int) -> HttpResponse:
    row = _readable(request, pk)
    confirmation = _confirmation(row, _preview(request.office, row))
    if not confirmation.given(request):
        messages.warning(
            request, "It was not run, because things have changed since that preview. Look again."
        )
        return redirect("product_again", row.office_id, pk)
    processing.run_again(row, request.user.get_username())
    messages.success(request, f"{row.awips_id} was run again.")
    return redirect("product", row.office_id, pk)


def _readable(request: OfficeRequest, pk: int) -> Product:
    return get_object_or_404(request.office.products.exclude(status=Product.Status.REFUSED), pk=pk)


def _preview(office: Office, row: Product, clock: datetime | None = None) -> Preview:
    """Preview a product again. With a test clock it starts from nothing on the air."""
    reading = Input(row.text, None if row.is_crs else row.decoded())
    previewer = Previewer(office, [reading], clock or timezone.now(), alone=bool(clock), is_rerun=True)
    return previewer.preview(reading)


def _confirmation(row: Product, seen: Preview) -> Confirmation:
    """The confirmation for running it again.

    A run changes `processed`, so one confirmation does for one run.
    """
    return Confirmation(seen.going_out, (row.pk, row.processed, seen.undoing))
