"""What a product config or a suite starts as, and is reset to."""

from broadcast.air.suites import default_suites
from broadcast.configuration.changes import Item, ItemKind, plain
from broadcast.configuration.snapshot import BLANK_OPTIONS, completed
from formatter.defaults import unknown_hazard
from formatter.offices import office_products


def shipped_product(key: str, office_id: str) -> Item | None:
    options = office_products(office_id).get(key)
    return {"key": key} | plain(options) if options else None


def starting_product(key: str, office_id: str) -> Item:
    """The first options for a key that the office lacks. One AWIPS id starts as its category does."""
    if item := shipped_product(key, office_id) or shipped_product(key[:3], office_id):
        return item | {"key": key}
    if "." in key:
        return {"key": key} | plain(unknown_hazard(key))  # type: ignore[no-any-return]
    return {"key": key} | BLANK_OPTIONS | {"name": key, "nnn": key[:3], "follow_up_nnn": key[:3]}


def shipped_suites() -> list[Item]:
    suites = enumerate(default_suites())
    return [completed(ItemKind.SUITE, plain(suite) | {"position": position}) for position, suite in suites]
