"""The pages for feeds, delivery and notifications. They hold secrets, so history and export omit them."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from broadcast.models import AuditEntry, Destination, Feed, Heartbeat, Recipient, Role
from broadcast.models.feeds import USUAL_ADDRESSES
from broadcast.operations.connection_tests import Trial, try_destination, try_feed, try_recipient
from broadcast.operations.feed_and_delivery_status import feed_link, links
from broadcast.settings_ui.edit_urls import settings_url
from broadcast.settings_ui.views.base import page, settings_view
from broadcast.web.permissions import OfficeRequest
from broadcast.web.secret_forms import DestinationForm, FeedForm, RecipientForm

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
        *("host", "port", "host_key", "folder", "username", "password", "private_key", "collect_minutes")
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
    row = office.feeds.filter(kind=kind).first()
    row = row or Feed(office=office, kind=kind, address=USUAL_ADDRESSES.get(kind, ""))
    form = forms.modelform_factory(Feed, FeedForm, fields=names)(request.POST or None, instance=row)
    if "address" in form.fields:
        form.fields["address"].help_text = f"Usually {USUAL_ADDRESSES[kind]}."
    return _edit(request, form, try_feed, "feeds", heading=str(row), about=about)


@settings_view("GET", "POST")
def delivery(request: OfficeRequest) -> HttpResponse:
    office, row = request.office, Destination.of(request.office.id)
    in_use, kind = row.kind, request.GET.get("kind", row.kind)
    if kind not in _DESTINATIONS:
        raise Http404
    row.kind = kind
    names = _DESTINATIONS[Destination.Kind(kind)]
    form = forms.modelform_factory(Destination, DestinationForm, fields=names)(
        request.POST or None, instance=row
    )
    is_new_folder = kind == Destination.Kind.FOLDER and (kind != in_use or "folder" in form.changed_data)
    if form.is_bound and is_new_folder and request.role < Role.ADMIN:
        form.add_error("folder", "Only an administrator may choose a folder on the server.")
    context = {"kinds": Destination.Kind.choices, "kind": kind, "in_use": in_use}
    about = "Where CRS files go for a BMH while the office is operational. In practice mode they go to test/."
    status = links(office, timezone.now())[-1]
    return _edit(
        request, form, try_destination, "delivery", heading="Delivery", about=about, status=status, **context
    )


@settings_view("GET")
def notifications(request: OfficeRequest) -> HttpResponse:
    return page(request, "notifications", "notifications", recipients=request.office.recipients.all())


@settings_view("GET", "POST")
def recipient(request: OfficeRequest, pk: int | None = None) -> HttpResponse:
    office = request.office
    row = Recipient(office=office) if pk is None else get_object_or_404(office.recipients, pk=pk)
    if "delete" in request.POST and row.pk:
        AuditEntry.record(office.id, request.user.get_username(), "deleted", f"recipient {row}")
        row.delete()
        return redirect(settings_url("notifications", office.id))
    names = ["name", "url", "level", "enabled"]
    form = forms.modelform_factory(Recipient, RecipientForm, fields=names)(request.POST or None, instance=row)
    context = {"heading": row.name or "New recipient", "deletable": bool(row.pk), "trying": "Send a test"}
    return _edit(request, form, try_recipient, "notifications", **context)


def _edit(
    request: OfficeRequest,
    form: forms.ModelForm[Any],
    attempt: Callable[[Any], Trial],
    tab: str,
    **context: Any,
) -> HttpResponse:
    if "test" in request.POST:
        faults = [
            f"{form[name].label}: {each[0]}" for name, each in form.errors.items() if name in form.fields
        ]
        faults += map(str, form.non_field_errors())
        trial = Trial(False, " ".join(faults).rstrip(".")) if faults else attempt(form.instance)
        return render(request, "settings_ui/parts/trial.html", {"trial": trial})
    if form.is_valid():
        row = form.save()
        text = f"{row._meta.verbose_name} {row}: {', '.join(form.changed_data) or 'its kind'}"
        AuditEntry.record(request.office.id, request.user.get_username(), "changed", text)
        messages.success(request, "Saved.")
        return redirect(settings_url(tab, request.office.id))
    return page(request, "connection", tab, form=form, back=settings_url(tab, request.office.id), **context)
