"""Switches an office between practice and operational."""

from django.db.models import Q

from broadcast.models import AuditEntry, Event, Office
from broadcast.models.products import DEMONSTRATION
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.office_state import LockedOffice, lock_office
from formatter.planning import Kind


def set_mode(office: Office, *, operational: bool, by: str) -> None:
    with lock_office(office.id) as locked:
        if locked.office.operational == operational:
            return
        if operational:
            _end_demonstration(locked, by)
        Office.objects.filter(id=office.id).update(operational=operational)
        office.config_changed()
        AuditEntry.record(
            office.id, by, "changed the mode", "to operational" if operational else "to practice"
        )
    office.operational = operational
    wake(office.id)


def _end_demonstration(locked: LockedOffice, by: str) -> None:
    """Remove the demonstration's messages and those sent in practice, so that nothing invented reaches the
    real air.
    """
    products = locked.office.products.filter(source=DEMONSTRATION)
    Event.objects.filter(office=locked.office, products__in=products).delete()
    invented = Q(product__in=products) | Q(kind__in=(Kind.MANUAL, Kind.SUMMARY))
    locked.drop(locked.office.messages.filter(invented, ends__gt=locked.now), by)
