"""Saves changes, all or none, and records them."""

from collections.abc import Sequence

from broadcast.configuration.changes import Change, ItemKind, key_of, of_kind
from broadcast.configuration.history import record
from broadcast.configuration.merge import Draft, draft
from broadcast.configuration.snapshot import MODELS, Snapshot, office_row, row_of, settings_of
from broadcast.models import AuditEntry, Office, OfficeCounters, Revision, Suite, Transmitter
from broadcast.models.icecast_url import is_same_server, split_password, with_password
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.office_state import lock_office
from broadcast.pipeline.taking_up import changing_service

_ON_THE_OFFICE = (ItemKind.OFFICE, ItemKind.AREA_NAME, ItemKind.AREA_CORRECTION)
# Transmitters come first, since overrides and suites name them.
_IN_ROWS = tuple(kind for kind in ItemKind if kind not in _ON_THE_OFFICE)


def save(office_id: str, changes: Sequence[Change], *, by: str, summary: str = "") -> Revision | None:
    """Check and save changes, and return their revision, or None if nothing changes.

    Raises what `draft` does.
    """
    # Checking comes before the lock, which warnings wait for.
    drafted = draft(Snapshot.of(office_id), changes)
    with lock_office(office_id) as locked:
        if locked.counters.config_stamp != drafted.snapshot.stamp:
            drafted = draft(Snapshot.of(office_id), changes)
        if not drafted.changes:
            return None
        in_service = [it["label"] for it in of_kind(drafted.items, ItemKind.TRANSMITTER) if it["enabled"]]
        with changing_service(office_id, in_service):
            _write(drafted)
        revision = record(office_id, drafted.changes, by=by, summary=summary)
    if any(each.kind is ItemKind.TRANSMITTER for each in drafted.changes):
        wake(office_id)
    return revision


def set_icecast_password(office_id: str, label: str, login: str, *, by: str) -> bool:
    """Store the password of the address `login`, if the transmitter uses that server. Return whether it does.

    It goes in the audit trail but not in the history, which holds no secrets.
    """
    with lock_office(office_id):
        transmitter = Transmitter.objects.filter(office=office_id, label=label).first()
        if transmitter is None or not is_same_server(transmitter.icecast_url, login):
            return False
        transmitter.icecast_url = with_password(transmitter.icecast_url, split_password(login)[1])
        transmitter.save(update_fields=["icecast_url"])
        AuditEntry.record(office_id, by, "changed settings", f"Set the Icecast password of {transmitter}")
    return True


def _write(drafted: Draft) -> None:
    office_id = drafted.snapshot.office.id
    for kind in _IN_ROWS:
        if changes := [each for each in drafted.changes if each.kind is kind]:
            _write_rows(kind, changes, drafted.snapshot)
    if any(each.kind in _ON_THE_OFFICE for each in drafted.changes):
        office = office_row(drafted.items, office_id)
        names = (*settings_of(ItemKind.OFFICE), "area_names", "area_corrections")
        Office.objects.filter(id=office_id).update(**{name: getattr(office, name) for name in names})
    OfficeCounters.restamp(office_id)


def _write_rows(kind: ItemKind, changes: Sequence[Change], snapshot: Snapshot) -> None:
    office_id, objects = snapshot.office.id, MODELS[kind].objects
    pairs = [(it.after, snapshot.rows[key_of(kind, it.before)] if it.before else None) for it in changes]
    objects.filter(pk__in=[row.pk for item, row in pairs if row and not item]).delete()
    kept = [(item, row_of(kind, item, office_id, row)) for item, row in pairs if item]
    transmitters = dict(Transmitter.objects.filter(office=office_id).values_list("label", "pk"))
    columns = list(settings_of(kind))
    if kind is ItemKind.OVERRIDE:
        columns.append("transmitter")
        for item, row in kept:
            row.transmitter_id = transmitters[item["transmitter"]]
    rows = [row for _, row in kept]
    objects.bulk_create(rows, update_conflicts=True, unique_fields=["id"], update_fields=columns)
    for item, row in kept:
        if isinstance(row, Suite):
            row.left_out.set([transmitters[label] for label in item["left_out"]])
