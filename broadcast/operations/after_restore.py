"""Makes a restored database safe to run on, given that the world has gone on since its backup."""

from dataclasses import replace
from datetime import datetime, timedelta

from broadcast.configuration.new_office import make_folders
from broadcast.models import AirState, AuditEntry, BannerType, Office, Product
from broadcast.pipeline.message_actions import hold

RESTORED = BannerType(
    "restored",
    "An old backup was restored",
    "Whatever happened since is not known here. Remove any message whose hazard has ended, and submit the "
    "latest product of each hazard that is in force.",
)

# A younger backup is taken for a move, and what it had still to do is done: twice beats never.
STALE = timedelta(minutes=15)


def resume(made: datetime, now: datetime) -> None:
    for office in Office.objects.all():
        office.config_changed()
        make_folders(office)
        text = f"the backup of {made:%d %b %Y %H:%M} UTC"
        AuditEntry.record(office.id, "restore", "restored", text)
        if now - made > STALE:
            _count_as_aired(office, made, now)
            hold(office, office.messages.pending(now).values_list("number", flat=True), "restore")
            messages = office.crs_files.undelivered().update(
                awaits_delivery=False, delivery_note="not sent: it came from an old backup"
            )
            products = office.products.waiting().update(
                status=Product.Status.SKIPPED, reason="it came from an old backup", processed=now
            )
            held = f"Messages not sent: {messages}. Products not planned: {products}."
            RESTORED.report(office.id, f"This is {text}. {held}")


def _count_as_aired(office: Office, made: datetime, now: datetime) -> None:
    """Mark restored messages as aired, so that they stay in the cycle without tones or interrupts."""
    released = office.messages.filter(ends__gt=now).exclude(sequence=None)
    for transmitter in office.transmitters.all():
        memory = AirState.of(transmitter).memory
        keys = released.filter(transmitter=transmitter.label).values_list("sequence", flat=True)
        aired = {key: made for key in keys if key} | memory.aired
        AirState.remember(transmitter, replace(memory, aired=aired, settled=now))
