"""What the base template shows around a page."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, cast

from django import template
from django.urls import reverse

from broadcast.models import Role
from broadcast.web.banners import points_to_pending, starts_watch
from broadcast.web.page_status import PageStatus
from broadcast.web.permissions import OfficeRequest, offices_of

register = template.Library()
register.filter(points_to_pending)
register.filter(starts_watch)

_SECTIONS = (
    ("overview", "Overview", "overview", Role.VIEWER),
    ("pending", "Pending", "inbox", Role.VIEWER),
    ("cycles", "Broadcast", "tower", Role.VIEWER),
    ("compose", "Compose", "edit", Role.FORECASTER),
    ("products", "Products", "file", Role.VIEWER),
    ("events", "Events", "bolt", Role.VIEWER),
    ("as_run", "As-run", "clock", Role.VIEWER),
    ("report", "Report", "download", Role.VIEWER),
    ("alerts", "Alerts", "bell", Role.VIEWER),
    ("audit", "Audit trail", "list", Role.VIEWER),
    ("settings", "Settings", "settings", Role.FOCAL_POINT),
)
_GROUP_STARTS = ("products", "alerts", "settings")


@dataclass(frozen=True)
class NavLink:
    name: str
    label: str
    icon: str
    url: str
    current: bool = False

    @property
    def starts_group(self) -> bool:
        return self.name in _GROUP_STARTS


@register.simple_tag(takes_context=True)
def shell(context: template.Context) -> dict[str, Any]:
    """The navigation and status bar.

    A page whose address is not under its section's names the section as `nav` in its context.
    """
    request = cast(OfficeRequest, context["request"])
    if not hasattr(request, "office"):
        return {}
    return {
        "office": request.office,
        "other_offices": offices_of(request.user).exclude(pk=request.office.pk).values("id", "name"),
        "zone_name": datetime.now(request.office.zone).tzname(),
        "links": _links(request, context.get("nav")),
        "page_status": PageStatus.of(request.office),
    }


def _links(request: OfficeRequest, section: str | None) -> list[NavLink]:
    links = []
    for name, label, icon, role in _SECTIONS:
        if request.role >= role:
            url = reverse(name, args=[request.office.id])
            under = request.path == url if name == "overview" else request.path.startswith(url)
            links.append(NavLink(name, label, icon, url, name == section if section else under))
    if request.role >= Role.ADMIN:
        links.append(NavLink("admin", "Admin", "lock", reverse("admin:index")))
    return links
