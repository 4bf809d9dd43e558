"""The console in the browser, with many warnings at once."""

import pytest
from django.http import HttpResponse
from playwright.sync_api import expect

from broadcast.air.mp3 import Mp3Encoder
from broadcast.air.same.modulator import tone
from broadcast.console.audio import views as audio_views
from broadcast.playout.banners import DELAYED
from broadcast.playout.client import PlayoutError
from tests.helpers.browser import deliver_late, serious_violations
from tests.helpers.console_samples import playing
from tests.helpers.storm import Storm


def test_fifteen_events_fit_the_screen_and_are_accessible(office, page, visit):
    playing(office)
    for etn in range(1, 6):
        Storm(etn).send(office, "severe_thunderstorm", "tornado", "flash_flood")
    visit("/SGF/")
    expect(page.locator("#verdict")).to_contain_text("15 warnings are waiting for the air")
    rows = page.locator("table.board tbody tr")
    expect(rows).to_have_count(15)
    expect(rows.last).to_be_in_viewport(ratio=1)
    assert page.evaluate(
        "[...document.querySelectorAll('#told .table-wrap')].every(e => e.scrollWidth <= e.clientWidth)"
    )
    for path in ("/SGF/", "/SGF/report"):
        visit(path)
        for scheme, width in (("light", 1440), ("dark", 390)):
            page.emulate_media(color_scheme=scheme)
            page.set_viewport_size({"width": width, "height": 900})
            assert serious_violations(page) == [], (path, scheme)
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path


@pytest.mark.parametrize("late", [None, "htmx-2.min.js", "shell/picker.js", "forecaster/wav.js"])
def test_an_override_takes_under_fifteen_keys_besides_its_words(office, page, visit, late):
    keys = []

    def press(*names):
        keys.extend(names)
        for name in names:
            page.keyboard.press(name)

    visit("/SGF/")
    if late:
        deliver_late(page, late)
    press("Shift+O")
    expect(page.get_by_label("Event")).to_be_focused()
    press("e", "v", "Tab")
    page.keyboard.type("Leave Branson now.")
    press("Tab", "t", "a", "n", "Enter", "Control+Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Send Evacuation Immediate with tones?")
    press("Tab", "Enter")
    page.wait_for_url("**/broadcast")
    assert len(keys) < 15
    assert {(row.crs.nnn, row.crs.areas) for row in office.messages.all()} == {("EVI", ("MOC213",))}
    visit("/SGF/events")
    expect(page.locator("#in-force")).to_contain_text("Evacuation Immediate Override")


def test_listening_goes_on_from_page_to_page(office, page, visit, monkeypatch):
    playing(office)
    stream = b"".join(Mp3Encoder().whole([tone(200, 60)]))
    monkeypatch.setattr(audio_views, "ask", lambda *_: None)
    monkeypatch.setattr(audio_views, "relay", lambda *_: HttpResponse(stream, content_type="audio/mpeg"))
    visit("/SGF/")
    page.get_by_role("button", name="Listen to Branson").click()
    button = page.get_by_role("button", name="Listening to Branson")
    expect(button).to_have_attribute("aria-busy", "false")
    page.get_by_role("link", name="Products").click()
    page.wait_for_url("**/products")
    expect(button).to_have_attribute("aria-pressed", "true")
    expect(button).to_have_attribute("aria-busy", "false")
    button.click()
    page.reload()
    expect(button).to_be_hidden()


def test_listening_says_that_playout_has_stopped_and_resumes_after_it(office, page, visit, monkeypatch):
    def relay(*_):
        if not streams:
            raise PlayoutError("playout does not answer")
        return HttpResponse(b"".join(Mp3Encoder().whole([streams.pop()])), content_type="audio/mpeg")

    playing(office)
    streams = [tone(200, 1)]
    monkeypatch.setattr(audio_views, "ask", lambda *_: None)
    monkeypatch.setattr(audio_views, "relay", relay)
    visit("/SGF/")
    with page.expect_response(lambda response: response.status == 503):
        page.get_by_role("button", name="Listen to Branson").click()
        expect(page.locator(".toasts")).to_contain_text("The audio of Branson has stopped. Listening will")
    button = page.get_by_role("button", name="Listening to Branson")
    expect(button.get_by_text("No audio")).to_be_visible()
    page.get_by_role("link", name="Products").click()
    expect(page.locator(".toasts")).to_contain_text("playout does not answer")
    monkeypatch.setattr(audio_views, "relay", lambda *_: streams.append(tone(200, 60)) or relay())
    expect(page.locator(".toasts")).to_contain_text("Branson can be heard again.")
    expect(button.get_by_text("No audio")).to_be_hidden()
    monkeypatch.setattr(audio_views, "relay", lambda *_: HttpResponse(status=403))
    page.get_by_role("link", name="Audit trail").click()
    expect(page.locator(".toasts")).to_contain_text("It cannot be played: error 403.")
    expect(button).to_be_hidden()


def test_two_long_banners_leave_most_of_the_window_clear(office, page, visit):
    for key in "abc":
        DELAYED.report(office.id, "Tornado Warning no. 1 has waited 75 s for its tones. " * 4, key=key)
    visit("/SGF/audit")
    for width, height in ((1366, 768), (390, 740)):
        page.set_viewport_size({"width": width, "height": height})
        assert page.locator(".dock").bounding_box()["height"] < height / 5
