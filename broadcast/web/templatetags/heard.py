"""Shows whether a message was heard, in the same words and colours on every page."""

from django import template
from django.utils.html import format_html

from broadcast.status.heard_states import Hearing, Progress

register = template.Library()

_COLOURS = {
    Progress.KEPT_OFF: "bad",
    Progress.FAULT: "bad",
    Progress.PENDING: "warn",
    Progress.UNDER_WAY: "warn",
    Progress.DOUBTFUL: "warn",
    Progress.DONE: "good",
}


@register.filter
def colour(hearing: Hearing) -> str:
    """Its CSS class."""
    return _COLOURS.get(hearing.progress, "")


@register.simple_tag
def heard(hearing: Hearing) -> str:
    chip = format_html('<span class="chip heard {}">{}</span>', colour(hearing), hearing.state.label)
    return format_html('{} <span class="chip warn">Practice</span>', chip) if hearing.is_practice else chip
