"""Hazards, areas and messages in plain words."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.html import format_html

from broadcast.models import Event, Message, Office
from broadcast.status.in_force import InForce
from broadcast.web import display_names
from broadcast.web.revision_refs import write_seen
from broadcast.web.templatetags.components import icon
from broadcast.web.templatetags.times import utc
from formatter import hazards
from formatter.crs import CrsMessage, Tone
from formatter.crs.message import visible
from formatter.planning import Kind, MessageState
from formatter.same_events import SAME_EVENTS

register = template.Library()
register.filter("area_names", display_names.area_names)
register.filter("as_one", display_names.shown_as_one)

_STATE_CHIPS = {
    MessageState.PENDING: ("Pending", "warn"),
    MessageState.LIVE: ("Live", "info"),  # whether it has aired is another matter
    MessageState.REJECTED: ("Rejected", "bad"),
}
_ORIGINS = {
    Kind.NARROWED: "An earlier message again, for the areas that a follow-up left out.",
    Kind.UPGRADED: "An earlier message again, for ten minutes after its event was upgraded.",
    Kind.TONED_LATE: "An earlier message again, with tones that a blackout or a late issuance held back.",
    Kind.RESENT: "An earlier message again, without its timed call to action or in case BMH missed it.",
    Kind.EDITED: "An earlier message again, as a forecaster has changed it.",
    Kind.REMOVAL: "Its file takes an earlier message off an outside BMH. Playout does not air it.",
    Kind.SUMMARY: "A summary of the events in force.",
    Kind.MANUAL: "Sent from the console.",
    Kind.EXTERNAL: "Another program's CRS file.",
}
_FIELD_WORDS = {
    "text": "words",
    "effective": "start",
    "expires": "expiry",
    "periodicity": "repeat",
    "tone": "tones",
}


@register.simple_tag
def hazard(code: str, name: str = "", ended: bool = False, threat: str = "") -> str:
    css = display_names.hazard_class(code) + (" ended" if ended else "")
    tag = format_html(' <span class="threat-tag">{}</span>', threat) if threat else ""
    return format_html('<span class="hazard {}">{}</span>{}', css, name or hazards.hazard(code).name, tag)


@register.simple_tag
def message_title(message: Message) -> str:
    """A message's title and event number, in its hazard's colour if it has one."""
    bulletin = message.bulletin
    if code := display_names.hazard_of(bulletin):
        ended = all(claim.ended for claim in bulletin.claims)
        return hazard(code, f"{message.name}: ended" if ended else message.name, ended, bulletin.threat)
    if message.is_alert:
        title = hazard(message.crs.nnn, message.title, threat="Override" if bulletin.override else "")
    else:
        title = format_html("<strong>{}</strong>", message.title)
    if message.is_alert or message.kind == Kind.MANUAL:
        return format_html("{} {}", title, which_one(message.created, message.number))
    return title


@register.simple_tag
def which_one(made: datetime, number: int) -> str:
    """Tells apart alerts and composed messages of one title, which have no event number."""
    return format_html('<span class="muted small">of {}, message {}</span>', utc(made), number)


@register.simple_tag(takes_context=True)
def message_areas(context: template.Context, message: Message) -> str:
    """The names of a message's areas, or nothing for a summary."""
    if message.kind == Kind.SUMMARY:
        return ""
    return display_names.area_names(message.crs.areas, context["request"].office)


@register.simple_tag(takes_context=True)
def event_link(context: template.Context, event: InForce) -> str:
    """Something in force, named and linked to its page."""
    url = display_names.url_of(event, context["request"].office.id)
    named = hazard(event.hazard, event.name, threat=event.threat)
    which = which_one(event.made, event.pk) if event.made else ""
    return format_html('<a class="plain" href="{}">{}</a> {}', url, named, which)


@register.simple_tag
def state_chip(message: Message) -> str:
    words, css = _STATE_CHIPS.get(MessageState(message.standing), (message.standing.capitalize(), ""))
    if message.standing in (MessageState.PENDING, MessageState.LIVE) and message.ends <= timezone.now():
        words, css = "Expired" if message.released else "Expired unapproved", ""
    return format_html('<span class="chip {}">{}</span>', css, words)


@register.simple_tag
def tones(crs: CrsMessage) -> str:
    if crs.tone is Tone.NONE:
        return format_html('<span class="chip">{}</span>', crs.tone.words.capitalize())
    return format_html('<span class="chip bad">{}{}</span>', icon("bell"), crs.tone.words)


@register.simple_tag
def held_tones(message: Message) -> str:
    """A note that a blackout holds a message's tones back, if one does."""
    deferred = message.bulletin.owed
    if not deferred:
        return ""
    return format_html(
        '<span class="chip warn">{}Tones at {}</span>', icon("bell"), utc(deferred.due) or "once"
    )


@register.filter
def origin(message: Message) -> str:
    """Why a message exists, unless a product simply gave it."""
    return _ORIGINS.get(Kind(message.kind), "")


@register.filter
def numbered(events: list[Event]) -> str:
    """The name of one hazard's events, with their numbers."""
    return f"{events[0].name} no. {', '.join(dict.fromkeys(str(each.number) for each in events))}"


@register.filter
def fire_zone_names(codes: Iterable[str], office: Office | None = None) -> str:
    return display_names.area_names(codes, office, fire=True)


@register.filter
def field_words(names: Iterable[str]) -> str:
    """Fields of a CRS message, as the Edit page calls them."""
    return ", ".join(_FIELD_WORDS.get(name, name.replace("_", " ")) for name in names)


@register.filter
def crs_file(crs: CrsMessage) -> str:
    return visible(crs.written())


@register.inclusion_tag("parts/header.html", takes_context=True)
def header_words(context: template.Context, crs: CrsMessage) -> dict[str, Any]:
    office = getattr(context.get("request"), "office", None)
    event = f"{SAME_EVENTS[crs.nnn].name} ({crs.nnn})" if crs.nnn in SAME_EVENTS else crs.nnn
    return {
        "crs": crs,
        "office": office,
        "event": event,
        "areas": display_names.area_names(crs.areas, office),
    }


@register.filter
def mark(message: Message) -> str:
    """A message's number and revision, as the forms that decide on it send them."""
    return write_seen({message.number: message.revision})
