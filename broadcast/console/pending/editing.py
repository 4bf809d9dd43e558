"""Editing a pending message. Whatever goes wrong, what was typed stays on the page."""

from typing import Any

from django.contrib import messages as flashes
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from broadcast.console.pending.approve_reject import decide
from broadcast.console.pending.forms import EditForm
from broadcast.console.pending.source_diff import source_of
from broadcast.models import Message, Role
from broadcast.pipeline import message_actions
from broadcast.web.maps import pins_of
from broadcast.web.permissions import OfficeRequest, office_view


@office_view(Role.FORECASTER)
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def edit(request: OfficeRequest, number: int) -> HttpResponse:
    office = request.office
    message = get_object_or_404(office.messages.select_related("product"), number=number)
    closed = message.why_not_pending(timezone.now())
    if closed and request.method != "POST":
        flashes.warning(request, f"It cannot be edited: {closed}.")
        return redirect("message", office.id, number)
    transmitter = office.transmitters.filter(label=message.transmitter).first()
    alike = _alike(message)
    data: Any = request.POST.copy() if request.method == "POST" else None
    form = EditForm(message, transmitter, len(alike), data)
    overtaken = form.is_bound and not closed and data.get("revision") != str(message.revision)
    if closed:
        form.add_error(None, f"Nothing was saved: {closed}. Your text is still below, to copy.")
    elif overtaken:
        data["revision"] = str(message.revision)  # having been shown the other version, they may replace it
    elif form.is_valid() and (saved := _save(request, form, message, alike)):
        if "approve" in data:
            return decide(request, {row.number: row.revision for row in saved}, approving=True)
        flashes.success(request, "Saved. It still waits for approval.")
        return redirect("message", office.id, number)
    context = {
        "message": message,
        "transmitter": transmitter,
        "form": form,
        "overtaken": overtaken,
        "source": source_of(message),
        "pins": pins_of([transmitter] if transmitter else []),
        "nav": "pending",
    }
    return render(request, "console/message/edit.html", context)


def _alike(message: Message) -> list[Message]:
    others = message.office.messages.pending(timezone.now()).filter(product=message.product_id)
    words = (message.crs.text, message.crs.call_to_action)
    return [row for row in others.exclude(pk=message.pk) if (row.crs.text, row.crs.call_to_action) == words]


def _save(request: OfficeRequest, form: EditForm, message: Message, alike: list[Message]) -> list[Message]:
    """Save the edit to the message and those alike, all or none."""
    changes = [(message, form.edited())]
    changes += [(row, form.worded(row.crs)) for row in alike if form.cleaned_data["alike"]]
    by = request.user.get_username()
    try:
        with transaction.atomic():
            return [
                row
                if crs == row.crs
                else message_actions.edit(request.office, row.number, row.revision, crs, by)
                for row, crs in changes
            ]
    except message_actions.MessageError as error:
        form.add_error(None, f"Nothing was saved: {error}.")
        return []
