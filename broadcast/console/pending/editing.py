"""Editing an alert. Whatever goes wrong, what was typed stays on the page."""

from django.contrib import messages as flashes
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from broadcast.console.notices import named
from broadcast.console.pending.approve_reject import decide
from broadcast.console.pending.forms import EditForm
from broadcast.console.pending.source_diff import source_of
from broadcast.models import Message, Role
from broadcast.pipeline.config_cache import office_config
from broadcast.pipeline.editing import Conflict, EditConflictError, EditResult, edit_alert, newest_copies
from broadcast.pipeline.message_checks import MessageError
from broadcast.web.display_names import area_names, sites_of
from broadcast.web.maps import pins_of
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.revision_refs import unticked, write_seen
from formatter.planning import Kind, MessageState
from formatter.planning.coverage import serving


@office_view(Role.FORECASTER)
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def edit(request: OfficeRequest, number: int) -> HttpResponse:
    office, now = request.office, timezone.now()
    message = get_object_or_404(office.messages.select_related("product"), number=number)
    copies = [row for row in newest_copies(message, now) if row.is_editable]
    closed = None if copies else message.why_not_pending(now)
    if closed and request.method != "POST":
        flashes.warning(request, f"It cannot be edited: {closed}.")
        return redirect("message", office.id, number)
    form = EditForm(message, copies or [message], request.POST or None, unticked(request.GET))
    conflicts: list[Conflict] = []
    if closed:
        form.add_error(None, f"Nothing was saved: {closed}. Your text is still below, to copy.")
    elif form.is_valid():
        try:
            return _save(request, form, message)
        except EditConflictError as error:
            conflicts = error.conflicts
        except MessageError as error:
            form.add_error(None, f"Nothing was saved: {error}.")
    counting = [row for row in copies if row.release_at]
    context = {
        "message": message,
        "form": form,
        "conflicts": conflicts,
        "overruled": write_seen({row.number: row.revision for each in conflicts for row in each.copies}),
        "counting": min(counting, key=lambda row: row.release_at or now, default=None),
        "is_on_air": any(row.standing == MessageState.LIVE for row in copies),
        "source": source_of(message),
        "pins": pins_of(form.transmitters),
        "nav": "pending",
    }
    return render(request, "console/message/edit.html", context)


def _save(request: OfficeRequest, form: EditForm, message: Message) -> HttpResponse:
    result = edit_alert(
        message,
        form.labels,
        form.opened.crs,
        form.wanted(),
        request.user.get_username(),
        tone_again=form.cleaned_data["tone_again"],
        overruled=form.overruled,
    )
    needs_reading = _warn(request, form, message, result)
    if "approve" in request.POST and result.waiting and not needs_reading:
        return decide(request, {row.number: row.revision for row in result.waiting}, approving=True)
    if result.changed:
        waits = " It still waits for approval." if result.waiting else ""
        flashes.success(request, f"Saved: {named(result.changed, request.office)}.{waits}")
    else:
        flashes.info(request, "Nothing was changed.")
    return redirect("message", request.office.id, (result.waiting or [message])[0].number)


def _warn(request: OfficeRequest, form: EditForm, message: Message, result: EditResult) -> bool:
    """Say how the outcome differs from what the form showed. Returns whether it must be read again."""
    office, reached = request.office, {row.transmitter for row in (*result.changed, *result.waiting)}
    sent = [
        row for row in result.changed if row.kind == Kind.EDITED and row.transmitter in form.opened.pending
    ]
    if sent := [row for row in sent if row.bulletin.copy_of == form.opened.pending[row.transmitter]]:
        flashes.warning(
            request,
            f"{named(sent, office)} went out while you were editing, with the old words. Yours replace them "
            "once you approve. They are not toned again unless you choose that under Edit.",
        )
    if result.is_merged:
        flashes.warning(request, "Someone else changed it meanwhile. Their changes are kept: read it again.")
    if sharing := [row for row in result.changed if row.transmitter not in form.labels]:
        flashes.info(request, f"{named(sharing, office)} was changed too, since it shares the same file.")
    if result.changed:
        current = newest_copies(message, timezone.now())
        if others := [row for row in current if row.transmitter not in reached | set(form.labels)]:
            flashes.warning(
                request, f"Not changed: {named(others, office)}. Tick it under Edit to change it."
            )
        _warn_of_uncarried(request, form, {row.transmitter for row in current})
    return bool(sent) or result.is_merged


def _warn_of_uncarried(request: OfficeRequest, form: EditForm, carrying: set[str]) -> None:
    config, sites = office_config(request.office.id), sites_of(request.office)
    added = set(form.wanted().areas) - set(form.opened.crs.areas)
    if lacking := [sites[each.label] for each in serving(added, config) if each.label not in carrying]:
        flashes.warning(
            request,
            f"{area_names(added, request.office)} is also served by {', '.join(lacking)}, where this alert "
            "has no message. To reach those too, correct and resubmit the product.",
        )
