"""An office's state, read for planning and written back, under the office's lock."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

import msgspec
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from broadcast.models import (
    Alert,
    AuditEntry,
    CrsFile,
    Event,
    Message,
    Office,
    OfficeCounters,
    Priority,
    Product,
    Recording,
)
from broadcast.models.stored_bulletins import EVENT_SERIES, StoredBulletin
from broadcast.pipeline.banners import banner_type_of
from broadcast.pipeline.config_cache import stamped_config, stamped_office
from formatter.config import OfficeConfig
from formatter.planning import Bulletin, Cause, Kind, MessageState, Plan, State, TrackedAlert

MRD_REST = timedelta(minutes=10)

# What can change once a row exists. Delivery's and playout's own columns are not among them.
_STORED = ["data", "pil", "mrd", "expires", "ends"]
_REVISED = [*_STORED, "revision", "standing", "release_at", "pending_file", "decided_by", "file"]
_RELEASED = ["sequence", "released", "practice", "for_playout"]


@contextmanager
def lock_office(office_id: str, now: datetime | None = None) -> Iterator["LockedOffice"]:
    """Open a transaction in which nobody else changes the office's messages or events."""
    with transaction.atomic():
        counters = OfficeCounters.objects.select_for_update().get(office=office_id)
        yield LockedOffice(counters, now or timezone.now())


@dataclass
class LockedOffice:
    counters: OfficeCounters
    now: datetime
    _rows: dict[int, Message] = field(default_factory=dict)
    _files: dict[int, CrsFile] = field(default_factory=dict)

    @property
    def office(self) -> Office:
        return stamped_office(self.counters.pk, self.counters.config_stamp)

    @property
    def config(self) -> OfficeConfig:
        return stamped_config(self.counters.pk, self.counters.config_stamp)

    def state(self, series: Iterable[str] | None = None, alerts: Iterable[str] = ()) -> State:
        """All that planning needs to know for messages of these series, or of all, and for these alerts."""
        office, wanted = self.office, {} if series is None else {"series__in": frozenset(series)}
        self._rows = {row.number: row for row in office.messages.current(self.now).filter(**wanted)}
        shared = office.crs_files.filter(is_shared=True, ends__gt=self.now, practice=not office.operational)
        self._files = {row.number: row for row in shared.filter(**wanted)}
        rows: dict[int, StoredBulletin] = {**self._rows, **self._files}
        bulletins = tuple(row.bulletin for _, row in sorted(rows.items()))
        has_events = not wanted or EVENT_SERIES in wanted["series__in"]
        taken, resting = self._mrds()
        return State(
            events=tuple(row.tracked for row in office.events.remembered(self.now)) if has_events else (),
            bulletins=bulletins,
            taken_mrds=frozenset(taken),
            resting_mrds=frozenset(resting - taken),
            next_number=self.counters.next_number,
            alerts=self.alerts({*alerts, *(key for each in bulletins for key in each.alerts)}),
        )

    def alerts(self, keys: Iterable[str]) -> tuple[TrackedAlert, ...]:
        rows = self.office.alerts.filter(key__in=keys, forgotten__gt=self.now)
        return tuple(row.tracked for row in rows)

    def carry_out(
        self,
        plan: Plan,
        *,
        product: Product | None = None,
        by: str = "",
        recording: Recording | None = None,
        products: Mapping[str, Product] | None = None,
    ) -> list[Message]:
        """Store a plan that was made from `state`. Gives the messages that it released or held.

        For a plan of several products, `products` has the product of each alert.
        """
        known, changed = set(self._rows), []
        for bulletin in (each for each in plan.bulletins if not each.is_shared_file):
            source = (products or {}).get(bulletin.alert, product)
            row = self._rows.get(bulletin.number) or self._new_row(bulletin, source, recording)
            if by and bulletin.standing in (MessageState.REJECTED, MessageState.REMOVED):
                row.decided_by = by
            row.store(bulletin, self.now)
            self._rows[bulletin.number] = row
            changed.append(row)
        self._store_files(plan, changed, self._release(plan, by))
        Message.objects.bulk_create(row for row in changed if row.number not in known)
        released = {bulletin.number for bulletin in plan.released}
        for row in (each for each in changed if each.number in known):
            row.save(update_fields=_REVISED + _RELEASED if row.number in released else _REVISED)
        if plan.bulletins:
            self.counters.next_number = max(
                self.counters.next_number, *(it.number + 1 for it in plan.bulletins)
            )
            self.counters.save(update_fields=["next_number", "next_sequence"])
        if not released and any(row.ends <= self.now for row in changed):
            self.tell_playout()
        self._track(plan, product)
        for alarm in plan.alarms:
            text = f"{product.awips_id}: {alarm.text}" if product else alarm.text
            banner_type_of(alarm.cause).report(self.office.id, text, key=alarm.subject, product=product)
        for subject in plan.issuances_found:
            banner_type_of(Cause.UNSEEN_ISSUANCE).clear(self.office.id, subject)
        return [self._rows[bulletin.number] for bulletin in plan.messages]

    def revise(self, row: Message, bulletin: Bulletin) -> None:
        """Change one message in a way that touches no other, and no file."""
        row.store(bulletin, self.now)
        row.save(update_fields=_REVISED)

    def end(self, rows: Iterable[Message], standing: MessageState) -> None:
        """End messages here alone, with no file to say so."""
        for row in rows:
            self.revise(row, replace(row.bulletin, standing=standing))
        self.tell_playout()

    def end_files(self, files: Iterable[CrsFile], standing: MessageState) -> None:
        for file in files:
            file.store(replace(file.bulletin, standing=standing), self.now)
            file.save(update_fields=_STORED)

    def tell_playout(self) -> None:
        """Have playout read the office anew, after a change that releases no message."""
        self.counters.air_stamp += 1
        self.counters.save(update_fields=["air_stamp"])

    def track_alerts(self, alerts: Iterable[TrackedAlert]) -> None:
        Alert.objects.bulk_create(
            [Alert.of(self.office.id, alert) for alert in alerts],
            update_conflicts=True,
            unique_fields=["office", "key"],
            update_fields=["data", "forgotten"],
        )

    def audit(self, rows: Iterable[Message], by: str, action: str) -> None:
        for row in rows:
            AuditEntry.record(self.office.id, by, action, row.described, row.number)

    def conclude(self, product: Product, plan: Plan) -> None:
        has_messages = bool(plan.messages or (product.processed and product.messages.exists()))
        product.status = Product.Status.DONE if has_messages else Product.Status.SKIPPED
        product.reason = "" if plan.messages else plan.reason
        product.trace = msgspec.to_builtins(plan.notes)
        product.processed = self.now
        product.save(update_fields=["status", "reason", "trace", "processed"])

    def _mrds(self) -> tuple[set[int], set[int]]:
        """The MRDs that are taken, and those that are better left for now."""
        files, since = self.office.crs_files, self.now - MRD_REST
        last_ends: list[tuple[Any, datetime]] = [
            pair
            for rows in (self.office.messages, files)
            for pair in rows.filter(ends__gt=since, mrd__isnull=False)
            .values_list("mrd")
            .annotate(Max("ends"))
        ]
        taken = {mrd for mrd, ends in last_ends if ends > self.now}
        # A number that a file yet to be delivered will replace must not be given to another before then.
        taken.update(*files.undelivered().values_list("data__crs__replaces", flat=True))
        # Nor, if it can be helped, while BMH has yet to read such a file.
        unread = files.filter(awaits_collection=True, expires__gt=self.now)
        return taken, {mrd for mrd, _ in last_ends}.union(
            *unread.values_list("data__crs__replaces", flat=True)
        )

    def _new_row(self, bulletin: Bulletin, product: Product | None, recording: Recording | None) -> Message:
        row = Message(office=self.office, created=self.now)
        number = bulletin.copy_of
        if original := number and (
            self._rows.get(number) or self.office.messages.filter(number=number).first()
        ):
            row.product_id, row.priority = original.product_id, original.priority
            row.recording_id = original.recording_id if bulletin.kind is not Kind.REMOVAL else None
        elif bulletin.kind is not Kind.SUMMARY:
            row.product, row.recording = product, recording
            row.priority = product.priority if product else Priority.URGENT
        return row

    def _release(self, plan: Plan, by: str) -> list[CrsFile]:
        """Number the released messages and files in order. Gives the new files."""
        files = []
        for bulletin in plan.released:
            rows: list[StoredBulletin] = []
            if row := self._rows.get(bulletin.number):
                row.decided_by = bulletin.approved_by if bulletin.kind is Kind.PRODUCT and not by else by
                row.for_playout = self.office.plays
                rows.append(row)
            if bulletin.has_file:
                files.append(CrsFile(office=self.office, is_shared=bulletin.is_shared_file))
                files[-1].store(bulletin, self.now)
                rows.append(files[-1])
            for each in rows:
                each.sequence, each.released = self.counters.next_sequence, self.now
                each.practice = not self.office.operational
            self.counters.next_sequence += 1
        return files

    def _store_files(self, plan: Plan, changed: list[Message], new: list[CrsFile]) -> None:
        """Store the new files, keep the earlier ones in step, and point each message to its own."""
        CrsFile.objects.bulk_create(new)
        own = [row.file_id for row in changed if row.file_id and row.bulletin.has_file]
        earlier = self._files | {file.number: file for file in CrsFile.objects.filter(pk__in=own)}
        for bulletin in plan.bulletins:
            if file := earlier.get(bulletin.number):
                file.store(bulletin, self.now)
                file.save(update_fields=_STORED)
        self._files |= {file.number: file for file in new}
        for row in changed:
            if file := self._files.get(row.bulletin.filed_as or row.number):
                row.file = file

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
        self.track_alerts(plan.alerts)
