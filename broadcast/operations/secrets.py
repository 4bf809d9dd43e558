"""Finds stored secrets that the present encryption key cannot read."""

from collections import defaultdict

from broadcast.models import BannerType, Destination, Feed, Recipient, Transmitter
from broadcast.models.encryption import Encrypted
from broadcast.monitoring.banners import reconcile

UNREADABLE = BannerType(
    "unreadable_secrets",
    "Stored passwords cannot be read",
    "They were encrypted with another key. Ask the administrator to put back the file encryption_key in the "
    "data folder and restart, or to type them in again.",
)


def watch_secrets() -> None:
    owners: dict[str, set[str]] = defaultdict(set)
    for model in (Feed, Destination, Transmitter, Recipient):
        for field in (each for each in model._meta.fields if isinstance(each, Encrypted)):
            for row in model._default_manager.exclude(**{field.name: ""}):
                if field.is_unreadable(getattr(row, field.name)):
                    owners[row.office_id].add(str(row))
    reconcile(
        UNREADABLE,
        {(office_id, "key"): f"{', '.join(sorted(names))}." for office_id, names in owners.items()},
    )
