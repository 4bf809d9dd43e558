"""Why did this not air on Branson?"""

from concurrent.futures import Future
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.pipeline import message_actions
from tests.helpers.console_samples import playing, take, watch_box, words


@pytest.fixture
def trace(forecaster):
    return lambda row: words(forecaster.get(f"/SGF/products/{row.pk}", headers={"HX-Request": "true"}))


def test_it_was_for_other_areas(office, storm, trace):
    assert "Branson BRA No message none of its areas is served" in trace(storm.send(office, "flash_flood"))


def test_the_transmitter_is_turned_off(office, storm, trace):
    office.transmitters.filter(label="BRA").update(enabled=False)
    office.config_changed()
    assert "Branson BRA No message the transmitter is turned off" in trace(storm.send(office, "tornado"))


def test_it_waits_for_approval_or_was_rejected_or_lapsed(office, storm, trace):
    row = storm.send(office, "forecast")
    assert "It waits for approval" in trace(row)
    first = row.messages.earliest("number")
    message_actions.reject(office, {first.number: first.revision}, "forecaster")
    row.messages.exclude(pk=first.pk).update(ends=timezone.now() - timedelta(minutes=1))
    said = trace(row)
    assert "It was rejected by forecaster" in said
    assert "It expired before anyone approved it" in said


def test_playout_is_not_running(office, storm, trace):
    assert "Playout is not running" in trace(storm.send(office, "tornado"))


def test_a_higher_suite_holds_it_back(office, storm, trace):
    playing(office)
    said = trace(storm.send(office, "tornado", "outlook"))
    assert "Branson BRA Held Practice Hazardous Weather Outlook" in said
    assert "It is not in the suite, Exclusive" in said
    assert "Joplin JLN Waiting" in said


def test_a_follow_up_replaced_it_before_its_turn(office, storm, trace):
    row = storm.send(office, "tornado")
    storm.send(office, "tornado_update")
    assert "A later message has taken over its tones" in trace(row)


def test_it_did_air_from_this_file_and_its_header_was_verified(studio, storm, trace):
    playing(studio.office)
    row = storm.send(studio.office, "tornado")
    studio.play(40)
    message, said = row.messages.get(transmitter="BRA"), trace(row)
    assert "Branson BRA Toned Tornado Warning" in said
    assert f"File {message.file_name}" in said
    assert f"On the air {message.first_toned:%H:%M:%S}Z , SAME verified" in said


def test_its_speech_is_not_ready(studio, storm, trace, forecaster):
    playing(studio.office)
    studio.voice.speak = lambda sentence: Future()
    row = storm.send(studio.office, "outlook")
    studio.play(2)
    assert "Its speech is not ready" in trace(row)
    assert "Once its speech is made" in words(forecaster.get("/SGF/broadcast/SGF"))


def test_without_playout_the_file_is_the_end_of_it(office, storm, trace):
    office.plays = False
    office.save()
    row = storm.send(office, "tornado")
    assert "Branson BRA Written" in trace(row)
    row.messages.update(delivered=None, awaits_delivery=True)
    assert "Branson BRA Waiting Practice Tornado" in trace(row)


def test_a_transmitter_that_is_gone_keeps_its_place(office, storm, trace):
    row = storm.send(office, "tornado")
    office.transmitters.filter(label="BRA").delete()
    assert "The transmitter is out of service" in trace(row)


def test_a_reason_that_holds_for_every_transmitter_is_given_once(office, trace):
    said = trace(take(office, watch_box()))
    assert said.startswith("Gave no message A watch box is not aired")
    assert "Branson" not in said
