from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.pipeline import message_actions
from formatter.crs import CrsMessage, Tone, read_crs
from formatter.times import whole_minute

pytestmark = pytest.mark.postgres


def seen(*messages):
    return {message.number: message.revision for message in messages}


def written(office, message):
    message.refresh_from_db()
    return read_crs((office.folder("test") / message.filed.file_name).read_text())[0]


@pytest.fixture
def forecast(office, storm):
    return storm.send(office, "forecast").messages.get(transmitter="BRA")


def test_approving_moves_the_file_from_pending_to_the_air(office, forecast):
    assert list(office.folder("pending").glob("STLZFPBRA.*"))
    message_actions.approve(office, seen(forecast), "forecaster")
    assert written(office, forecast).text == forecast.crs.text
    assert not list(office.folder("pending").glob("STLZFPBRA.*"))
    assert (forecast.decided_by, office.audit_entries.get().action) == ("forecaster", "approved")


def test_the_second_to_approve_is_told_who_was_first(office, forecast):
    message_actions.approve(office, seen(forecast), "first")
    outcome = message_actions.approve(office, seen(forecast), "second")
    assert (outcome.done, outcome.refused) == ([], [(forecast, "first has already sent it")])
    assert len(list(office.folder("test").iterdir())) == 1


def test_a_rejected_message_cannot_be_sent(office, forecast):
    message_actions.reject(office, seen(forecast), "first")
    assert (
        message_actions.approve(office, seen(forecast), "second").refused[0][1]
        == "first has already rejected it"
    )


def test_an_expired_message_cannot_be_sent(office, forecast):
    office.messages.update(ends=timezone.now())
    assert message_actions.approve(office, seen(forecast), "forecaster").refused[0][1] == "it has expired"


def test_a_superseded_warning_cannot_be_sent_and_its_follow_up_has_its_tones(office, storm, hold):
    hold("TO.W")
    warning = storm.send(office, "tornado").messages.get(transmitter="SGF")
    update = storm.send(office, "tornado_update").messages.get(transmitter="SGF")
    outcome = message_actions.approve(office, seen(warning, update), "forecaster")
    assert outcome.refused == [(warning, "a newer product has superseded it")]
    assert (written(office, update).pil, update.crs.tone) == ("STLTORSGF", Tone.ALERT)


def test_a_follow_up_replaces_what_was_delivered_when_the_one_between_was_rejected(office, storm, hold):
    warning = storm.send(office, "tornado").messages.get(transmitter="BRA")
    hold("TO.W")
    message_actions.reject(office, seen(*storm.send(office, "tornado_update").messages.all()), "forecaster")
    cancellation = storm.send(office, "tornado_partly_cancelled").messages.get(transmitter="BRA")
    message_actions.approve(office, seen(cancellation), "forecaster")
    assert written(office, cancellation).replaces == (warning.mrd,)


def test_nobody_approves_an_edit_that_they_have_not_seen(office, forecast):
    edited = message_actions.edit(
        office, forecast.number, forecast.revision, replace(forecast.crs, text="Dry."), "first"
    )
    assert (
        message_actions.approve(office, seen(forecast), "second").refused[0][1]
        == "it has changed since you saw it"
    )
    message_actions.approve(office, seen(edited), "second")
    assert written(office, edited).text == "Dry."
    assert "Taney" in office.audit_entries.get(action="edited").text


def test_an_escape_in_edited_text_cannot_end_the_message(office, forecast):
    crs = replace(forecast.crs, text="Rain\x1bb later.")
    edited = message_actions.edit(office, forecast.number, forecast.revision, crs, "forecaster")
    message_actions.approve(office, seen(edited), "forecaster")
    assert written(office, edited).text == "Rain b later."


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"text": " "}, "no text"),
        ({"tone": Tone.ALERT}, "ZFP is not a SAME event code"),
        ({"areas": ("MOC097",)}, "BRA does not serve MOC097"),
        ({"areas": ()}, "no area"),
        ({"expires": timezone.now() - timedelta(days=1)}, "expire before"),
    ],
)
def test_an_edit_that_cannot_work_is_refused(office, forecast, change, cause):
    with pytest.raises(message_actions.MessageError, match=cause):
        message_actions.edit(
            office, forecast.number, forecast.revision, replace(forecast.crs, **change), "forecaster"
        )


def test_the_banner_for_a_held_warning_clears_once_all_its_messages_are_settled(office, storm, hold):
    hold("TO.W")
    first, second = storm.send(office, "tornado").messages.all()
    message_actions.approve(office, seen(first), "forecaster")
    assert not office.banners.get().cleared
    message_actions.reject(office, seen(second), "forecaster")
    assert office.banners.get().cleared


def test_a_manual_message_is_sent_and_can_be_removed_from_an_outside_bmh(office):
    now = whole_minute(timezone.now())
    crs = CrsMessage(
        pil="STLCEMJLN",
        created=now,
        effective=now,
        expires=now + timedelta(hours=1),
        text="Boil tap water.",
        areas=("MOC097",),
        tone=Tone.SAME,
    )
    [message] = message_actions.send(
        office, "Civil Emergency Message", {"JLN": crs}, "forecaster", once="form"
    )
    with pytest.raises(message_actions.AlreadySentError):
        message_actions.send(office, "Civil Emergency Message", {"JLN": crs}, "forecaster", once="form")
    assert written(office, message).tone is Tone.SAME

    message_actions.remove(office, [message.number], "another")
    removal = written(office, office.messages.get(kind="removal"))
    assert (removal.replaces, removal.toned) == ((written(office, message).mrd,), False)
    assert removal.text == "An earlier message has been withdrawn."
    message.refresh_from_db()
    assert (message.standing, message.decided_by) == ("removed", "another")
