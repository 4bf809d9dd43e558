"""Says what deleting a transmitter, or taking it out of service, would do to its messages."""

from collections.abc import Sequence

from django.template.defaultfilters import pluralize
from django.utils import timezone

from broadcast.configuration.changes import Change, ItemKind
from broadcast.models import Message
from formatter.planning import Kind

_NAMED = 5
_WHAT_FOLLOWS = (
    "Messages on the air leave it at once, and a remover goes to BMH. Pending ones will not air there. "
    "When a transmitter returns to service, it takes up what is current."
)


def stopping_warning(office_id: str, changes: Sequence[Change]) -> str:
    """Return a paragraph on the live and pending messages that would stop, or a blank if none would."""
    labels = [each.before["label"] for each in changes if each.before and _stops_transmitter(each)]
    rows = Message.objects.filter(office=office_id, transmitter__in=labels).exclude(kind=Kind.REMOVAL)
    now = timezone.now()
    live, pending = rows.live(now), rows.pending(now)
    first = (live | pending).order_by("priority", "transmitter").values_list("title", "transmitter")[:_NAMED]
    if not first:
        return ""
    on_air, named = live.count(), ", ".join(f"{title} on {label}" for title, label in first)
    counted = f"{on_air} message{pluralize(on_air)} on the air and {pending.count()} pending"
    return f"This stops {counted}, such as {named}. {_WHAT_FOLLOWS}"


def _stops_transmitter(change: Change) -> bool:
    if change.kind is not ItemKind.TRANSMITTER:
        return False
    return change.after is None or ("enabled" in change.fields and not change.after["enabled"])
