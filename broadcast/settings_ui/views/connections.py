"""The pages for feeds, delivery and notifications. They hold secrets, so history and export omit them."""

from collections.abc import Callable
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.db.models import Model
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from broadcast.configuration.changes import Item
from broadcast.models import AuditEntry, Destination, Feed, Heartbeat, Recipient, Role
from broadcast.models.feeds import USUAL_ADDRESSES
from broadcast.operations.connection_tests import try_connection
from broadcast.pipeline.office_state import lock_office
from broadcast.settings_ui.edit_urls import settings_url
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.status.feeds_and_delivery import feed_link, links
from broadcast.web.permissions import OfficeRequest
from broadcast.web.secret_forms import DestinationForm, FeedForm, RecipientForm, SecretsForm

# Each kind's description and fields.
_FEEDS = {
    Feed.Kind.INBOX: ("A folder into which AWIPS or LDM drops products.", ["quiet_minutes"]),
    Feed.Kind.WEATHER_GOV: (
        "Asks the public service for new products. It needs no account.",
        ["enabled", "contact", "address", "issuers", "poll_seconds", "quiet_minutes"],
    ),
    Feed.Kind.NWWS: (
        "The weather wire, which brings products within seconds. It needs an account.",
        ["enabled", "username", "password", "address", "quiet_minutes"],
    ),
    Feed.Kind.IPAWS: (
        "FEMA's feed of alerts from state and local authorities, such as evacuations.",
        ["enabled", "address", "quiet_minutes"],
    ),
}
_DESTINATIONS = {
    Destination.Kind.READY: ["collect_minutes"],
    Destination.Kind.FOLDER: ["folder", "collect_minutes"],
    Destination.Kind.SFTP: [
        *DestinationForm.where,
        "folder",
        "username",
        *DestinationForm.secrets,
        "collect_minutes",
    ],
}


@settings_view("GET")
def feeds(request: OfficeRequest) -> HttpResponse:
    now, stored = timezone.now(), {feed.kind: feed for feed in request.office.feeds.all()}
    stored.setdefault(Feed.Kind.INBOX, Feed(office=request.office, kind=Feed.Kind.INBOX))
    running = Heartbeat.alive(now)[Heartbeat.Part.FEEDS]
    rows = [
        (kind, about, feed_link(stored[kind], now, running=running) if kind in stored else None)
        for kind, (about, _) in _FEEDS.items()
    ]
    return page(request, "feeds", "feeds", rows=rows)


@settings_view("GET", "POST")
def feed(request: OfficeRequest, kind: str) -> HttpResponse:
    if kind not in _FEEDS:
        raise Http404
    office, (about, names) = request.office, _FEEDS[Feed.Kind(kind)]

    def read_form() -> SecretsForm:
        row = office.feeds.filter(kind=kind).first()
        row = row or Feed(office=office, kind=kind, address=USUAL_ADDRESSES.get(kind, ""))
        form = _form(request, FeedForm, row, names)
        if "address" in form.fields:
            form.fields["address"].help_text = f"Usually {USUAL_ADDRESSES[kind]}."
        return form

    return _edit(request, read_form, "feeds", heading=Feed.Kind(kind).label, about=about)


@settings_view("GET", "POST")
def delivery(request: OfficeRequest) -> HttpResponse:
    office, in_use = request.office, Destination.of(request.office.id).kind
    if (kind := request.GET.get("kind", in_use)) not in _DESTINATIONS:
        raise Http404

    def read_form() -> SecretsForm:
        row, names = Destination.of(office.id), _DESTINATIONS[Destination.Kind(kind)]
        form = _form(request, DestinationForm, row, names, chosen={"kind": kind})
        form.full_clean()
        is_new_folder = row.kind == Destination.Kind.FOLDER and form.edits.keys() & {"kind", "folder"}
        if is_new_folder and request.role < Role.ADMIN:
            form.add_error("folder", "Only an administrator may choose a folder on the server.")
        return form

    return _edit(
        request,
        read_form,
        "delivery",
        heading="Delivery",
        about="Where CRS files go for a BMH while the office is operational. "
        "In practice mode they go to test/.",
        status=links(office, timezone.now())[-1],
        kinds=Destination.Kind.choices,
        kind=kind,
        in_use=in_use,
        # Someone else may choose another kind while the page is open.
        action=f"{request.path}?kind={kind}",
    )


@settings_view("GET")
def notifications(request: OfficeRequest) -> HttpResponse:
    return page(request, "notifications", "notifications", recipients=request.office.recipients.all())


@settings_view("GET", "POST")
def recipient(request: OfficeRequest, pk: int | None = None) -> HttpResponse:
    stored = request.office.recipients.filter(pk__in=[pk])
    name = stored.values_list("name", flat=True).first()
    # What was typed must outlast someone else's deleting it.
    if pk is not None and name is None and "opened" not in request.POST:
        raise Http404

    def read_form() -> SecretsForm:
        row = stored.first() or Recipient(office=request.office)
        return _form(request, RecipientForm, row, ["name", "url", "level", "enabled"])

    context = {"heading": name or "New recipient", "deletable": name is not None, "test_label": "Send a test"}
    if "delete" in request.POST:
        return _delete(request, read_form, "notifications", **context)
    return _edit(request, read_form, "notifications", **context)


def _form(
    request: OfficeRequest, base: type[SecretsForm], row: Model, names: list[str], chosen: Item | None = None
) -> SecretsForm:
    form_class = cast(type[SecretsForm], forms.modelform_factory(type(row), base, fields=names))
    return form_class(request.POST or None, instance=row, chosen=chosen)


def _edit(
    request: OfficeRequest, read_form: Callable[[], SecretsForm], tab: str, **context: Any
) -> HttpResponse:
    office_id, form = request.office.id, read_form()
    if "test" in request.POST:
        passed, text = try_connection(form.instance) if form.is_valid() else (False, _errors_in_words(form))
        return render(request, "settings_ui/parts/test_result.html", {"passed": passed, "text": text})
    # The first check loads slow libraries, so it comes before the lock, which warnings wait for.
    if form.is_valid():
        with lock_office(office_id):
            if (form := read_form()).is_valid():
                _save(request, form)
                return redirect(settings_url(tab, office_id))
    return page(request, "connection", tab, form=form, back=settings_url(tab, office_id), **context)


def _errors_in_words(form: SecretsForm) -> str:
    if form.conflicts:
        return "someone else has just changed the same settings. Saving will show what they did"
    faults = [f"{form[name].label}: {each[0]}" for name, each in form.errors.items() if name in form.fields]
    return " ".join([*faults, *map(str, form.non_field_errors())]).rstrip(".")


def _save(request: OfficeRequest, form: SecretsForm) -> None:
    form.write()
    row = form.instance
    text = f"{row._meta.verbose_name} {row}: {', '.join(form.edits) or 'nothing'}"
    AuditEntry.record(request.office.id, request.user.get_username(), "changed", text)
    messages.success(request, "Saved.")
    if form.base != form.stored:
        messages.info(request, "Someone else changed other parts of it meanwhile. Their changes are kept.")


def _delete(
    request: OfficeRequest, read_form: Callable[[], SecretsForm], tab: str, **context: Any
) -> HttpResponse:
    """Ask, and then delete the form's row, unless someone else has changed it since the page was opened."""
    office_id, back = request.office.id, settings_url(tab, request.office.id)
    with lock_office(office_id):
        form = read_form()
        row = form.instance
        if not form.is_stored:
            return redirect(back)
        if form.base == form.stored and request.POST["delete"] == "confirmed":
            text = f"{row._meta.verbose_name} {row}"
            AuditEntry.record(office_id, request.user.get_username(), "deleted", text)
            row.delete()
            return redirect(back)
    current = type(form)(instance=row)
    current.conflicts = form.their_changes() if form.base != form.stored else []
    advice = "Nothing was deleted. The form below shows it as it is now."
    return page(request, "connection", tab, form=current, back=back, advice=advice, deleting=True, **context)
