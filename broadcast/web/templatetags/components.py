"""The small parts of a page: scripts, icons, live regions, form fields, play buttons, paging and diffs."""

import json
from functools import cache
from typing import Any

from django import template
from django.forms import BaseForm, BoundField
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from broadcast.models import Message, Role, Transmitter
from broadcast.web.pagination import Page
from broadcast.web.word_diff import Comparison

register = template.Library()


@register.simple_tag
def script(path: str) -> str:
    """Loads a JavaScript module. The page shows once it has run, since an earlier key or click is lost."""
    return format_html('<script type="module" blocking="render" src="{}"></script>', static(path))


@register.simple_tag
def icon(name: str) -> str:
    return format_html('<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', _sprite(), name)


@register.simple_tag(takes_context=True)
def live(context: template.Context, url: str = "", every: int = 3) -> str:
    """Attributes that keep an element's content current, from the page's own address unless told another."""
    return format_html(
        'data-live="{}" hx-get="{}" hx-trigger="refresh consume" hx-target="this" hx-swap="patch" '
        'hx-sync="this:queue last" hx-request=\'{{"timeout": 8000}}\' hx-disinherit="*"',
        every,
        url or context["request"].get_full_path(),
    )


@register.filter
def may(request: HttpRequest, role: str) -> bool:
    """Whether the user has at least this role in the page's office."""
    return bool(getattr(request, "role", 0) >= Role[role.upper()])


@register.inclusion_tag("parts/empty.html")
def empty_state(title: str, text: str = "", icon: str = "check") -> dict[str, str]:
    return {"title": title, "text": text, "icon": icon}


@register.inclusion_tag("parts/pagination.html", takes_context=True)
def pagination(
    context: template.Context, page: Page[Any], back: str = "Newer", forward: str = "Older"
) -> dict[str, Any]:
    return {"request": context["request"], "page": page, "back": back, "forward": forward}


@register.simple_tag
def word_diff(before: str, after: str) -> str:
    return Comparison(before, after, exact=True).merged


@cache
def _sprite() -> str:
    return static("nwrweb/icons.svg")


@register.simple_tag
def field(bound: BoundField, css: str = "") -> str:
    return render_to_string("parts/field.html", {"field": bound, "class": css})


@register.simple_tag
def form_errors(form: BaseForm) -> str:
    return render_to_string("parts/form_errors.html", {"form": form})


@register.simple_tag
def fields(form: BaseForm, *names: str) -> str:
    """The named fields, or else the form's errors and all its fields."""
    parts = [field(form[name]) for name in names] if names else [form_errors(form), *map(field, form)]
    return format_html_join("", "{}", ((part,) for part in parts))


@register.simple_tag
def play(url: str, words: str = "Play", icon: str = "play", small: bool = True, **more: str) -> str:
    """A play button. `about` tells a screen reader which of many this is, and `key` is its shortcut."""
    return render_to_string(
        "parts/play.html", {"url": url, "words": words, "icon": icon, "small": small, **more}
    )


@register.simple_tag
def listen(transmitter: Transmitter, small: bool = True) -> str:
    url = reverse("listen", args=[transmitter.office_id, transmitter.label])
    return play(url, "Listen", "speaker", small, about=f"to {transmitter.site}", station=transmitter.site)


@register.simple_tag
def hear(message: Message, small: bool = True, **more: str) -> str:
    url = reverse("hear_message", args=[message.office_id, message.number])
    return play(f"{url}?revision={message.revision}", "Hear", "play", small, **more)


@register.simple_tag(takes_context=True)
def hear_text(context: template.Context, words: str = "Hear", small: bool = True, **say: str) -> str:
    """A button that speaks some text.

    Each of `say` is a value to send, or with `_from` the id of the field that holds it.
    """
    url = reverse("hear_text", args=[context["request"].office.id])
    return play(url, words, "play", small, say=json.dumps(say))
