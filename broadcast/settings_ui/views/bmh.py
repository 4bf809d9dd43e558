"""The page that compares the message types an office sends with those that its BMH has."""

from django.http import HttpResponse

from broadcast.configuration.message_types import needed_types, types_csv
from broadcast.pipeline.config_cache import office_config
from broadcast.settings_ui.views.base import attachment, page, settings_view
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest

_PAGE_SIZE = 100


@settings_view("GET")
def message_types(request: OfficeRequest) -> HttpResponse:
    config, words = office_config(request.office.id), request.GET.get("q", "").strip().casefold()
    rows = [(each, each.problems(config)) for each in needed_types(config)]
    rows.sort(key=lambda row: (not row[1], not row[0].same_transmitters))
    found = [row for row in rows if words in f"{row[0].pil} {row[0].title}".casefold()]
    return page(
        request,
        "message_types",
        "message_types",
        types=page_of(request, found, _PAGE_SIZE),
        needed=len(rows),
        lacking=sum(bool(problems) for _, problems in rows),
        known=len(config.message_types),
        refused=len(config.refused_words),
    )


@settings_view("GET")
def download_types(request: OfficeRequest) -> HttpResponse:
    text = types_csv(office_config(request.office.id))
    return attachment(text, f"{request.office.id}-message-types.csv", "text/csv")
