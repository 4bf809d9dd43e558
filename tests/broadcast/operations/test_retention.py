import os
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from broadcast import tasks
from broadcast.models import AuditEntry, Message, Office, Recording
from broadcast.models.stored_bulletins import NEVER
from broadcast.operations import retention
from broadcast.pipeline.banners import FAILED
from tests.helpers import clock


@pytest.fixture
def tidy_after(monkeypatch):
    monkeypatch.setattr(retention, "_PAUSE_SECONDS", 0)
    start = timezone.now()

    def tidy(days):
        clock.stop_at(start + timedelta(days=days))
        tasks.tidy()

    return tidy


def held(office):
    kinds = ("products", "messages", "events", "banners", "recordings", "airings")
    return {kind: getattr(office, kind).count() for kind in kinds} | {
        "files": len(list(office.folder("test").iterdir()))
    }


def test_a_month_is_kept_and_then_only_the_audit_trail(office, storm, tidy_after):
    product, now = storm.send(office), timezone.now()
    FAILED.report(office.id, "It failed.", product=product)
    Recording.objects.create(office=office, wav=b"", seconds=1)
    office.airings.create(message=Message.objects.first(), started=now, ended=now)
    AuditEntry.record(office.id, "forecaster", "approved", "a forecast")
    Session.objects.create(session_key="old", expire_date=now)
    before = held(office)
    assert all(before.values())
    tidy_after(30)
    assert held(office) == before
    tidy_after(34)
    assert not any(held(office).values())
    assert (AuditEntry.objects.count(), Session.objects.count()) == (1, 0)


def test_what_still_matters_is_kept_with_its_product(office, storm, tidy_after):
    Office.objects.update(retention_days=1)
    names = ("outlook", "forecast", "tornado", "watch")
    live, pending, undelivered, tracked = (storm.send(office, name) for name in names)
    waiting = office.products.create()
    storm.send(office, "flash_flood")
    Message.objects.filter(product__in=(live, pending)).update(ends=NEVER)
    undelivered.messages.update(awaits_delivery=True)
    tracked.events.update(forgotten=NEVER)
    kept = set(Message.objects.filter(product__in=(live, pending, undelivered)))
    tidy_after(10)
    assert set(office.products.all()) == {live, pending, undelivered, tracked, waiting}
    assert set(office.messages.all()) == kept
    assert office.events.get().hazard == "TO.A"
    files = {path.name for path in office.folder("test").iterdir()}
    assert files == {row.file_name for row in live.messages.all()} - {""}


def test_it_works_in_short_turns_until_all_is_gone(office, tidy_after, monkeypatch):
    monkeypatch.setattr(retention, "BATCH", 2)
    monkeypatch.setattr(tasks, "TURN_SECONDS", 0)
    for _ in range(7):
        office.products.create(status="skipped")
    assert not retention.tidy(office, timezone.now() + timedelta(days=40), 0)
    assert office.products.count() == 5
    tidy_after(40)
    assert not office.products.exists()


def test_only_our_own_old_files_go(office, tidy_after):
    ours = ["ready/STLTORSGF.V001", ".staging/.nwrweb-a.part", "refused/big"]
    theirs = ["inbox/STLTORSGF.V001", "ready/notes.txt"]
    for name in ours + theirs:
        office.folder(name).parent.mkdir(exist_ok=True)
        office.folder(name).touch()
        os.utime(office.folder(name), (0, 0))
    tidy_after(0)
    assert [name for name in ours + theirs if office.folder(name).exists()] == theirs
