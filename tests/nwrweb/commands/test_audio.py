import json
import subprocess
from dataclasses import replace

import pytest

from broadcast.air.audio import silence
from broadcast.air.wav import write_wav
from formatter.crs import Language, Tone
from nwrweb.cli import main
from tests.helpers.air_messages import message
from tests.helpers.multimon import multimon
from tests.helpers.programs import require

pytestmark = pytest.mark.slow

TORNADO = message(
    "TOR", 2, 32, mrd=38, tone=Tone.ALERT, interrupt=True, text="A TORNADO IS NEAR. TAKE COVER."
)
HEADER = "ZCZC-WXR-TOR-029077+0030-1591831-KSGF/NWS-"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NWRWEB_DATA", str(tmp_path))
    monkeypatch.setenv("NWRWEB_VOICE", "espeak-ng")

    def run(command, *arguments, status=0):
        arguments = list(arguments)
        for index, argument in enumerate(arguments):
            if not isinstance(argument, str):
                arguments[index] = f"{index}.crs"
                (tmp_path / arguments[index]).write_text(argument.written())
        assert main([command, *arguments, "--json"]) == status
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


@pytest.fixture
def rendered(run, tmp_path):
    require("espeak-ng", "espeak-ng")

    def rendered(held, *options):
        run("render", held, "--station", "KSGF/NWS", "--out", "out.wav", *options)
        return (tmp_path / "out.wav").read_bytes()

    return rendered


def test_simulate_tones_a_warning_once_even_if_its_file_is_given_twice(run):
    lines = run("simulate", TORNADO, message("HWR"), TORNADO, "--minutes", "40")
    (toned,) = (line for line in lines if line["same"])
    expected = {
        "start": "2025-06-08T18:31:00Z",
        "pil": "STLTORSGF",
        "mrd": 38,
        "suite": "Exclusive",
        "same": HEADER,
    }
    assert toned.items() >= expected.items()
    assert (lines[0]["suite"], lines[-1]["suite"]) == ("General", "General")


def test_the_sender_is_the_office_of_the_areas_when_offices_share_a_node(run):
    evansville = replace(TORNADO, pil="SDFTOREVA", areas=("INC163",))
    assert run("simulate", evansville)[0]["same"].endswith("-KPAH/NWS-")


def test_simulate_refuses_a_bad_file_and_plays_the_rest(run, tmp_path):
    (tmp_path / "bad.crs").write_text(TORNADO.written().replace("CD IA", "CD IQ"))
    refusal, first, *_ = run("simulate", "bad.crs", TORNADO, status=1)
    assert refusal["error"].startswith("alert tone")
    assert first["same"] == HEADER


def test_render_follows_practice_mode_unless_told_it_is_live(rendered):
    assert multimon(rendered(TORNADO))[0] == "ZCZC-WXR-DMO-999000+0030-1591831-KSGF/NWS-"
    assert multimon(rendered(TORNADO, "--live")) == [HEADER, "NNNN", "NNNN", "NNNN"]


@pytest.mark.parametrize(
    ("fields", "bursts"),
    [
        ({"tone": Tone.NONE, "language": Language.SPANISH}, 0),
        ({"text": "", "mrd": 1, "replaces": (2,)}, 0),
        ({"text": "", "tone": Tone.SAME}, 4),
        ({"areas": (), "tone": Tone.ALERT}, 0),
        ({"text": "-v --help ...", "tone": Tone.ALERT, "expires": None}, 4),
    ],
)
def test_render_takes_any_sound_file(rendered, fields, bursts):
    assert len(multimon(rendered(message("SPS", **{"text": "Hola."} | fields), "--live"))) == bursts


@pytest.mark.parametrize("layout", ["-b 8 -r 8000", "-b 24 -c 2 -r 48000", "-e float -b 32 -r 44100"])
def test_receive_reads_a_wav_file_as_recorders_save_it(run, rendered, layout):
    rendered(TORNADO, "--live")
    subprocess.run([require("sox", "sox"), "out.wav", *layout.split(), "saved.wav"], check=True)
    (line,) = run("receive", "saved.wav", "--alert", "TOR:129077")
    assert (line["same"], line["agreement"], line["alerts"]) == (HEADER, "all", True)
    assert line["ended"] > 15


def test_receive_says_what_it_could_not_read(run, tmp_path):
    (tmp_path / "quiet.wav").write_bytes(write_wav(silence(1)))
    (tmp_path / "cut.wav").write_bytes(write_wav(silence(1))[:30])
    quiet, cut, crs, missing = run("receive", "quiet.wav", "cut.wav", TORNADO, "none.wav", status=1)
    assert quiet["skipped"] == "no SAME bursts"
    assert "cut short" in cut["error"]
    assert "not a WAV file" in crs["error"]
    assert "No such file" in missing["error"]


def test_say_gives_a_name_as_it_is_said_in_the_areas_state(run):
    [georgia], [texas] = (run("say", "Houston County", "--area", area) for area in ("GAC153", "TXC225"))
    assert (georgia["phonemes"][:4], texas["phonemes"][:4]) == ("hˈaʊ", "hjˈu")


def test_say_writes_speech_at_the_rate_asked_for(run, tmp_path):
    for rate in ("130", "190"):
        run("say", "Take cover now, in a basement or an inside room.", "--rate", rate, "--out", f"{rate}.wav")
    slow, fast = ((tmp_path / f"{rate}.wav").stat().st_size for rate in (130, 190))
    assert slow > 1.2 * fast


def test_say_refuses_a_text_without_words(run):
    [refusal] = run("say", " ... ", status=1)
    assert "no words to speak" in str(refusal)
