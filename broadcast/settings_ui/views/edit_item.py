"""The view logic for one item's form: open, preview, save, delete, and conflicts."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from broadcast.configuration.changes import Change, Item, differing, key_of, title_of
from broadcast.configuration.merge import ConflictError, base_after_conflict, draft
from broadcast.configuration.saving import save
from broadcast.configuration.shown_changes import shown_with_authors
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.stopped_messages import stopping_warning
from broadcast.configuration.validation import RefusedError
from broadcast.settings_ui.checkup import Severity, new_findings
from broadcast.settings_ui.edit_urls import LISTS, settings_url
from broadcast.settings_ui.forms.base import ItemForm
from broadcast.settings_ui.views.base import page
from broadcast.settings_ui.views.confirm_changes import announce, review
from broadcast.settings_ui.views.preview import preview_controls, preview_response, wants_preview
from broadcast.web.permissions import OfficeRequest
from broadcast.web.signed_values import read_signed

Form = TypeVar("Form", bound=ItemForm)
Opening = Callable[[Snapshot], tuple[Item | None, Item]]  # the item as stored, and as the form shows it


def edit(
    request: OfficeRequest,
    form_class: type[Form],
    opening: Opening,
    template: str,
    *,
    context: Callable[[Form], dict[str, Any]] = lambda form: {},
    back: str = "",
    save_rest: Callable[[Form], bool] = lambda form: False,
    hold_rest: Callable[[Form], str] = lambda form: "",
) -> HttpResponse:
    """Show and handle an item's form.

    `save_rest` saves whatever the form holds besides the item, and says whether there was any. If another
    page comes first, `hold_rest` keeps that on the server, and returns the ticket for the page to carry.
    """
    snapshot, tab = Snapshot.of(request.office.id), LISTS[form_class.kind]
    back, conflicts = back or settings_url(tab, request.office.id), []
    if request.method != "POST":
        form = form_class(snapshot, *opening(snapshot))
    else:
        # Not looked up again: what was typed must outlast someone else's renaming or deleting it.
        before, shown = read_signed(request.POST.get("opened", ""), request.office.id)
        form = form_class(snapshot, before, shown, request.POST)
        if wants_preview(request):
            changes = [form.change()] if form.is_valid() else None
            return preview_response(request, snapshot, changes, form.focus(), form)
        if "delete" in request.POST and before:
            return review(request, snapshot, [Change(form.kind, before, None)], tab=tab, back=back)
        try:
            if form.is_valid():
                merged = draft(snapshot, [form.change()]).changes
                if stopping_warning(request.office.id, merged):
                    return review(request, snapshot, merged, tab=tab, back=back, ticket=hold_rest(form))
                _save(request, form, save_rest)
                return redirect(request.path if "another" in request.POST else back)
        except RefusedError as refusal:
            form.refuse(refusal.problems, form.change())
        except ConflictError as conflict:
            conflicts = shown_with_authors(request.office.id, conflict.theirs)
            _take_note(form, conflict.theirs[0].after)
    focus = form.focus()
    return page(
        request,
        template,
        tab,
        form=form,
        back=back,
        conflicts=conflicts,
        ticket=hold_rest(form) if form.is_bound else "",
        subject=title_of(key_of(form.kind, form.before)) if form.before else "",
        preview=focus and preview_controls(request, snapshot, focus),
        **context(form),
    )


def _save(request: OfficeRequest, form: Form, save_rest: Callable[[Form], bool]) -> None:
    wish = form.change()
    revision = save(request.office.id, [wish], by=request.user.get_username())
    if save_rest(form) and not revision:
        messages.success(request, "Saved.")
        return
    announce(request, revision)
    for finding in new_findings(form.snapshot, Snapshot.of(request.office.id).items):
        if finding.severity is not Severity.NOTE:
            more = f", and {len(finding.cases) - 1} more" if finding.cases[1:] else ""
            messages.warning(request, f"{finding.title}: {finding.cases[0].text}{more}. {finding.advice}")
    present = wish.before and form.snapshot.items.get(key_of(wish.kind, wish.before))
    if revision and present and present != wish.before:
        messages.info(request, "Someone else changed other parts of it meanwhile. Their changes are kept.")


def _take_note(form: ItemForm, theirs: Item | None) -> None:
    """Mark the other person's change as seen, so that saving again replaces only what both changed."""
    wish = form.change()
    form.before = base_after_conflict(wish, theirs, form.snapshot.items)
    if form.before and wish.before and wish.after:
        seen = differing(wish.before, form.before)
        form.shown = form.shown | {name: value for name, value in form.before.items() if name in seen}
