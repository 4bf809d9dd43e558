from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from broadcast import tasks
from broadcast.models import Message, Priority, Product
from broadcast.pipeline import processing
from broadcast.pipeline.office_state import LockedOffice
from broadcast.pipeline.processing import MAX_ATTEMPTS, process_next, run_again
from formatter.crs import read_crs
from tests.helpers.storm import Storm


def live(office, label):
    return office.messages.live(timezone.now()).filter(transmitter=label)


def test_a_follow_up_replaces_the_warning_by_its_mrd(office, storm):
    warning = storm.send(office, "tornado").messages.get(transmitter="SGF")
    update = storm.send(office, "tornado_update").messages.get(transmitter="SGF")
    [written] = read_crs((office.folder("test") / update.file_name).read_text())
    assert (written.pil, written.replaces, written.toned) == ("STLSVSSGF", (warning.mrd,), False)
    assert list(live(office, "SGF")) == [update]


def test_no_two_live_messages_share_an_mrd_after_the_whole_storm(office, storm):
    storm.send(office)
    mrds = list(office.messages.filter(ends__gt=timezone.now()).values_list("mrd", flat=True))
    assert len(mrds) == len(set(mrds)) > 20
    assert not office.banners.exists()


def test_an_event_knows_its_products(office, storm):
    storm.send(office, "tornado", "tornado_update", "tornado_partly_cancelled")
    event = office.events.get()
    assert [product.awips_id for product in event.products.order_by("pk")] == ["TORSGF", "SVSSGF", "SVSSGF"]
    assert list(event.tracked.in_force(timezone.now())) == ["MOC077"]


def test_a_warning_goes_ahead_of_routine_products(office, storm, lost_tasks):
    storm.send(office, "outlook", "forecast", "tornado", "tornado_update")
    order = [process_next("SGF").awips_id for _ in range(4)]
    assert order == ["TORSGF", "SVSSGF", "HWOSGF", "ZFPSGF"]


def test_the_urgent_worker_leaves_routine_products(office, storm, lost_tasks):
    storm.send(office, "outlook")
    assert process_next("SGF", Priority.URGENT) is None


@pytest.mark.parametrize("task", [tasks.sweep, tasks.keep_time])
def test_either_worker_finds_what_a_lost_task_left(office, storm, lost_tasks, task):
    storm.send(office, "tornado")
    assert not office.messages.exists()
    task()
    assert len(list(office.folder("test").iterdir())) == 2


def test_a_failure_keeps_the_product_raises_a_banner_and_stops_nothing(
    office, storm, lost_tasks, monkeypatch
):
    first = storm.send(office, "tornado")
    second = storm.send(office, "severe_thunderstorm")
    with monkeypatch.context() as patch:
        patch.setattr(LockedOffice, "conclude", lambda *_: 1 / 0)
        process_next("SGF")
    process_next("SGF")
    first.refresh_from_db()
    assert (first.status, first.text) == (Product.Status.FAILED, storm["tornado"])
    assert office.banners.get().product == first
    # Its messages and its event were rolled back together.
    assert set(office.messages.values_list("product", flat=True)) == {second.pk}
    assert office.events.get().hazard == "SV.W"

    run_again(first, "forecaster")
    assert [message.crs.toned for message in first.messages.all()] == [True, True]


def test_a_product_waits_out_a_database_fault(office, storm, lost_tasks, monkeypatch):
    def lose_connection(*_):
        raise OperationalError

    product = storm.send(office, "tornado")
    monkeypatch.setattr(LockedOffice, "conclude", lose_connection)
    with pytest.raises(OperationalError):
        process_next("SGF")
    product.refresh_from_db()
    assert product.status == Product.Status.WAITING


def test_a_product_that_kills_workers_is_set_aside(office, storm, lost_tasks, monkeypatch):
    def killed(*_, **__):
        raise SystemExit

    product = storm.send(office, "tornado")
    monkeypatch.setattr(processing, "plan", killed)
    long_ago = timezone.now() - timedelta(minutes=1)
    for _ in range(MAX_ATTEMPTS):
        office.products.update(attempted=long_ago)
        with pytest.raises(SystemExit):
            process_next("SGF")
    office.products.update(attempted=long_ago)
    process_next("SGF")
    product.refresh_from_db()
    assert product.status == Product.Status.FAILED
    assert office.banners.get().code == "failed"


def test_running_a_warning_again_does_not_tone_it_again(office, storm):
    product = storm.send(office, "tornado")
    run_again(product, "forecaster")
    assert [message.crs.toned for message in live(office, "SGF")] == [False]


def test_a_product_that_gives_nothing_says_why(office):
    product = Storm(minutes_ago=120).send(office, "tornado")
    assert product.status == Product.Status.SKIPPED
    assert "expired" in product.reason
    assert office.banners.get().code == "expired"


def test_a_config_change_counts_from_the_next_product(office, storm, hold):
    storm.send(office, "severe_thunderstorm")
    hold("TO.W")
    product = storm.send(office, "tornado")
    assert {message.standing for message in product.messages.all()} == {"pending"}
    assert office.banners.get().code == "held"


def test_a_transmitter_overrides_only_what_it_changes(office, storm):
    branson = office.transmitters.get(label="BRA")
    office.product_configs.create(key="TO.W", transmitter=branson, options={"lead_in": "Branson, take note."})
    messages = {each.transmitter: each.crs for each in storm.send(office, "tornado").messages.all()}
    assert messages["BRA"].toned
    assert "Branson, take note" in messages["BRA"].text
    assert "take note" not in messages["SGF"].text


def test_a_stored_message_comes_back_whole(office, storm):
    storm.send(office)
    for stored in office.messages.all():
        again = Message()
        again.store(stored.bulletin, stored.created)
        assert Message(data=again.data).bulletin == stored.bulletin


def test_the_banner_for_a_missing_issuance_clears_when_that_comes_and_is_toned(office, storm):
    storm.send(office, "tornado_update")
    assert office.banners.get(code="unseen_issuance").cleared is None
    storm.send(office, "tornado")
    [playing] = office.messages.live(timezone.now()).filter(transmitter="SGF")
    assert (playing.pil, playing.crs.toned, playing.product.awips_id) == ("STLTORSGF", True, "SVSSGF")
    assert office.banners.get(code="unseen_issuance").cleared
