import os
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from django.urls import reverse

from broadcast.air.audio import SAMPLE_RATE
from broadcast.air.same.modulator import tone
from broadcast.air.speech.voice_names import ESPEAK
from broadcast.air.wav import write_wav
from broadcast.configuration.new_office import set_up_office
from broadcast.models import Lease, Role
from broadcast.playout.as_run_audio import forget_airings
from broadcast.playout.recordings import make_recording
from tests.helpers.multimon import as_samples, multimon
from tests.helpers.programs import require
from tests.helpers.servers import free_port
from tests.helpers.studio import TONED


@pytest.fixture
def get(client, office, member):
    require(ESPEAK, ESPEAK)
    office.english_voice = ESPEAK
    office.save()
    client.force_login(member(Role.VIEWER))
    return lambda name, *arguments, **query: client.get(reverse(name, args=["SGF", *arguments]), query)


def seconds(response):
    assert response["Content-Type"] == "audio/mpeg"
    return len(as_samples(response.getvalue(), "mp3")) / 2 / SAMPLE_RATE


@pytest.mark.parametrize("path", ["listen/SGF", "messages/1/audio", "speak?text=hello", "airings/1/audio"])
def test_all_audio_needs_a_login_at_that_office(client, member, path):
    assert client.get(f"/SGF/{path}").url.startswith("/login")
    client.force_login(member(Role.ADMIN, of=set_up_office("TOP")[0]))
    assert client.get(f"/SGF/{path}").status_code == 403


def test_a_message_is_heard_without_its_tones(studio, get):
    spoken = get("hear_message", studio.send("TOR", text="Take cover now. Stay there.", **TONED).number)
    assert 1 < seconds(spoken) < 5
    recorded = studio.send("PNS", make_recording(studio.office, write_wav(tone(300, 7))))
    assert seconds(get("hear_message", recorded.number)) == pytest.approx(7, abs=0.2)


def test_a_pronunciation_is_tried_before_it_is_saved(office, get):
    office.pronunciations.create(written="Nevada", spoken="nuh")
    saved = get("hear_text", text="Nevada")
    tried = get("hear_text", written="NEVADA", spoken="nuh vay duh, in Vernon County, Missouri")
    assert seconds(tried) > seconds(saved) + 1


@pytest.mark.parametrize(
    ("query", "status", "cause"),
    [
        ({"text": " ... "}, 400, "no words"),
        ({"text": "hello", "language": "FRA"}, 400, "FRA is not one"),
        ({"text": "a" * 20_001}, 400, "at most 20000"),
        ({"text": "hello", "voice": "other"}, 403, "focal point"),
    ],
)
def test_text_that_cannot_be_spoken_says_why(get, query, status, cause):
    response = get("hear_text", **query)
    assert (response.status_code, cause in response.text) == (status, True)


def test_with_no_voice_the_answer_says_so(get, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert get("hear_text", text="hello").text == "There is no voice: espeak-ng is not installed."


def test_listening_says_why_there_is_no_stream(office, get):
    assert "playout is not running" in get("listen", "SGF").text
    Lease.objects.create(office=office, address=f"127.0.0.1:{free_port()}")
    response = get("listen", "SGF")
    assert (response.status_code, "does not answer" in response.text) == (503, True)
    assert seconds(get("hear_text", text="Previews go on without it.")) > 1


def test_a_server_other_than_gunicorn_streams_in_the_usual_way(office, get):
    class Playout(BaseHTTPRequestHandler):
        def do_GET(self):
            self.wfile.write(f"HTTP/1.0 200 OK\r\n\r\n{self.headers['Authorization']}".encode())

    with HTTPServer(("127.0.0.1", 0), Playout) as server:
        Lease.objects.create(office=office, token="secret", address=f"127.0.0.1:{server.server_port}")
        threading.Thread(target=server.handle_request, daemon=True).start()
        assert get("listen", "SGF").getvalue() == b"Bearer secret"


def test_an_airing_is_heard_as_it_went_out_and_repeats_share_a_file(studio, get):
    message = studio.send("TOR", **TONED)
    studio.play(70)
    toned, second, third, *_ = message.airings.order_by("started")
    assert set(multimon(get("airing_audio", toned.pk).getvalue(), "mp3")) == {*toned.headers, "NNNN"}
    assert toned.audio != second.audio == third.audio
    assert seconds(get("airing_audio", second.pk)) == pytest.approx(second.seconds, abs=0.2)


def test_retention_takes_old_rows_and_the_audio_that_only_they_used(studio, get):
    message = studio.send("TOR", **TONED)
    studio.play(70)
    toned, repeat, *_ = message.airings.order_by("started")
    before = toned.started - timedelta(days=31)
    long_ago = before - timedelta(days=1)
    message.airings.filter(pk=toned.pk).update(started=long_ago)
    os.utime(toned.audio_path, (long_ago.timestamp(),) * 2)
    assert get("airing_audio", toned.pk).getvalue()
    assert forget_airings(studio.office, before) == 1
    assert (toned.audio_path.exists(), repeat.audio_path.exists()) == (False, True)
    repeat.audio_path.unlink()
    assert get("airing_audio", repeat.pk).text == "No audio was kept of this airing."
