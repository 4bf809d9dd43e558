"""An office's state, read for planning and written back, under the office's lock."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

import msgspec
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from broadcast.models import Event, Message, Office, Priority, Product, Recording, Tally
from broadcast.models.messages import EVENT_SERIES
from broadcast.pipeline.banners import banner_type_of
from broadcast.pipeline.config_cache import stamped_config, stamped_office
from formatter.config import OfficeConfig
from formatter.planning import Bulletin, Cause, Kind, MessageState, Plan, State

MRD_REST = timedelta(minutes=10)

# What can change once a message exists. Delivery's own columns are not among them: it takes no lock.
_REVISED = [
    "data",
    "revision",
    "pil",
    "mrd",
    "standing",
    "expires",
    "ends",
    "release_at",
    "pending_file",
    "decided_by",
]
_RELEASED = ["sequence", "released", "practice", "awaits_delivery"]


@contextmanager
def lock_office(office_id: str, now: datetime | None = None) -> Iterator["LockedOffice"]:
    """Open a transaction in which nobody else changes the office's messages or events."""
    with transaction.atomic():
        tally = Tally.objects.select_for_update().get(office=office_id)
        yield LockedOffice(tally, now or timezone.now())


@dataclass
class LockedOffice:
    tally: Tally
    now: datetime
    _rows: dict[int, Message] = field(default_factory=dict)

    @property
    def office(self) -> Office:
        return stamped_office(self.tally.pk, self.tally.config_stamp)

    @property
    def config(self) -> OfficeConfig:
        return stamped_config(self.tally.pk, self.tally.config_stamp)

    def state(self, series: Iterable[str]) -> State:
        """All that planning needs to know for messages of these series."""
        messages, series = Message.objects.filter(office=self.office), frozenset(series)
        self._rows = {row.number: row for row in messages.current(self.now).filter(series__in=series)}
        events = self.office.events.remembered(self.now) if EVENT_SERIES in series else Event.objects.none()
        recent = messages.filter(ends__gt=self.now - MRD_REST, mrd__isnull=False)
        last_ends: dict[Any, datetime] = dict(recent.values_list("mrd").annotate(Max("ends")))
        taken = {mrd for mrd, ends in last_ends.items() if ends > self.now}
        # A number that a file yet to be delivered will replace must not be given to another before then.
        taken.update(*messages.undelivered().values_list("data__crs__replaces", flat=True))
        # Nor, if it can be helped, while BMH has yet to read such a file.
        unread = messages.filter(awaits_collection=True, expires__gt=self.now)
        resting = set(last_ends).union(*unread.values_list("data__crs__replaces", flat=True))
        return State(
            events=tuple(event.tracked for event in events),
            bulletins=tuple(row.bulletin for _, row in sorted(self._rows.items())),
            taken_mrds=frozenset(taken),
            resting_mrds=frozenset(resting - taken),
            next_number=self.tally.next_number,
        )

    def carry_out(
        self, plan: Plan, *, product: Product | None = None, by: str = "", recording: Recording | None = None
    ) -> list[Message]:
        """Store a plan that was made from `state`. Gives the messages that it released or held."""
        known = set(self._rows)
        for bulletin in plan.bulletins:
            row = self._rows.get(bulletin.number) or self._new_row(bulletin, product, recording)
            row.store(bulletin, self.now)
            self._rows[bulletin.number] = row
        released = [self._release(self._rows[bulletin.number], by) for bulletin in plan.released]
        changed = [self._rows[bulletin.number] for bulletin in plan.bulletins]
        Message.objects.bulk_create(row for row in changed if row.number not in known)
        for row in changed:
            if row.number in known:
                row.save(update_fields=_REVISED + _RELEASED if row in released else _REVISED)
        if changed:
            self.tally.next_number = max(self.tally.next_number, *(row.number + 1 for row in changed))
            self.tally.save(update_fields=["next_number", "next_sequence"])
        self._track(plan, product)
        for alarm in plan.alarms:
            text = f"{product.awips_id}: {alarm.text}" if product else alarm.text
            banner_type_of(alarm.cause).report(self.office.id, text, key=alarm.subject, product=product)
        for subject in plan.issuances_found:
            banner_type_of(Cause.UNSEEN_ISSUANCE).clear(self.office.id, subject)
        return [self._rows[bulletin.number] for bulletin in plan.messages]

    def revise(self, row: Message, bulletin: Bulletin, by: str = "") -> None:
        """Change one message in a way that replaces nothing."""
        row.store(bulletin, self.now)
        row.decided_by = by or row.decided_by
        row.save(update_fields=_REVISED)

    def drop(self, rows: Iterable[Message], by: str) -> None:
        """Reject pending messages, and remove live ones without a file to say so."""
        for row in rows:
            ending = MessageState.REJECTED if row.standing == MessageState.PENDING else MessageState.REMOVED
            self.revise(row, replace(row.bulletin, standing=ending), by)
            self.tell_playout()

    def tell_playout(self) -> None:
        """Have playout read the office anew, after a change that releases no message."""
        self.tally.next_sequence += 1
        self.tally.save(update_fields=["next_sequence"])

    def _new_row(self, bulletin: Bulletin, product: Product | None, recording: Recording | None) -> Message:
        row = Message(office=self.office, created=self.now)
        if original := self._rows.get(bulletin.copy_of or 0):
            row.product_id, row.priority = original.product_id, original.priority
            row.recording_id = original.recording_id if bulletin.kind is not Kind.REMOVAL else None
        elif bulletin.kind is not Kind.SUMMARY:
            row.product, row.recording = product, recording
            row.priority = product.priority if product else Priority.URGENT
        return row

    def _release(self, row: Message, by: str) -> Message:
        row.sequence = self.tally.next_sequence
        self.tally.next_sequence += 1
        row.released = self.now
        row.practice = not self.office.operational
        row.awaits_delivery = row.bulletin.has_file
        row.decided_by = by
        return row

    def _track(self, plan: Plan, product: Product | None) -> None:
        events = Event.objects.bulk_create(
            [Event.of(self.office.id, event) for event in plan.events],
            update_conflicts=True,
            unique_fields=["office", "code", "year"],
            update_fields=["areas", "forgotten"],
        )
        if product:
            link = Event.products.through
            links = [link(event_id=event.pk, product_id=product.pk) for event in events]
            link.objects.bulk_create(links, ignore_conflicts=True)

    def conclude(self, product: Product, plan: Plan) -> None:
        product.status = Product.Status.DONE if plan.messages else Product.Status.SKIPPED
        product.reason = "" if plan.messages else plan.reason
        product.trace = msgspec.to_builtins(plan.notes)
        product.processed = self.now
        product.save(update_fields=["status", "reason", "trace", "processed"])
