import pytest
from django.utils import timezone

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.new_office import set_up_office
from broadcast.configuration.snapshot import Snapshot, config_of
from broadcast.models import Message, Revision
from broadcast.settings_ui import sample_products
from broadcast.settings_ui.preview_comparison import compare
from tests.helpers.settings_editing import SETTINGS, Form

pytestmark = pytest.mark.usefixtures("office")


def heard(response):
    [pair] = response.context["outcome"].pairs
    return pair


def test_a_change_is_shown_before_and_after_and_nothing_is_saved(focal_point):
    response = Form(focal_point, f"{SETTINGS}products/TO.W").preview(trailer="Stay tuned.", automatic=None)
    pair = heard(response)
    assert pair.after.text == f"{pair.before.text}\n\nStay tuned."
    assert ("Route", "Goes out automatically", "Waits in Pending") in pair.facts
    assert response.context["changing"] == ["BRA", "SGF"]
    assert (Revision.objects.count(), Message.objects.count()) == (0, 0)


def test_the_latest_issuance_of_the_hazard_is_offered_first(focal_point, office, storm):
    assert Form(focal_point, f"{SETTINGS}products/TO.W").values["preview-sample"] == ["tornado"]
    tornado = storm.send(office, "tornado")
    storm.send(office, "tornado_update", "flash_flood")
    form = Form(focal_point, f"{SETTINGS}products/TO.W")
    assert form.values["preview-sample"] == [str(tornado.pk)]
    assert "Billings" in heard(form.preview()).after.text


def test_the_test_clock_shows_a_blackout(focal_point):
    form = Form(focal_point, f"{SETTINGS}products/WS.W")
    by_day, by_night = (
        heard(form.preview({"core-NEW": "alert", "preview-clock": clock})).after.facts["Tones"]
        for clock in ("2025-01-10T18:00", "2025-01-10T06:00")
    )
    assert (by_day, by_night) == ("SAME and 1050 Hz; interrupts", "No tones; interrupts")


def test_pasted_text_may_be_a_product_or_a_sentence(focal_point, storm):
    form = Form(focal_point, f"{SETTINGS}words/new")
    typed = {"text": "Aurora", "replacement": "Uh-roar-uh", "preview-sample": "pasted"}
    for pasted in (storm["flash_flood"].replace("\n", "\r\n"), "Rain is near Aurora."):
        pair = heard(form.preview(typed | {"preview-pasted": pasted}))
        assert pair.after.text == pair.before.text.replace("Aurora", "Uh-roar-uh") != pair.before.text
    assert "Paste a whole product" in form.preview(typed).text


def test_areas_that_a_transmitter_gains_and_loses(focal_point):
    form = Form(focal_point, f"{SETTINGS}transmitters/BRA")
    pair = heard(form.preview(core=["MOC209", "MOC213", "MOC043"], more_fringe="ARC009"))
    assert pair.areas[1:] == ("Barry, MO", "Boone, AR")


def test_what_cannot_work_or_does_not_air_is_explained(focal_point):
    form = Form(focal_point, f"{SETTINGS}products/TO.W")
    assert "Law Enforcement Warning" in form.preview(nnn="LEW").text
    assert "Tornado Warning is turned off" in form.preview(enabled=None).text


def test_two_time_zones_and_spanish_in_other_offices(admin_client):
    set_up_office("PAH")
    set_up_office("SJU")
    evansville = next(row for row in Snapshot.of("PAH").all(ItemKind.TRANSMITTER) if row["time_zones"][1:])
    form = Form(admin_client, f"/PAH/settings/transmitters/{evansville['label']}")
    text = heard(form.preview({"preview-clock": "2025-06-01T20:00"})).after.text
    assert ("6:00 PM CDT" in text, "7:00 PM EDT" in text) == (True, True)
    pair = heard(
        Form(admin_client, "/SJU/settings/transmitters/SJU").preview(
            {"preview-sample": "tornado"}, language="SPA"
        )
    )
    assert ("Tornado Warning" in pair.before.text, "aviso de tornado" in pair.after.text.lower()) == (
        True,
        True,
    )


def test_every_default_config_has_an_example_that_airs():
    set_up_office("BOX")
    snapshot, now = Snapshot.of("BOX"), timezone.now()
    config = config_of(
        {
            key: it
            for key, it in snapshot.items.items()
            if key[0] is not ItemKind.TRANSMITTER or key[1] == ("BOX",)
        },
        "BOX",
    )
    silent = []
    for key in config.products:
        focus = sample_products.Focus(
            key, areas=sample_products.areas_for(key, set(config.transmitters[0].core))
        )
        [outcome] = compare(
            sample_products.sample(sample_products.MADE_UP, "", snapshot, focus, now), config, config, now
        )
        silent += [] if outcome.is_heard else [key]
    assert silent == ["CCF", "CLI", "RWR"]  # these are codes and tables, with no words to make up


@pytest.mark.parametrize("office_id", ["SGF", "BOX"])
@pytest.mark.parametrize(("key", "words"), [("RWR", "The temperature was 7"), ("CLI", "The high was 81")])
def test_a_table_is_previewed_on_the_demonstrations(admin_client, office_id, key, words):
    set_up_office(office_id)
    assert words in heard(Form(admin_client, f"/{office_id}/settings/products/{key}").preview()).after.text
