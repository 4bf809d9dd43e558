"""Takes transmitters off the air as they leave service, and has them take up what is current."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet

from broadcast.air.cycle import Memory
from broadcast.models import Airing, AirState, Event, Message, Product
from broadcast.models.products import ProductQuerySet
from broadcast.pipeline.banners import call_for_approval
from broadcast.pipeline.external_crs import external_drafts
from broadcast.pipeline.office_state import LockedOffice, lock_office
from broadcast.pipeline.watch_boxes import dangerous_watches
from formatter import planning
from formatter.planning import Bulletin, Kind, MessageState, Plan, Received, State, alert_keys
from formatter.planning.events import event_code
from formatter.same_events import same_event
from formatter.watch_boxes import WATCH_BOX_PRODUCTS

# An older product counts only while it has a message, or its event is remembered.
_RECENT = timedelta(days=2)


@dataclass(frozen=True)
class Current:
    """The products that may still have something to say, oldest first."""

    received: list[tuple[Product, Received]]
    files: list[Bulletin]  # of other programs, for each transmitter
    products: dict[str, Product]  # by alert

    @classmethod
    def of(cls, rows: QuerySet[Product], locked: LockedOffice) -> "Current":
        current = cls([], [], {})
        planned = rows.filter(status__in=(Product.Status.DONE, Product.Status.SKIPPED))
        for row in planned.exclude(fingerprint="").defer("raw", "trace").order_by("pk"):
            if row.is_crs:
                drafts = [] if row.correction_id else external_drafts(row, locked.config)
                current.files.extend(drafts)
                current.products.update((draft.alert, row) for draft in drafts)
            elif (product := row.decoded()).category not in WATCH_BOX_PRODUCTS:
                current.received.append((row, Received(product, row.is_history)))
                current.products.update((key, row) for key in alert_keys(product).values())
        current.files.sort(key=lambda draft: draft.issued)
        return current

    def plan(
        self,
        labels: Collection[str],
        sent: Iterable[Message],
        state: State,
        locked: LockedOffice,
        *,
        tones: bool = True,
        countdowns: bool = True,
    ) -> Plan:
        others = [*(row.bulletin for row in sent), *self.files]
        return planning.take_up(
            labels,
            (each for _, each in self.received),
            (each for each in others if each.transmitter in labels),
            locked.config,
            replace(state, dangerous_watches=dangerous_watches(locked.office, locked.now)),
            locked.now,
            tones=tones,
            countdowns=countdowns,
        )


def recent_products(locked: LockedOffice) -> ProductQuerySet:
    office, now = locked.office, locked.now
    with_message = office.messages.filter(ends__gt=now - _RECENT, expires__gt=now).values("product")
    with_event = office.events.remembered(now).values("products")
    rows = office.products.filter(
        Q(received__gt=now - _RECENT) | Q(pk__in=with_message) | Q(pk__in=with_event)
    )
    return rows.real() if office.operational else rows


def take_up(
    locked: LockedOffice,
    labels: Collection[str],
    products: QuerySet[Product],
    sent: Iterable[Message] = (),
    *,
    tones: bool = True,
    countdowns: bool = True,
) -> None:
    """Give transmitters what they lack of these products, and of these messages that operators sent."""
    current, sent = Current.of(products, locked), list(sent)
    state = locked.state(alerts=[*current.products, *(row.alert for row in sent)])
    planned = current.plan(labels, sent, state, locked, tones=tones, countdowns=countdowns)
    messages = locked.carry_out(planned, products=current.products)
    _link_events(current, locked)
    for product in {row.product for row in messages if row.product}:
        call_for_approval(product, [row for row in messages if row.product_id == product.pk])
    concerned = locked.office.products.filter(pk__in=[row.product_id for row in messages if row.product_id])
    concerned.filter(status=Product.Status.SKIPPED).update(status=Product.Status.DONE, reason="")


def suspend(locked: LockedOffice, labels: Collection[str]) -> None:
    locked.carry_out(planning.suspend(labels, locked.config, locked.state(), locked.now))


@contextmanager
def changing_service(office_id: str, in_service: Collection[str]) -> Iterator[None]:
    """Wrap, within a transaction, a change of settings after which just these transmitters are in service."""
    with lock_office(office_id) as locked:
        before = set(locked.config.labels)
        # First, while the settings still tell which remover each one's BMH takes.
        if leaving := before - set(in_service):
            suspend(locked, leaving)
        yield
    if returning := set(in_service) - before:
        with lock_office(office_id) as locked:
            _recall_airings(locked, returning)
            own = locked.office.messages.filter(transmitter__in=returning, expires__gt=locked.now)
            suspended = composed(own.filter(standing=MessageState.SUSPENDED))
            take_up(locked, returning, recent_products(locked), suspended)


def composed(rows: QuerySet[Message]) -> list[Message]:
    """Of these messages, each transmitter's latest of those that operators wrote. Tests air only once."""
    own = rows.filter(product=None).exclude(kind__in=(Kind.SUMMARY, Kind.REMOVAL, Kind.EXTERNAL))
    latest = {(row.alert, row.transmitter): row for row in own.order_by("number")}
    return [row for row in latest.values() if not same_event(row.crs.nnn).is_signal]


def _recall_airings(locked: LockedOffice, labels: Collection[str]) -> None:
    """Tell playout what a transmitter had aired before it was deleted, so that it tones none of it again."""
    office = locked.office
    for transmitter in office.transmitters.filter(label__in=labels, air=None):
        own = office.messages.filter(transmitter=transmitter.label, ends__gt=locked.now - _RECENT)
        has_aired = Exists(Airing.objects.filter(message=OuterRef("pk"), toned=False))
        keys = own.filter(Q(first_toned__isnull=False) | has_aired).values_list("sequence", flat=True)
        if aired := {key: locked.now for key in keys if key}:
            AirState.remember(transmitter, Memory(aired=aired))


def _link_events(current: Current, locked: LockedOffice) -> None:
    events = dict(locked.office.events.remembered(locked.now).values_list("code", "pk"))
    link = Event.products.through
    links = [
        link(event_id=events[code], product_id=row.pk)
        for row, each in current.received
        for code in {event_code(vtec) for vtec in each.product.vtec} & events.keys()
        if not (each.product.is_test or each.product.is_notice)
    ]
    link.objects.bulk_create(links, ignore_conflicts=True)
