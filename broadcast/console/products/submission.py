"""Paste or upload, and the correction of what was refused or garbled."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from broadcast.console.compose.confirmation import Confirmation
from broadcast.console.products.crs_layout import CRS_FIELDS, field_at_fault
from broadcast.console.products.previews import preview_uploads
from broadcast.console.products.uploads import InputForm, Upload
from broadcast.models import AuditEntry, Office, Product, Role
from broadcast.pipeline.intake import Receipt, Resubmission, receive
from broadcast.web.htmx import leave_for, render_live
from broadcast.web.permissions import OfficeRequest, office_view, offices_of
from formatter.crs.message import visible


@office_view(Role.FORECASTER)
@require_http_methods(["GET", "HEAD", "POST"])
def submit(request: OfficeRequest, pk: int | None = None) -> HttpResponse:
    """Show and handle the submission form. With `pk`, the text starts as that product's, to be corrected."""
    faulty = get_object_or_404(request.office.products, pk=pk) if pk else None
    if faulty and faulty.correction_id and request.method != "POST":
        messages.info(request, "That product has been corrected already. This is its latest wording.")
        return redirect("product_correct", request.office.id, faulty.latest.pk)
    bound = (request.POST, request.FILES) if request.method == "POST" else ()
    form = InputForm(*bound, initial={"text": visible(faulty.text) if faulty else ""})
    context: dict[str, Any] = {"form": form, "faulty": faulty, "crs_fields": CRS_FIELDS}
    faults = _faults(faulty) if faulty else []
    if faulty:
        context |= {"was_toned": _was_toned(faulty.latest), "tone_again": "tone_again" in request.POST}
    if form.is_valid():
        reach, by = _offices_reached(request), request.user.get_username()
        corrects = Resubmission(faulty, by, "tone_again" in request.POST) if faulty else None
        upload_previews = preview_uploads(request.office, reach, form.readings, timezone.now(), corrects)
        previews = [seen for each in upload_previews for seen in each.previews]
        # The answer holds only for the mode, the original and the losses that the preview showed.
        shown = request.office.operational, faulty and faulty.latest.pk, [seen.undoing for seen in previews]
        confirmation = Confirmation(
            (draft for seen in previews for draft in seen.going_out),
            ([it.digest for it in form.inputs], shown),
        )
        if confirmation.given(request):
            return leave_for(request, _submit_inputs(request, form.inputs, reach, corrects))
        context |= {
            "upload_previews": upload_previews,
            "confirmation": confirmation,
            "sendable": any(each.previews for each in upload_previews),
            "keepable": not faulty and any(each.reading.error for each in upload_previews),
            "changed": "confirmed" in request.POST,
        }
        faults = [each.reading.error for each in upload_previews if each.reading.error]
    context |= {"faults": faults, "field_at_fault": field_at_fault(faults)}
    return render_live(request, "console/products/submit.html", "console/products/submit_form.html", context)


def _faults(row: Product) -> list[str]:
    """Why it was refused, or what the decoder found odd in it."""
    if not row.is_readable:
        return [row.reason]
    return [] if row.is_crs else list(row.decoded().warnings)


def _was_toned(row: Product) -> bool:
    alerts = row.office.alerts.filter(key__in=row.messages.values("alert"))
    return any(each.tracked.toned for each in alerts)


def _offices_reached(request: OfficeRequest) -> dict[str, Office]:
    """The offices where the user is a forecaster.

    What is handed to an office in practice stays in practice.
    """
    own = request.office
    others = (
        each for each in offices_of(request.user, Role.FORECASTER) if own.operational or not each.operational
    )
    return {own.id: own} | {each.id: each for each in others}


def _submit_inputs(
    request: OfficeRequest, inputs: list[Upload], reach: dict[str, Office], corrects: Resubmission | None
) -> str:
    """Submit the inputs, and return the address at which to see the outcome."""
    office, by = request.office, request.user.get_username()
    faulty, kept = corrects and corrects.original, []
    for given in inputs:
        # A corrected demonstration is still a demonstration.
        source = faulty.source if faulty and faulty.is_demonstration else f"{by}, {given.name or 'pasted'}"
        for receipt in receive(given.data, source, office, within=reach, by_hand=True, corrects=corrects):
            _tell(request, given, receipt)
            for row in receipt.stored:
                AuditEntry.record(
                    row.office_id, by, "submitted", f"{row}, correcting {faulty}" if faulty else str(row)
                )
            kept += [row for row in receipt.stored if row.office_id == office.id]
    if faulty and any(row.is_readable for row in kept):
        for banner in faulty.banners.filter(acknowledged=None):
            banner.acknowledge(by)
    if len(kept) == 1:
        return reverse("product", args=[office.id, kept[0].pk])
    return reverse("products", args=[office.id])


def _tell(request: OfficeRequest, given: Upload, receipt: Receipt) -> None:
    level = messages.ERROR if receipt.error else messages.SUCCESS if receipt.stored else messages.INFO
    messages.add_message(request, level, f"{given.name or 'Pasted text'}: {receipt}.")
