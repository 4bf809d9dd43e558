"""The pages for import and export."""

from django.http import HttpResponse
from django.utils import timezone

from broadcast.configuration.files.importers import Layout
from broadcast.configuration.files.office_file import export
from broadcast.configuration.snapshot import Snapshot
from broadcast.settings_ui.edit_urls import settings_url
from broadcast.settings_ui.forms.preview_and_import import ImportForm
from broadcast.settings_ui.views.base import attachment, page, settings_view
from broadcast.settings_ui.views.confirm_changes import review
from broadcast.web.permissions import OfficeRequest
from formatter.text_files import UnreadableError

_PAGE_AFTER_IMPORT = {
    Layout.OFFICE: "history",
    Layout.PRODUCT_CFG: "products",
    Layout.WORDS: "words",
    Layout.PRONUNCIATIONS: "pronunciations",
    Layout.ZONES: "area_names",
    Layout.COVERAGE: "transmitters",
    Layout.ASC: "message_types",
    Layout.REFUSED_WORDS: "refused_words",
}


@settings_view("GET", "POST")
def files(request: OfficeRequest) -> HttpResponse:
    initial = {"layout": request.GET.get("as", "office")}
    form, causes, name = (
        ImportForm(request.POST or None, request.FILES or None, initial=initial),
        [],
        "The file",
    )
    if form.is_valid():
        importer, upload = form.importer(), form.cleaned_data["file"]
        try:
            is_fetched = form.cleaned_data["fetch"]
            name, data = importer.fetch() if is_fetched else (upload.name, upload.read(importer.limit + 1))
            reading = importer.read(data, Snapshot.of(request.office.id))
        except UnreadableError as error:
            causes = str(error).split("\n")
        else:
            back = settings_url(_PAGE_AFTER_IMPORT[importer.layout], request.office.id)
            context = {
                "reading": reading,
                "can_leave_out": importer.layout not in (Layout.OFFICE, Layout.ASC),
            }
            return review(request, reading.changes, "files", f"Import of {name}", back, **context)
    return page(request, "files", "files", form=form, causes=causes, name=name)


@settings_view("GET")
def download(request: OfficeRequest) -> HttpResponse:
    name = f"{request.office.id}-{timezone.now():%Y-%m-%d}.yaml"
    return attachment(export(Snapshot.of(request.office.id)), name, "application/yaml")
