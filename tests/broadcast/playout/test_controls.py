from datetime import datetime, timedelta

import numpy as np
import pytest

from broadcast.air.audio import joined, silence
from broadcast.air.same.modulator import tone
from broadcast.air.wav import write_wav
from broadcast.models import AirState
from broadcast.pipeline.message_actions import MessageError
from broadcast.pipeline.transmitter_controls import ControlError, change_suite, send_signal, signal_message
from broadcast.playout.recordings import make_recording
from broadcast.playout.scheduled_tests import send_due_tests
from broadcast.playout.station_identity import same_headers
from formatter.text_files import UnreadableError
from tests.helpers.studio import TONED

ALTON = "029091-029149-029203"


def test_change_suite_and_back_to_automatic(studio):
    studio.send("HWR")
    studio.send("PNS")
    change_suite(studio.office, [studio.transmitter()], "Attack", "forecaster")
    until = studio.now + timedelta(minutes=30)
    studio.play(30)
    assert {(airing.suite, airing.pil[3:6]) for airing in studio.log() if airing.message} == {
        ("Attack", "PNS")
    }
    change_suite(studio.office, studio.office.transmitters.all(), None, "forecaster")
    studio.play(30)
    assert "HWR" in studio.types(suite="General")
    audit = studio.office.audit_entries.filter(action="changed the suite").order_by("pk")
    assert [entry.text for entry in audit] == [
        f"of Fordland (SGF) to Attack until {until:%Y-%m-%dT%H:%MZ}",
        "of Fordland (SGF) to automatic",
    ]


def test_a_forced_suite_outlasts_a_restart_and_never_holds_back_an_interrupt(studio):
    change_suite(studio.office, [studio.transmitter()], "Attack", "forecaster")
    studio.restart()
    studio.send("TOR", **TONED)
    studio.play(1)
    assert (studio.headers(), studio.log()[0].suite) == (["TOR-029077"], "Attack")


def test_a_suite_that_one_transmitter_lacks_is_forced_on_none(studio):
    studio.office.suites.get(name="Attack").left_out.add(studio.transmitter())
    with pytest.raises(ControlError, match=r"Fordland \(SGF\) does not have the suite Attack"):
        change_suite(studio.office, studio.office.transmitters.all(), "Attack", "forecaster")
    assert not AirState.objects.exclude(forced_suite=None).exists()


@pytest.mark.parametrize(
    ("code", "header", "hertz"),
    [("RWT", f"RWT-{ALTON}", 1050), ("DMO", "DMO-999000", 440), ("TXB", f"TXB-{ALTON}", None)],
)
def test_a_signal_airs_once_as_its_preview_said(studio, code, header, hertz):
    office, alton = studio.office, studio.transmitter("ALT")
    preview = same_headers(office, alton, signal_message(office, alton, code, studio.now), studio.now)
    send_signal(office, [alton], code, "forecaster")
    studio.play(70)
    [airing] = studio.log("ALT", message__isnull=False)
    assert (studio.headers("ALT"), airing.tone_hertz, airing.verified) == ([header], hertz, True)
    assert airing.headers == list(preview)


def test_a_warning_is_no_signal(studio):
    with pytest.raises(MessageError, match="TOR is neither"):
        send_signal(studio.office, [studio.transmitter()], "TOR", "forecaster")


def test_wednesdays_test_is_put_off_only_where_a_hazard_is_in_force(studio):
    def tests_sent(**after):
        studio.skip(**after)
        before = studio.office.messages.count()
        send_due_tests(studio.office, studio.now)
        return sorted(row.pil[3:] for row in studio.office.messages.order_by("pk")[before:])

    studio.now = datetime(2025, 4, 2, 10, 30, tzinfo=studio.office.zone).astimezone(studio.now.tzinfo)
    studio.office.monthly_test_week = 2
    for transmitter in studio.office.transmitters.all():
        AirState.note_test(transmitter, studio.now - timedelta(days=7))
    studio.send("TOA", minutes=300)
    assert tests_sent() == []
    assert tests_sent(minutes=30) == ["RWTALT", "RWTBRA"]
    assert tests_sent(minutes=1) == []
    assert tests_sent(days=1) == ["RWTSGF"]
    assert tests_sent(days=6) == ["RMTALT", "RMTBRA", "RMTSGF"]
    studio.office.weekly_test = False
    assert tests_sent(days=7) == []


def test_a_recording_loses_the_silence_around_it(office):
    quiet = joined([silence(2, 44_100), tone(300, 3, 44_100) // 10, silence(2, 44_100)])
    assert make_recording(office, write_wav(quiet, 44_100)).seconds == pytest.approx(3, abs=0.1)


@pytest.mark.parametrize(
    ("wav", "cause"),
    [
        (b"ID3 an MP3 file", "not a WAV file"),
        (write_wav(silence(0)), "silent"),
        (write_wav(tone(300, 1) // 1000), "silent"),
        (write_wav(np.ones(601 * 6000, np.int16), 6000), "longer than 10 minutes"),
    ],
    ids=["MP3", "empty", "muted", "long"],
)
def test_a_recording_that_cannot_air_is_refused(office, wav, cause):
    with pytest.raises(UnreadableError, match=cause):
        make_recording(office, wav)
