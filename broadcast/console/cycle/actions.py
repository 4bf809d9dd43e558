"""Change Suite, Play next, and taking messages off the air."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from broadcast.console.cycle.message_groups import groups, live_messages
from broadcast.models import Message, Role
from broadcast.pipeline import message_actions
from broadcast.playout import controls
from broadcast.playout.status import cycle_of
from broadcast.web.htmx import Notice, tell
from broadcast.web.permissions import OfficeRequest, office_view
from formatter.planning import Kind

_MOST_DIGITS = 18


@office_view(Role.FORECASTER)
@require_POST
def change_suite(request: OfficeRequest) -> HttpResponse:
    """Force a suite on transmitters, or with no suite put them back to automatic."""
    office, name = request.office, request.POST.get("suite") or None
    labels = request.POST.getlist("transmitters")
    transmitters = [each for each in office.transmitters.filter(enabled=True) if each.label in labels]
    sites = ", ".join(each.site for each in transmitters)
    try:
        if not transmitters:
            raise controls.ControlError("no transmitter was ticked")
        controls.change_suite(office, transmitters, name, request.user.get_username())
    except controls.ControlError as error:
        messages.error(request, f"The suite was not changed: {error}.")
    else:
        messages.success(request, f"{sites}: {f'forced to {name}' if name else 'back to automatic'}.")
    return _back(request)


@office_view(Role.FORECASTER)
@require_POST
def play_next(request: OfficeRequest, number: int) -> HttpResponse:
    office = request.office
    try:
        row = controls.play_next(office, number, request.user.get_username())
    except controls.ControlError as error:
        return tell(
            request, [("error", f"It will not play next: {error}.")], reverse("cycles", args=[office.id])
        )
    return tell(request, [_when_it_plays(row)], reverse("message", args=[office.id, number]))


def _when_it_plays(row: Message) -> Notice:
    cycle = cycle_of(row.office, row.transmitter)
    if cycle is None or not cycle.status.alive:
        return "warning", f"{row.title} will play next, but its transmitter is not playing now."
    site, order = cycle.status.transmitter.site, [item.message for item in cycle.coming]
    if row not in order:
        return "warning", f"{row.title} will expire before {site} can play it."
    ahead = order.index(row)
    turn = f"after {ahead} more urgent message{pluralize(ahead)}" if ahead else "next"
    return "success", f"{row.title} plays {turn} on {site}."


@office_view(Role.FORECASTER)
@require_safe
def ask_removal(request: OfficeRequest, number: int) -> HttpResponse:
    """The dialog for a message and the others from its product. `from` is the transmitter in view."""
    gathered = groups(live_messages(request.office, timezone.now()))
    rows = next(
        (each.messages for each in gathered if any(row.number == number for row in each.messages)), []
    )
    sites = dict(request.office.transmitters.values_list("label", "site"))
    label = request.GET.get("from", "")
    context = {
        "message": next((row for row in rows if row.number == number), None),
        "rows": sorted(
            ((sites.get(row.transmitter, row.transmitter), row) for row in rows), key=lambda each: each[0]
        ),
        "label": label,
        "external": any(row.kind == Kind.EXTERNAL for row in rows),
    }
    return render(request, "console/cycle/removal.html", context)


@office_view(Role.FORECASTER)
@require_POST
def remove(request: OfficeRequest) -> HttpResponse:
    given = request.POST.getlist("numbers")
    numbers = {int(number) for number in given if number.isdecimal() and len(number) <= _MOST_DIGITS}
    removed = message_actions.remove(request.office, numbers, request.user.get_username())
    if removed:
        sites = request.office.transmitters.filter(label__in=[row.transmitter for row in removed])
        titles = ", ".join(dict.fromkeys(row.title for row in removed))
        messages.success(request, f"{titles} is off the air on {', '.join(each.site for each in sites)}.")
    if not numbers:
        messages.error(request, "Nothing was removed: no message was ticked.")
    elif gone := len(numbers) - len(removed):
        messages.warning(
            request,
            f"{gone} of those ticked had already left the air. See whether a newer message took its place.",
        )
    return _back(request)


def _back(request: OfficeRequest) -> HttpResponse:
    in_use = request.office.transmitters.filter(enabled=True).values_list("label", flat=True)
    label = request.POST.get("from", "")
    return (
        redirect("cycle", request.office.id, label)
        if label in in_use
        else redirect("cycles", request.office.id)
    )
