"""Importing BMH's site database and refused words, and exporting the types that it needs."""

import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.files.office_file import export
from broadcast.configuration.history import undoing
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot
from broadcast.models import Revision, Role
from broadcast.pipeline.intake import receive
from broadcast.settings_ui.checkup import Severity, check_up
from formatter.text_files import UnreadableError
from tests.helpers.settings_editing import SETTINGS, Form, bring_in, change, item, items, product, read
from tests.helpers.site_database import PASSWORD, SITE_DATABASE

pytestmark = pytest.mark.usefixtures("office")


def test_transmitters_keep_their_identity_and_take_the_mnemonics(office):
    joplin = office.transmitters.get(label="JLN").pk
    assert bring_in("asc", SITE_DATABASE).refused == []
    assert office.transmitters.get(label="KJLN", call_sign="WZ2545", core=["KSC021", "MOC109"]).pk == joplin
    assert (
        item(ItemKind.TRANSMITTER, "KSGF")["identification"] == "This is weather radio # 1, from the Ozarks."
    )
    new = item(ItemKind.TRANSMITTER, "TEST1")
    assert (new["core"], new["enabled"], new["time_zones"]) == (["LMZ740"], False, ["America/Chicago"])
    assert not item(ItemKind.TRANSMITTER, "PB1")


def test_each_transmitter_gets_its_programs_suites(office):
    bring_in("asc", SITE_DATABASE)
    suites = {
        label: list(
            office.suites.exclude(left_out__label=label)
            .filter(manual_only=False)
            .values_list("name", flat=True)
        )
        for label in ("KSGF", "KJLN", "BRA")
    }
    assert suites == {
        "KSGF": ["Quiet", "Storm east"],
        "KJLN": ["Quiet", "Storm west"],
        "BRA": ["General", "High", "Exclusive"],
    }
    east = item(ItemKind.SUITE, "Storm east")
    assert (east["category"], east["members"], east["triggers"]) == (
        "Exclusive",
        ["TOR", "SVR", "CEM"],
        ["CEM", "TOR"],
    )
    assert item(ItemKind.SUITE, "Quiet")["replacements"] == [["SVS", "TOR"]]


def test_products_get_the_endings_that_bmh_has():
    bring_in("asc", SITE_DATABASE)
    assert item(ItemKind.OFFICE)["node"] == "OZK"
    assert [product(key)["pil_ending"] for key in ("TO.W", "SV.W", "CEM", "HWO")] == [
        "AFC",
        "",
        "state",
        "ALL",
    ]
    assert item(ItemKind.OVERRIDE, "KJLN", "SV.W")["pil_ending"] == "WST"


def test_a_warning_is_one_file_and_a_missing_type_raises_a_banner(office, storm):
    bring_in("asc", SITE_DATABASE)
    office.transmitters.exclude(label__startswith="K").delete()
    receive(storm["tornado"].replace("MOC043-077", "MOC077-109").encode(), "tests", office)
    assert [path.name[:9] for path in office.folder("test").iterdir()] == ["OZKTORAFC"]
    assert {row.filed.file_name[:9] for row in office.messages.of_transmitters()} == {"OZKTORAFC"}
    assert not office.banners.exists()
    storm.send(office, "flash_flood")
    assert "BMH has no message type OZKFFWSGF" in office.banners.get(code="unknown_type").text


def test_the_check_up_names_what_bmh_would_drop_or_not_tone(office):
    bring_in("asc", SITE_DATABASE)
    office.transmitters.exclude(label__startswith="K").delete()
    [finding] = (
        each for each in check_up(Snapshot.of("SGF")) if each.title.startswith("Toned products that BMH")
    )
    cases = [case.text for case in finding.cases]
    assert finding.severity is Severity.SERIOUS
    assert any("BMH sends no SAME for OZKSVRWST on KJLN" in text or "OZKSVS" in text for text in cases)
    assert not [text for text in cases if "OZKTORAFC" in text]


def test_it_can_be_repeated_exported_and_reverted():
    before = items()
    bring_in("asc", SITE_DATABASE)
    assert read("asc", SITE_DATABASE).changes == []
    assert read("office", export(Snapshot.of("SGF"))).changes == []
    revision = Revision.objects.get()
    assert PASSWORD not in f"{revision.changes} {items()}"
    save("SGF", undoing(revision), by="focal-point")
    assert items() == before


def test_message_types_follow_a_new_label():
    bring_in("asc", SITE_DATABASE)
    change(ItemKind.TRANSMITTER, "KJLN", label="JOP")
    assert item(ItemKind.MESSAGE_TYPE, "OZKTORAFC")["same_transmitters"] == ["JOP", "KSGF"]


@pytest.mark.parametrize(
    "saved", [lambda text: text.replace("\n", "\r\n").encode("utf-16"), lambda text: text.replace(" ", "\t ")]
)
def test_it_is_the_same_however_it_was_saved(saved):
    assert read("asc", saved(SITE_DATABASE)).changes == read("asc", SITE_DATABASE).changes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format: 1", "not a CRS site database"),
        (SITE_DATABASE.partition(":BLOCK 16:")[0], "no :BLOCK 16:"),
        (SITE_DATABASE.replace("225 9 20", "225 20", 1), r"line \d+: this transmitter has 43 fields"),
        (SITE_DATABASE.replace('"Cherokee"', '"Cherokee'), "quotation mark is never closed"),
    ],
    ids=["another kind", "cut short", "a field lost", "a quotation mark lost"],
)
def test_a_damaged_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(UnreadableError, match=cause):
        read("asc", text)


def test_the_import_page(client, member):
    client.force_login(member(Role.FOCAL_POINT))
    upload = SimpleUploadedFile("SGF.ASC", SITE_DATABASE.encode())
    review = Form(client, f"{SETTINGS}files").then(layout="asc", file=upload)
    assert PASSWORD not in review.text
    review.save()
    assert "BMH has no message type OZKFFWSGF" in client.get(f"{SETTINGS}bmh?q=ffw").text


def test_the_needed_types_are_exported():
    out = io.StringIO()
    call_command("export_config", "SGF", "--as", "types", stdout=out)
    rows = {row["pil"]: row for row in csv.DictReader(out.getvalue().lstrip("\ufeff").splitlines())}
    assert (rows["STLTORJLN"]["same_transmitters"], rows["STLSVSJLN"]["same_transmitters"]) == ("JLN", "")
    assert {"SGF", "JLN"} <= set(rows["STLCEMMO"]["transmitters"].split())
    assert "STLCEMJLN" not in rows


def test_refused_words_are_imported_and_used(office, storm, client, member):
    reading = bring_in("refused-words", '# BMH\'s list\nCounty  # a comment\n"two   words",,\ncounty\n')
    assert [each.after["text"] for each in reading.changes] == ["County", "two words"]
    storm.send(office, "tornado")
    assert not [path for path in office.folder("test").iterdir() if " county " in path.read_text().lower()]
    assert "“County”" in office.banners.filter(code="refused_word").first().text
    client.force_login(member(Role.FOCAL_POINT))
    form = Form(client, f"{SETTINGS}refused_words/{office.refused_words.first().pk}")
    assert "refuse the replacement too" in form.errors(replacement="the county")["text"][0]
