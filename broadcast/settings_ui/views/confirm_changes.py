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
from broadcast.configuration.history import shown, shown_with_authors
from broadcast.configuration.merge import ConflictError, draft
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.stopped_messages import stopping_warning
from broadcast.configuration.validation import RefusedError
from broadcast.settings_ui.checkup import new_findings
from broadcast.settings_ui.edit_urls import LIST_PAGES, settings_url
from broadcast.settings_ui.sample_products import Focus
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.settings_ui.views.preview import preview_controls, preview_response, wants_preview
from broadcast.web.icecast_passwords import store_password
from broadcast.web.permissions import OfficeRequest
from broadcast.web.signed_values import read_signed, signed

# These change no message's text, so a preview would show nothing.
_NOT_PREVIEWED = (ItemKind.SUITE, ItemKind.PRONUNCIATION, ItemKind.REFUSED_WORD, ItemKind.MESSAGE_TYPE)


@dataclass(frozen=True)
class Proposal:
    changes: list[Change]
    summary: str
    tab: str
    back: str
    has_warned: bool = False  # that messages would stop


def save_and_tell(
    request: OfficeRequest, changes: Sequence[Change], summary: str = "", login: str = ""
) -> bool:
    """Save changes, and a transmitter's Icecast password with them. Return whether a setting changed."""
    revision = save(request.office.id, changes, by=request.user.get_username(), summary=summary)
    labels = [each.after["label"] for each in changes if each.after and each.kind is ItemKind.TRANSMITTER]
    stored = [store_password(request, request.office.id, label, login) for label in labels]
    if revision or any(stored):
        messages.success(request, f"{revision.summary}. History can undo it." if revision else "Saved.")
    else:
        messages.info(request, "Nothing was changed.")
    return bool(revision)


def review(
    request: OfficeRequest,
    changes: Sequence[Change],
    tab: str,
    summary: str = "",
    back: str = "",
    **context: Any,
) -> HttpResponse:
    """Show the changes, and what they would cause. Applying them leads to `back`, or to the tab's list."""
    snapshot, back = Snapshot.of(request.office.id), back or settings_url(tab, request.office.id)
    try:
        drafted = draft(snapshot, changes, overwrite=True)
        changes, context["findings"] = drafted.changes, new_findings(snapshot, drafted.items)
        context["conflicts"] = shown_with_authors(request.office.id, drafted.overwritten)
        if any(each.kind not in _NOT_PREVIEWED and each.after for each in changes):
            context["preview"] = preview_controls(request, snapshot, _focus(changes))
    except RefusedError as refusal:
        context["problems"] = refusal.problems
    stopping = stopping_warning(request.office.id, changes)
    return page(
        request,
        "review",
        tab,
        summary=summary or (changes and _request_for(changes[0])),
        changes=shown(changes),
        deletions=sum(each.after is None for each in changes),
        proposal=signed(Proposal(list(changes), summary, tab, back, bool(stopping)), request.office.id),
        back=back,
        stopping=stopping,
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
            save_and_tell(request, changes, proposal.summary)
            return redirect(proposal.back)
    ticket = request.POST.get("ticket")
    return review(request, changes, proposal.tab, proposal.summary, proposal.back, ticket=ticket)


@settings_view("GET")
def delete_all(request: OfficeRequest, kind: ItemKind, what: str) -> HttpResponse:
    changes = [Change(kind, each, None) for each in Snapshot.of(request.office.id).all(kind)]
    return review(request, changes, LIST_PAGES[kind], f"Deletion of {what}")


def _request_for(change: Change) -> str:
    verb = {"added": "Add", "changed": "Change", "deleted": "Delete"}[change.verb]
    return f"{verb} {change.title[0].lower()}{change.title[1:]}"


def _focus(changes: Sequence[Change]) -> Focus:
    products = [each.after for each in changes if each.after and "key" in each.after]
    chosen = next((each for each in products if each["key"] == "TO.W"), products[0] if products else {})
    return Focus(key=chosen.get("key", ""), label=chosen.get("transmitter", ""))
