"""What is asked before a transmitter's messages are stopped."""

from dataclasses import replace

import pytest
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.utils import timezone

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.files.office_file import export
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.validation import RefusedError
from broadcast.models import Transmitter
from formatter.crs import Tone
from formatter.planning import MessageState
from tests.helpers.settings_editing import SETTINGS, Form, change, item

PAGE, LOGIN = f"{SETTINGS}transmitters/BRA", "http://source:hush@127.0.0.1:8000/a"
WARNING = (
    "Tornado Warning on BRA",
    "leave it at once",
    "remover goes to BMH",
    "what is current",
)


def branson():
    return Transmitter.objects.get(label="BRA")


def warns(text):
    return all(words in text for words in WARNING)


@pytest.fixture
def tornado(office, storm):
    storm.send(office, "tornado")


def test_an_idle_transmitter_goes_out_of_service_without_a_question(focal_point):
    Form(focal_point, PAGE).save(enabled=None)
    assert not branson().enabled


@pytest.mark.usefixtures("tornado")
def test_a_busy_one_goes_through_the_review_and_keeps_what_was_typed(focal_point):
    review = Form(focal_point, PAGE).then(
        enabled=None, site="Branson West", icecast_url="http://127.0.0.1:8000/a", icecast_password="hush"
    )
    assert warns(review.text)
    assert branson().enabled
    assert "hush" not in review.text + str([each.get_decoded() for each in Session.objects.all()])
    review.save()
    assert (branson().enabled, branson().site, branson().icecast_url) == (False, "Branson West", LOGIN)


def test_a_pending_message_is_asked_about_too(focal_point, office, storm):
    change(ItemKind.PRODUCT, "TO.W", automatic=False)
    storm.send(office, "tornado")
    assert "0 messages on the air and 1 pending" in Form(focal_point, PAGE).then(enabled=None).text


@pytest.mark.usefixtures("tornado")
def test_a_password_that_was_left_on_a_review_is_not_stored_later(focal_point):
    Form(focal_point, PAGE).then(enabled=None, icecast_url=LOGIN)
    Form(focal_point, PAGE).save(icecast_url="http://127.0.0.1:8000/a")
    assert "hush" not in branson().icecast_url


def test_a_typed_password_does_not_follow_someone_elses_change_of_server(focal_point):
    change(ItemKind.TRANSMITTER, "BRA", icecast_url="http://127.0.0.1:8000/a")
    mine = Form(focal_point, PAGE)
    change(ItemKind.TRANSMITTER, "BRA", icecast_url="http://127.0.0.1:8001/a")
    mine.save(icecast_password="hush")
    assert branson().icecast_url == "http://127.0.0.1:8001/a"
    assert "was not stored" in focal_point.get(SETTINGS).text


def test_a_typed_password_outlasts_a_conflict(focal_point):
    mine = Form(focal_point, PAGE)
    change(ItemKind.TRANSMITTER, "BRA", site="Theirs")
    told = mine.then(site="Mine", icecast_url=LOGIN)
    assert "hush" not in told.text
    told.save()
    assert branson().icecast_url == LOGIN


def test_a_warning_that_comes_while_the_review_is_open_is_asked_about(focal_point, office, storm):
    review = Form(focal_point, PAGE).then(delete="1")
    storm.send(office, "tornado")
    again = review.then()
    assert (warns(review.text), warns(again.text)) == (False, True)
    again.save()
    assert item(ItemKind.TRANSMITTER, "BRA") is None


@pytest.mark.usefixtures("tornado")
def test_django_admin_asks_too(administrator):
    form = Form(administrator, f"/admin/broadcast/transmitter/{branson().pk}/change/")
    asked = form.then(enabled=None, icecast_url=LOGIN).then()
    assert (warns(asked.text), "hush" in asked.text, branson().enabled) == (True, False, True)
    asked.save(stop_messages="on")
    assert (branson().enabled, branson().icecast_url) == (False, LOGIN)


@pytest.mark.usefixtures("tornado")
def test_django_admin_warns_before_a_deletion(administrator):
    listing, pk = "/admin/broadcast/transmitter/", branson().pk
    assert warns(administrator.get(f"{listing}{pk}/delete/").text)
    assert warns(administrator.post(listing, {"action": "delete_selected", "_selected_action": pk}).text)


@pytest.mark.usefixtures("tornado")
def test_the_import_command_warns(tmp_path, capsys):
    snapshot = Snapshot.of("SGF")
    snapshot.find(ItemKind.TRANSMITTER, "BRA")["enabled"] = False
    (file := tmp_path / "sgf.yaml").write_text(export(snapshot))
    call_command("import_config", "SGF", str(file))
    assert warns(capsys.readouterr().out)


@pytest.mark.parametrize("state", [MessageState.LIVE, MessageState.PENDING])
@pytest.mark.parametrize("kind", ["toned", "civil", "routine"])
def test_only_routine_messages_allow_a_new_label(office, storm, state, kind):
    storm.send(office, "outlook")
    row = office.messages.get(transmitter="BRA")
    edits = {"toned": {"tone": Tone.ALERT}, "civil": {"pil": "SGFCEMBRA"}, "routine": {}}[kind]
    row.store(replace(row.bulletin, standing=state, crs=replace(row.crs, **edits)), timezone.now())
    row.save()
    if kind == "routine":
        assert change(ItemKind.TRANSMITTER, "BRA", label="BBG")
    else:
        with pytest.raises(RefusedError, match="A new label would take"):
            change(ItemKind.TRANSMITTER, "BRA", label="BBG")
