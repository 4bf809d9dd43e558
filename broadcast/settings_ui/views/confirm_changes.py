"""The page that shows changes before they are made: imports, reverts, resets, deletions and bulk edits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from broadcast.configuration.changes import Change, ItemKind
from broadcast.configuration.diff import Difference, differences
from broadcast.configuration.history import last_to_change
from broadcast.configuration.merge import ConflictError, draft
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.validation import RefusedError
from broadcast.models import Revision
from broadcast.settings_ui.checkup import Finding, new_findings
from broadcast.settings_ui.forms.base import sealed, unsealed
from broadcast.settings_ui.sample_products import Focus
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.settings_ui.views.preview import preview_controls, preview_response, wants_preview
from broadcast.web.permissions import OfficeRequest

_NAMED = 10
_UNHEARD = (
    ItemKind.SUITE,
    ItemKind.PRONUNCIATION,
    ItemKind.REFUSED_WORD,
    ItemKind.MESSAGE_TYPE,
)  # a preview of text shows nothing of these


@dataclass(frozen=True)
class ShownChange:
    change: Change
    differences: Sequence[Difference]
    revision: Revision | None = None  # in a conflict, the one that made it


@dataclass(frozen=True)
class Proposal:
    changes: list[Change]
    summary: str
    tab: str
    back: str


def shown(changes: Sequence[Change]) -> list[ShownChange]:
    return [ShownChange(each, differences(each)) for each in changes]


def conflicts_of(office_id: str, conflict: ConflictError) -> list[ShownChange]:
    return [
        ShownChange(each, differences(each), last_to_change(office_id, each) if place < _NAMED else None)
        for place, each in enumerate(conflict.theirs)
    ]


def announce(request: OfficeRequest, revision: Revision | None) -> None:
    if revision:
        messages.success(request, f"{revision.summary}. History can undo it.")
    else:
        messages.info(request, "Nothing was changed.")


def review(
    request: OfficeRequest,
    snapshot: Snapshot,
    changes: Sequence[Change],
    *,
    tab: str,
    back: str,
    summary: str = "",
    **context: Any,
) -> HttpResponse:
    conflicts, problems = [], []
    findings: list[Finding] = []
    try:
        try:
            drafted = draft(snapshot, changes)
        except ConflictError as conflict:
            conflicts, changes = conflicts_of(request.office.id, conflict), conflict.insisting
            drafted = draft(snapshot, changes)
        changes, findings = drafted.changes, new_findings(snapshot, drafted.items)
    except RefusedError as refusal:
        problems = list(refusal.problems)
    is_heard = not problems and any(each.kind not in _UNHEARD and each.after for each in changes)
    return page(
        request,
        "review",
        tab,
        summary=summary or (changes and _request_for(changes[0])),
        changes=shown(changes),
        deletions=sum(each.after is None for each in changes),
        proposal=sealed(Proposal(list(changes), summary, tab, back), request.office.id),
        back=back,
        conflicts=conflicts,
        problems=problems,
        findings=findings,
        silenced=_silenced(request, changes),
        preview=is_heard and preview_controls(request, snapshot, _focus(changes)),
        **context,
    )


@settings_view("POST")
def apply(request: OfficeRequest) -> HttpResponse:
    office_id = request.office.id
    proposal = msgspec.convert(unsealed(request.POST.get("proposal", ""), office_id), Proposal)
    left_out = set(request.POST.getlist("leave_out"))
    changes = [each for place, each in enumerate(proposal.changes) if str(place) not in left_out]
    if wants_preview(request):
        return preview_response(request, Snapshot.of(office_id), changes, _focus(changes))
    try:
        announce(request, save(office_id, changes, by=request.user.get_username(), summary=proposal.summary))
    except (ConflictError, RefusedError):
        where = {"tab": proposal.tab, "back": proposal.back, "summary": proposal.summary}
        return review(request, Snapshot.of(office_id), changes, **where)
    return redirect(proposal.back)


def _silenced(request: OfficeRequest, changes: Sequence[Change]) -> list[tuple[str, str]]:
    """What is on the air on transmitters that would be deleted or taken out of service."""
    transmitters = (each for each in changes if each.kind is ItemKind.TRANSMITTER)
    labels = [
        it.before["label"] for it in transmitters if it.before and not (it.after and it.after["enabled"])
    ]
    live = request.office.messages.live(timezone.now()).filter(transmitter__in=labels)
    return list(live.order_by("priority", "transmitter").values_list("title", "transmitter")[:_NAMED])


def _request_for(change: Change) -> str:
    verb = {"added": "Add", "changed": "Change", "deleted": "Delete"}[change.verb]
    return f"{verb} {change.title[0].lower()}{change.title[1:]}"


def _focus(changes: Sequence[Change]) -> Focus:
    products = [each.after for each in changes if each.after and "key" in each.after]
    chosen = next((each for each in products if each["key"] == "TO.W"), products[0] if products else {})
    return Focus(key=chosen.get("key", ""), label=chosen.get("transmitter", ""))
