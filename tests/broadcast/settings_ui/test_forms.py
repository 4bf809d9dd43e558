from dataclasses import fields
from functools import cache

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.labels import TERMS
from broadcast.configuration.snapshot import Snapshot, settings_of
from broadcast.models import AuditEntry, Office, Revision, Role, Transmitter
from formatter.config import ProductOptions
from tests.helpers.settings_editing import SAMPLES, SETTINGS, Form, add, bring_in, change, item, product

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("page", ["TO.W", "TO.W/BRA", "new?key=XYZ"])
def test_every_option_is_on_the_page_with_its_help(focal_point, page):
    text = focal_point.get(f"{SETTINGS}products/{page}").text
    assert [each.name for each in fields(ProductOptions) if f'id="id_{each.name}_helptext"' not in text] == []


def test_every_column_has_a_label():
    for kind in (
        ItemKind.OFFICE,
        ItemKind.TRANSMITTER,
        ItemKind.SUITE,
        ItemKind.WORD,
        ItemKind.PRONUNCIATION,
    ):
        assert settings_of(kind).keys() <= TERMS[kind].keys()


def test_a_form_saved_untouched_changes_nothing(focal_point):
    bring_in("office", (SAMPLES / "office-format-1.yaml").read_bytes())
    numbered = {ItemKind.SUITE: "suites", ItemKind.WORD: "words", ItemKind.PRONUNCIATION: "pronunciations"}
    pages = [
        f"{numbered[key[0]]}/{row.pk}" for key, row in Snapshot.of("SGF").rows.items() if key[0] in numbered
    ]
    pages += ["office", "transmitters/BRA", "transmitters/007", "areas/MOZ104"]
    pages += ["products/TO.W", "products/TO.W/BRA", "products/HWO/BRA"]
    for page in pages:
        Form(focal_point, SETTINGS + page).save()
        assert Revision.objects.count() == 1, page


def test_the_options_that_are_typed_as_lines_and_grids(focal_point):
    Form(focal_point, f"{SETTINGS}products/HU.W").save(
        {"core-CON": "same", "core-NEW-interrupt": None, "fringe-NEW": "none"}
        | {
            f"tone_box-{edge}": it
            for edge, it in (("south", 20), ("north", 30), ("west", -90), ("east", -80))
        },
        area_names="moz090 = Springfield\r\n",
        substitutions="MOZ090 = moc077-043, MOC225",
        sections="WIND\r\n\r\nSURGE",
        follow_up_nnn="hls",
    )
    assert {
        "core": {"alert": ["NEW", "EXA", "EXB"], "same": ["CON"], "interrupt": ["EXA", "EXB"]},
        "tone_box": {"south": 20, "north": 30, "west": -90, "east": -80},
        "area_names": {"MOZ090": "Springfield"},
        "substitutions": {"MOZ090": ["MOC077", "MOC043", "MOC225"]},
        "sections": ["WIND", "SURGE"],
        "follow_up_nnn": "HLS",
    }.items() <= product("HU.W").items()
    assert product("HU.W")["fringe"]["alert"] == ["EXA", "EXB"]


REFUSALS = [
    ("products/LE.W", {"core-NEW": "alert", "nnn": "LEW"}, "nnn", "Law Enforcement Warning"),
    ("products/TO.W", {"blackout_start": "22:00"}, "blackout_end", "both a start and an end"),
    ("products/TO.W", {"tone_box-south": "20"}, "tone_box", "all four edges"),
    ("products/TO.W", {"substitutions": "MOZ090 = Greene"}, "substitutions", "not an area code"),
    ("products/TO.W/BRA", {"storage": "I"}, "storage", "never airs"),
    ("transmitters/BRA", {"label": "jln"}, "label", "already one of that name"),
    ("transmitters/BRA", {"label": "B"}, "label", "two to five"),
    ("transmitters/BRA", {"more_core": "Taney"}, "more_core", "not an area code"),
    ("transmitters/BRA", {"icecast_url": "127.0.0.1:8000"}, "icecast_url", "such as http://"),
    ("transmitters/BRA", {"summary.nnn": "S"}, "summary.nnn", "not a message type"),
    ("office", {"alert_miles": "50"}, "alert_miles", "smaller than the alarm circle"),
    ("office", {"english_voice": "../a"}, "english_voice", "There is no voice"),
    ("transmitters/BRA", {"frequency": "162,40"}, "frequency", "such as 162.400"),
    ("transmitters/BRA", {"frequency": "999.9"}, "frequency", "such as 162.400"),
    ("transmitters/BRA", {"call_sign": "wxl46"}, "call_sign", "already has the call sign"),
    ("transmitters/BRA", {"voice": "nonesuch"}, "voice", "There is no voice nonesuch"),
    ("transmitters/BRA", {"voice": "es_ES-davefx-medium"}, "voice", "does not speak"),
    ("words/new", {"text": "tornado"}, "replacement", "would not hear all of “Tornado"),
    ("suites/new", {"name": "High"}, "name", "already one"),
    ("suites/new", {"name": "Ours", "replacements": "SVS"}, "replacements", "SVS replaces TOR"),
    ("words/new", {"text": "(", "is_pattern": "on"}, "text", "pattern cannot be used"),
    ("areas/new", {"code": "Greene", "name": "x"}, "code", "not an area code"),
]


def test_what_cannot_work_is_refused_with_the_reason_beside_the_field(focal_point):
    opened = cache(lambda page: Form(focal_point, SETTINGS + page))
    for page, typed, field, reason in REFUSALS:
        back = opened(page).then(typed)
        assert reason in back.response.context["form"].errors[field][0]
        assert f'id="id_{field}_error"' in back.text
    assert not Revision.objects.exists()


def test_a_change_that_breaks_an_override_names_the_transmitter(focal_point):
    add(ItemKind.OVERRIDE, transmitter="BRA", key="WS.W", core={"alert": ["NEW"]})
    assert "WS.W on BRA" in Form(focal_point, f"{SETTINGS}products/WS.W").errors(nnn="NPW")["nnn"][0]


def test_an_override_holds_only_what_differs_and_goes_when_nothing_does(focal_point):
    Form(focal_point, f"{SETTINGS}products/TO.W/BRA").save(lead_in="Branson.")
    assert item(ItemKind.OVERRIDE, "BRA", "TO.W") == {
        "transmitter": "BRA",
        "key": "TO.W",
        "lead_in": "Branson.",
    }
    Form(focal_point, f"{SETTINGS}products/TO.W/BRA").save(lead_in="")
    assert item(ItemKind.OVERRIDE, "BRA", "TO.W") is None


def test_a_new_key_starts_as_its_category(focal_point):
    change(ItemKind.PRODUCT, "HWO", lead_in="Now the outlook.")
    Form(focal_point, f"{SETTINGS}products/new?key=hwospn").save(language="SPA")
    assert product("HWOSPN") == product("HWO") | {"key": "HWOSPN", "language": "SPA"}
    assert focal_point.get(f"{SETTINGS}products/new?key=HWO").url == f"{SETTINGS}products/HWO"


def test_a_bulk_edit_for_one_transmitter_sets_only_what_is_ticked(focal_point):
    bulk = Form(focal_point, f"{SETTINGS}products/edit?key=GL.W&key=SC.Y")
    assert "Tick at least one" in bulk.then().text
    bulk.then({"change-enabled": "on"}, enabled=None, lead_in="Not ticked.", where="BRA").save()
    assert item(ItemKind.OVERRIDE, "BRA", "SC.Y") == {"transmitter": "BRA", "key": "SC.Y", "enabled": False}
    assert Revision.objects.get().titles == ["Product config GL.W on BRA", "Product config SC.Y on BRA"]


def test_a_bulk_edit_that_cannot_work_for_one_config_cannot_be_applied(focal_point):
    review = Form(focal_point, f"{SETTINGS}products/edit?key=WS.W&key=FZ.W").then(
        {"change-core": "on", "core-NEW": "alert"}
    )
    assert "FZ.W, Message type: It cannot be toned" in review.text
    assert (review.send().status_code, Revision.objects.count()) == (200, 0)


def test_an_icecast_password_is_kept_but_never_shown(focal_point):
    page = f"{SETTINGS}transmitters/BRA"
    Form(focal_point, page).save(icecast_url="http://source:hush@127.0.0.1:8000/a")
    Form(focal_point, page).save(site="Branson West")
    assert Transmitter.objects.get(label="BRA").icecast_url == "http://source:hush@127.0.0.1:8000/a"
    shown = [
        focal_point.get(page).text,
        *map(str, Revision.objects.values()),
        *map(str, AuditEntry.objects.all()),
    ]
    assert not any("hush" in each for each in shown)
    Form(focal_point, page).save(icecast_password="p@ss:/")
    assert Transmitter.objects.get(label="BRA").icecast_url == "http://source:p%40ss%3A%2F@127.0.0.1:8000/a"


def test_a_transmitter_added_while_a_suite_is_open_still_gets_it(focal_point, office):
    suite = Form(focal_point, f"{SETTINGS}suites/{office.suites.get(name='High').pk}")
    add(ItemKind.TRANSMITTER, label="NEW", site="Newtown")
    suite.save(used_on=[label for label in suite.values["used_on"] if label != "BRA"])
    assert item(ItemKind.SUITE, "High")["left_out"] == ["BRA"]


def test_a_mode_page_left_open_does_not_switch_back(focal_point):
    first, second = (Form(focal_point, f"{SETTINGS}office/mode") for _ in range(2))
    assert "not SGF" in first.errors(confirmation="yes")["confirmation"][0]
    first.save(confirmation="sgf")
    second.save(confirmation="SGF")
    assert Office.objects.get().operational


def test_settings_are_for_focal_points_and_new_offices_for_superusers(client, member):
    client.force_login(member(Role.FORECASTER))
    assert {client.get(SETTINGS + page).status_code for page in ("", "export", "products/TO.W")} == {403}
    client.force_login(member(Role.ADMIN))
    assert client.post("/offices/new?office=BOX").status_code == 403


def test_no_pages_queries_grow_with_its_rows(focal_point, office, storm):
    def fill(numbers):
        for number in numbers:
            add(ItemKind.TRANSMITTER, label=f"T{number}", site="Site", core=["MOC077"])
            add(ItemKind.OVERRIDE, transmitter=f"T{number}", key="TO.W", lead_in="Here.")
            add(ItemKind.SUITE, name=f"S{number}", category="High", left_out=[f"T{number}"])
            add(ItemKind.WORD, text=f"w{number}")
            add(ItemKind.PRONUNCIATION, written=f"w{number}", spoken="word")
            add(ItemKind.AREA_NAME, code=f"MOZ10{number}", name="Here")

    def counts():
        pages = ["", "transmitters", "transmitters/T0", "products", "products/TO.W", "suites", "suites/new"]
        pages += ["words", "pronunciations", "areas", "office", "office/mode", "preview", "history", "export"]
        found = {}
        for page in pages:
            with CaptureQueriesContext(connection) as queries:
                assert focal_point.get(SETTINGS + page).status_code == 200
            found[page] = len(queries)
        return found

    fill([0])
    storm.send(office, "outlook")
    focal_point.get(SETTINGS)
    few = counts()
    fill([1, 2, 3])
    storm.send(office, "tornado", "flash_flood")
    assert counts() == few
