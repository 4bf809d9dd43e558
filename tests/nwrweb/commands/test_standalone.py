"""The contract of decode, format and read_crs."""

import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from nwrweb.cli import main
from tests.helpers.product_samples import ADVISORY, WARNING
from tests.helpers.product_writer import GREENE, product, segment

STATEMENT = product("SVSSGF", segment(["MOC043", GREENE], "CON TO.W.12", until=45), issued=10)
CRS = "\x1baT_ENGSTLSVSSGF25050620102505062010        112R012CD INMOC077c2505062045\n\nStorms.\n\n\x1bb\n"
SOUND_INPUT = {"decode": WARNING, "format": WARNING, "read_crs": CRS}
each_command = pytest.mark.parametrize("command", SOUND_INPUT)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Each keyword is a file to write and pass. Gives the exit status and the JSON lines."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, **files):
        for name, text in files.items():
            Path(name).write_text(text)
        status = main([*arguments, *files, "--json"])
        return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


def test_decode(run):
    status, [line] = run("decode", tor=WARNING)
    vtec = {
        "action": "NEW",
        "event": "KSGF.TO.W.0012",
        "begin": "2025-05-06T20:00Z",
        "end": "2025-05-06T20:45Z",
    }
    assert status == 0
    assert line == line | {
        "source": "tor",
        "awips_id": "TORSGF",
        "office": "KSGF",
        "issued": "2025-05-06T20:00Z",
        "segments": [{"areas": ["MOC043", "MOC077"], "purge": "2025-05-06T20:45Z", "vtec": [vtec]}],
    }


def test_read_crs(run):
    status, [line] = run("read_crs", svs=CRS)
    assert status == 0
    assert line == line | {
        "source": "svs",
        "pil": "STLSVSSGF",
        "mrd": 112,
        "replaces": [12],
        "interrupt": True,
        "tone": "N",
        "areas": ["MOC077"],
        "expires": "2025-05-06T20:45Z",
        "text": "Storms.",
    }


def test_format_tracks_events_across_files_on_one_transmitter_for_everywhere(run):
    status, [first, second] = run("format", tor=WARNING, svs=STATEMENT)
    assert status == 0
    assert first == first | {
        "source": "tor",
        "transmitter": "ALL",
        "events": ["KSGF.TO.W.0012"],
        "route": "ready",
    }
    assert first["crs"].startswith("\x1baT_ENGSGFTORALL25050620002505062000        012CD IAMOC043-MOC077c")
    assert second["crs"].startswith("\x1baT_ENGSGFSVSALL25050620102505062010        112R012CD IN")


def test_format_for_an_office_uses_its_node_and_transmitters(run):
    _, lines = run("format", "--office", "sgf", tor=WARNING)
    assert len(lines) > 1
    assert all(line["crs"][7:16].rstrip() == f"STLTOR{line['transmitter']}" for line in lines)


def test_format_says_why_a_product_gives_nothing(run):
    status, lines = run("format", "--now", "2025-05-06T21:00Z", tor=WARNING, again=f"000\n{WARNING}")
    assert status == 0
    assert [line["skipped"] for line in lines] == ["it expired at 2025-05-06T20:45Z", "a duplicate of tor"]


def test_format_routes_a_test_to_pending(run):
    _, [line] = run("format", tor=WARNING.replace("/O.", "/T."))
    assert (line["route"], line["banners"]) == ("pending", ["It is a test product."])


def test_format_writes_files_under_the_originals_names_and_overwrites_none(run):
    for _ in range(2):
        _, [line] = run("format", "--out", "out", tor=WARNING)
    files = {path.name: path.read_text() for path in Path("out").iterdir()}
    assert files == dict.fromkeys(("SGFTORALL.V012", "SGFTORALL.06200000"), line["crs"])


def test_format_reports_a_folder_that_it_cannot_write_to(run):
    status, [line] = run("format", "--out", "tor/out", tor=WARNING)
    assert (status, line["error"]) == (1, "cannot write to tor/out: Not a directory")


@pytest.mark.parametrize(
    ("option", "cause"), [("--office", "not a forecast office"), ("--now", "not a time")]
)
def test_format_refuses_a_bad_option(run, capsys, option, cause):
    with pytest.raises(SystemExit, match="2"):
        run("format", option, "XYZ", tor=WARNING)
    assert cause in capsys.readouterr().err


@each_command
def test_refused_input_stops_nothing_else(run, command):
    status, lines = run(command, "missing", ".", empty="", prose="Dear diary", good=SOUND_INPUT[command])
    assert status == 1
    assert [sorted(line) for line in lines[:4]] == [["error", "source"]] * 4
    assert [line["source"] for line in lines] == ["missing", ".", "empty", "prose", "good"]
    assert "error" not in lines[-1]


def test_a_bad_product_does_not_take_the_others_in_its_file(run):
    status, lines = run("decode", feed=f"\x01{WARNING}\x03\x01WFUS53 KSGF 062001\n\x03\x01{ADVISORY}\x03")
    assert (status, [line.get("awips_id") for line in lines]) == (1, ["TORSGF", None, "NPWSGF"])


@each_command
def test_standard_input(run, monkeypatch, command):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SOUND_INPUT[command].encode())))
    status, [line] = run(command, "-")
    assert (status, line["source"]) == (0, "-")


@each_command
def test_it_prints_for_people_without_loading_django(command):
    script = (
        "import sys; from nwrweb.cli import main; status = main(sys.argv[1:]); "
        "assert not {'django', 'celery', 'numpy'} & set(sys.modules); sys.exit(status)"
    )
    arguments = [sys.executable, "-c", script, command, "-", "missing"]
    done = subprocess.run(arguments, input=SOUND_INPUT[command], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (
        1,
        "missing: refused: cannot be read: No such file or directory\n",
    )
    assert "MOC077" in done.stdout
    assert "\x1b" not in done.stdout


def test_a_terminal_that_knows_only_ascii_still_gets_the_answer(monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", terminal)
    assert main(["say", "north"]) == 0
    assert terminal.buffer.getvalue().startswith(rb"n\u02c8")
