"""Approving and rejecting."""

import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.configuration.changes import ItemKind
from broadcast.pipeline import message_actions
from broadcast.pipeline.practice_mode import set_mode
from formatter.crs import Tone
from formatter.planning.bulletins import UnheardTones
from tests.helpers.page_reading import HTMX, marks, notices, standings, words
from tests.helpers.product_writer import GREENE
from tests.helpers.settings_editing import change


def decide(client, action, *messages, confirmed=()):
    data = {"message": marks(*messages), "confirmed": marks(*confirmed)}
    return client.post(f"/SGF/pending/{action}", data, headers=HTMX)


def test_an_untoned_message_is_sent_in_one_action(office, forecaster, waiting):
    alton, *others = forecasts = waiting("forecast")
    assert notices(decide(forecaster, "approve", alton)) == ["Sent: Zone Forecast on Alton."]
    assert standings(office, forecasts) == ["live"] + ["pending"] * len(others)
    assert [file.name[:9] for file in office.folder("test").iterdir()] == ["STLZFPALT"]
    assert office.audit_entries.get().user == "sgf-forecaster"


@pytest.mark.parametrize(("action", "standing"), [("approve", "live"), ("reject", "rejected")])
def test_tones_take_a_confirmation_that_names_the_areas(office, forecaster, waiting, action, standing):
    forecasts, warnings = waiting("forecast"), waiting("tornado")
    chosen = forecasts + warnings
    question = words(decide(forecaster, action, *chosen))
    assert "on Fordland SAME and 1050 Hz Christian, Greene (MO)" in question
    assert "3 messages without tones" in question
    decide(forecaster, action, *chosen, confirmed=warnings[:1])
    assert set(standings(office, chosen)) == {"pending"}
    decide(forecaster, action, *chosen, confirmed=warnings)
    assert set(standings(office, chosen)) == {standing}


def test_tones_that_a_blackout_holds_back_take_a_confirmation_too(office, forecaster, waiting):
    message, now = waiting("tornado")[0], timezone.now()
    owed = UnheardTones("TOR", Tone.ALERT, False, message.bulletin.keys, now + timedelta(minutes=9))
    message.store(replace(message.bulletin, crs=replace(message.crs, tone=Tone.NONE), owed=owed), now)
    message.save()
    question = words(decide(forecaster, "approve", message))
    assert "Tones at" in question
    assert "Christian (MO)" in question


def test_a_confirmation_does_not_cover_a_later_edit(office, forecaster, waiting):
    seen = waiting("tornado")[-1]
    edited = message_actions.edit(
        office, seen.number, seen.revision, replace(seen.crs, areas=("MOC077",)), "colleague"
    )
    assert "changed since you saw it" in notices(decide(forecaster, "approve", seen, confirmed=[seen]))[0]
    assert "Send with tones?" in words(decide(forecaster, "approve", edited, confirmed=[seen]))
    assert standings(office, [seen]) == ["pending"]


def test_a_confirmation_given_in_practice_does_not_cover_real_receivers(office, forecaster, waiting):
    warning = waiting("tornado")[0]
    form = dict(
        re.findall(
            r'type="hidden" name="(\w+)"(?: value="(.*?)")?', decide(forecaster, "approve", warning).text
        )
    )
    set_mode(office, operational=True, by="focal point")
    answer = forecaster.post("/SGF/pending/approve", form, follow=True)
    assert "a change of mode has withdrawn it" in words(answer)
    assert not office.messages.live(timezone.now()).exists()


def test_the_second_to_approve_is_told_who_was_first(office, forecaster, waiting):
    alton, branson, _ = waiting("forecast")
    message_actions.approve(office, {alton.number: alton.revision}, "colleague")
    assert notices(decide(forecaster, "approve", alton, branson)) == [
        "Sent: Zone Forecast on Branson.",
        "Nothing was done with Zone Forecast on Alton: colleague has already sent it.",
    ]
    assert len(list(office.folder("test").iterdir())) == 2


def test_a_superseded_message_cannot_be_sent(forecaster, waiting):
    old = waiting("tornado")[0]
    waiting("tornado_update")
    [notice] = notices(decide(forecaster, "approve", old, confirmed=[old]))
    assert notice.endswith("a newer product has superseded it.")


def test_an_expired_message_cannot_be_sent(office, forecaster, waiting):
    message = waiting("forecast")[0]
    office.messages.update(ends=timezone.now())
    assert notices(decide(forecaster, "approve", message))[0].endswith("it has expired.")


@pytest.mark.parametrize("named", ["", "first", "1", "9999:1", "9" * 40 + ":1"])
def test_naming_no_message_does_nothing(office, forecaster, waiting, named):
    forecasts = waiting("forecast")
    response = forecaster.post("/SGF/pending/approve", {"message": named}, follow=True)
    assert "No message was chosen." in words(response)
    assert set(standings(office, forecasts)) == {"pending"}


def test_rejecting_a_cancellation_says_that_its_warning_plays_on(desk, forecaster):
    desk.feed(desk.tornado([GREENE]))
    change(ItemKind.PRODUCT, "TO.W", automatic=False)
    desk.wait(1)
    desk.feed(desk.tornado([GREENE], "CAN", issued=desk.now))
    assert notices(decide(forecaster, "reject", *desk.pending()))[1:] == [
        "Still on the air, though it has ended: Tornado Warning on Fordland. Remove it under Broadcast."
    ]
