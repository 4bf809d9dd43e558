"""A forecaster's journeys, in Chromium."""

import re
from dataclasses import replace

from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from broadcast.pipeline.practice_mode import set_mode
from tests.helpers.browser import PASSWORD, log_in, serious_violations
from tests.helpers.evacuation import evacuation
from tests.helpers.page_reading import standings
from tests.helpers.watch_boxes import OVER_JLNLIN, saw

COUNT_NOTES = """
    window.notes = 0;
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (when) { window.notes += 1; start.call(this, when); };
"""
NOTE_NEW_BUTTON = """
    document.addEventListener("live:patched", () => {
        const button = document.querySelector(".dock form button");
        if (button) window.clicksAtFirst ??= getComputedStyle(button).pointerEvents;
    });
"""
BUTTONS_UNDER_A_TOAST = """() => {
    const notices = [["warn", "The server did not answer, so that may not have been done. Check first."]];
    document.dispatchEvent(new CustomEvent("notices", { detail: { notices } }));
    return [...document.querySelectorAll(".actions.sticky button")].filter((button) => {
        const { x, y, width, height } = button.getBoundingClientRect();
        return !button.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }).map((button) => button.textContent);
}"""
ANSWER_AT_ONCE = """
    new MutationObserver(() => document.querySelector("dialog[open] [data-key=y]")?.click())
        .observe(document.getElementById("dialog"), { childList: true });
"""


def row_of(page, message):
    return page.locator(f"#row-{message.number}")


def press_on(page, message, key):
    expect(row_of(page, message).locator(".detail")).to_be_visible()
    page.keyboard.press(key)


def test_logging_in_changing_the_password_and_logging_out(live_server, member, page):
    name, new = member().username, "another password for tests"
    log_in(page, live_server.url, name)
    page.locator("summary", has_text=name).click()
    page.get_by_role("link", name="Change password").click()
    page.get_by_label("Old password").fill(PASSWORD)
    page.get_by_label("New password", exact=True).fill(new)
    page.get_by_label("New password confirmation").fill(new)
    page.get_by_role("button", name="Change password").click()
    expect(page.get_by_text("Your password is changed.")).to_be_visible()
    page.locator("summary", has_text=name).click()
    page.get_by_role("button", name="Log out").click()
    page.wait_for_url("**/login")
    log_in(page, live_server.url, name, new)
    expect(page.locator("#mode")).to_contain_text("Practice")


def test_the_overview_follows_the_weather_and_the_mode_without_reloading(visit, page, office, storm):
    page.emulate_media(color_scheme="light")
    visit("/SGF/")
    expect(page.get_by_text("Nothing is on the air")).to_be_visible()
    page.get_by_role("link", name="Branson", exact=True).focus()
    storm.send(office, "forecast", "tornado")
    set_mode(office, operational=True, by="focal point")
    storm.send(office, "severe_thunderstorm")
    expect(page.locator("path.polygon.hazard-SV-W")).to_have_count(1)
    expect(page.locator("#transmitter-JLN")).to_contain_text("Exclusive")
    expect(page.locator("#pending-count")).to_contain_text("3")
    expect(page.locator("#mode")).to_contain_text("Operational")
    expect(page.get_by_role("link", name="Branson", exact=True)).to_be_focused()
    page.get_by_role("button", name="Dark or light").click()
    page.reload()
    expect(page.locator("html")).to_have_css("color-scheme", "dark")


def test_the_whole_list_is_worked_by_keyboard_alone(visit, page, office, waiting):
    forecasts, warnings = waiting("forecast"), waiting("tornado")
    visit("/SGF/pending")
    press_on(page, warnings[0], "Shift+A")
    expect(page.get_by_role("dialog")).to_contain_text("Christian, Greene (MO)")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    assert standings(office, warnings) == ["pending", "pending"]
    page.keyboard.press("Shift+A")
    expect(page.get_by_role("dialog")).to_be_visible()
    page.keyboard.press("y")
    expect(row_of(page, warnings[0])).to_contain_text("Sent by sgf-forecaster")
    page.keyboard.press("j")
    press_on(page, forecasts[0], "r")
    expect(row_of(page, forecasts[0])).to_contain_text("Rejected by sgf-forecaster")
    for message in forecasts[1:]:
        page.keyboard.press("j")
        press_on(page, message, "x")
    page.keyboard.press("b")
    expect(page.get_by_text("Sent: Zone Forecast on Branson, Fordland.")).to_be_visible()
    assert standings(office, forecasts + warnings) == ["rejected", "live", "live", "live", "live"]
    expect(page.get_by_text("Nothing waiting")).to_be_visible()
    page.keyboard.press("t")
    expect(page.get_by_text("Nothing is waiting")).to_be_visible()


def test_a_question_answered_the_instant_it_opens_is_acted_on(visit, page, office, waiting):
    warnings = waiting("tornado")
    visit("/SGF/pending")
    page.evaluate(ANSWER_AT_ONCE)
    press_on(page, warnings[0], "Shift+A")
    expect(row_of(page, warnings[0])).to_contain_text("Sent by sgf-forecaster")
    assert standings(office, warnings) == ["live", "live"]


def test_a_refresh_never_slides_another_message_under_the_finger(visit, page, office, waiting):
    alton, branson, fordland = waiting("forecast")
    visit("/SGF/pending")
    row_of(page, fordland).get_by_role("checkbox").check()
    approve = row_of(page, fordland).get_by_role("button", name="Approve")
    approve.hover()
    row_of(page, alton).locator(".spoken").select_text()
    place = approve.bounding_box()

    message_actions.approve(office, {alton.number: alton.revision}, "colleague")
    message_actions.edit(
        office, branson.number, branson.revision, replace(branson.crs, text="Snow."), "colleague"
    )
    warning = waiting("tornado")[0]
    expect(row_of(page, warning)).to_be_attached()
    expect(page.locator(".dock")).to_contain_text("An urgent message waits")
    expect(row_of(page, alton)).to_contain_text("Sent by colleague")
    assert approve.bounding_box() == place
    assert "Oregon County" in page.evaluate("getSelection().toString()")
    expect(row_of(page, fordland).get_by_role("checkbox")).to_be_checked()

    row_of(page, branson).get_by_role("button", name="Look again").click()
    expect(row_of(page, branson).locator(".spoken")).to_have_text("Snow.")
    page.get_by_role("button", name="More urgent below").click()
    expect(page.locator(".waiting").first).to_have_id(f"row-{warning.number}")
    row_of(page, branson).get_by_role("button", name="Approve").click()
    expect(row_of(page, branson)).to_contain_text("Sent by sgf-forecaster")


def test_hearing_editing_and_sending_a_warning(visit, page, office, waiting):
    warning = waiting("tornado")[0]
    visit("/SGF/pending")
    page.get_by_role("checkbox", name="Branson BRA").uncheck()
    row_of(page, warning).get_by_role("link", name="Edit").click()
    page.get_by_label("Spoken text").fill("A tornado is near Republic. Take cover at once.")
    with page.expect_response("**/speak") as spoken:
        page.get_by_role("button", name="Hear this text").click()
    assert spoken.value.headers["content-type"] == "audio/mpeg"
    page.locator("path[data-area=MOC043]").click()
    expect(page.get_by_label("Christian, MO")).not_to_be_checked()
    page.get_by_role("button", name="Save and approve").click()
    expect(page.locator(".tonings strong")).to_have_text("Greene (MO)")
    page.get_by_role("button", name="Send with tones").click()
    expect(page.get_by_text("Sent: Tornado Warning on Fordland.")).to_be_visible()
    [file] = office.folder("test").iterdir()
    assert "IAMOC077c" in file.read_text()
    assert "A tornado is near Republic." in file.read_text()
    page.get_by_role("link", name="Audit trail").click()
    expect(page.locator("tbody .chip")).to_have_text(["Approved", "Edited"])


def test_a_toast_does_not_cover_the_buttons_of_a_form(visit, page, waiting):
    warning = waiting("tornado")[0]
    visit("/SGF/pending")
    row_of(page, warning).get_by_role("link", name="Edit").click()
    page.wait_for_url("**/edit*")
    for width in (1440, 390):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(BUTTONS_UNDER_A_TOAST) == [], width


def test_a_watch_box_sounds_until_it_is_acknowledged_and_starts_a_local_watch(visit, page, office):
    page.add_init_script(COUNT_NOTES + NOTE_NEW_BUTTON)
    visit("/SGF/alerts")
    page.get_by_text("All clear").click()
    receive(saw(OVER_JLNLIN), "feed")
    expect(page.locator(".dock .flashing")).to_contain_text("Tornado Watch 47")
    for _ in range(300):
        if page.evaluate("window.notes"):
            break
        page.wait_for_timeout(100)
    assert page.evaluate("window.notes")
    assert page.evaluate("window.clicksAtFirst") == "none"
    page.locator(".dock").get_by_role("button", name="Acknowledge").click()
    expect(page.locator("#acknowledged")).to_contain_text("acknowledged by sgf-forecaster")
    expect(page.locator(".dock [data-alarm]")).to_have_count(0)
    page.get_by_role("link", name="Start a local watch").click()
    expect(page.locator("input[value=MOC097]")).to_be_checked()


def test_a_lost_server_and_a_lapsed_login_are_announced_and_typing_survives(
    visit, page, live_server, waiting
):
    message = waiting("forecast")[0]
    visit(f"/SGF/messages/{message.number}/edit")
    page.get_by_label("Spoken text").fill("Typed before the outage.")
    page.route("**/pulse", lambda route: route.abort())
    expect(page.get_by_text("The server is not answering")).to_be_visible()
    Session.objects.all().delete()
    page.unroute("**/pulse")
    expect(page.get_by_text("Your login has lapsed")).to_be_visible()
    expect(page.get_by_text("The server is not answering")).to_be_hidden()
    with page.context.new_page() as tab:
        log_in(tab, live_server.url, "sgf-forecaster")
    expect(page.get_by_text("Your login has lapsed")).to_be_hidden()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".spoken")).to_have_text("Typed before the outage.")


def test_every_page_is_accessible_in_both_themes_and_fits_a_phone(visit, page, office, waiting):
    warning = waiting("forecast", "watch", "tornado")[0]
    receive(b"noise", "tests", office)
    office.banners.first().acknowledge("colleague")
    receive(saw(OVER_JLNLIN), "feed")
    message = f"/SGF/messages/{warning.number}"
    for path in ("/login", "/SGF/", "/SGF/alerts", "/SGF/audit", message, f"{message}/edit", "/SGF/pending"):
        visit(path)
        for scheme, width in (("light", 1440), ("dark", 390)):
            page.emulate_media(color_scheme=scheme)
            page.set_viewport_size({"width": width, "height": 900})
            assert serious_violations(page) == [], (path, scheme)
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path
    page.keyboard.press("a")
    expect(page.get_by_role("dialog")).to_be_visible()
    assert serious_violations(page) == []


def test_a_countdown_runs_in_pending_until_it_is_held(office, page, visit):
    message = evacuation(office)
    visit("/SGF/pending")
    countdown = page.locator("time[data-countdown]")
    expect(countdown).to_have_text(re.compile(r"in [12]:\d\d"))
    expect(countdown).not_to_have_text(countdown.inner_text())
    assert serious_violations(page) == []
    press_on(page, message, "w")
    expect(countdown).to_have_count(0)
    message.refresh_from_db()
    assert (message.standing, message.release_at) == ("pending", None)
    expect(row_of(page, message).get_by_role("button", name="Approve")).to_be_visible()
