"""Hazards, areas and messages in plain words."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.utils import timezone
from django.utils.html import format_html

from broadcast.models import Message, Office
from broadcast.web import display_names
from broadcast.web.revision_refs import write_seen
from broadcast.web.templatetags.components import icon
from broadcast.web.templatetags.times import utc
from formatter import hazards
from formatter.crs import CrsMessage, Tone
from formatter.crs.message import visible
from formatter.planning import MessageState
from formatter.same_events import SAME_EVENTS

register = template.Library()

_STANDINGS = {
    MessageState.PENDING: ("Pending", "warn"),
    MessageState.LIVE: ("On the air", "good"),
    MessageState.REJECTED: ("Rejected", "bad"),
}


@register.simple_tag
def hazard(code: str, name: str = "", ended: bool = False) -> str:
    css = display_names.hazard_class(code) + (" ended" if ended else "")
    return format_html('<span class="hazard {}">{}</span>', css, name or hazards.hazard(code).name)


@register.simple_tag
def message_title(message: Message) -> str:
    """A message's title, in its hazard's colour if it has one."""
    if code := display_names.hazard_of(message.bulletin):
        ended = all(claim.ended for claim in message.bulletin.claims)
        return hazard(code, f"{message.title}: ended" if ended else message.title, ended)
    return format_html("<strong>{}</strong>", message.title)


@register.simple_tag
def standing(message: Message) -> str:
    words, tone = _STANDINGS.get(MessageState(message.standing), (message.standing.capitalize(), ""))
    if message.standing in (MessageState.PENDING, MessageState.LIVE) and message.ends <= timezone.now():
        words, tone = "Expired" if message.released else "Expired unapproved", ""
    return format_html('<span class="chip {}">{}</span>', tone, words)


@register.simple_tag
def tones(crs: CrsMessage) -> str:
    if crs.tone is Tone.NONE:
        return format_html('<span class="chip">{}</span>', crs.tone.words.capitalize())
    return format_html('<span class="chip bad">{}{}</span>', icon("bell"), crs.tone.words)


@register.simple_tag
def held_tones(message: Message) -> str:
    """A note that a blackout holds a message's tones back, if one does."""
    owed = message.bulletin.owed
    if not owed:
        return ""
    return format_html('<span class="chip warn">{}Tones at {}</span>', icon("bell"), utc(owed.due) or "once")


@register.filter
def fire_zone_names(codes: Iterable[str], office: Office | None = None) -> str:
    return display_names.area_names(codes, office, fire=True)


@register.filter
def area_names(codes: Iterable[str], office: Office | None = None) -> str:
    return display_names.area_names(codes, office)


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
