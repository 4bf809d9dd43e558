"""Change Suite, Play next, and taking messages off the air."""

from datetime import timedelta

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from broadcast.console.cycle.message_groups import groups, live_messages
from broadcast.console.notices import still_on_bmh
from broadcast.models import Message, Role, Transmitter
from broadcast.pipeline import message_actions, transmitter_controls
from broadcast.pipeline.transmitter_controls import USUAL_FORCE, ControlError
from broadcast.status.transmitters import cycle_of, warnings_held_by
from broadcast.web.display_names import sites_of
from broadcast.web.htmx import Notice, tell
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.revision_refs import numbers_in
from formatter.planning import Kind

_FORCED_FOR = {str(minutes): timedelta(minutes=minutes) for minutes in (15, 30, 60, 120, 240, 480)}


@office_view(Role.FORECASTER)
@require_safe
def ask_suite(request: OfficeRequest) -> HttpResponse:
    """The dialog that says what a forced suite would hold, and asks for how long."""
    name, transmitters = request.GET.get("suite", ""), _ticked(request, request.GET)
    context = {
        "suite": name,
        "transmitters": transmitters,
        "label": request.GET.get("from", ""),
        "held": groups(_held(request, transmitters, name)),
        "lengths": [(minutes, length, timezone.now() + length) for minutes, length in _FORCED_FOR.items()],
        "usual": USUAL_FORCE,
    }
    return render(request, "console/cycle/suite_dialog.html", context)


@office_view(Role.FORECASTER)
@require_POST
def change_suite(request: OfficeRequest) -> HttpResponse:
    """Force a suite on transmitters, or with no suite put them back to automatic.

    The form's `held` must name each warning that would stop repeating, to show that it was seen.
    """
    office, name, by = request.office, request.POST.get("suite") or None, request.user.get_username()
    transmitters, seen = _ticked(request, request.POST), numbers_in(request.POST, "held")
    lasts = _FORCED_FOR.get(request.POST.get("minutes", ""), USUAL_FORCE)
    try:
        if not transmitters:
            raise ControlError("no transmitter was ticked")
        if unseen := [row.name for row in _held(request, transmitters, name) if row.number not in seen]:
            raise ControlError(f"it would hold {', '.join(dict.fromkeys(unseen))}. Look again")
        until = transmitter_controls.change_suite(office, transmitters, name, by, lasts)
    except ControlError as error:
        messages.error(request, f"The suite was not changed: {error}.")
    else:
        change = f"forced to {name} until {until:%H:%M}Z" if name else "back to automatic"
        messages.success(request, f"{', '.join(each.site for each in transmitters)}: {change}.")
    return _back(request)


def _ticked(request: OfficeRequest, given: QueryDict) -> list[Transmitter]:
    in_use = request.office.transmitters.filter(enabled=True)
    return [each for each in in_use if each.label in given.getlist("transmitters")]


def _held(request: OfficeRequest, transmitters: list[Transmitter], name: str | None) -> list[Message]:
    return warnings_held_by(request.office, [each.label for each in transmitters], name) if name else []


@office_view(Role.FORECASTER)
@require_POST
def play_next(request: OfficeRequest, number: int) -> HttpResponse:
    office = request.office
    try:
        row = transmitter_controls.play_next(office, number, request.user.get_username())
    except ControlError as error:
        refusal = "error", f"It will not play next: {error}."
        return tell(request, [refusal], reverse("cycles", args=[office.id]))
    return tell(request, [_when_it_plays(row)], reverse("message", args=[office.id, number]))


def _when_it_plays(row: Message) -> Notice:
    cycle = cycle_of(row.office, row.transmitter)
    if cycle is None or not cycle.status.alive:
        return "warning", f"{row.name} will play next, but its transmitter is not playing now."
    site, order = cycle.status.transmitter.site, [item.message for item in cycle.coming]
    if row not in order:
        return "warning", f"{row.name} will expire before {site} can play it."
    ahead = order.index(row)
    turn = f"after {ahead} more urgent message{pluralize(ahead)}" if ahead else "next"
    return "success", f"{row.name} plays {turn} on {site}."


@office_view(Role.FORECASTER)
@require_safe
def ask_removal(request: OfficeRequest, number: int) -> HttpResponse:
    """The dialog for a message and the others from its product. `from` is the transmitter in view."""
    office, now = request.office, timezone.now()
    live = live_messages(office, now)
    message = next((row for row in live if row.number == number), None)
    rows = [row for row in live if message and row.origin == message.origin]
    # Pending copies are offered too, since their countdowns would put the alert on the air elsewhere.
    places = {(row.alert, row.transmitter) for row in rows}
    pending = office.messages.pending(now).filter(alert__in=[row.alert for row in rows])
    rows += [row for row in pending if (row.alert, row.transmitter) not in places]
    sites = sites_of(office)
    context = {
        "message": message,
        "rows": sorted(((sites[row.transmitter], row) for row in rows), key=lambda each: each[0]),
        "label": request.GET.get("from", ""),
        "external": any(row.kind == Kind.EXTERNAL for row in rows),
        "is_shared": sum(bool(row.bulletin.shared_text) for row in rows) > 1,
    }
    return render(request, "console/cycle/removal.html", context)


@office_view(Role.FORECASTER)
@require_POST
def remove(request: OfficeRequest) -> HttpResponse:
    numbers = numbers_in(request.POST, "numbers")
    removed = message_actions.remove(request.office, numbers, request.user.get_username())
    if removed:
        sites = request.office.transmitters.filter(label__in=[row.transmitter for row in removed])
        titles = ", ".join(dict.fromkeys(row.name for row in removed))
        messages.success(request, f"{titles} is off the air on {', '.join(each.site for each in sites)}.")
        for _, words in still_on_bmh(removed, request.office):
            messages.warning(request, words)
    if not numbers:
        messages.error(request, "Nothing was removed: no message was ticked.")
    elif (gone := len(numbers) - len(removed)) > 0:
        messages.warning(
            request,
            f"{gone} of those ticked had already left the air. See whether a newer message took its place.",
        )
    return _back(request)


def _back(request: OfficeRequest) -> HttpResponse:
    """Return to the page that the form was on: one transmitter's, or that of all."""
    office, label = request.office, request.POST.get("from", "")
    is_in_use = label in office.transmitters.filter(enabled=True).values_list("label", flat=True)
    return redirect("cycle", office.id, label) if is_in_use else redirect("cycles", office.id)
