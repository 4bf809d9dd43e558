"""Approving, holding and rejecting. Tones need a confirmation that names their areas."""

from collections import defaultdict
from collections.abc import Iterator

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from broadcast.console.notices import named, still_on_bmh, still_playing
from broadcast.console.pending.queue import toned_areas, will_tone
from broadcast.models import Message, Office, Role
from broadcast.pipeline import message_actions
from broadcast.web.display_names import sites_of
from broadcast.web.htmx import Notice, tell
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.revision_refs import read_seen, unticked, write_seen


@office_view(Role.FORECASTER)
@require_POST
def approve(request: OfficeRequest) -> HttpResponse:
    return decide(request, _picked(request), approving=True)


@office_view(Role.FORECASTER)
@require_POST
def reject(request: OfficeRequest) -> HttpResponse:
    return decide(request, _picked(request), approving=False)


@office_view(Role.FORECASTER)
@require_POST
def hold(request: OfficeRequest) -> HttpResponse:
    office = request.office
    outcome = message_actions.hold(
        office, _picked(request), request.user.get_username(), but=unticked(request.POST)
    )
    return tell(request, _notices(office, outcome, "held"), reverse("pending", args=[office.id]))


def decide(request: OfficeRequest, seen: message_actions.Seen, *, approving: bool) -> HttpResponse:
    office = request.office
    rows = office.messages.pending(timezone.now()).filter(number__in=seen).order_by("number")
    decidable = [row for row in rows if row.revision <= seen[row.number]]
    toned = [row for row in decidable if will_tone(row)]
    confirmed = read_seen(request.POST.getlist("confirmed"))
    if any(confirmed.get(row.number) != row.revision for row in toned):
        return _ask(request, seen, toned, len(decidable) - len(toned), approving)
    act = message_actions.approve if approving else message_actions.reject
    outcome = act(office, seen, request.user.get_username())
    notices = list(_notices(office, outcome, "sent" if approving else "rejected"))
    if not approving:
        notices += still_playing(outcome.done, office)
    if len(seen) == 1 and outcome.refused:
        return tell(request, notices, reverse("message", args=[office.id, *seen]))
    return tell(request, notices, reverse("pending", args=[office.id]))


def _picked(request: OfficeRequest) -> message_actions.Seen:
    seen, left_out = read_seen(request.POST.getlist("message")), unticked(request.POST)
    return {number: revision for number, revision in seen.items() if number not in left_out}


def _ask(
    request: OfficeRequest, seen: message_actions.Seen, toned: list[Message], untoned: int, approving: bool
) -> HttpResponse:
    sites = sites_of(request.office)
    context = {
        "approving": approving,
        "seen": write_seen(seen),
        "confirmed": write_seen({row.number: row.revision for row in toned}),
        "toned": [(row, sites[row.transmitter], toned_areas(row)) for row in toned],
        "untoned": untoned,
        "nav": "pending",
    }
    return render(request, f"console/pending/confirm_{'dialog' if request.htmx else 'page'}.html", context)


def _notices(office: Office, outcome: message_actions.ActionResult, verb: str) -> Iterator[Notice]:
    if outcome.done:
        yield "success", f"{verb.capitalize()}: {named(outcome.done, office)}."
        yield from still_on_bmh(outcome.done, office)
    by_reason = defaultdict(list)
    for row, reason in outcome.refused:
        by_reason[reason].append(row)
    for reason, rows in by_reason.items():
        yield "warning", f"Nothing was done with {named(rows, office)}: {reason}."
    if not outcome.done and not outcome.refused:
        yield "warning", "No message was chosen."
