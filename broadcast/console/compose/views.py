"""The Compose page."""

from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from broadcast.console.compose.base_form import SendingForm
from broadcast.console.compose.confirmation import Confirmation
from broadcast.console.compose.message_forms import MessageForm, OverrideForm, WatchForm
from broadcast.console.compose.test_and_control_forms import ControlForm, SignalForm
from broadcast.models import Message, Product, Role
from broadcast.pipeline.message_actions import AlreadySentError, MessageError
from broadcast.pipeline.watch_boxes import local_watch, why_watch_is_over
from broadcast.status.heard import hearings
from broadcast.status.heard_states import Progress
from broadcast.status.in_force import in_force
from broadcast.web.htmx import leave_for, render_live
from broadcast.web.maps import pins_of
from broadcast.web.permissions import OfficeRequest, office_view
from broadcast.web.templatetags.times import local_and_utc
from formatter.crs import Tone

_KINDS: dict[str, tuple[str, type[SendingForm]]] = {
    "message": ("Message", MessageForm),
    "override": ("Emergency Override", OverrideForm),
    "test": ("Test", SignalForm),
    "control": ("Transmitter control", ControlForm),
}


@office_view(Role.FORECASTER)
@require_http_methods(["GET", "HEAD", "POST"])
def compose(request: OfficeRequest) -> HttpResponse:
    bound = (request.POST, request.FILES) if request.method == "POST" else ()
    box = _watch_box(request) if "watch" in request.GET else None
    if box and (over := why_watch_is_over(box)):
        messages.error(request, f"{over}, so no local watch can be sent.")
        return leave_for(request, reverse("product", args=[request.office.id, box.pk]))
    context = _watch(request, box, bound) if box else _kind(request, bound)
    form: SendingForm = context["form"]
    if form.is_valid():
        confirmation = Confirmation(form.drafts, form.key)
        needs_no_asking = "send" in request.POST and not confirmation.toned_areas
        if not (confirmation.given(request) or needs_no_asking):
            context["confirmation"] = confirmation
        elif _sent(request, form):
            return leave_for(request, reverse("cycles", args=[request.office.id]))
    context |= {"kinds": {kind: name for kind, (name, _) in _KINDS.items()}, "pins": pins_of(form.in_use)}
    return render_live(request, "console/compose/page.html", "console/compose/form.html", context)


def _kind(request: OfficeRequest, bound: tuple[Any, ...]) -> dict[str, Any]:
    kind = request.GET.get("kind", "message")
    if kind not in _KINDS:
        raise Http404
    events = in_force(request.office, timezone.now()) if kind == "test" else []
    hazards = list(dict.fromkeys(event.title for event in events))
    return {"kind": kind, "form": _KINDS[kind][1](request.office, *bound), "hazards": hazards}


def _watch_box(request: OfficeRequest) -> Product:
    try:
        return get_object_or_404(request.office.products, pk=request.GET["watch"])
    except ValueError:
        raise Http404 from None


def _watch(request: OfficeRequest, product: Product, bound: tuple[Any, ...]) -> dict[str, Any]:
    if not (watch := local_watch(product)):
        raise Http404("That product is not a watch box whose watch is in force.")
    events = {(each.hazard, each.number): each for each in in_force(request.office, timezone.now())}
    is_test = product.decoded().is_test
    return {
        "kind": "watch",
        "form": WatchForm(request.office, watch, *bound, initial={"tone": Tone.NONE.name} if is_test else {}),
        "product": product,
        "is_test": is_test,
        "notified": events.get((watch.hazard, watch.number)),
    }


def _sent(request: OfficeRequest, form: SendingForm) -> bool:
    sites = ", ".join(draft.transmitter.site for draft in form.drafts)
    try:
        sent = form.send(request.user.get_username())
    except AlreadySentError:
        messages.info(request, f"{form.title} had already been sent to {sites}, and was not sent again.")
    except MessageError as error:
        form.add_error(None, f"Nothing was sent: {error}.")
        return False
    else:
        starts = form.drafts[0].crs.effective
        later = f" It starts {local_and_utc(starts, request.office)}." if starts > form.now else ""
        messages.success(request, f"{form.title} was sent to {sites}.{later}")
        _warn_of_silence(request, form, sent)
    return True


def _warn_of_silence(request: OfficeRequest, form: SendingForm, sent: list[Message]) -> None:
    sites = {each.label: each.site for each in form.in_use}
    silent = defaultdict(list)
    for hearing in hearings(request.office, sent, timezone.now()):
        if hearing.state.progress <= Progress.FAULT:
            silent[hearing.reason].append(sites[hearing.transmitter])
    for why, where in silent.items():
        messages.warning(request, f"It is not on the air yet on {', '.join(where)}: {why}.")
