import errno
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast import tasks
from broadcast.database import exclusive
from broadcast.delivery import sender
from broadcast.delivery.destinations import FolderTarget
from broadcast.delivery.sender import deliver
from broadcast.models import Destination, Product
from broadcast.pipeline import message_actions
from broadcast.pipeline.practice_mode import set_mode
from tests.helpers import clock
from tests.helpers.folders import collect, delivered, standing_banners, unwritable


def fail_at(monkeypatch, number):
    """The disk is full for the file with this number, counting from 1."""
    put, calls = FolderTarget.put, iter(range(1, 1000))

    def failing(*arguments):
        if next(calls) == number:
            raise OSError(errno.ENOSPC, "No space left on device")
        return put(*arguments)

    monkeypatch.setattr(FolderTarget, "put", failing)


def test_operational_message_goes_to_ready(office, storm):
    storm.send(office, "tornado")
    row = office.messages.get()
    assert delivered(office) == [row.crs]
    assert row.file_name == f"{row.pil}.V{row.mrd:03}"
    assert not list(office.folder("test").iterdir())


def test_retry_keeps_the_order_and_raises_one_banner_meanwhile(office, storm):
    with unwritable(office.folder("ready")):
        storm.send(office, "watch", "tornado", "flash_flood")
        assert "ready" in office.banners.get(code="undelivered").text
    tasks.sweep()
    assert [each.nnn for each in delivered(office) if each.toned] == ["TOA", "TOR", "FFW"]
    times = list(office.messages.exclude(delivered=None).order_by("sequence").values_list("delivered"))
    assert times == sorted(times)
    assert standing_banners(office) == {}


def test_what_expired_meanwhile_is_not_sent(office, storm):
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado")
    later = timezone.now() + timedelta(hours=1)
    clock.stop_at(later)
    deliver(office)
    assert delivered(office) == []
    assert office.messages.get(awaits_delivery=False).delivery_note == "not sent: it expired first"


def test_follow_up_carries_the_tones_of_a_warning_that_was_never_sent(office, storm):
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado", "tornado_update")
    deliver(office)
    [sent] = delivered(office)
    warning, update = (row.crs for row in office.messages.order_by("number"))
    assert (sent.text, sent.mrd) == (update.text, update.mrd)
    assert (sent.nnn, sent.tone, sent.interrupt, sent.areas) == ("TOR", warning.tone, True, warning.areas)


def test_county_cancelled_meanwhile_is_not_toned(office, storm):
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado", "tornado_update", "tornado_partly_cancelled")
    deliver(office)
    assert [(each.nnn, each.areas) for each in delivered(office) if each.toned] == [("TOR", ("MOC077",))]


def test_warning_that_was_delivered_is_still_replaced_though_the_one_between_is_skipped(office, storm):
    storm.send(office, "tornado")
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado_update", "tornado_partly_cancelled")
    [warning] = delivered(office)
    collect(office.folder("ready"))
    deliver(office)
    later = delivered(office)
    assert any(warning.mrd in each.replaces for each in later)
    assert not any(each.toned for each in later)
    assert not office.messages.get(number=2).delivered


def test_follow_up_that_expired_still_takes_its_warning_off_the_air(office, storm):
    storm.send(office, "tornado")
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado_update")
    clock.skip(hours=1)
    deliver(office)
    warning, remover = delivered(office)
    assert (remover.replaces, remover.toned) == ((warning.mrd,), False)
    assert remover.text == "An earlier message has been withdrawn."


def test_warning_removed_by_a_forecaster_meanwhile_is_never_toned(office, storm):
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado")
        message_actions.remove(office, [1], "forecaster")
    deliver(office)
    assert not any(each.toned or "Tornado" in each.text for each in delivered(office))


@pytest.mark.parametrize("failing", [1, 2, 3, 4])
@pytest.mark.parametrize("round_seconds", [0, 60])
def test_failure_part_way_neither_loses_nor_repeats_tones(office, storm, monkeypatch, failing, round_seconds):
    monkeypatch.setattr(sender, "ROUND_SECONDS", round_seconds)
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado", "watch", "tornado_update", "flash_flood", "tornado_partly_cancelled")
    fail_at(monkeypatch, failing)
    deliver(office)
    assert "No space left" in standing_banners(office)["undelivered"].text
    deliver(office)
    assert sorted(each.nnn for each in delivered(office) if each.toned) == ["FFW", "TOA", "TOR"]
    assert not office.messages.undelivered().exists()


def test_slow_delivery_does_not_send_what_is_replaced_while_it_runs(office, storm, monkeypatch):
    with unwritable(office.folder("ready")):
        storm.send(office, "watch", "tornado")
    put = FolderTarget.put

    def slow(*arguments):
        monkeypatch.setattr(FolderTarget, "put", put)
        storm.send(office, "tornado_update")
        return put(*arguments)

    monkeypatch.setattr(sender, "ROUND_SECONDS", 0)
    monkeypatch.setattr(FolderTarget, "put", slow)
    deliver(office)
    warning = office.messages.filter(product__awips_id="TORSGF").earliest("number")
    assert warning.delivery_note == "not sent: it was replaced first"
    assert [each.nnn for each in delivered(office) if each.toned] == ["TOA", "TOR"]


def test_stuck_practice_message_holds_up_nothing_and_never_reaches_ready(office, storm):
    set_mode(office, operational=False, by="tests")
    with unwritable(office.folder("test")):
        storm.send(office, "watch")
        set_mode(office, operational=True, by="tests")
        storm.send(office, "tornado")
        assert [each.nnn for each in delivered(office) if each.toned] == ["TOR"]
        assert set(standing_banners(office)) == {"practice_undelivered"}
    deliver(office)
    assert not office.crs_files.undelivered().exists()
    assert not office.crs_files.filter(practice=True).exclude(file_name="").exists()


def test_routine_product_is_swept_up_while_delivery_is_stuck(office, storm):
    with unwritable(office.folder("ready")):
        storm.send(office, "tornado")
        lost = Product.objects.create(office=office, text=storm["outlook"], source="tests")
        tasks.sweep()
    lost.refresh_from_db()
    assert lost.status == "done"


@pytest.mark.postgres
def test_only_one_worker_delivers_at_a_time(office, storm):
    with exclusive("delivery-SGF-ready"):
        storm.send(office, "tornado")
    assert delivered(office) == []


def test_another_folder(transactional_db, office, storm, tmp_path, couriers):
    share = tmp_path / "share"
    Destination.objects.create(office=office, kind="folder", folder=share)
    storm.send(office, "tornado")
    couriers()
    assert "No such file or directory" in standing_banners(office)["undelivered"].text
    assert not share.exists()
    share.mkdir()
    tasks.sweep()
    couriers()
    assert [each.nnn for each in delivered(office, share)] == ["TOR"]
    assert (delivered(office), standing_banners(office)) == ([], {})


def test_practice_goes_to_test_whatever_the_destination(office, storm, tmp_path):
    Destination.objects.create(office=office, kind="folder", folder=tmp_path)
    set_mode(office, operational=False, by="tests")
    storm.send(office, "tornado")
    assert len(delivered(office, office.folder("test"))) == 1
    assert not list(tmp_path.iterdir())
