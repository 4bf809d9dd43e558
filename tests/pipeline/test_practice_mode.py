from django.core.management import call_command
from django.utils import timezone

from broadcast.pipeline.practice_mode import set_mode
from broadcast.pipeline.processing import run_again


def test_an_operational_office_delivers_to_ready(office, storm):
    set_mode(office, operational=True, by="focal point")
    storm.send(office, "tornado")
    assert (len(list(office.folder("ready").iterdir())), list(office.folder("test").iterdir())) == (2, [])
    assert office.audit_entries.get().text == "to operational"


def test_going_operational_ends_the_demonstration(office):
    call_command("demonstrate", "--at-once")
    assert office.messages.live(timezone.now()).exists()
    set_mode(office, operational=True, by="focal point")
    assert not office.messages.filter(ends__gt=timezone.now()).exists()
    assert not office.events.exists()
    assert not list(office.folder("ready").iterdir())


def test_a_real_warning_stays_in_force_through_the_change(office, storm):
    storm.send(office, "tornado")
    set_mode(office, operational=True, by="focal point")
    assert office.messages.live(timezone.now()).count() == 2


def test_running_a_demonstration_product_again_does_not_reach_real_receivers(office):
    call_command("demonstrate", "--at-once")
    set_mode(office, operational=True, by="focal point")
    run_again(office.products.get(awips_id="TORSGF"), "forecaster")
    assert "demonstration" in office.products.get(awips_id="TORSGF").reason
    assert not list(office.folder("ready").iterdir())
