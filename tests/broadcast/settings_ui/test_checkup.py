import pytest
from django.utils import timezone

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.new_office import set_up_office
from broadcast.configuration.snapshot import Snapshot
from broadcast.models import Feed, Heartbeat, ProductConfig, Role, Transmitter, Word
from broadcast.pipeline.practice_mode import set_mode
from broadcast.settings_ui.checkup import Severity, check_up
from tests.helpers.settings_editing import SETTINGS, Form, add, change, delete, item


@pytest.fixture(autouse=True)
def fed(office):
    Feed.objects.create(office=office, kind=Feed.Kind.NWWS, heard=timezone.now())
    Heartbeat.beat(Heartbeat.Part.FEEDS)


def findings(office="SGF"):
    return {finding.title: finding for finding in check_up(Snapshot.of(office), Role.ADMIN)}


def without(nnn, suite, field="members"):
    change(
        ItemKind.SUITE, suite, **{field: [each for each in item(ItemKind.SUITE, suite)[field] if each != nnn]}
    )


def test_an_office_with_a_feed_and_people_has_nothing_to_mend(focal_point):
    assert "Nothing to mend" in focal_point.get(SETTINGS).text


@pytest.mark.parametrize("office_id", ["BOX", "PAH", "SJU", "GUM"])
def test_a_new_office_has_only_what_is_true_of_it(office_id):
    set_up_office(office_id)
    found = findings(office_id)
    assert {"No feed brings products", "The office has no forecasters"} <= found.keys()
    assert [title for title, it in found.items() if it.severity is Severity.SERIOUS] == [
        "No feed brings products"
    ]
    served = {code for row in Transmitter.objects.filter(office=office_id) for code in row.areas}
    gaps = [case.text for title, it in found.items() if "no transmitter" in title for case in it.cases]
    assert not any(code in text for code in served for text in gaps)


@pytest.mark.parametrize(
    ("act", "title", "case"),
    [
        (lambda: change(ItemKind.TRANSMITTER, "ALT", core=[]), "Transmitters with no areas", "Alton (ALT)"),
        (lambda: Transmitter.objects.update(enabled=False), "No transmitter is in service", "Add a"),
        (lambda: Transmitter.objects.update(core=["MOC077"]), "Counties with no transmitter", "MOC"),
        (
            lambda: change(ItemKind.TRANSMITTER, "BRA", fringe=["MOC998"]),
            "Area codes that are",
            "BRA: MOC998",
        ),
        (
            lambda: change(ItemKind.TRANSMITTER, "BRA", forecast_zones=["MOZ055"]),
            "Forecast zones outside",
            "MOZ055",
        ),
        (
            lambda: change(ItemKind.TRANSMITTER, "BRA", time_zones=["UTC"]),
            "Core counties in a time",
            "Chicago",
        ),
        (lambda: change(ItemKind.TRANSMITTER, "BRA", icecast_url="http://127.0.0.1:1"), "Icecast", "Branson"),
        (lambda: without("RWS", "General"), "Products in no suite", "Regional Weather Summary (RWS), as RWS"),
        (
            lambda: without("TOR", "Exclusive", "triggers"),
            "Products that play only",
            "Tornado Warning (TO.W)",
        ),
        (
            lambda: change(ItemKind.SUITE, "Exclusive", left_out=["BRA"]),
            "Products in no suite",
            "as TOR, on BRA",
        ),
        (
            lambda: [
                change(ItemKind.SUITE, name, left_out=["JLN"]) for name in ("General", "High", "Exclusive")
            ],
            "Transmitters with no suite",
            "Joplin",
        ),
        (lambda: delete(ItemKind.PRODUCT, "SQ.W"), "Hazards with no product config", "Snow Squall"),
        (
            lambda: add(ItemKind.OVERRIDE, transmitter="BRA", key="TO.W", core={}),
            "Urgent hazards",
            "toned, on BRA",
        ),
        (
            lambda: change(ItemKind.PRODUCT, "SV.W", enabled=False),
            "Warnings that are turned",
            "is not broadcast",
        ),
        (lambda: change(ItemKind.PRODUCT, "WS.W", enabled=False), "Warnings that are turned", "Winter Storm"),
        (lambda: change(ItemKind.PRODUCT, "EVI", enabled=False), "Warnings that are turned", "Evacuation"),
        (
            lambda: Word.objects.create(office_id="SGF", text="tornado"),
            "Settings that cannot work",
            "Tornado",
        ),
        (
            lambda: ProductConfig.objects.filter(key="HWO").update(options={"name": "Outlook", "nnn": "?"}),
            "Settings that cannot work",
            "Product config HWO, Message type",
        ),
        (lambda: Feed.objects.update(enabled=False), "No feed", "Set up a feed"),
    ],
)
def test_each_fault_is_found_with_a_link_to_where_it_is_mended(admin_client, act, title, case):
    act()
    [finding] = (finding for found, finding in findings().items() if found.startswith(title))
    link = next(each.url for each in finding.cases if case in each.text)
    assert admin_client.get(link).status_code == 200


def test_a_review_warns_of_what_the_check_up_would_then_find(focal_point, office):
    suite = Form(focal_point, f"{SETTINGS}suites/{office.suites.get(name='Exclusive').pk}")
    assert "Tornado Warning (TO.W), as TOR" in suite.then(delete="").text


def test_a_review_names_what_deleting_a_transmitter_would_stop(focal_point, office, storm):
    storm.send(office, "tornado")
    assert "Tornado Warning on BRA" in Form(focal_point, f"{SETTINGS}transmitters/BRA").then(delete="").text


def test_a_save_that_keeps_a_warning_off_the_air_says_so(focal_point):
    Form(focal_point, f"{SETTINGS}transmitters/BRA").save(core=None, forecast_zones=None)
    assert "Transmitters with no areas: Branson (BRA)" in focal_point.get(f"{SETTINGS}transmitters").text


def test_warnings_that_an_older_office_holds_without_limit_are_pointed_out(office):
    change(ItemKind.PRODUCT, "TS.W", automatic=False)
    change(ItemKind.PRODUCT, "HU.W", automatic=False, release_minutes=5)
    change(ItemKind.PRODUCT, "EVI", release_minutes=0)
    cases = findings()["Warnings that wait for a forecaster without limit"].cases
    assert sorted(case.text for case in cases) == ["Evacuation Immediate (EVI)", "Tsunami Warning (TS.W)"]


def test_going_operational_changes_no_rating(office):
    Feed.objects.all().delete()
    change(ItemKind.PRODUCT, "TO.W", enabled=False)
    before = {title: finding.severity for title, finding in findings().items()}
    set_mode(office, operational=True, by="tests")
    assert {title: finding.severity for title, finding in findings().items()} == before
    assert before["Warnings that are turned off"] is Severity.SERIOUS


@pytest.mark.parametrize(
    ("act", "why"),
    [
        (lambda: Feed.objects.update(heard=None), "NWWS-OI: nothing has come yet"),
        (lambda: Feed.objects.update(error="the password was refused"), "NWWS-OI: the password was refused"),
        (lambda: Heartbeat.objects.all().delete(), "NWWS-OI: the feeds process is not running"),
    ],
)
def test_a_feed_counts_only_while_it_works(office, focal_point, act, why):
    act()
    assert findings()["No feed brings products"].severity is Severity.SERIOUS
    assert why in focal_point.get(f"{SETTINGS}office/mode").text
    Feed.objects.create(office=office, kind=Feed.Kind.POSTED, heard=timezone.now())
    assert "No feed brings products" not in findings()
    assert [case.text for case in findings()["Feeds that are not working"].cases] == [why]
