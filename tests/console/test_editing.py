from dataclasses import replace
from datetime import UTC, timedelta

import pytest
from django.utils import timezone

from broadcast.pipeline import message_actions
from formatter.crs import Tone
from tests.console.reading import standings, words


def save(client, message, **changes):
    """Sends the form as a browser would, with these changes."""
    crs = message.crs
    form = {
        "revision": message.revision,
        "text": crs.text.replace("\n", "\r\n"),
        "effective": f"{crs.effective:%Y-%m-%d %H:%MZ}",
        "expires": f"{crs.expires:%Y-%m-%d %H:%MZ}",
        "minutes": crs.periodicity // timedelta(minutes=1) if crs.periodicity else "",
        "tone": crs.tone.name,
        "interrupt": "on" * crs.interrupt,
        "areas": sorted(crs.areas, reverse=True),
    }
    return client.post(f"/SGF/messages/{message.number}/edit", form | changes)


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
    save(forecaster, message, areas=["MOC077", "MOC225"], tone="SAME", interrupt="", **changes)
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
            "after both now and the start",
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


def test_one_correction_can_reach_every_transmitter_that_has_the_same_words(forecaster, waiting):
    first, *others = waiting("flash_flood")
    save(forecaster, first, text="Move to higher ground.", tone="SAME", alike="on")
    assert others
    assert {(stored(row).crs.text, stored(row).crs.tone) for row in others} == {
        ("Move to higher ground.", Tone.ALERT)
    }


def test_save_and_approve_still_asks_before_tones(office, forecaster, waiting):
    forecast, warning = waiting("forecast")[0], waiting("tornado")[0]
    save(forecaster, forecast, text="Sunny.", approve="")
    assert "Christian (MO)" in words(save(forecaster, warning, text="Take cover.", approve=""))
    assert standings(office, [forecast, warning]) == ["live", "pending"]
    assert "Sunny." in next(office.folder("test").iterdir()).read_text()


def test_two_editors_do_not_overwrite_each_other_unawares(office, forecaster, waiting):
    message = waiting("forecast")[0]
    theirs = message_actions.edit(
        office, message.number, message.revision, replace(message.crs, text="Rain."), "colleague"
    )
    warned = save(forecaster, message, text="Snow.")
    assert "<del>Rain.</del> <ins>Snow.</ins>" in warned.text
    assert f'name="revision" value="{theirs.revision}"' in warned.text
    assert stored(message).crs.text == "Rain."
    save(forecaster, theirs, text="Snow.")
    assert stored(message).crs.text == "Snow."


def test_what_was_typed_survives_a_colleagues_approval(office, forecaster, waiting):
    message = waiting("forecast")[0]
    message_actions.approve(office, {message.number: message.revision}, "colleague")
    page = words(save(forecaster, message, text="Ten minutes of typing."))
    assert "colleague has already sent it" in page
    assert "Ten minutes of typing." in page
    assert "cannot be edited" in words(forecaster.get(f"/SGF/messages/{message.number}/edit", follow=True))
