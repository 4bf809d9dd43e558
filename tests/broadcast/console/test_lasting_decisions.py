"""Five ways in which a forecaster's decision could be lost, each tried in Chromium."""

import pytest
from django.test import Client
from playwright.sync_api import expect

from broadcast.models import Role
from tests.helpers.browser import serious_violations
from tests.helpers.desk import AREAS, NORTH, SOUTH
from tests.helpers.product_writer import CHRISTIAN, GREENE
from tests.helpers.settings_editing import Form

pytestmark = pytest.mark.parametrize("desk", ["a shared file"], indirect=True)


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def shows(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def reword(field):
    field.fill(field.input_value().replace(SOUTH, NORTH))


def paste(page, visit, text):
    visit("/SGF/products/new")
    page.get_by_role("textbox").fill(text)
    press(page, "Preview")
    press(page, "Send")
    shows(page, "accepted for SGF")


def test_a_drill_does_not_go_out_when_the_office_goes_operational(desk, page, visit):
    desk.office.memberships.update(role=Role.FOCAL_POINT)
    desk.set_mode(False)
    paste(page, visit, desk.order())
    desk.feed(desk.tornado([GREENE]))
    visit("/SGF/settings/office/mode")
    expect(page.get_by_role("region", name="goes out for real")).to_contain_text("Tornado Warning")
    expect(page.get_by_role("region", name="dropped unless you tick it")).to_contain_text("Evacuation")
    assert serious_violations(page) == []
    page.get_by_label("Tone the warnings").check()
    page.get_by_label("Type SGF").fill("SGF")
    press(page, "Go operational")
    shows(page, "is operational")
    desk.wait(5)
    assert (desk.bmh_tones(), SOUTH in desk.says("SGF")) == ([GREENE], False)


def test_run_again_keeps_the_edit_and_returns_only_what_was_rejected(desk, page, visit):
    row = desk.feed(desk.order())
    visit("/SGF/pending")
    expect(page.locator(".waiting")).to_have_count(1)
    assert serious_violations(page) == []
    page.get_by_role("link", name="Edit", exact=True).click()
    reword(page.get_by_label("Spoken text"))
    press(page, "Save")
    shows(page, "Saved: Evacuation Immediate on Branson, Fordland, Joplin.")
    visit("/SGF/pending")
    page.get_by_role("checkbox", name="Joplin JLN").uncheck()
    press(page, "Approve")
    page.get_by_role("button", name="Send with tones").click()
    shows(page, "Sent: Evacuation Immediate on Branson, Fordland.")
    shows(page, "An outside BMH plays Evacuation Immediate on Joplin all the same")
    expect(page.get_by_role("checkbox", name="Branson BRA")).to_be_disabled()
    page.get_by_role("checkbox", name="Joplin JLN").check()
    press(page, "Reject")
    page.get_by_role("dialog").get_by_role("button", name="Reject").click()
    shows(page, "Rejected: Evacuation Immediate on Joplin.")
    visit(f"/SGF/products/{row.pk}/again")
    shows(page, "sgf-forecaster rejected it, and it returns to Pending")
    press(page, "Run again")
    shows(page, "was run again")
    desk.wait(5)
    assert [(each.transmitter, NORTH in each.crs.text) for each in desk.pending()] == [("JLN", True)]
    assert not any(SOUTH in desk.says(label) for label in AREAS)


def test_only_the_correction_is_toned(desk, page, visit):
    paste(page, visit, desk.order(areas=[GREENE]))
    page.get_by_role("link", name="Correct and resubmit").click()
    reword(page.get_by_role("textbox"))
    press(page, "Preview")
    press(page, "Send")
    shows(page, "This is a correction of")
    desk.wait(3)
    assert [(NORTH in each.text, each.toned) for each in desk.bmh.received] == [(True, True)]

    page.get_by_role("link", name="Correct and resubmit").click()
    page.get_by_role("textbox").fill(desk.order("Stay where you are.", [GREENE]))
    page.get_by_label("Tone again").check()
    press(page, "Preview")
    expect(page.locator(".toned-areas")).to_contain_text("Greene")
    assert serious_violations(page) == []
    press(page, "Send with tones")
    shows(page, "This is a correction of")
    assert (desk.bmh_tones(), NORTH in desk.says("SGF")) == ([GREENE, GREENE], False)


def test_hold_holds_the_alert_and_a_colleagues_county_is_kept(desk, page, visit, member):
    desk.feed(desk.order(areas=[CHRISTIAN]))
    path = f"/SGF/messages/{desk.pending()[0].number}/edit"
    visit(path)
    press(page, "Hold")
    shows(page, "Held: Evacuation Immediate on Branson, Fordland, Joplin.")
    desk.wait(5)
    assert len(desk.pending()) == 3

    colleague = Client()
    colleague.force_login(member(Role.FOCAL_POINT))
    Form(colleague, path).save(areas=[CHRISTIAN, GREENE], text="Leave now.")
    reword(page.get_by_label("Spoken text"))
    press(page, "Save")
    shows(page, "sgf-focal_point changed words")
    assert serious_violations(page) == []
    press(page, "Save and approve")
    shows(page, "Their changes are kept: read it again.")
    page.get_by_role("button", name="Approve").click()
    page.get_by_role("button", name="Send with tones").click()
    shows(page, "Sent: Evacuation Immediate")
    assert (desk.bmh_tones(), NORTH in desk.bmh_says("SGF")) == ([CHRISTIAN, GREENE], True)


def test_a_warning_that_is_removed_everywhere_leaves_the_summary(desk, page, visit):
    desk.feed(desk.tornado())
    assert "SUM" in [entry.message.nnn for entry in desk.listen()["BRA"]]
    visit("/SGF/broadcast/SGF")
    page.get_by_role("button", name="Remove Tornado Warning").first.click()
    press(page.get_by_role("dialog"), "Remove")
    shows(page, "is off the air on Branson, Fordland, Joplin")
    assert [desk.says(label) for label in AREAS] == ["", "", ""]
