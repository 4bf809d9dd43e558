"""Keeps the banners of lasting conditions in step with what is found."""

from collections.abc import Mapping

from broadcast.models import Banner, BannerType, Message


def uncleared(banner_type: BannerType) -> set[tuple[str, str]]:
    """The office and key of each condition that has not cleared."""
    banners = Banner.objects.filter(code=banner_type.code, cleared=None).exclude(key="")
    return set(banners.values_list("office", "key"))


def reconcile(banner_type: BannerType, found: Mapping[tuple[str, str], str]) -> None:
    """Raise and clear banners to match `found`, which gives a text for each office and key.

    With no change, this is one query.
    """
    known = uncleared(banner_type)
    for office_id, key in found.keys() - known:
        banner_type.report(office_id, found[office_id, key], key=key)
    for office_id, key in known - found.keys():
        banner_type.clear(office_id, key)


def report_or_clear(banner_type: BannerType, office_id: str, text: str | None, *, key: str) -> None:
    """Raise a condition's banner, or without a text clear it."""
    if text:
        banner_type.report(office_id, text, key=key)
    else:
        banner_type.clear(office_id, key)


def restate(banner_type: BannerType, office_id: str, text: str, *, key: str) -> None:
    """Raise a banner, or if it is up already, bring its text up to date."""
    banner_type.report(office_id, text, key=key)
    showing = Banner.objects.filter(office=office_id, code=banner_type.code, key=key, cleared=None)
    if showing.exclude(text=text).exists():
        showing.update(text=text)


def report_message(banner_type: BannerType, row: Message, what: str) -> None:
    """Raise one banner for a product or a sending, however many transmitters it concerns."""
    key = f"product {row.product_id} {row.crs.nnn}" if row.product_id else f"{row.created} {row.crs.nnn}"
    text = f"{row.title} ({row.crs.nnn}) {what}. This was first noticed on {row.transmitter}."
    banner_type.report(row.office_id, text, key=key, product=row.product)
