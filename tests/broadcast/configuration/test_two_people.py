"""Two people who change one item both keep their change, also within a list."""

import pytest

from broadcast.configuration.changes import Change, ItemKind
from broadcast.configuration.history import undoing
from broadcast.configuration.merge import ConflictError, draft
from broadcast.configuration.saving import save
from broadcast.configuration.snapshot import Snapshot
from broadcast.models import Suite, Transmitter
from tests.helpers.settings_editing import SETTINGS, Form, add, change, item, product

pytestmark = [pytest.mark.postgres, pytest.mark.usefixtures("office")]

BRANSON = ItemKind.TRANSMITTER, "BRA"


def save_stale(kind, opened, **values):
    return save("SGF", [Change(kind, opened, opened | values)], by="me")


def add_area(code, to="core", **values):
    return change(*BRANSON, **{to: [*item(*BRANSON)[to], code]}, **values)


def test_counties_that_each_adds_or_takes_out():
    opened = item(*BRANSON)
    add_area("KSC021")
    save_stale(ItemKind.TRANSMITTER, opened, core=[*opened["core"][1:], "KSC037"])
    assert item(*BRANSON)["core"] == sorted([*opened["core"][1:], "KSC021", "KSC037"])


def test_a_revert_takes_out_only_its_own_county():
    before, first = item(*BRANSON)["core"], add_area("KSC021")
    add_area("KSC037")
    save("SGF", undoing(first), by="me")
    assert item(*BRANSON)["core"] == sorted([*before, "KSC037"])


def overwriting(kind, opened, **values):
    """The item that would result, if a save that meets a conflict went on."""
    with pytest.raises(ConflictError):
        save_stale(kind, opened, **values)
    return draft(Snapshot.of("SGF"), [Change(kind, opened, opened | values)], overwrite=True).changes[0].after


def test_two_choices_of_time_zone_conflict():
    opened = item(*BRANSON)
    change(*BRANSON, time_zones=["America/Denver"])
    after = overwriting(ItemKind.TRANSMITTER, opened, time_zones=["America/New_York"])
    assert after["time_zones"] == ["America/New_York"]


def test_an_action_gets_one_kind_of_tone():
    opened = product("TO.W")
    change(ItemKind.PRODUCT, "TO.W", core=opened["core"] | {"alert": [*opened["core"]["alert"], "CON"]})
    after = overwriting(ItemKind.PRODUCT, opened, core=opened["core"] | {"same": ["CON"]})
    assert after["core"] == opened["core"] | {"same": ["CON"]}


def test_an_area_that_is_given_as_both_is_core():
    add_area(item(*BRANSON)["core"][0], "fringe", site="Branson West")
    assert Transmitter.objects.get(label="BRA").fringe == []


@pytest.fixture(params=["settings", "admin"])
def open_branson(request, administrator):
    """Opens Branson's form. Gives it, and the values that add an area to one of its lists."""

    def opened(code, to):
        if request.param == "settings":
            return Form(administrator, f"{SETTINGS}transmitters/BRA"), {f"more_{to}": code}
        row = Transmitter.objects.get(label="BRA")
        areas = str([*getattr(row, to), code]).replace("'", '"')
        return Form(administrator, f"/admin/broadcast/transmitter/{row.pk}/change/"), {to: areas}

    return opened


def test_their_county_outlasts_the_second_save_after_a_conflict(open_branson):
    before, (mine, adding) = item(*BRANSON)["core"], open_branson("KSC037", "core")
    add_area("KSC021", site="Theirs", words_a_minute=170)
    told = mine.then(adding, site="Mine")
    assert all(words in told.text for words in ("Someone else has changed", "Theirs", "by focal-point"))
    told.save()
    saved = item(*BRANSON)
    assert (saved["site"], saved["words_a_minute"]) == ("Mine", 170)
    assert saved["core"] == sorted([*before, "KSC021", "KSC037"])


def test_after_a_conflict_the_first_value_can_be_typed_back(open_branson):
    site, (mine, _) = item(*BRANSON)["site"], open_branson("KSC037", "core")
    change(*BRANSON, site="Theirs")
    mine.then(site="Mine").save(site=site)
    assert item(*BRANSON)["site"] == site


@pytest.mark.parametrize(("my_list", "their_list"), [("core", "fringe"), ("fringe", "core")])
def test_a_county_that_one_makes_core_and_the_other_fringe_is_a_conflict(open_branson, my_list, their_list):
    mine, adding = open_branson("KSC021", my_list)
    add_area("KSC021", their_list)
    mine.then(adding).save()
    row = Transmitter.objects.get(label="BRA")
    assert "KSC021" in getattr(row, my_list)
    assert "KSC021" not in getattr(row, their_list)


def test_members_that_each_adds_to_a_suite(focal_point):
    members = item(ItemKind.SUITE, "High")["members"]
    mine = Form(focal_point, f"{SETTINGS}suites/{Suite.objects.get(name='High').pk}")
    change(ItemKind.SUITE, "High", members=["AAA", *members])
    mine.save(adding="ZZZ")
    assert item(ItemKind.SUITE, "High")["members"] == ["AAA", *members, "ZZZ"]


@pytest.mark.parametrize("is_overridden", [False, True])
def test_keys_of_an_option_outlast_a_conflict_over_another_key(focal_point, is_overridden):
    mine = Form(focal_point, f"{SETTINGS}products/TO.W{'/BRA' * is_overridden}")
    kind, *names = (ItemKind.OVERRIDE, "BRA", "TO.W") if is_overridden else (ItemKind.PRODUCT, "TO.W")
    theirs = {"MOC077": "Theirs", "MOC043": "Only theirs"}
    if is_overridden:
        add(kind, transmitter="BRA", key="TO.W", area_names=theirs)
    else:
        change(kind, *names, area_names=theirs)
    mine.then(area_names="MOC077 = Mine\r\nMOC213 = Only mine").save()
    assert item(kind, *names)["area_names"] == theirs | {"MOC077": "Mine", "MOC213": "Only mine"}


def test_emptying_an_override_keeps_what_someone_else_has_put_in_it(focal_point):
    add(ItemKind.OVERRIDE, transmitter="BRA", key="TO.W", lead_in="Branson.")
    mine = Form(focal_point, f"{SETTINGS}products/TO.W/BRA")
    change(ItemKind.OVERRIDE, "BRA", "TO.W", trailer="Theirs.")
    mine.then(lead_in="").save()
    assert item(ItemKind.OVERRIDE, "BRA", "TO.W") == {
        "transmitter": "BRA",
        "key": "TO.W",
        "trailer": "Theirs.",
    }
