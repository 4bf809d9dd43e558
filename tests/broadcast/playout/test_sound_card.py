import subprocess
import tempfile
import time
from contextlib import contextmanager
from queue import SimpleQueue

import numpy as np
import pytest
from django.utils import timezone

from broadcast.air.audio import SAMPLE_RATE, silence
from broadcast.air.same.modulator import tone
from broadcast.air.sound_card import CardSettings, CardState, DriftBuffer, SoundCard
from broadcast.air.wav import write_wav
from nwrweb.cli import main
from tests.helpers.multimon import multimon
from tests.helpers.programs import require
from tests.helpers.servers import wait_for
from tests.helpers.studio import TONED

pytestmark = pytest.mark.slow

CARD = "Transmitter"


def pactl(*arguments):
    return subprocess.run(["pactl", *arguments], capture_output=True, text=True, check=False)


def plug_in():
    properties = f"sink_properties=device.description={CARD}"
    return pactl(
        "load-module", "module-null-sink", "sink_name=card", f"rate={SAMPLE_RATE}", "norewinds=1", properties
    ).stdout.strip()


@pytest.fixture
def pulse(monkeypatch):
    """A sound server with two null devices. Gives the card's module."""
    program = require("pulseaudio", "pulseaudio")
    with tempfile.TemporaryDirectory() as folder:
        for name in ("HOME", "XDG_RUNTIME_DIR"):
            monkeypatch.setenv(name, folder)
        monkeypatch.setenv("PULSE_SERVER", f"unix:{folder}/socket")
        modules = (f"module-native-protocol-unix socket={folder}/socket auth-anonymous=1", "module-null-sink")
        arguments = [program, "-n", "--exit-idle-time=-1", *(f"--load={each}" for each in modules)]
        with subprocess.Popen(arguments, stderr=subprocess.DEVNULL) as server:
            wait_for(lambda: pactl("info").returncode == 0, "the sound server")
            yield plug_in()
            server.terminate()


@contextmanager
def recording(tmp_path):
    """Afterwards the list holds the left and the right channel."""
    path, channels = tmp_path / "recorded", []
    command = [
        "parec",
        "--device=card.monitor",
        "--format=s16le",
        f"--rate={SAMPLE_RATE}",
        "--latency-msec=200",
    ]
    with path.open("wb") as file, subprocess.Popen([*command, "--channels=2"], stdout=file) as recorder:
        yield channels
        recorder.terminate()
    samples = np.fromfile(path, np.int16)
    channels.extend(samples[: len(samples) // 2 * 2].reshape(-1, 2).T)


def test_a_warnings_bursts_are_read_back_from_the_card(studio, pulse, tmp_path):
    studio.office.transmitters.filter(label="SGF").update(sound_device=CARD, sound_channel="right")
    studio.play(1)
    wait_for(lambda: "nwrweb" in pactl("list", "sink-inputs").stdout, "the card to be opened")
    time.sleep(1)
    studio.send("TOR", **TONED)
    with recording(tmp_path) as channels:
        studio.play(8)
        time.sleep(10)
    studio.channels.load("SGF", [], timezone.now())
    left, right = channels
    assert studio.log(toned=True)[0].headers[0] in multimon(write_wav(np.ascontiguousarray(right)))
    assert not left.any()


def test_an_unplugged_card_is_reported_and_taken_up_again(pulse):
    reports = SimpleQueue()
    card = SoundCard(CardSettings(CARD), reports.put)
    assert (reports.get(timeout=20), card.state) == (None, CardState.PLAYING)
    pactl("unload-module", pulse)
    assert "there is no sound card named Transmitter" in reports.get(timeout=20)
    assert card.state is CardState.DOWN
    plug_in()
    assert (reports.get(timeout=20), card.state) == (None, CardState.PLAYING)
    card.close()


def test_the_alignment_tone_has_its_level(pulse, tmp_path, capsys):
    assert (main(["align", "--list"]), main(["align", "--device", "nonesuch"])) == (0, 1)
    assert CARD in capsys.readouterr().out
    with recording(tmp_path) as channels:
        main(["align", "--device", CARD, "--channel", "left", "--level", "-20", "--seconds", "2"])
    assert channels[0].max() == pytest.approx(tone(400, 1).max() / 10, rel=0.05)


@pytest.mark.parametrize("parts_a_million", [-300, 300])
def test_three_hours_on_a_card_with_another_clock_lose_no_sound_and_gain_no_delay(parts_a_million):
    buffer, block = DriftBuffer(), SAMPLE_RATE // 5
    sound, quiet = np.ones(block, np.int16), silence(0.2)
    sent = heard = taken = 0
    for number in range(3 * 3600 * 5):
        audio = quiet if number % 25 == 24 else sound
        buffer.write(audio)
        sent += np.count_nonzero(audio)
        due = round((number + 1) * block * (1 + parts_a_million / 1e6)) - taken
        heard, taken = heard + np.count_nonzero(buffer.read(due)), taken + due
        assert number < 5 or block < len(buffer) < SAMPLE_RATE
    assert sent - heard <= len(buffer)
