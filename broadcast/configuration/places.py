"""Where in the settings each item is edited."""

from django.urls import reverse

from broadcast.configuration.items import Key, Kind
from broadcast.configuration.snapshot import Snapshot

LISTS = {
    Kind.OFFICE: "office",
    Kind.TRANSMITTER: "transmitters",
    Kind.PRODUCT: "products",
    Kind.OVERRIDE: "products",
    Kind.SUITE: "suites",
    Kind.WORD: "words",
    Kind.PRONUNCIATION: "pronunciations",
    Kind.REFUSED_WORD: "refused_words",
    Kind.MESSAGE_TYPE: "message_types",
    Kind.AREA_NAME: "area_names",
    Kind.AREA_CORRECTION: "area_names",
}


def settings_url(page: str, office_id: str, *names: object) -> str:
    return reverse(f"settings_{page}", args=[office_id, *names])


def page_of_item(snapshot: Snapshot, key: Key) -> str:
    kind, names = key
    if kind in (Kind.OFFICE, Kind.AREA_CORRECTION, Kind.MESSAGE_TYPE):
        return settings_url(LISTS[kind], snapshot.office.id)
    if kind in (
        Kind.SUITE,
        Kind.WORD,
        Kind.PRONUNCIATION,
        Kind.REFUSED_WORD,
    ):  # their names can hold anything
        return settings_url(kind, snapshot.office.id, snapshot.rows[key].pk)
    return settings_url(kind, snapshot.office.id, *reversed(names))
