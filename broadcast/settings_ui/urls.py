from django.urls import URLPattern, include, path

from broadcast.configuration.changes import ItemKind
from broadcast.settings_ui.views import (
    bmh,
    confirm_changes,
    connections,
    history,
    import_export,
    new_office,
    office,
    preview,
    products,
    suites,
    transmitters,
    word_lists,
)

_BMH_TYPES = {"kind": ItemKind.MESSAGE_TYPE, "what": "BMH's types"}
_ZONES = {"kind": ItemKind.AREA_CORRECTION, "what": "the zone corrections"}


def _list_of(kind: ItemKind) -> list[URLPattern]:
    given = {"kind": kind}
    return [
        path(f"{kind}s", word_lists.entries, given, name=f"settings_{kind}s"),
        path(f"{kind}s/new", word_lists.entry, given, name=f"settings_new_{kind}"),
        path(f"{kind}s/delete", word_lists.delete_entries, given, name=f"settings_delete_{kind}s"),
        path(f"{kind}s/<int:pk>", word_lists.entry, given, name=f"settings_{kind}"),
    ]


_settings = [
    path("", office.checkup, name="settings"),
    path("transmitters", transmitters.transmitters, name="settings_transmitters"),
    path("transmitters/new", transmitters.transmitter, name="settings_new_transmitter"),
    path("transmitters/<label>", transmitters.transmitter, name="settings_transmitter"),
    path("products", products.products, name="settings_products"),
    path("products/new", products.new_product, name="settings_new_product"),
    path("products/edit", products.bulk_edit, name="settings_bulk_edit"),
    path("products/reset", products.reset, name="settings_reset_products"),
    path("products/<key>", products.product, name="settings_product"),
    path("products/<key>/<label>", products.override, name="settings_override"),
    path("suites", suites.suites, name="settings_suites"),
    path("suites/new", suites.suite, name="settings_new_suite"),
    path("suites/reset", suites.reset_suites, name="settings_reset_suites"),
    path("suites/<int:pk>", suites.suite, name="settings_suite"),
    path("suites/<int:pk>/move", suites.move_suite, name="settings_move_suite"),
    *_list_of(ItemKind.WORD),
    *_list_of(ItemKind.PRONUNCIATION),
    *_list_of(ItemKind.REFUSED_WORD),
    path("bmh", bmh.message_types, name="settings_message_types"),
    path("bmh/types.csv", bmh.download_types, name="settings_export_types"),
    path("bmh/forget", confirm_changes.delete_all, _BMH_TYPES, name="settings_forget_types"),
    path("areas", word_lists.area_names, name="settings_area_names"),
    path("areas/new", word_lists.spoken_name, name="settings_new_area_name"),
    path("areas/drop-corrections", confirm_changes.delete_all, _ZONES, name="settings_drop_corrections"),
    path("areas/<code>", word_lists.spoken_name, name="settings_area_name"),
    path("feeds", connections.feeds, name="settings_feeds"),
    path("feeds/<kind>", connections.feed, name="settings_feed"),
    path("delivery", connections.delivery, name="settings_delivery"),
    path("notifications", connections.notifications, name="settings_notifications"),
    path("notifications/new", connections.recipient, name="settings_new_recipient"),
    path("notifications/<int:pk>", connections.recipient, name="settings_recipient"),
    path("office", office.office, name="settings_office"),
    path("office/circles", office.circles, name="settings_circles"),
    path("office/mode", office.mode, name="settings_mode"),
    path("preview", preview.preview_page, name="settings_preview"),
    path("history", history.history, name="settings_history"),
    path("history/<int:pk>", history.revision, name="settings_revision"),
    path("history/<int:pk>/revert", history.revert, name="settings_revert"),
    path("files", import_export.files, name="settings_files"),
    path("export", import_export.download, name="settings_export"),
    path("apply", confirm_changes.apply, name="settings_apply"),
]

urlpatterns = [
    path("offices/new", new_office.new_office, name="new_office"),
    path("<office:office>/settings/", include(_settings)),
]
