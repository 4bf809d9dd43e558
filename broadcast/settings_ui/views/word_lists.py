"""The pages for the word list, the pronunciations, the refused words and the spoken area names."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from broadcast.configuration.changes import Change, Item, ItemKind, folded
from broadcast.configuration.labels import LANGUAGE_NAMES
from broadcast.configuration.snapshot import Snapshot, completed
from broadcast.pipeline.config_cache import office_directory
from broadcast.settings_ui.edit_urls import LIST_PAGES, settings_url
from broadcast.settings_ui.forms.word_lists import AreaNameForm, PronunciationForm, RefusedWordForm, WordForm
from broadcast.settings_ui.views.base import item_by_pk, page, settings_view
from broadcast.settings_ui.views.confirm_changes import review
from broadcast.settings_ui.views.edit_item import edit, new, stored
from broadcast.web.display_names import area_name
from broadcast.web.pagination import page_of
from broadcast.web.permissions import OfficeRequest

_FORMS = {form.kind: form for form in (WordForm, PronunciationForm, RefusedWordForm)}
_PAGE_SIZE = 100
_SEARCHED = ("text", "replacement", "written", "spoken")


@settings_view("GET")
def entries(request: OfficeRequest, kind: ItemKind) -> HttpResponse:
    snapshot = Snapshot.of(request.office.id)
    words, language = request.GET.get("q", "").strip().casefold(), request.GET.get("language", "")
    keys = sorted(
        (key for key in snapshot.items if key[0] is kind), key=lambda key: list(map(folded, key[1]))
    )
    found = [
        (snapshot.rows[key].pk, item)
        for key in keys
        if language in ("", (item := snapshot.items[key])["language"])
        and any(words in item.get(name, "").casefold() for name in _SEARCHED)
    ]
    context = {"entries": page_of(request, found, _PAGE_SIZE), "is_filtered": bool(words or language)}
    return page(request, LIST_PAGES[kind], LIST_PAGES[kind], languages=LANGUAGE_NAMES, **context)


@settings_view("GET", "POST")
def entry(request: OfficeRequest, kind: ItemKind, pk: int | None = None) -> HttpResponse:
    def opening(snapshot: Snapshot) -> tuple[Item | None, Item]:
        item = None if pk is None else item_by_pk(snapshot, kind, pk)
        return item, item or completed(kind, {})

    return edit(request, _FORMS[kind], opening, kind.value)


@settings_view("GET")
def delete_entries(request: OfficeRequest, kind: ItemKind) -> HttpResponse:
    snapshot, back = Snapshot.of(request.office.id), settings_url(LIST_PAGES[kind], request.office.id)
    ticked = set(request.GET.getlist("entry"))
    keys = [key for key, row in snapshot.rows.items() if key[0] is kind and str(row.pk) in ticked]
    if not keys:
        messages.warning(request, "Tick the entries first.")
        return redirect(back)
    changes = [Change(kind, snapshot.items[key], None) for key in keys]
    summary = f"Deletion of {len(keys)} {LIST_PAGES[kind].replace('_', ' ')}" if keys[1:] else ""
    return review(request, changes, LIST_PAGES[kind], summary)


@settings_view("GET")
def area_names(request: OfficeRequest) -> HttpResponse:
    areas = office_directory(request.office)
    names = [(code, area_name(code, areas), name) for code, name in sorted(request.office.area_names.items())]
    return page(request, "area_names", "area_names", names=names)


@settings_view("GET", "POST")
def spoken_name(request: OfficeRequest, code: str = "") -> HttpResponse:
    opening = stored(ItemKind.AREA_NAME, code) if code else new({"code": "", "name": ""})
    return edit(request, AreaNameForm, opening, "area_name")
