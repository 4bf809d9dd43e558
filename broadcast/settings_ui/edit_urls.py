"""Where in the settings each item is edited."""

from django.urls import reverse

from broadcast.configuration.changes import ItemKind, Key
from broadcast.configuration.snapshot import Snapshot

LIST_PAGES = {
    ItemKind.OFFICE: "office",
    ItemKind.TRANSMITTER: "transmitters",
    ItemKind.PRODUCT: "products",
    ItemKind.OVERRIDE: "products",
    ItemKind.SUITE: "suites",
    ItemKind.WORD: "words",
    ItemKind.PRONUNCIATION: "pronunciations",
    ItemKind.REFUSED_WORD: "refused_words",
    ItemKind.MESSAGE_TYPE: "message_types",
    ItemKind.AREA_NAME: "area_names",
    ItemKind.AREA_CORRECTION: "area_names",
}


def settings_url(page: str, office_id: str, *names: object) -> str:
    return reverse(f"settings_{page}", args=[office_id, *names])


def page_of_item(snapshot: Snapshot, key: Key) -> str:
    kind, names = key
    if kind in (ItemKind.OFFICE, ItemKind.AREA_CORRECTION, ItemKind.MESSAGE_TYPE):
        return settings_url(LIST_PAGES[kind], snapshot.office.id)
    # These have names that a URL cannot hold.
    if kind in (ItemKind.SUITE, ItemKind.WORD, ItemKind.PRONUNCIATION, ItemKind.REFUSED_WORD):
        return settings_url(kind, snapshot.office.id, snapshot.rows[key].pk)
    return settings_url(kind, snapshot.office.id, *reversed(names))
