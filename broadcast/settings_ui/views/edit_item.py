"""The view logic for one item's form: open, preview, save, delete, and conflicts."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from broadcast.configuration.changes import Change, Item, ItemKind, differing, key_of, title_of
from broadcast.configuration.history import shown_with_authors
from broadcast.configuration.merge import ConflictError, base_after_conflict, draft
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.stopped_messages import stopping_warning
from broadcast.configuration.validation import RefusedError
from broadcast.settings_ui.checkup import Severity, new_findings
from broadcast.settings_ui.edit_urls import LIST_PAGES, settings_url
from broadcast.settings_ui.forms.base import ItemForm
from broadcast.settings_ui.views.base import item_or_404, page
from broadcast.settings_ui.views.confirm_changes import review, save_and_tell
from broadcast.settings_ui.views.preview import preview_controls, preview_response, wants_preview
from broadcast.web.icecast_passwords import hold_password
from broadcast.web.permissions import OfficeRequest
from broadcast.web.signed_values import read_signed

Form = TypeVar("Form", bound=ItemForm)
# Gives the item as it is stored (None for a new one), and as the form shows it.
Opening = Callable[[Snapshot], tuple[Item | None, Item]]


def stored(kind: ItemKind, *names: str) -> Opening:
    return lambda snapshot: (item := item_or_404(snapshot, kind, *names), item)


def new(item: Item) -> Opening:
    return lambda snapshot: (None, item)


def edit(
    request: OfficeRequest,
    form_class: type[Form],
    opening: Opening,
    template: str,
    *,
    context: Callable[[Form], dict[str, Any]] = lambda form: {},
    back: str = "",
) -> HttpResponse:
    """Show and handle an item's form."""
    snapshot, tab = Snapshot.of(request.office.id), LIST_PAGES[form_class.kind]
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
            return review(request, [Change(form.kind, before, None)], tab, back=back)
        try:
            if form.is_valid():
                merged = draft(snapshot, [form.change()]).changes
                if stopping_warning(request.office.id, merged):
                    ticket = hold_password(request, form.icecast_login)
                    return review(request, merged, tab, back=back, ticket=ticket)
                _save(request, form)
                return redirect(request.path if "another" in request.POST else back)
        except RefusedError as refusal:
            form.refuse(refusal.problems, form.change())
        except ConflictError as conflict:
            conflicts = shown_with_authors(request.office.id, conflict.theirs)
            _mark_as_seen(form, conflict.theirs[0].after)
    focus = form.focus()
    return page(
        request,
        template,
        tab,
        form=form,
        back=back,
        conflicts=conflicts,
        ticket=hold_password(request, form.icecast_login) if form.is_bound else "",
        subject=title_of(key_of(form.kind, form.before)) if form.before else "",
        preview=focus and preview_controls(request, snapshot, focus),
        **context(form),
    )


def _save(request: OfficeRequest, form: ItemForm) -> None:
    mine = form.change()
    if not save_and_tell(request, [mine], login=form.icecast_login):
        return
    for finding in new_findings(form.snapshot, Snapshot.of(request.office.id).items):
        if finding.severity is not Severity.NOTE:
            more = f", and {len(finding.cases) - 1} more" if finding.cases[1:] else ""
            messages.warning(request, f"{finding.title}: {finding.cases[0].text}{more}. {finding.advice}")
    present = mine.before and form.snapshot.items.get(key_of(mine.kind, mine.before))
    if present and present != mine.before:
        messages.info(request, "Someone else changed other parts of it meanwhile. Their changes are kept.")


def _mark_as_seen(form: ItemForm, theirs: Item | None) -> None:
    """Mark the other person's change as seen, so that saving again replaces only what both changed."""
    mine = form.change()
    form.before = base_after_conflict(mine, theirs, form.snapshot.items)
    if form.before and mine.before and mine.after:
        seen = differing(mine.before, form.before)
        form.shown = form.shown | {name: value for name, value in form.before.items() if name in seen}
