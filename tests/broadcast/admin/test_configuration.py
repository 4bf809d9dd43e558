"""Django admin changes configuration as the settings pages do."""

import json

import pytest

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.history import undoing
from broadcast.configuration.new_office import set_up_office
from broadcast.configuration.saving import save
from broadcast.models import AuditEntry, ProductConfig, Revision, Suite, Transmitter, Word
from tests.helpers.settings_editing import SAMPLES, Form, add, bring_in, change, item, items, product

ADMIN = "/admin/broadcast/"


@pytest.fixture
def opened(administrator):
    return lambda row: Form(administrator, f"{ADMIN}{row._meta.model_name}/{row.pk}/change/")


def branson():
    return Transmitter.objects.get(office="SGF", label="BRA")


def test_changes_are_recorded_and_can_be_reverted(administrator, opened):
    before = items()
    Form(administrator, f"{ADMIN}word/add/").save(office="SGF", text="NO", replacement="north")
    opened(branson()).save(label="BBG", core="")
    chosen = {"_selected_action": list(Transmitter.objects.values_list("pk", flat=True)[:3])}
    administrator.post(f"{ADMIN}transmitter/", {"action": "delete_selected", "post": "yes"} | chosen)
    revisions = list(Revision.objects.order_by("-id"))
    assert [(each.author, each.summary) for each in revisions] == [
        ("sgf-admin", "Deleted transmitter ALT, and 2 more, in Django admin"),
        ("sgf-admin", "Changed transmitter BBG, in Django admin"),
        ("sgf-admin", "Added word “NO”, in Django admin"),
    ]
    assert AuditEntry.objects.filter(user="sgf-admin").count() == 3
    for revision in revisions:
        save("SGF", undoing(revision), by="admin")
    assert items() == before


def test_a_form_saved_untouched_changes_nothing(opened, office):
    bring_in("office", (SAMPLES / "office-format-1.yaml").read_bytes())
    change(ItemKind.TRANSMITTER, "BRA", identification="Two\nlines.")
    for row in (office, branson(), *ProductConfig.objects.filter(key="TO.W"), Word.objects.first()):
        opened(row).save()
    assert Revision.objects.count() == 2


@pytest.mark.parametrize(
    ("model", "typed", "key"),
    [
        ("transmitter", {"label": "NEW", "site": "Newtown"}, (ItemKind.TRANSMITTER, "NEW")),
        ("suite", {"name": "Ours", "category": "High", "left_out": None}, (ItemKind.SUITE, "Ours")),
        ("messagetype", {"pil": "OZKTORSGF"}, (ItemKind.MESSAGE_TYPE, "OZKTORSGF")),
        ("refusedword", {"text": "darn"}, (ItemKind.REFUSED_WORD, "ENG", "darn")),
    ],
)
def test_adding_leads_on_to_the_new_row(administrator, model, typed, key):
    answer = Form(administrator, f"{ADMIN}{model}/add/").send(typed, office="SGF", _continue="1")
    assert item(*key)
    assert administrator.get(answer.url).status_code == 200


def test_what_names_a_transmitter_or_a_product_follows_it(administrator, opened):
    add(ItemKind.MESSAGE_TYPE, pil="OZKTORSGF", transmitters=["BRA"])
    override = {"office": "SGF", "transmitter": branson().pk, "key": "TO.W", "options": '{"lead_in": "Hi."}'}
    Form(administrator, f"{ADMIN}productconfig/add/").save(override)
    opened(Suite.objects.get(name="High")).save(left_out=[branson().pk])
    opened(branson()).save(label="BBG")
    assert item(ItemKind.MESSAGE_TYPE, "OZKTORSGF")["transmitters"] == ["BBG"]
    assert item(ItemKind.SUITE, "High")["left_out"] == ["BBG"]
    assert item(ItemKind.OVERRIDE, "BBG", "TO.W")["lead_in"] == "Hi."
    tornado = ProductConfig.objects.get(key="TO.W", transmitter=None)
    administrator.post(f"{ADMIN}productconfig/{tornado.pk}/delete/", {"post": "yes"})
    assert not ProductConfig.objects.filter(key="TO.W")


def test_an_edit_follows_someone_elses_renaming(opened):
    mine = opened(branson())
    change(ItemKind.TRANSMITTER, "BRA", label="BBG")
    mine.save(site="Branson West")
    assert (item(ItemKind.TRANSMITTER, "BBG")["site"], item(ItemKind.TRANSMITTER, "BRA")) == (
        "Branson West",
        None,
    )


def test_options_and_area_names_are_merged_key_by_key(opened, office):
    tornado = ProductConfig.objects.get(key="TO.W")
    config_form, office_form = opened(tornado), opened(office)
    change(ItemKind.PRODUCT, "TO.W", trailer="Theirs.")
    add(ItemKind.AREA_NAME, code="MOC077", name="Theirs")
    config_form.save(options=json.dumps(tornado.options | {"lead_in": "Mine."}))
    office_form.save(area_names='{"MOC043": "Mine"}')
    office.refresh_from_db()
    assert (product("TO.W")["lead_in"], product("TO.W")["trailer"]) == ("Mine.", "Theirs.")
    assert office.area_names == {"MOC043": "Mine", "MOC077": "Theirs"}


def test_mistakes_are_named(opened, office):
    tornado = ProductConfig.objects.get(key="TO.W")
    for row, typed, reason in (
        (branson(), {"core": "5"}, "Expected `array`"),
        (branson(), {"summary": "[1]"}, "Expected `object`"),
        (branson(), {"label": "JLN"}, "already one of that name"),
        (office, {"area_corrections": "[{}]"}, "missing required field"),
        (tornado, {"options": '{"core": 5}'}, "Expected `object`"),
        (tornado, {"options": '{"key": "SV.W"}'}, "no option called key"),
        (tornado, {"options": json.dumps(tornado.options | {"nnn": "ZZZ"})}, "not a SAME event code"),
    ):
        assert reason in opened(row).then(typed).text
    assert not Revision.objects.exists()


def test_another_offices_transmitter_is_refused(admin_client, office):
    stranger = set_up_office("TSA")[0].transmitters.first()
    form = Form(admin_client, f"{ADMIN}suite/{office.suites.first().pk}/change/")
    assert "belongs to another office" in form.then(left_out=[stranger.pk]).text


def test_an_icecast_password_is_set_and_kept_without_being_shown(opened):
    refused = opened(branson()).then(icecast_url="http://source:hush@127.0.0.1:8000", frequency="1")
    refused.save(frequency="")
    form = opened(branson())
    form.save(site="Elsewhere")
    assert "hush" not in refused.text + form.text + str(list(Revision.objects.values()))
    assert branson().icecast_url == "http://source:hush@127.0.0.1:8000"
    opened(branson()).save(icecast_url="http://127.0.0.1:8001")
    assert branson().icecast_url == "http://127.0.0.1:8001"
