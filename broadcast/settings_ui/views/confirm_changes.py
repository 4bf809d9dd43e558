"""The page that shows changes before they are made: imports, reverts, resets, deletions and bulk edits.

Any other change that would stop a transmitter's messages comes here too.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import msgspec
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from broadcast.configuration.changes import Change, ItemKind
from broadcast.configuration.merge import ConflictError, draft
from broadcast.configuration.saving import save
from broadcast.configuration.shown_changes import shown, shown_with_authors
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.stopped_messages import stopping_warning
from broadcast.configuration.validation import RefusedError
from broadcast.models import Revision
from broadcast.settings_ui.checkup import Finding, new_findings
from broadcast.settings_ui.sample_products import Focus
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.settings_ui.views.preview import preview_controls, preview_response, wants_preview
from broadcast.web.icecast_passwords import store_password
from broadcast.web.permissions import OfficeRequest
from broadcast.web.signed_values import read_signed, signed

_UNHEARD = (
    ItemKind.SUITE,
    ItemKind.PRONUNCIATION,
    ItemKind.REFUSED_WORD,
    ItemKind.MESSAGE_TYPE,
)  # a preview of text shows nothing of these


@dataclass(frozen=True)
class Proposal:
    changes: list[Change]
    summary: str
    tab: str
    back: str
    has_warned: bool = False  # that messages would stop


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
            conflicts, changes = shown_with_authors(request.office.id, conflict.theirs), conflict.insisting
            drafted = draft(snapshot, changes)
        changes, findings = drafted.changes, new_findings(snapshot, drafted.items)
    except RefusedError as refusal:
        problems = list(refusal.problems)
    stopping = stopping_warning(request.office.id, changes)
    is_heard = not problems and any(each.kind not in _UNHEARD and each.after for each in changes)
    return page(
        request,
        "review",
        tab,
        summary=summary or (changes and _request_for(changes[0])),
        changes=shown(changes),
        deletions=sum(each.after is None for each in changes),
        proposal=signed(Proposal(list(changes), summary, tab, back, bool(stopping)), request.office.id),
        back=back,
        conflicts=conflicts,
        problems=problems,
        findings=findings,
        stopping=stopping,
        preview=is_heard and preview_controls(request, snapshot, _focus(changes)),
        **context,
    )


@settings_view("POST")
def apply(request: OfficeRequest) -> HttpResponse:
    office_id = request.office.id
    proposal = msgspec.convert(read_signed(request.POST.get("proposal", ""), office_id), Proposal)
    left_out = set(request.POST.getlist("leave_out"))
    changes = [each for place, each in enumerate(proposal.changes) if str(place) not in left_out]
    if wants_preview(request):
        return preview_response(request, Snapshot.of(office_id), changes, _focus(changes))
    # A warning may have come since the page was made.
    if proposal.has_warned or not stopping_warning(office_id, changes):
        with suppress(ConflictError, RefusedError):
            _save(request, changes, proposal.summary)
            return redirect(proposal.back)
    where = {"tab": proposal.tab, "back": proposal.back, "summary": proposal.summary}
    return review(request, Snapshot.of(office_id), changes, ticket=request.POST.get("ticket"), **where)


def _save(request: OfficeRequest, changes: Sequence[Change], summary: str) -> None:
    announce(request, save(request.office.id, changes, by=request.user.get_username(), summary=summary))
    for change in changes:
        if change.kind is ItemKind.TRANSMITTER and change.after:
            store_password(request, request.office.id, change.after["label"])


def _request_for(change: Change) -> str:
    verb = {"added": "Add", "changed": "Change", "deleted": "Delete"}[change.verb]
    return f"{verb} {change.title[0].lower()}{change.title[1:]}"


def _focus(changes: Sequence[Change]) -> Focus:
    products = [each.after for each in changes if each.after and "key" in each.after]
    chosen = next((each for each in products if each["key"] == "TO.W"), products[0] if products else {})
    return Focus(key=chosen.get("key", ""), label=chosen.get("transmitter", ""))
