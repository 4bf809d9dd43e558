import json
import re
from datetime import time
from io import StringIO

import pytest
import yaml
from django.core.management import call_command

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.files.office_file import export
from broadcast.configuration.new_office import set_up_office
from broadcast.configuration.snapshot import Snapshot
from broadcast.models import Office, Revision, Transmitter
from broadcast.pipeline.config_cache import office_config
from formatter.config import Signals, ToneBox
from formatter.text_files import UnreadableError
from tests.helpers.settings_editing import SAMPLES, add, bring_in, change, item, items, product, read

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("office")]

SAMPLE = (SAMPLES / "office-format-1.yaml").read_text()
TRICKY = [
    "NO",
    "ON",
    "007",
    "10:30",
    "1e3",
    "~",
    "null",
    "2024-01-02",
    "0x1F",
    "a: b",
    "# c",
    "[d]",
    "*e",
    "=",
]
TRICKY += ["it's", '"f"', "ñandú", "no\xa0break", "soft\xadhyphen", "two\nlines", " padded ", "tab\tbed", "🌪"]


def exported(office="SGF"):
    return export(Snapshot.of(office))


def test_format_1_opens_with_every_value_as_written():
    bring_in("office", SAMPLE)
    written = yaml.safe_load(SAMPLE)
    assert written["office"].items() <= ({"id": "SGF"} | item(ItemKind.OFFICE)).items()
    assert written["products"]["TO.W"].items() <= product("TO.W").items()
    branson = written["transmitters"][0]
    assert branson.pop("overrides")["TO.W"].items() <= item(ItemKind.OVERRIDE, "BRA", "TO.W").items()
    assert branson.items() <= item(ItemKind.TRANSMITTER, "BRA").items()
    assert written["suites"][1].items() <= item(ItemKind.SUITE, "Storm").items()
    config = office_config("SGF")
    assert [each.label for each in config.transmitters] == ["BRA", "007"]
    tornado = config.products["TO.W"]
    assert (tornado.core, tornado.blackout_end) == (Signals(("NEW", "EXA"), ("CON",), ("NEW",)), time(5, 30))
    assert tornado.tone_box == ToneBox(30, -95.5, 40, -90)
    assert config.options("TO.W", config.transmitters[0]).blackout_end is None
    assert [(word.text, word.is_pattern) for word in config.words] == [(r"MM (\d+)", True), ("NO", False)]
    assert item(ItemKind.PRONUNCIATION, "ENG", "Nevada")["spoken"] == "nuh-VAY-duh"
    assert config.area_names == {"MOZ104": "the lakes area"}
    assert config.areas.counties_of("MOZ200") == ("MOC209",)


def test_options_that_a_format_1_file_leaves_out_keep_their_meaning():
    bring_in("office", SAMPLE)
    outlook = product("HWO")
    assert {
        name: value
        for name, value in outlook.items()
        if value and name in yaml.safe_load(SAMPLE)["products"]["TO.W"]
    } == {
        "name": "Hazardous Weather Outlook",
        "nnn": "HWO",
        "follow_up_nnn": "HWO",
        **dict.fromkeys(("enabled", "headlines", "calls_to_action", "time_zone", "synopsis"), True),
        **dict.fromkeys(("takes_uncoded", "use_mrd"), True),
        **{areas: {"alert": [], "same": [], "interrupt": []} for areas in ("core", "fringe")},
        "storage": "C",
        "timed_call_minutes": 15,
        "default_minutes": 360,
    }


@pytest.mark.parametrize("office_id", ["PAH", "GUM", "AFC"])
def test_an_export_imported_again_changes_nothing(office_id):
    set_up_office(office_id)
    assert read("office", exported(office_id), office_id).changes == []


def test_an_export_restores_the_office_as_it_was():
    bring_in("office", SAMPLE)
    kept, file = items(), exported()
    Office.objects.all().delete()
    set_up_office("SGF")
    bring_in("office", file)
    assert items() == kept


def test_text_stays_text_for_us_and_for_other_readers():
    for text in TRICKY:
        add(ItemKind.PRONUNCIATION, written=text, spoken=text, language="ENG")
    file = exported()
    assert {each["spoken"] for each in yaml.safe_load(file)["pronunciations"]} == set(TRICKY)
    assert read("office", file).changes == []


def test_text_typed_without_quotation_marks_stays_text():
    pairs = "".join(f"- {{text: {text}, replacement: {text}}}\n" for text in TRICKY[:9])
    bring_in("office", f"format: 1\nwords:\n{pairs}")
    assert {(word.text, word.replacement) for word in office_config("SGF").words} == {
        (t, t) for t in TRICKY[:9]
    }


def test_neither_a_password_nor_the_mode_is_exported_or_imported():
    Transmitter.objects.filter(label="BRA").update(icecast_url="http://source:hush@127.0.0.1:8000/a")
    Office.objects.update(operational=True)
    file = exported()
    assert "hush" not in file
    assert "operational" not in file
    bring_in("office", file.replace("8000/a", "8000/b").replace("label: BRA", "label: BBG"))
    assert Transmitter.objects.get(label="BBG").icecast_url == "http://source:hush@127.0.0.1:8000/b"
    assert Office.objects.get().operational
    assert "hush" not in json.dumps(Revision.objects.get().changes)


def test_a_password_is_not_sent_to_another_server():
    Transmitter.objects.filter(label="BRA").update(icecast_url="http://source:hush@127.0.0.1:8000/a")
    bring_in("office", exported().replace(":8000/a", ":9000/a"))
    assert Transmitter.objects.get(label="BRA").icecast_url == "http://127.0.0.1:9000/a"


def test_sections_that_are_absent_are_left_alone():
    reading = bring_in("office", "format: 1\narea_names: {MOC077: Springfield}")
    assert [each.title for each in reading.changes] == ["Spoken name of MOC077"]
    assert "stay as they are: office, transmitters" in reading.notes[0]


def test_another_offices_file_brings_only_what_is_portable():
    set_up_office("BOX")
    reading = read("office", SAMPLE, "BOX")
    assert {each.kind for each in reading.changes} == {
        ItemKind.PRODUCT,
        ItemKind.SUITE,
        ItemKind.WORD,
        ItemKind.PRONUNCIATION,
    }
    assert "from SGF" in reading.notes[0]


FAULTS = [
    ("format: 1", "format: 2", "it is in format 2, and this release of nwrweb reads format 1"),
    ("id: SGF", "id: SFG", "line 5 (office, id): 'SFG' is not a forecast office"),
    ("format: 1", "", "not an office file"),
    ("  plays: true", "  operational: true", "line 13 (office, operational): there is no such setting"),
    (
        "trailer:",
        "trailor:",
        "line 71 (products, TO.W, trailor): there is no such setting; did you mean trailer?",
    ),
    ("alert: [NEW, EXA]", "alert: [NWE]", "(products, TO.W, core, alert): expected one of NEW, CON"),
    (
        "retention_days: 45",
        "retention_days: soon",
        "(office, retention_days): expected a whole number, not 'soon'",
    ),
    (
        "retention_days: 45",
        "retention_days: 0",
        "line 12: Office settings, Keep records for (days): Ensure",
    ),
    ("latitude: 37.2371", "latitude: nan", "expected a number"),
    ("'23:00:00'", "25:00", "expected a time such as 22:00"),
    ("    nnn: TOR", "    nnn: LEW", "line 65: Product config TO.W, Message type: It cannot be toned"),
    ("[ARC009]", "[Boone]", "Transmitter BRA, Fringe areas: 'Boone' is not an area code"),
    ("left_out: ['007']", "left_out: [XYZ]", "The office has no transmitter XYZ"),
    ("label: '007'", "label: BRA", "Transmitter BRA is given twice"),
    ("  site: Cañón\n", "", "line 54 (transmitters): it lacks site"),
    ("  plays: true", "  plays: true\n  plays: false", "line 14 (office): plays is given twice"),
    ("  plays: true", "\tplays: true", "line 13: this is not YAML: indent with spaces"),
    ("http://127", "http://source:hush@127", "Leave the password out"),
    ("name: Storm", "name: &again Storm", "anchors and tags are not supported"),
    ("Stay tuned.", '"a\\0b"', "control character"),
    (r"MM (\d+)", "MM (", "The pattern cannot be used"),
    ("Stay tuned.", "[" * 50 + "]" * 50, "nested too deeply"),
]


def test_a_fault_refuses_the_file_and_names_its_place():
    for sound, faulty, error in FAULTS:
        with pytest.raises(UnreadableError, match=re.escape(error)):
            read("office", SAMPLE.replace(sound, faulty))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(encoding):
    assert read("office", SAMPLE.replace("\n", "\r\n").encode(encoding)) == read("office", SAMPLE)


def test_the_commands_show_the_difference_and_apply_it_only_when_told(tmp_path):
    def run(*arguments):
        call_command(*arguments, stdout=(out := StringIO()))
        return out.getvalue()

    run("export_config", "SGF", "--out", file := tmp_path / "sgf.yaml")
    assert run("export_config", "sgf") == file.read_text()
    change(ItemKind.PRODUCT, "TO.W", lead_in="Listen.")
    assert "Product config TO.W: changed\n  Lead-in: Listen. -> (none)" in run("import_config", "SGF", file)
    assert product("TO.W")["lead_in"] == "Listen."
    last = run("import_config", "SGF", file, "--apply", "--by", "admin", "--json").splitlines()[-1]
    assert json.loads(last) == {"source": str(file), "changes": 1, "applied": True}
    assert product("TO.W")["lead_in"] == ""
    assert Revision.objects.values_list("author", "summary").last() == ("admin", "Import of sgf.yaml")


def test_the_command_applies_none_of_a_file_with_one_fault(tmp_path):
    (file := tmp_path / "faulty.yaml").write_text(SAMPLE.replace("MOZ104: the", "Taney: the"))
    before, out = items(), StringIO()
    with pytest.raises(SystemExit, match="1"):
        call_command("import_config", "SGF", file, "--apply", "--json", stdout=out)
    assert "'Taney' is not an area code" in json.loads(out.getvalue())["error"]
    assert items() == before
