from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from broadcast.models import Recording
from broadcast.pipeline.practice_mode import set_mode
from formatter.crs import Language, Tone
from tests.helpers.compose_form import COMPOSE, emergency, form
from tests.helpers.console_samples import (
    GREENE,
    JASPER,
    TANEY,
    confirmed,
    files,
    playing,
    take,
    watch_box,
    wav,
    words,
)
from tests.helpers.storm import Storm
from tests.helpers.watch_boxes import saw

OVERRIDE = "/SGF/compose?kind=override"


def local(time):
    return f"{time:%Y-%m-%dT%H:%M}"


def test_an_untoned_message_takes_one_action(office, forecaster):
    response = forecaster.post(COMPOSE, form(), follow=True)
    [crs] = files(office)
    assert (crs.pil, crs.text, crs.tone) == ("STLADRMO", "Highway 65 is closed.", Tone.NONE)
    assert crs.expires - crs.effective == timedelta(hours=1)
    assert "Administrative Message was sent to Fordland." in words(response)
    assert office.audit_entries.get(action="sent").user == "sgf-forecaster"


def test_a_preview_sends_nothing(office, forecaster):
    data = form(preview="1")
    del data["send"]
    assert "Highway 65 is closed." in words(forecaster.post(COMPOSE, data))
    assert not office.messages.exists()


def test_each_transmitter_gets_and_names_only_its_own_areas(office, forecaster):
    forecaster.post(COMPOSE, form(areas=[GREENE, TANEY], transmitters=["SGF", "BRA"], announced="on"))
    branson, fordland = (
        each.bulletin.crs for each in office.messages.of_transmitters().order_by("transmitter")
    )
    assert (branson.areas, fordland.areas) == ((TANEY,), (GREENE, TANEY))
    assert branson.text.startswith("Administrative Message for Taney County in Missouri, until ")
    assert "Greene and Taney Counties" in fordland.text


def test_a_transmitter_with_no_areas_chosen_gets_all_of_its_own(office, forecaster):
    forecaster.post(COMPOSE, form(areas=[], transmitters=["BRA"]))
    [crs] = files(office)
    assert list(crs.areas) == office.transmitters.get(label="BRA").areas


def test_times_periodicity_and_language_reach_the_file(office, forecaster):
    starts = timezone.now().replace(second=0, microsecond=0) + timedelta(hours=2)
    ends = starts + timedelta(minutes=50)
    times = {"starts": local(starts), "lasts": "until", "expires": local(ends), "period": "10"}
    forecaster.post(COMPOSE, form(text="La carretera está cerrada.", language="SPA", **times))
    [crs] = files(office)
    assert (crs.effective, crs.expires, crs.periodicity) == (starts, ends, timedelta(minutes=10))
    assert (crs.language, crs.text) == (Language.SPANISH, "La carretera esta cerrada.")


def test_tones_wait_for_a_confirmation_that_names_the_event_and_the_areas(office, forecaster):
    asked = forecaster.post(COMPOSE, emergency(areas=[GREENE, JASPER]))
    assert "Civil Emergency Message (CEM) Areas Greene, Jasper (MO)" in words(asked)
    forecaster.post(COMPOSE, emergency(confirmed="yes"))
    assert not office.messages.exists()
    confirmed(forecaster, COMPOSE, emergency())
    assert [crs.tone for crs in files(office)] == [Tone.ALERT]


@pytest.mark.parametrize("change", [{"areas": [TANEY]}, {"code": "TOR"}, {"text": "Other words."}])
def test_a_confirmation_holds_only_for_what_was_shown(office, forecaster, change):
    seal = forecaster.post(COMPOSE, emergency()).context["confirmation"].seal
    assert "something has changed" in words(forecaster.post(COMPOSE, emergency(confirmed=seal, **change)))
    assert not office.messages.exists()


def test_what_was_confirmed_in_practice_is_not_sent_for_real(office, forecaster):
    seal = forecaster.post(COMPOSE, emergency()).context["confirmation"].seal
    set_mode(office, operational=True, by="focal point")
    asked = words(forecaster.post(COMPOSE, emergency(confirmed=seal)))
    assert "real equipment will respond" in asked
    assert "ZCZC-CIV-CEM-029077+0100" in asked
    assert not office.messages.exists()


def test_a_form_sent_twice_goes_out_once_unless_it_was_changed(office, forecaster):
    confirmed(forecaster, COMPOSE, emergency())
    assert "was not sent again" in words(confirmed(forecaster, COMPOSE, emergency()))
    assert office.messages.of_transmitters().count() == 1
    confirmed(forecaster, COMPOSE, emergency(text="It is open again."))
    assert office.messages.of_transmitters().count() == 2


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"areas": []}, "Choose at least one area"),
        ({"transmitters": ["JLN"]}, "None of those ticked serves Greene (MO)"),
        ({"transmitters": ["SGF", "JLN"]}, "None of the chosen areas is served by Joplin"),
        ({"code": "HWO", "tone": "SAME"}, "HWO is not a SAME event code"),
        ({"code": "TXF"}, "TXF is not one of the available choices"),
        ({"lasts": "until", "expires": "2020-01-01T00:00"}, "That time has passed"),
        ({"starts": "9999-12-31T23:59"}, "Give a year from 2000 to 2099"),
        ({"text": "..."}, "Type what the voice is to say"),
        ({"code": "TOR", "text": "... 🌪"}, "Nothing in it can be spoken"),
        ({"text": "word " * 3000}, "the most is 10,000"),
    ],
)
def test_a_refusal_names_its_cause_and_keeps_the_text(office, forecaster, change, cause):
    data = form(**change)
    response = forecaster.post(COMPOSE, data)
    assert cause in words(response)
    assert data["text"] in response.text
    assert not office.messages.exists()


def test_all_that_is_missing_is_told_at_once(forecaster):
    response = forecaster.post(OVERRIDE, emergency(code="", text="", areas=[]))
    assert set(response.context["form"].errors) == {"code", "text", "areas"}


def test_typed_text_cannot_end_the_message_or_mark_up_the_page(office, forecaster):
    response = forecaster.post(COMPOSE, emergency(text="<script>Leave</script> \x1bb now"))
    assert "<script>Leave" not in response.text
    confirmed(forecaster, COMPOSE, emergency(text="Leave \x1bb now"))
    assert files(office)[0].text.endswith("now.")


def test_the_sender_is_told_when_the_suite_holds_a_message_back(office, forecaster, storm):
    playing(office)
    storm.send(office, "tornado")
    response = forecaster.post(COMPOSE, form(code="HWO"), follow=True)
    assert "not on the air yet on Fordland: it is not in the suite, Exclusive" in words(response)


def test_an_override_cuts_in(office, forecaster):
    confirmed(forecaster, OVERRIDE, emergency())
    [crs] = files(office)
    assert (crs.interrupt, crs.tone) == (True, Tone.ALERT)


def test_a_recording_airs_here_and_an_outside_bmh_gets_a_sentence(office, forecaster):
    confirmed(forecaster, OVERRIDE, emergency(text="", wav=SimpleUploadedFile("voice.wav", wav())))
    assert office.messages.of_transmitters().get().recording == Recording.objects.get()
    assert files(office)[0].text.startswith("Civil Emergency Message for Greene County in Missouri, until ")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "The file is empty"),
        (b"ID3 an MP3", "not a WAV file"),
        (wav(level=0), "the recording is silent"),
    ],
    ids=["empty", "not a WAV file", "silent"],
)
def test_a_useless_recording_is_refused(office, forecaster, content, cause):
    assert cause in words(forecaster.post(OVERRIDE, emergency(wav=SimpleUploadedFile("voice.wav", content))))
    assert not Recording.objects.exists()


def test_a_recording_past_two_minutes_is_pointed_out(forecaster):
    response = forecaster.post(OVERRIDE, emergency(wav=SimpleUploadedFile("voice.wav", wav(seconds=125))))
    assert "longer than the two minutes" in words(response)


def test_an_office_without_playout_takes_no_recording(office, forecaster):
    office.plays = False
    office.save()
    response = forecaster.post(OVERRIDE, emergency(wav=SimpleUploadedFile("voice.wav", wav())))
    assert "outside BMH gets only text" in response.context["form"].errors["wav"][0]


@pytest.mark.parametrize(
    ("kind", "code", "tone"),
    [
        ("test", "RWT", Tone.ALERT),
        ("test", "RMT", Tone.ALERT),
        ("test", "DMO", Tone.ALERT),
        ("control", "TXB", Tone.SAME),
    ],
)
def test_tests_and_control_codes_are_confirmed_and_sent_once(office, forecaster, kind, code, tone):
    url, data = f"{COMPOSE}?kind={kind}", {"ticket": "1", "code": code, "transmitters": ["BRA"], "send": "1"}
    assert f"({code})" in words(forecaster.post(url, data))
    assert not office.messages.exists()
    confirmed(forecaster, url, data)
    confirmed(forecaster, url, data)
    assert [(crs.pil, crs.tone) for crs in files(office)] == [(f"STL{code}BRA", tone)]


def test_a_test_during_a_hazard_is_advised_against(office, forecaster, storm):
    storm.send(office, "tornado")
    assert "Hazards are in force: Tornado Warning." in words(forecaster.get(f"{COMPOSE}?kind=test"))


def test_a_local_watch_starts_with_the_box_s_counties_and_end(office, forecaster):
    url = f"{COMPOSE}?watch={take(office, watch_box()).pk}"
    initial = forecaster.get(url).context["form"].initial
    assert JASPER in initial["areas"]
    assert GREENE not in initial["areas"]
    given = {"areas": initial["areas"], "lasts": "until", "expires": local(initial["expires"])}
    confirmed(forecaster, url, emergency(text="", **given))
    joplin = next(crs for crs in files(office) if crs.pil == "STLTOAJLN")
    assert (joplin.areas, joplin.expires, joplin.tone) == ((JASPER,), initial["expires"], Tone.ALERT)
    assert joplin.text.startswith("The National Weather Service has issued Tornado Watch 47, in effect until")
    assert joplin.text.endswith("for Jasper County in Missouri.")


def test_a_local_watch_warns_when_the_county_notification_has_come(office, forecaster):
    take(office, Storm(etn=47)["watch"])
    response = forecaster.get(f"{COMPOSE}?watch={take(office, watch_box()).pk}")
    assert "county notification has already come" in words(response)


def test_a_watch_that_is_cancelled_while_its_message_is_written_is_not_sent(office, forecaster):
    url, data = f"{COMPOSE}?watch={take(office, watch_box()).pk}", emergency(areas=[JASPER])
    seal = forecaster.post(url, data).context["confirmation"].seal
    take(office, saw(None, "CANCELLED"))
    response = forecaster.post(url, data | {"confirmed": seal}, follow=True)
    assert "Tornado Watch 47 is cancelled, so no local watch can be sent" in words(response)
    assert not office.messages.exists()


def test_a_cancellation_says_that_the_local_watch_is_still_on_the_air(office, forecaster):
    url = f"{COMPOSE}?watch={take(office, watch_box()).pk}"
    confirmed(forecaster, url, emergency(areas=[JASPER], transmitters=["JLN"]))
    banner = take(office, saw(None, "CANCELLED")).banners.get()
    assert banner.text == "Tornado Watch 47 is cancelled, but the local watch is still on the air on Joplin."
    assert banner.level == "alarm"


def test_only_a_watch_box_starts_a_local_watch(office, forecaster, storm):
    for watch in (storm.send(office, "tornado").pk, 999, "x"):
        assert forecaster.get(f"{COMPOSE}?watch={watch}").status_code == 404


def test_an_oversized_paste_is_told_its_limit(forecaster):
    for url in ("/SGF/compose", "/SGF/products/new"):
        for accept in ("text/html", "*/*"):
            response = forecaster.post(url, {"text": "x" * 3_000_000}, headers={"Accept": accept})
            assert response.status_code == 413
            assert "1 MB for pasted products, and 10,000 characters for a message" in response.text
