"""A forecaster's journeys in Chromium. Each page and dialog on the way is checked by axe-core."""

import re

import pytest
from playwright.sync_api import expect

from broadcast.models import Airing, Recording
from broadcast.status.transmitters import statuses
from formatter.crs import Tone
from tests.helpers.browser import log_in, serious_violations
from tests.helpers.console_samples import (
    GREENE,
    HEADER,
    JASPER,
    TONED,
    aired,
    files,
    playing,
    roundup,
    take,
    watch_box,
    wav,
)
from tests.helpers.programs import require


@pytest.fixture
def visit(live_server, member, page):
    log_in(page, live_server.url, member().username)
    return lambda path: page.goto(f"{live_server.url}/SGF/{path}")


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def shows(page, text):
    expect(page.get_by_role("main").get_by_text(text).first).to_be_visible()


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def test_a_message_survives_a_refusal_and_a_double_click_sends_it_once(office, page, visit):
    visit("compose")
    page.get_by_label("Text", exact=True).fill("The river is closed.")
    press(page, "Send")
    shows(page, "Choose at least one area")
    assert serious_violations(page) == []
    page.locator(f"path[data-area={GREENE}]").click()
    page.get_by_label("SAME alone").check()
    page.get_by_label("Repeat every").press("Enter")
    asking = page.get_by_role("dialog", name="Send Administrative Message with tones?")
    expect(asking).to_contain_text("Greene (MO)")
    assert serious_violations(page) == []
    press(asking, "Go back")
    expect(page.locator("path.picked")).to_have_count(1)
    press(page, "Send")
    asking.get_by_role("button", name="Send with tones").dblclick()
    shows(page, "Administrative Message was sent to Fordland.")
    assert [(crs.text, crs.areas, crs.tone) for crs in files(office)] == [
        ("The river is closed.", (GREENE,), Tone.SAME)
    ]


def test_a_message_is_heard_before_it_is_sent(office, page, visit):
    require("espeak-ng", "espeak-ng")
    office.english_voice = "espeak-ng"
    office.save()
    visit("compose")
    page.get_by_label("Text", exact=True).fill("Hwy 65 is closed.")
    page.locator("path[data-area=MOC149]").click()  # a transmitter's pin stands on its middle
    press(page, "Preview")
    with page.expect_response("**/speak") as spoken:
        press(page.get_by_role("dialog"), "Hear")
    assert spoken.value.request.post_data_json["text"] == "Highway 65 is closed."
    assert spoken.value.headers["content-type"] == "audio/mpeg"
    assert not office.messages.exists()


def test_a_typed_time_shows_what_was_understood_and_is_sent_as_shown(office, page, visit):
    visit("compose")
    page.get_by_label("Text", exact=True).fill("The river is closed.")
    page.get_by_role("checkbox", name="Greene").check()
    page.get_by_label("Lasts").select_option("until")
    page.get_by_label("Expires").fill("9am")
    page.get_by_label("Starts").fill("7:00")
    press(page, "Send")
    expect(page.locator("#id_starts_error")).to_contain_text("Use AM or PM")
    page.get_by_label("Starts").fill("July 4 2098 7am")
    shows(page, "Fri Jul 4 2098, 7:00 AM CDT (Jul 4 12:00Z)")
    shows(page, "Fri Jul 4 2098, 9:00 AM CDT (Jul 4 14:00Z)")
    expect(page.locator("#id_starts_error")).to_have_count(0)
    assert serious_violations(page) == []
    press(page, "Preview")
    expect(page.get_by_role("dialog")).to_contain_text("expires Fri Jul 4 2098, 9:00 AM CDT")
    press(page, "Send it")
    shows(page, "was sent to Fordland. It starts Fri Jul 4 2098, 7:00 AM CDT")
    assert office.messages.of_transmitters().get().crs.expires.hour == 14


def test_an_override_is_recorded_from_the_microphone(office, page, visit):
    visit("compose?kind=override")
    press(page, "Record")
    shows(page, "Recording 0:01")
    press(page, "Stop")
    shows(page, "Ready, 0:")
    press(page, "Send")
    shows(page, "Choose one.")
    assert serious_violations(page) == []
    page.get_by_label("Event").select_option("TOR")
    page.get_by_role("checkbox", name="Greene").check()
    press(page, "Send")
    expect(page.get_by_role("dialog")).to_contain_text("an outside BMH gets only the text")
    press(page, "Send with tones")
    shows(page, "Tornado Warning was sent to Fordland.")
    assert office.messages.get().recording.seconds > 0


def test_enter_ticks_the_area_whose_name_starts_with_what_was_typed(page, visit):
    visit("compose?kind=override")
    for typed in ("St", "clair", "reene"):
        page.get_by_label("Find an area").fill(typed)
        page.keyboard.press("Enter")
    page.get_by_label("Find an area").fill("")
    ticked = page.locator(".picker-list label:has(:checked)")
    expect(ticked).to_have_text(["Greene, MO MOC077", "St. Clair, MO MOC185", "Stone, MO MOC209"])


def test_an_override_is_taken_from_a_sound_file(page, visit):
    visit("compose?kind=override")
    page.get_by_label("Sound file").set_input_files(file("notes.txt", b"Not a sound"))
    shows(page, "notes.txt holds no sound")
    page.get_by_label("Sound file").set_input_files(file("voice.wav", wav(seconds=2, rate=44100)))
    shows(page, "Ready, 0:02")
    page.get_by_label("Event").select_option("CEM")
    page.get_by_label("Branson (BRA)").check()
    press(page, "Send")
    press(page, "Send with tones")
    shows(page, "was sent to Branson.")
    assert Recording.objects.get().seconds == pytest.approx(2, abs=0.2)


def test_the_weekly_test_goes_to_every_transmitter(office, page, visit):
    visit("compose?kind=test")
    page.get_by_label("All transmitters").check()
    assert serious_violations(page) == []
    press(page, "Send")
    press(page, "Send with tones")
    shows(page, "Required Weekly Test was sent")
    assert [crs.nnn for crs in files(office)] == ["RWT"] * office.transmitters.count()


def test_a_watch_box_becomes_a_local_watch_message(office, page, visit):
    visit(f"products/{take(office, watch_box()).pk}")
    follow(page, "Start a local watch message")
    expect(page.get_by_role("checkbox", name="Jasper")).to_be_checked()
    press(page, "Send")
    press(page, "Send with tones")
    shows(page, "Tornado Watch 47 was sent")
    assert (JASPER,) in [crs.areas for crs in files(office)]


def test_a_suite_is_forced_and_released_and_a_warning_is_removed_everywhere(office, page, visit, storm):
    playing(office)
    storm.send(office, "outlook")
    visit("broadcast")
    page.get_by_role("checkbox", name="Branson").check()
    page.get_by_role("combobox", name="Suite").select_option("High")
    storm.send(office, "tornado")
    expect(page.locator("#transmitter-SGF")).to_contain_text("Exclusive")
    press(page, "Change Suite")
    expect(page.get_by_role("dialog")).to_contain_text("would stop repeating: Tornado Warning no. 1 on BRA")
    assert serious_violations(page) == []
    press(page, "Hold the warnings")
    shows(page, "Branson is forced to High")
    assert serious_violations(page) == []
    aired(office.messages.get(pil="STLTORBRA"), 5, outcome=Airing.Outcome.PLAYING, **TONED)
    follow(page, "Branson")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile(r"^[1-9]"))
    expect(page.locator("#forced [name=csrfmiddlewaretoken]")).to_have_value("")  # it has been refreshed
    press(page, "Back to automatic")
    shows(page, "Branson: back to automatic.")
    assert serious_violations(page) == []
    press(page, "Remove Tornado Warning no. 1")
    page.get_by_label("Everywhere that it is carried").check()
    assert serious_violations(page) == []
    press(page.get_by_role("dialog"), "Remove")
    shows(page, "Tornado Warning no. 1 is off the air on Branson, Fordland.")
    assert {each.suite.name for each in statuses(office)} == {"General"}


def test_a_product_is_found_traced_compared_and_run_again(office, page, visit, storm):
    storm.send(office, "tornado", "tornado_update", "flash_flood", "tornado_partly_cancelled")
    visit("products")
    page.get_by_label("Words").fill("battlefield")
    press(page, "Search")
    expect(page.locator("#products tbody tr")).to_have_count(1)
    assert serious_violations(page) == []
    follow(page, "Tornado Warning")
    expect(page.locator("#route-JLN")).to_contain_text("none of its areas is served")
    assert serious_violations(page) == []
    follow(page, "Previous version")
    expect(page.locator("pre ins").filter(has_text="Battlefield")).to_be_visible()
    assert serious_violations(page) == []
    follow(page, "Run again")
    page.get_by_text("Would go out").first.click()
    assert serious_violations(page) == []
    press(page, "Run again")
    shows(page, "SVSSGF was run again.")


def test_pasted_text_and_files_are_previewed_and_then_sent(office, page, visit, storm):
    visit("products/new")
    page.get_by_label("Product or CRS file").fill(storm["tornado"])
    page.get_by_label("Files").set_input_files(
        [file("empty.txt", b""), file("hwo.txt", storm["outlook"].encode("utf-16"))]
    )
    press(page, "Preview")
    shows(page, "empty.txt cannot be read")
    assert serious_violations(page) == []
    assert not office.products.exists()
    press(page, "Send with tones")
    shows(page, "hwo.txt: HWOSGF accepted for SGF.")
    assert "STLTORBRA" in [crs.pil for crs in files(office)]


def test_a_faulty_crs_file_is_downloaded_corrected_and_resubmitted(office, page, visit):
    faulty = roundup(tone="Q")
    visit(f"products/{take(office, faulty).pk}")
    with page.expect_download() as download:
        follow(page, "Download")
    assert download.value.path().read_text() == faulty
    follow(page, "Correct and resubmit")
    expect(page.get_by_role("row", name="Alert tone")).to_contain_text("At fault")
    assert serious_violations(page) == []
    box = page.get_by_label("Product or CRS file")
    box.fill(box.input_value().replace("QMOC", "NMOC"))
    press(page, "Preview")
    press(page, "Send")
    shows(page, "This is a correction of")
    assert office.products.get(status="done").text == faulty.replace("QMOC", "NMOC")


def test_an_event_is_followed_to_its_airing_and_the_log_is_exported(office, page, visit, storm):
    aired(storm.send(office, "tornado").messages.get(transmitter="BRA"), audio="a digest", **TONED)
    page.set_viewport_size({"width": 390, "height": 800})
    visit("events")
    assert serious_violations(page) == []
    follow(page, "Tornado Warning no. 1")
    expect(page.locator("path[data-area].hazard-TO-W")).to_have_count(2)
    assert serious_violations(page) == []
    follow(page, "On the air")
    shows(page, HEADER)
    assert serious_violations(page) == []
    with page.expect_download() as download:
        follow(page, "Export CSV")
    assert HEADER in download.value.path().read_text()
