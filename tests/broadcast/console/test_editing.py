from dataclasses import replace
from datetime import UTC, timedelta

import pytest
from django.utils import timezone

from broadcast.pipeline import message_actions
from formatter.crs import Tone
from tests.helpers.page_reading import standings, words
from tests.helpers.settings_editing import Form


def opened(client, message):
    return Form(client, f"/SGF/messages/{message.number}/edit")


def save(client, message, **changes):
    return opened(client, message).send(changes)


def stored(message):
    return message.office.messages.get(pk=message.pk)


def test_saving_with_no_change_changes_nothing(office, forecaster, waiting):
    message = waiting("tornado")[-1]
    assert save(forecaster, message).status_code == 302
    assert stored(message).revision == message.revision
    assert not office.audit_entries.exists()


@pytest.mark.parametrize("written", ["%H%MZ", "%Y-%m-%dT%H:%MZ", " %Y-%m-%d %H:%M:59 "])
def test_text_times_areas_and_tones_can_all_be_changed(forecaster, waiting, written):
    message = waiting("tornado")[-1]
    expires = message.crs.expires + timedelta(minutes=5)
    changes = {"text": "Take cover.\r\n\r\nNow.", "expires": f"{expires:{written}}", "minutes": 5}
    save(forecaster, message, areas=["MOC077", "MOC225"], tone="SAME", interrupt=None, on=["SGF"], **changes)
    assert stored(message).crs == replace(
        message.crs,
        text="Take cover.\n\nNow.",
        expires=expires,
        periodicity=timedelta(minutes=5),
        areas=("MOC077", "MOC225"),
        tone=Tone.SAME,
        interrupt=False,
    )


def test_a_time_with_an_offset_is_written_to_the_file_in_utc(office, forecaster, waiting):
    message = waiting("forecast")[0]
    expires = message.crs.expires - timedelta(hours=1)
    save(forecaster, message, expires=expires.astimezone(office.zone).isoformat())
    assert f"c{expires.astimezone(UTC):%y%m%d%H%M}" in stored(message).crs.written()


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"text": "  "}, "This field is required"),
        ({"expires": "teatime"}, "Write it like"),
        ({"expires": "2099-12-31 23:59"}, "within 31 days"),
        (
            {"expires": f"{timezone.now() - timedelta(hours=1):%Y-%m-%d %H:%M}"},
            "That time has passed",
        ),
        ({"areas": []}, "it is for no area"),
        ({"areas": ["TXC001"]}, "not one of the available choices"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_saved(forecaster, waiting, change, complaint):
    message = waiting("tornado")[0]
    assert complaint in words(save(forecaster, message, **change))
    assert stored(message).revision == message.revision


def test_a_forecast_cannot_be_given_tones(forecaster, waiting):
    message = waiting("forecast")[0]
    save(forecaster, message, tone="ALERT", text="Sunny.")
    assert (stored(message).crs.text, stored(message).crs.tone) == ("Sunny.", Tone.NONE)


def test_an_edit_reaches_every_transmitter_unless_some_are_unticked(office, forecaster, waiting):
    branson, fordland = waiting("tornado")
    save(forecaster, branson, text="Take cover.")
    assert {stored(row).crs.text for row in (branson, fordland)} == {"Take cover."}
    answer = save(forecaster, branson, text="Take cover now.", on=["BRA"])
    assert "Not changed: Tornado Warning on Fordland" in words(forecaster.get(answer.url))
    assert "Fordland (other words)" in words(opened(forecaster, branson).response)


def test_an_added_county_is_said_to_have_other_transmitters(forecaster, waiting):
    answer = save(forecaster, waiting("tornado")[0], areas=["MOC043", "MOC077", "MOC009"])
    assert "Barry (MO) is also served by" in words(forecaster.get(answer.url))


def test_a_start_can_be_typed_in_local_time(office, forecaster, waiting):
    message = waiting("forecast")[0]
    start = (message.crs.effective + timedelta(hours=2)).astimezone(office.zone)
    save(forecaster, message, effective=f"{start:%I:%M %p %Z}")
    assert stored(message).crs.effective == start


def test_save_and_approve_still_asks_before_tones(office, forecaster, waiting):
    forecast, warning = waiting("forecast")[0], waiting("tornado")[0]
    save(forecaster, forecast, text="Sunny.", approve="")
    assert "Christian (MO)" in words(save(forecaster, warning, text="Take cover.", approve=""))
    assert standings(office, [forecast, warning]) == ["live", "pending"]
    assert "Sunny." in next(office.folder("test").iterdir()).read_text()


def test_two_editors_do_not_overwrite_each_other_unawares(office, forecaster, waiting):
    message = waiting("forecast")[0]
    form = opened(forecaster, message)
    theirs = replace(message.crs, text="Rain.", periodicity=timedelta(minutes=9))
    message_actions.edit(office, message.number, message.revision, theirs, "colleague")
    warned = form.then(text="Snow.")
    assert "<del>Rain.</del> <ins>Snow.</ins>" in warned.text
    assert stored(message).crs.text == "Rain."
    warned.save()
    assert stored(message).crs == replace(theirs, text="Snow.")


def test_an_edit_of_what_went_out_meanwhile_waits_to_replace_it(office, forecaster, waiting):
    message = waiting("forecast")[0]
    form = opened(forecaster, message)
    message_actions.approve(office, {message.number: message.revision}, "colleague")
    page = words(forecaster.get(form.send(text="Ten minutes of typing.", approve="").url))
    assert "Zone Forecast on Alton went out while you were editing" in page
    assert office.messages.get(kind="edited", standing="pending").crs.text == "Ten minutes of typing."


def test_what_was_typed_survives_a_colleagues_rejection(office, forecaster, waiting):
    message = waiting("forecast")[0]
    form = opened(forecaster, message)
    message_actions.reject(office, {message.number: message.revision}, "colleague")
    page = words(form.send(text="Ten minutes of typing."))
    assert "colleague has already rejected it" in page
    assert "Ten minutes of typing." in page
    assert "cannot be edited" in words(forecaster.get(f"/SGF/messages/{message.number}/edit", follow=True))
