import csv
from io import StringIO

import pytest

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.snapshot import Snapshot
from broadcast.settings_ui.checkup import new_findings
from formatter.text_files import UnreadableError
from tests.helpers.corpus import CORPUS
from tests.helpers.settings_editing import SAMPLES, add, bring_in, items, product, read

pytestmark = pytest.mark.usefixtures("office")

SAMPLE = (SAMPLES / "product.cfg").read_text()
TORNADO = SAMPLE.split("\n")[1]
DESIGN = CORPUS.parent / "reference" / "nwrwaves-design.txt"


def test_each_column_sets_its_option():
    reading = bring_in("product-cfg", SAMPLE)
    assert reading.clear == reading.rows
    assert {
        "lead_in": "TAKE COVER",
        "issue_time": True,
        "headlines": False,
        "in_summary": True,
        "repeat_line": False,
        "fringe": {"alert": [], "same": ["NEW"], "interrupt": []},
        "automatic": False,
        "periodicity_minutes": 5,
        "default_minutes": 45,
        "always_default_expiry": True,
    }.items() <= product("TO.W").items()
    assert product("TO.W")["core"]["alert"] == ["NEW", "EXA", "EXB"]
    assert "TORNADO EMERGENCY" in product("TO.W")["raise_tones_on"]
    winter = product("WS.W")
    assert (winter["blackout_start"], winter["blackout_end"], winter["storage"]) == (
        "21:30:00",
        "06:00:00",
        "A",
    )
    assert (product("HWO")["enabled"], product("HWO")["name"]) == (False, "Hazardous Weather Outlook")
    assert (product("CLI")["name"], product("CLI")["default_minutes"]) == ("Climate Summary", 720)
    assert "Lead-in: TAKE COVER. Say when it was issued: yes." in reading.rows[0].meaning


@pytest.mark.parametrize(
    ("sound", "damaged", "doubt", "unchanged"),
    [
        ("SNNNNNNNN", "SNNNN", "“SNNNN” is not nine tone letters", ("fringe", "alert")),
        ("I,ANNANANNN, ,", "ANNANANNN,", "are not all there", ("fringe", "interrupt")),
        ("COVER,N,Y", "COVER,Y", "7 text switches", ("repeat_line",)),
        ("N,,,C", "Y,10:00 PM,C", "the blackout lacks", ("blackout_start",)),
        ("A,Y,N,,N", "A,N,,N", "last four columns", ("enabled",)),
        ("TOR,SVS", "LEW,SVS", "Law Enforcement Warning", ("nnn",)),
    ],
)
def test_a_damaged_group_is_left_alone_and_said_to_be(sound, damaged, doubt, unchanged):
    was = product("TO.W")
    [row] = bring_in("product-cfg", TORNADO.replace(sound, damaged)).rows
    now = product("TO.W")
    assert now["default_minutes"] == 45
    for name in unchanged:
        was, now = was[name], now[name]
    assert now == was
    assert doubt.lower() in row.doubts[0].lower()


def test_a_row_that_would_break_an_override_gives_way():
    add(ItemKind.OVERRIDE, transmitter="BRA", key="WS.W", core={"alert": ["NEW"]})
    row = SAMPLE.split("\n")[2].replace("WSW,WSW", "NPW,NPW").replace("ANNNNNNNN", "NNNNNNNNN")
    assert bring_in("product-cfg", row).rows[0].doubts[0].startswith("On BRA, it cannot be toned")
    assert product("WS.W")["nnn"] == "WSW"


def test_rows_that_cannot_be_read_are_named_and_the_rest_are_taken():
    reading = read("product-cfg", f"Our settings\n{SAMPLE}SV.W - Cut short,SVR,SVS,,N,N\n{TORNADO}")
    assert [(row.line, row.error[:22]) for row in reading.refused] == [
        (1, "it does not begin with"),
        (7, "it lacks the storage c"),
        (8, "TO.W is already on lin"),
    ]
    assert len(reading.changes) == 4


def test_a_wrapped_row_and_a_comma_in_a_lead_in():
    bring_in("product-cfg", TORNADO.replace(", ,S", ",\n ,S").replace("TAKE COVER", "NOW, TAKE COVER"))
    assert (product("TO.W")["lead_in"], product("TO.W")["fringe"]["same"]) == ("NOW, TAKE COVER", ["NEW"])


@pytest.mark.parametrize("separator", ",;\t")
def test_a_file_that_has_been_through_a_spreadsheet_reads_the_same(separator):
    rows = [[*row, "", ""] for row in csv.reader(SAMPLE.replace("09:30 PM", "9:30:00 PM").splitlines())]
    csv.writer(saved := StringIO(), delimiter=separator, quoting=csv.QUOTE_ALL).writerows(rows)
    assert (
        read("product-cfg", saved.getvalue().encode("cp1252")).changes == read("product-cfg", SAMPLE).changes
    )


def test_another_kind_of_file_is_refused():
    with pytest.raises(UnreadableError, match=r"no row reads as a row of product\.cfg\. Line 1"):
        read("product-cfg", "MoDOT,Missouri Department of Transportation")


@pytest.mark.skipif(not DESIGN.exists(), reason="the NWRWAVES design is not beside NWRWEB_CORPUS")
def test_appendix_e_imports_damaged_rows_and_all():
    appendix = DESIGN.read_text().rpartition("Default product.cfg Configuration file")[2]
    before = Snapshot.of("SGF")
    reading = bring_in("product-cfg", appendix)
    assert (len(reading.rows), reading.refused) == (appendix.count(" - "), [])
    assert product("BZ.W")["core"]["alert"] == ["NEW", "EXA", "EXB", "UPG"]
    assert (product("HS.W")["blackout_start"], product("FL.Y")["enabled"]) == ("22:00:00", False)
    assert product("CWF")["lead_in"] == "Your NOAA National Weather Service Forecast"
    # Scanning took two of the tornado warning's tone letters, and it must not lose its tones for that.
    assert product("TO.W")["core"] == before.find(ItemKind.PRODUCT, "TO.W")["core"]
    assert any(row.text.startswith("TO.W") for row in reading.doubtful)
    found = [finding.title for finding in new_findings(before, items())]
    assert found == ["Warnings that wait for a forecaster without limit"]
    assert read("product-cfg", appendix).changes == []
