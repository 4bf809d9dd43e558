"""Two people at one feed, delivery or recipient, on its settings page and in Django admin."""

import pytest
from django.core import signing
from django.db import connection
from django.test.utils import CaptureQueriesContext

from broadcast.models import Destination, Feed, Recipient
from tests.helpers.settings_editing import SETTINGS, Form

HERE, THERE, HOOK = "127.0.0.1:1", "127.0.0.1:2", "json://127.0.0.1:1/hush"
NOTICE = "Someone else has changed this in the meantime"


@pytest.fixture
def wire(office):
    return office.feeds.create(kind="nwws", address=HERE, username="office", password="hush")


@pytest.fixture
def phone(office):
    return office.recipients.create(name="Phone", url=HOOK)


@pytest.fixture(params=["settings", "admin"])
def twice(request, administrator):
    """Opens a row's form for two people."""

    def opened(row):
        pages = {Feed: "feeds/nwws", Destination: "delivery", Recipient: f"notifications/{row.pk}"}
        in_admin = f"/admin/broadcast/{row._meta.model_name}/{row.pk}/change/"
        page = SETTINGS + pages[type(row)] if request.param == "settings" else in_admin
        return Form(administrator, page), Form(administrator, page)

    return opened


def stored(row, *names):
    return type(row).objects.values_list(*names).get()


def test_changes_to_different_fields_are_both_kept(twice, wire, phone, office, tmp_path):
    folder = Destination.objects.create(office=office, kind="folder", folder="/")
    for row, first, second in (
        (wire, {"password": "theirs"}, {"quiet_minutes": 5}),
        (wire, {"username": "other"}, {"address": THERE, "password": "mine"}),
        (phone, {"url": f"{HOOK}2"}, {"name": "Pager"}),
        (folder, {"folder": str(tmp_path)}, {"collect_minutes": 7}),
    ):
        theirs, mine = twice(row)
        theirs.save(first)
        mine.save(second)
        assert stored(row, *first, *second) == (*first.values(), *second.values())


def test_the_second_to_change_a_field_is_told_and_may_insist(twice, wire):
    theirs, mine = twice(wire)
    theirs.save(username="theirs", quiet_minutes=5, password="changed")
    told = mine.then(username="mine")
    assert all(words in told.text for words in (NOTICE, "theirs", "a new one"))
    assert stored(wire, "username") == ("theirs",)
    told.save()
    assert stored(wire, "username", "quiet_minutes", "password") == ("mine", 5, "changed")


def test_two_new_passwords_conflict_and_neither_is_in_the_page(twice, wire):
    theirs, mine = twice(wire)
    theirs.save(password="hush of theirs")
    told = mine.then(password="hush of mine")
    assert all(words in told.text for words in (NOTICE, "Type it again"))
    for form in (mine, told):
        carried = signing.loads(form.values["opened"][0], salt="settings of broadcast.Feed")
        assert "hush" not in f"{form.text} {carried}"
    told.save(password="hush of mine")
    assert stored(wire, "password") == ("hush of mine",)


def test_a_password_goes_only_to_the_address_that_it_was_typed_for(twice, wire):
    theirs, mine = twice(wire)
    theirs.save(address=THERE, password="for there")
    told = mine.then(password="for here")
    assert NOTICE in told.text
    assert "needs this" in told.then().text
    assert stored(wire, "address", "password") == (THERE, "for there")
    told.save(password="for here")
    assert stored(wire, "address", "password") == (HERE, "for here")


def test_a_page_with_the_old_address_does_not_bring_it_back(twice, wire):
    theirs, mine = twice(wire)
    theirs.save(address=THERE, password="for there")
    mine.save(quiet_minutes=5)
    assert stored(wire, "address", "password") == (THERE, "for there")


def test_a_save_writes_only_what_was_edited(twice, wire, phone):
    for row, name in ((wire, "username"), (phone, "name")):
        form, table = twice(row)[0], row._meta.db_table
        with CaptureQueriesContext(connection) as queries:
            form.save({name: "new"})
        [update] = (each["sql"] for each in queries if each["sql"].startswith(f'UPDATE "{table}"'))
        assert f"""SET "{name}" = 'new' WHERE""" in update


def test_a_folder_that_has_gone_blocks_no_other_edit(twice, office, tmp_path):
    row = Destination.objects.create(office=office, kind="folder", folder=str(tmp_path / "gone"))
    form = twice(row)[0]
    assert "folder that exists" in form.then(folder=str(tmp_path / "also gone")).text
    form.save(collect_minutes=7)
    assert stored(row, "collect_minutes") == (7,)


def test_both_set_up_one_feed(focal_point):
    theirs, mine, third = (Form(focal_point, f"{SETTINGS}feeds/weather_gov") for _ in range(3))
    theirs.save(contact="ops@example.org", issuers="KSGF")
    mine.save(contact="ops@example.org", poll_seconds=60)
    told = third.then(contact="other@example.org")
    assert NOTICE in told.text
    told.save()
    assert stored(Feed(), "contact", "issuers", "poll_seconds") == ("other@example.org", "KSGF", 60)


def test_admin_does_not_add_a_feed_that_someone_has_just_added(administrator, office):
    mine = Form(administrator, "/admin/broadcast/feed/add/")
    office.feeds.create(kind="inbox")
    assert "already exists" in mine.then(office="SGF", kind="inbox").text


def test_an_open_page_does_not_undo_a_new_kind_of_delivery(administrator, tmp_path):
    mine = Form(administrator, f"{SETTINGS}delivery")
    Form(administrator, f"{SETTINGS}delivery?kind=folder").save(folder=str(tmp_path))
    mine.save(collect_minutes=7)
    assert stored(Destination(), "kind", "folder", "collect_minutes") == ("folder", str(tmp_path), 7)


def test_typing_outlasts_someone_elses_deletion(focal_point, phone, wire):
    for row, page, typed in (
        (phone, f"notifications/{phone.pk}", {"name": "Pager", "url": HOOK}),
        (wire, "feeds/nwws", {"username": "other", "password": "hush"}),
    ):
        mine = Form(focal_point, SETTINGS + page)
        row.delete()
        told = mine.then(typed)
        assert (NOTICE in told.text, "Deleted" in told.text, type(row).objects.count()) == (True, True, 0)
        told.save(typed)
        assert stored(row, *typed) == tuple(typed.values())


def test_a_deletion_waits_for_someone_elses_edit_to_be_seen(focal_point, phone):
    theirs, mine = (Form(focal_point, f"{SETTINGS}notifications/{phone.pk}") for _ in range(2))
    theirs.save(name="Pager")
    told = mine.then(delete="confirmed")
    assert all(words in told.text for words in (NOTICE, "Pager", "Nothing was deleted"))
    told.save(delete="confirmed")
    theirs.save(delete="confirmed")
    assert not Recipient.objects.exists()


def test_deleting_a_recipient_asks_first(focal_point, phone):
    asked = Form(focal_point, f"{SETTINGS}notifications/{phone.pk}").then(delete="")
    assert (f"Delete {phone}?" in asked.text, NOTICE in asked.text, Recipient.objects.count()) == (
        True,
        False,
        1,
    )
    asked.save(delete="confirmed")
    assert not Recipient.objects.exists()
