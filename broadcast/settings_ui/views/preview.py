"""The preview: beside each form, and as a page of its own."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from broadcast.configuration.changes import Change, ItemKind, Items
from broadcast.configuration.merge import draft
from broadcast.configuration.snapshot import Snapshot, config_of, served_areas
from broadcast.configuration.validation import RefusedError
from broadcast.settings_ui import sample_products
from broadcast.settings_ui.forms.preview_and_import import PreviewForm
from broadcast.settings_ui.preview_comparison import compare
from broadcast.settings_ui.sample_products import Focus
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.web.permissions import OfficeRequest
from formatter.text_files import UnreadableError
from formatter.times import whole_minute


@settings_view("GET", "POST")
def preview_page(request: OfficeRequest) -> HttpResponse:
    snapshot = Snapshot.of(request.office.id)
    if wants_preview(request):
        return preview_response(request, snapshot, [], Focus())
    return page(request, "preview", "preview", preview=preview_controls(request, snapshot, Focus()))


def wants_preview(request: OfficeRequest) -> bool:
    return request.htmx.target == "preview-result"


def preview_controls(request: OfficeRequest, snapshot: Snapshot, focus: Focus) -> PreviewForm:
    choices, best = sample_products.choices(request.office, focus)
    kept = {
        name: request.POST[key]
        for name in PreviewForm.base_fields
        if (key := f"preview-{name}") in request.POST
    }
    form = PreviewForm(request.office, initial={"sample": best} | kept)
    form.offer("sample", choices)
    on_air = (each for each in snapshot.all(ItemKind.TRANSMITTER) if each["enabled"])
    sites = {each["label"]: f"{each['site']} ({each['label']})" for each in on_air}
    form.offer("transmitter", {"": "This transmitter" if focus.label else "Any that it reaches"} | sites)
    return form


def preview_response(
    request: OfficeRequest,
    snapshot: Snapshot,
    changes: Sequence[Change] | None,
    focus: Focus | None,
    form: forms.Form | None = None,
) -> HttpResponse:
    """Render the preview. `changes` is None while the form has errors."""
    controls = PreviewForm(request.office, request.POST)
    context: dict[str, Any] = {"obstacles": _errors(form) + _errors(controls), "editing": changes != []}
    try:
        if controls.is_valid():
            after = _after(snapshot, changes or [], context["obstacles"])
            context |= _result(snapshot, after, focus or Focus(), controls.cleaned_data)
    except UnreadableError as error:
        context["unreadable"] = str(error)
    return render(request, "settings_ui/parts/preview_result.html", context)


def _errors(form: forms.Form | None) -> list[str]:
    """The form's errors, without fields that are still to be filled in."""
    faulty = (field for field in form or () if not (form and form.has_error(field.name, "required")))
    return [f"{field.label}: {error}" for field in faulty for error in field.errors]


def _after(snapshot: Snapshot, changes: Sequence[Change], obstacles: list[str]) -> Items:
    try:
        drafted = draft(snapshot, changes, overwrite=True)
    except RefusedError as refusal:
        obstacles += map(str, refusal.problems)
        return snapshot.items
    if drafted.overwritten:
        obstacles.append("Someone else has just changed the same settings. Saving will show what they did.")
    return drafted.items


def _result(snapshot: Snapshot, after: Items, focus: Focus, asked: dict[str, Any]) -> dict[str, Any]:
    clock = asked["clock"]
    # A made-up product is for the areas served before or after, so that gains and losses both show.
    served = served_areas(snapshot.items) | served_areas(after)
    focus = replace(focus, areas=focus.areas or sample_products.areas_for(focus.key, served))
    sample = sample_products.sample(
        asked["sample"], asked["pasted"], snapshot, focus, clock or whole_minute(timezone.now())
    )
    before = config_of(snapshot.items, snapshot.office.id)
    changed = before if after == snapshot.items else config_of(after, snapshot.office.id)
    outcomes = compare(sample, before, changed, clock)
    wanted = asked["transmitter"] or focus.label
    chosen = max(
        outcomes, key=lambda it: (it.label == wanted, it.is_reworded, it.changes, it.is_heard), default=None
    )
    return {
        "sample": sample,
        "outcome": chosen,
        "changing": [each.label for each in outcomes if each.changes],
        "reached": [each.label for each in outcomes if each.is_heard],
    }
