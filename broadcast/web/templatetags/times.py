"""Times as forecasters write them. A date is added to any that is not today's."""

from datetime import UTC, datetime, timedelta, tzinfo
from datetime import time as time_of_day

from django import template
from django.utils import timezone
from django.utils.html import format_html

from broadcast.models import Office

register = template.Library()

_NEAR_DAYS = {-1: "yesterday, ", 0: "today, ", 1: "tomorrow, "}


@register.filter
def utc(time: datetime | None) -> str:
    """Format a time as 21:59Z."""
    return _shown(time, f"{_day(time, UTC)}{time.astimezone(UTC):%H:%M}Z") if time else ""


@register.filter
def utc_seconds(time: datetime | None) -> str:
    """Format a time as 21:59:07Z."""
    return _shown(time, f"{_day(time, UTC)}{time.astimezone(UTC):%H:%M:%S}Z") if time else ""


@register.filter
def local(time: datetime | None, office: Office) -> str:
    """Format a time in the office's zone, as 4:59 PM CDT."""
    if not time:
        return ""
    there = time.astimezone(office.zone)
    return _shown(time, f"{_day(time, office.zone)}{twelve_hour(there.time())} {there:%Z}")


@register.filter
def local_and_utc(time: datetime, office: Office) -> str:
    """Format a time in full, as "today, Sat Apr 26, 9:59 PM CDT (Apr 27 02:59Z)"."""
    there, today = time.astimezone(office.zone), timezone.now().astimezone(office.zone).date()
    near = _NEAR_DAYS.get((there.date() - today).days, "")
    year = f" {there.year}" if there.year != today.year else ""
    time = time.astimezone(UTC)
    local_words = f"{near}{there:%a %b} {there.day}{year}, {twelve_hour(there.time())} {there:%Z}"
    return f"{local_words} ({time:%b} {time.day} {time:%H:%M}Z)"


def twelve_hour(clock: time_of_day) -> str:
    """Format a time of day as 4:59 PM."""
    return f"{clock:%I:%M %p}".lstrip("0")


@register.filter
def age(time: datetime | None) -> str:
    """Format a time as "3 min ago" or "in 2 h". The browser keeps it current."""
    if not time:
        return ""
    past = timezone.now() - time
    words = f"{span(past)} ago" if past >= timedelta() else f"in {span(-past)}"
    return _shown(time, words, "data-age")


@register.filter
def countdown(time: datetime) -> str:
    """Format a time as "in 1:42", and then "now". The browser keeps it current."""
    seconds = round((time - timezone.now()).total_seconds())
    return _shown(time, f"in {seconds // 60}:{seconds % 60:02}" if seconds > 0 else "now", "data-countdown")


@register.filter
def elapsed(time: datetime) -> str:
    """Format the time since then as 1:42. The browser keeps it current."""
    minutes, seconds = divmod(max(0, int((timezone.now() - time).total_seconds())), 60)
    return _shown(time, f"{minutes}:{seconds:02}", "data-elapsed")


@register.filter
def span(length: timedelta | float) -> str:
    seconds = int(length.total_seconds() if isinstance(length, timedelta) else length)
    hours, minutes = divmod(seconds // 60, 60)
    if seconds < 60:
        return f"{seconds} s"
    if not hours:
        return f"{minutes} min"
    if hours < 48:
        return f"{hours} h {minutes} min" if minutes and hours < 10 else f"{hours} h"
    return f"{hours // 24} days"


def _shown(time: datetime, words: str, attribute: str = "") -> str:
    opening = f"time {attribute}".strip()
    return format_html('<{} datetime="{}">{}</time>', opening, time.isoformat(timespec="seconds"), words)


def _day(time: datetime, zone: tzinfo) -> str:
    day, today = time.astimezone(zone).date(), timezone.now().astimezone(zone).date()
    if day == today:
        return ""
    return f"{day:%b} {day.day} " + (f"{day.year} " if day.year != today.year else "")
