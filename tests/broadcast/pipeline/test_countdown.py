"""A pending message goes out by itself when its countdown ends, unless a forecaster holds or rejects it."""

from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast import tasks
from broadcast.operations.after_restore import resume
from broadcast.pipeline import message_actions
from tests.helpers import clock
from tests.helpers.evacuation import evacuation

pytestmark = pytest.mark.postgres


@pytest.fixture
def sweep_after():
    start = timezone.now()

    def sweep(message, **time):
        clock.stop_at(start + timedelta(**time))
        tasks.sweep()
        message.refresh_from_db()
        return message.standing

    return sweep


def test_a_civil_emergency_goes_out_toned_after_two_minutes(office, sweep_after):
    message = evacuation(office)
    assert f"goes out by itself at {message.release_at:%H:%M:%S}Z" in office.banners.get().text
    assert sweep_after(message, seconds=119) == "pending"
    assert sweep_after(message, seconds=150) == "live"
    assert (message.decided_by, message.release_at, message.crs.toned) == ("the countdown", None, True)
    assert (office.folder("test") / message.filed.file_name).is_file()
    assert office.banners.get().cleared
    assert office.audit_entries.filter(user="the countdown", action="approved").exists()


def test_a_held_message_waits_and_so_does_its_correction(office, sweep_after):
    message = evacuation(office)
    message_actions.hold(office, [message.number], "forecaster")
    assert "by itself" not in office.banners.get().text
    assert sweep_after(message, minutes=5) == "pending"
    correction = evacuation(office, "Leave the town now.", bbb="CCA")
    assert sweep_after(correction, minutes=10) == "pending"
    [sent] = message_actions.approve(office, {correction.number: correction.revision}, "forecaster").done
    assert sent.crs.toned


def test_holding_does_not_make_a_message_look_changed(office):
    message = evacuation(office)
    message_actions.hold(office, [message.number], "one forecaster")
    assert message_actions.approve(office, {message.number: message.revision}, "another").done


def test_a_rejected_message_stays_rejected(office, sweep_after):
    message = evacuation(office)
    message_actions.reject(office, {message.number: message.revision}, "forecaster")
    assert sweep_after(message, minutes=5) == "rejected"


def test_a_test_never_goes_out_by_itself(office, sweep_after):
    message = evacuation(
        office, "THIS IS A TEST MESSAGE. Leave the area now.", title="TEST...Evacuation...TEST"
    )
    assert sweep_after(message, minutes=30) == "pending"


def test_an_office_from_before_the_countdown_keeps_waiting(office, sweep_after):
    config = office.product_configs.get(key="EVI")
    del config.options["release_minutes"]
    config.save()
    assert sweep_after(evacuation(office), minutes=30) == "pending"


def test_an_old_backup_sends_nothing_by_itself(office, sweep_after):
    message = evacuation(office)
    resume(timezone.now() - timedelta(minutes=20), timezone.now())
    assert sweep_after(message, minutes=5) == "pending"
