"""What a focal point does, in a real browser. Each page is checked with axe-core on the way."""

import pytest
from playwright.sync_api import expect

from broadcast.configuration.changes import ItemKind
from broadcast.models import Office, Role
from tests.helpers.browser import PASSWORD, log_in, serious_violations
from tests.helpers.programs import require
from tests.helpers.settings_editing import SAMPLES, SETTINGS, change, item, product


@pytest.fixture
def settings_page(live_server, page, member):
    log_in(page, live_server.url, member(Role.FOCAL_POINT).username)
    page.goto(live_server.url + SETTINGS)
    return page


def open_tab(page, name):
    page.get_by_role("navigation", name="Settings").get_by_role("link", name=name, exact=True).click()
    page.wait_for_load_state()


def follow(page, name):
    page.locator("main").get_by_role("link", name=name).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def save(page, button="Save"):
    press(page, button)
    expect(page.locator(".notice.success")).to_be_visible()


def check(page):
    page.wait_for_load_state()
    assert serious_violations(page) == []


def test_first_run(live_server, page, django_user_model, data_folder):
    django_user_model.objects.create_superuser("admin", password=PASSWORD)
    log_in(page, live_server.url, "admin")
    expect(page.get_by_role("heading", name="Welcome to nwrweb")).to_be_visible()
    check(page)
    page.get_by_label("Forecast office").select_option("BOX")
    press(page, "Show its transmitters")
    expect(page.locator(".map .pin")).to_have_count(6)
    page.get_by_label("Hartford").uncheck()
    check(page)
    save(page, "Set up Boston/Norton")
    expect(page.get_by_role("heading", name="No feed brings products")).to_be_visible()
    check(page)
    assert [row.site for row in Office.objects.get(id="BOX").transmitters.filter(enabled=False)] == [
        "Hartford"
    ]


def test_adding_a_transmitter_on_the_map_then_deleting_it_and_reverting_that(settings_page):
    page = settings_page
    open_tab(page, "Transmitters")
    check(page)
    follow(page, "Add a transmitter")
    page.get_by_label("Site", exact=True).fill("Buffalo")
    page.get_by_label("Label", exact=True).fill("buf")
    page.locator(".coverage path[data-area=MOC059]").click()
    page.get_by_role("radio", name="Fringe").check()
    page.locator(".coverage path[data-area=MOC167]").click()
    page.get_by_label("Core: Polk, MO").check()
    page.get_by_label("Fringe: Greene, MO").check()
    expect(page.get_by_text("2 core, 1 fringe")).to_be_visible()
    expect(page.locator("#preview-result")).to_contain_text("Dallas, Greene and Polk Counties")
    check(page)
    save(page)
    added = item(ItemKind.TRANSMITTER, "BUF")
    assert (added["core"], added["fringe"]) == (["MOC059", "MOC167"], ["MOC077"])

    follow(page, "Buffalo")
    press(page, "Delete")
    save(page, "Apply")
    assert item(ItemKind.TRANSMITTER, "BUF") is None
    open_tab(page, "History")
    check(page)
    follow(page, "Deleted transmitter BUF")
    check(page)
    follow(page, "Revert")
    save(page, "Apply")
    assert item(ItemKind.TRANSMITTER, "BUF") == added


def test_editing_a_product_with_a_preview_a_refusal_and_a_rival(settings_page):
    page = settings_page
    open_tab(page, "Product configs")
    page.get_by_label("Search").fill("tornado warn")
    expect(page.locator("#found tbody tr:has(td)")).to_have_count(2)
    check(page)
    follow(page, "Tornado Warning")
    assert page.evaluate("document.documentElement.scrollHeight") < 1800
    expect(page.get_by_text("Tone box", exact=True)).to_be_hidden()
    for folded in ("What is said", "Identity and route"):
        page.locator("summary", has_text=folded).click()
    page.get_by_label("Trailer").fill("Stay tuned.")
    page.get_by_label("Core, continued: SAME alone").check()
    press(page, "Copy core to fringe")
    expect(page.locator("#preview-result .spoken ins")).to_have_text("Stay tuned.")
    page.get_by_label("Message type").fill("LEW")
    press(page, "Save")
    expect(page.locator("#id_nnn_error")).to_contain_text("Law Enforcement Warning")
    page.get_by_label("Message type").fill("TOR")
    change(ItemKind.PRODUCT, "TO.W", trailer="Take cover.", by="admin")
    press(page, "Save")
    expect(page.locator(".conflict")).to_contain_text("Take cover.")
    check(page)
    save(page)
    assert (product("TO.W")["trailer"], product("TO.W")["fringe"]["same"]) == ("Stay tuned.", ["CON"])


def test_a_bulk_edit_an_override_a_reset_and_a_new_key(settings_page):
    page = settings_page
    open_tab(page, "Product configs")
    page.get_by_label("Search").fill("gale")
    expect(page.locator("#found tbody tr:has(td)")).to_have_count(2)
    page.get_by_label("Tick all").check()
    press(page, "Edit ticked")
    page.get_by_label("Send automatically", exact=True).check()
    check(page)
    press(page, "Review changes")
    save(page, "Apply")
    assert (product("GL.A")["automatic"], product("GL.W")["automatic"]) == (True, True)

    follow(page, "Gale Warning")
    follow(page, "BRA")
    page.get_by_label("Broadcast it").uncheck()
    save(page)
    follow(page, "Reset to default")
    save(page, "Apply")
    assert (product("GL.W")["automatic"], item(ItemKind.OVERRIDE, "BRA", "GL.W")["enabled"]) == (False, False)

    follow(page, "Add a config")
    page.get_by_label("Key").fill("afd")
    check(page)
    press(page, "Continue")
    save(page)
    assert product("AFD")["nnn"] == "AFD"


def test_ordering_suites_and_their_types(settings_page):
    page = settings_page
    open_tab(page, "Suites")
    save(page, "Move Attack up")
    expect(page.locator("tbody a")).to_have_text(["General", "High", "Attack", "Exclusive"])
    check(page)
    follow(page, "Attack")
    page.get_by_label("Add message types").fill("evi")
    page.keyboard.press("Enter")
    press(page, "Move up EVI")
    press(page, "Take out ADR")
    page.locator(".members .grip").last.drag_to(page.locator(".members li").first)
    page.get_by_label("EVI Trigger").check()
    page.get_by_label("Branson").uncheck()
    page.get_by_label("Replacements").fill("CEM replaces CDW")
    check(page)
    save(page)
    assert {
        "members": ["PNS", "CDW", "CEM", "EVI"],
        "triggers": ["EVI"],
        "left_out": ["BRA"],
        "replacements": [["CEM", "CDW"]],
    }.items() <= item(ItemKind.SUITE, "Attack").items()


def test_words_pronunciations_and_area_names(settings_page):
    require("espeak-ng", "espeak-ng")
    change(ItemKind.OFFICE, english_voice="espeak-ng")
    page = settings_page
    open_tab(page, "Pronunciations")
    follow(page, "Add a pronunciation")
    page.get_by_label("Written").fill("Nevada")
    page.get_by_label("Spoken").fill("nuh-VAY-duh")
    with page.expect_response("**/speak") as heard:
        press(page, "Hear it with this spelling")
    assert (heard.value.headers["content-type"], "nuh-VAY-duh" in heard.value.request.post_data) == (
        "audio/mpeg",
        True,
    )
    check(page)
    save(page)
    check(page)

    open_tab(page, "Words")
    follow(page, "Add a word")
    page.get_by_label("Look for").fill("MoDOT")
    page.get_by_label("Replace with").fill("highways")
    expect(page.locator("#preview-result .spoken ins")).to_have_text("highways")
    check(page)
    save(page)
    page.get_by_label("Tick MoDOT").check()
    check(page)
    press(page, "Delete ticked")
    save(page, "Apply")
    expect(page.get_by_text("No words yet")).to_be_visible()

    open_tab(page, "Area names")
    follow(page, "Name an area")
    page.get_by_label("Area", exact=True).fill("MOC077")
    page.get_by_label("Spoken name").fill("the Springfield area")
    expect(page.locator("#preview-result .spoken")).to_contain_text("Springfield area")
    check(page)
    save(page)
    check(page)
    assert Office.objects.get().area_names == {"MOC077": "the Springfield area"}


def test_the_circles_the_test_clock_and_going_operational(settings_page):
    page = settings_page
    open_tab(page, "Office")
    circle = page.locator("polygon.alarm-circle")
    drawn = circle.get_attribute("points")
    page.get_by_label("Alarm circle (miles)").fill("60")
    expect(circle).not_to_have_attribute("points", drawn)
    check(page)
    save(page)

    open_tab(page, "Preview")
    page.get_by_label("Try it on").select_option("pasted")
    page.get_by_label("A whole product").fill("Gusts of 50 MPH.")
    page.get_by_label("Test clock").fill("2025-07-04 17:00Z")
    expect(page.locator("#preview-result .spoken")).to_contain_text("noon CDT Friday")
    expect(page.locator("#preview-result .spoken")).to_contain_text("50 miles per hour", ignore_case=True)
    check(page)

    open_tab(page, "Check-up")
    follow(page, "Go operational")
    page.get_by_label("Type SGF to confirm").fill("SGF")
    check(page)
    save(page, "Go operational")
    assert Office.objects.values_list("operational", "alarm_miles").get() == (True, 60)


def test_importing_a_product_cfg_and_going_back_to_an_export(settings_page, tmp_path):
    page = settings_page
    open_tab(page, "Import and export")
    with page.expect_download() as download:
        follow(page, "Download")
    download.value.save_as(exported := tmp_path / "before.yaml")

    page.get_by_label("File", exact=True).set_input_files(SAMPLES / "product.cfg")
    press(page, "Read the file")
    expect(page.get_by_role("alert")).to_contain_text("It is not an office file")
    check(page)
    (cfg := tmp_path / "product.cfg").write_text((SAMPLES / "product.cfg").read_text() + "SV.W - Cut,SVR")
    page.get_by_label("NWRWAVES' product.cfg").check()
    page.get_by_label("File", exact=True).set_input_files(cfg)
    press(page, "Read the file")
    expect(page.get_by_text("1 row could not be read")).to_be_visible()
    page.get_by_label("Leave out Product config HWO").check()
    check(page)
    save(page, "Apply")
    assert (product("TO.W")["lead_in"], product("HWO")["enabled"]) == ("TAKE COVER", True)

    open_tab(page, "Import and export")
    page.get_by_label("File", exact=True).set_input_files(exported)
    press(page, "Read the file")
    expect(page.get_by_role("heading", name="3 changes")).to_be_visible()
    save(page, "Apply")
    assert (product("TO.W")["lead_in"], product("HWO")["enabled"]) == ("", True)
