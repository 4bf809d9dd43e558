"""Switches an office between practice and operational.

Every message ends at the switch, and what is real and current is then planned anew.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from django.db.models import Q, QuerySet
from django.utils import timezone

from broadcast.models import AuditEntry, Event, Message, Office, OfficeCounters, Product
from broadcast.models.messages import TURNED_DOWN
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.office_state import LockedOffice, lock_office
from broadcast.pipeline.taking_up import Current, composed, recent_products, take_up
from formatter.planning import Kind, MessageState, State

_AUTOMATIC_KINDS = (Kind.SUMMARY, Kind.REMOVAL)  # planning makes these anew as they are needed


@dataclass(frozen=True)
class OperationalPreview:
    """What going operational would send or drop. Each list of messages is one alert."""

    from_feeds: list[list[Message]]  # as they would go out with tones; unsaved
    turned_down: list[list[Message]]  # from feeds too, but rejected or removed
    by_hand: dict[str, list[Message]]  # by what `set_mode` takes in `keep`
    corrections: set[str]  # the keys, as in `by_hand`, of corrections to what a feed brought

    @property
    def toned(self) -> set[str]:
        """The keys of the feeds' alerts that go out at once, and are toned only on request."""
        going = (row for rows in self.from_feeds for row in rows if row.standing == MessageState.LIVE)
        return {row.alert for row in going if row.crs.toned}


def preview_going_operational(office: Office) -> OperationalPreview:
    locked = LockedOffice(OfficeCounters.objects.get(office=office), timezone.now())
    real = recent_products(locked).real()
    current = Current.of(real, locked)
    drills = set(office.products.drills().values_list("fingerprint", flat=True))
    alerts = (each.out_of_practice(drills) for each in locked.alerts(current.products))
    planned = current.plan(locked.config.labels, (), State(alerts=tuple(alerts)), locked, countdowns=False)
    from_feeds, turned_down, by_hand = (defaultdict[str, list[Message]](list) for _ in range(3))
    for bulletin in (each for each in planned.messages if each.alert in current.products):
        row = Message(office=office, product=current.products[bulletin.alert])
        row.store(bulletin, locked.now)
        if row.ends > locked.now:
            from_feeds[row.alert].append(row)
    rows = office.messages.current(locked.now).exclude(kind__in=_AUTOMATIC_KINDS)
    sent = composed(rows.filter(ends__gt=locked.now))
    for row in rows.with_arrival().order_by("priority", "number"):
        if row.ends <= locked.now:
            turned_down[row.alert] += [row] if row.alert in current.products else []
        elif row in sent or (row.product and row.product.is_drill and not row.product.is_demonstration):
            by_hand[str(row.origin)].append(row)
    return OperationalPreview(
        sorted(from_feeds.values(), key=lambda rows: rows[0].product.priority if rows[0].product else 0),
        list(filter(None, turned_down.values())),
        dict(by_hand),
        {str(row.latest.pk) for row in real.exclude(correction=None)},
    )


def set_mode(
    office: Office, *, operational: bool, by: str, keep: Collection[str] = (), tones: bool = False
) -> None:
    """Switch the mode. Going operational drops what was handed in or composed, but for what `keep` names.

    With `tones`, what then goes out is toned as if it had just come.
    """
    with lock_office(office.id) as locked:
        if locked.office.operational == operational:
            return
        ending = office.messages.filter(ends__gt=locked.now)
        sent = [row for row in composed(ending) if not operational or str(row.origin) in keep]
        if operational:
            _forget_practice(locked, sent, keep, by)
        else:
            locked.audit(ending.exclude(kind__in=_AUTOMATIC_KINDS), by, "withdrew")
        locked.end(ending, MessageState.WITHDRAWN)
        locked.end_files(office.crs_files.filter(ends__gt=locked.now, practice=True), MessageState.WITHDRAWN)
        # Or planning would count these as aired in the new mode. Their alerts keep the decisions.
        lapsing = Q(standing=MessageState.SUSPENDED) | (TURNED_DOWN if operational else Q())
        office.messages.filter(lapsing, expires__gt=locked.now).update(expires=locked.now)
        Office.objects.filter(id=office.id).update(operational=operational)
        office.config_changed()
        locked.counters.refresh_from_db(fields=["config_stamp"])
        labels, products = locked.config.labels, recent_products(locked)
        take_up(locked, labels, products, sent, tones=tones and operational, countdowns=False)
        mode = "to operational" + ", with tones" * tones if operational else "to practice"
        AuditEntry.record(office.id, by, "changed the mode", mode)
    office.operational = operational
    wake(office.id)


def _forget_practice(locked: LockedOffice, sent: list[Message], keep: Collection[str], by: str) -> None:
    """Leave nothing of a drill that could touch the real air, and nothing that counts as toned."""
    office, now = locked.office, locked.now
    ticked = office.products.filter(pk__in=[key for key in keep if key.isdecimal() and len(key) < 19])
    # A follow-up is nothing without the products before it.
    kept = office.products.filter(Q(pk__in=ticked) | Q(events__products__in=ticked))
    office.products.filter(pk__in=kept).update(is_drill=False)
    # Nor must it be forgotten what a correction corrects.
    while office.products.filter(is_drill=True, correction__is_drill=False).update(is_drill=False):
        pass
    drills = office.products.drills().exclude(fingerprint="")
    dropped = office.messages.filter(ends__gt=now).filter(Q(product__in=drills) | Q(product=None))
    dropped = dropped.exclude(kind__in=_AUTOMATIC_KINDS).exclude(pk__in=[row.pk for row in sent])
    locked.audit(dropped, by, "dropped")
    _forget_drills(locked, drills)
    for event in office.events.remembered(now):
        areas = {area: replace(state, told=frozenset()) for area, state in event.tracked.areas.items()}
        event.areas = Event.of(office.id, replace(event.tracked, areas=areas)).areas
        event.save(update_fields=["areas"])
    # BMH still has what it was sent before the office last went into practice.
    left_over = list(office.crs_files.filter(ends__gt=now, practice=False))
    locked.end_files(left_over, MessageState.REPLACED)
    office.crs_files.filter(
        pk__in=[it.pk for it in left_over if it.bulletin.kind is not Kind.REMOVAL]
    ).update(may_linger=True)


def _forget_drills(locked: LockedOffice, drills: QuerySet[Product]) -> None:
    office, now = locked.office, locked.now
    Event.objects.filter(office=office, products__in=drills).delete()
    own = office.messages.filter(product__in=drills)
    real = office.messages.filter(expires__gt=now, product__in=office.products.real())
    office.alerts.filter(key__in=own.values("alert")).exclude(key__in=real.values("alert")).delete()
    fingerprints = set(drills.values_list("fingerprint", flat=True))
    remembered = office.alerts.filter(forgotten__gt=now)
    locked.track_alerts(row.tracked.out_of_practice(fingerprints) for row in remembered)
    office.products.filter(correction__in=drills, is_drill=False).update(correction=None)
    drills.update(fingerprint="")  # or the real product would be dropped as its duplicate
