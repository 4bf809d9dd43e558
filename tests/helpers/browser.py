"""Chromium, driven by Playwright."""

import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.helpers.programs import require

PASSWORD = "a password for tests"

_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
]
_FAKE_MICROPHONE = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"]
_PATIENCE_MS = 30_000


@pytest.fixture(scope="module")
def browser():
    """One for each module, since Playwright's event loop would get in the way of other tests."""
    # The shell is the same engine without the browser's own windows, which cost a third of the time.
    program = shutil.which("chromium-headless-shell") or require("chromium", "chromium")
    expect.set_options(timeout=_PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=program, args=_QUIET + _FAKE_MICROPHONE)


@pytest.fixture
def page(browser):
    """A page that fails its test if a script fails or the content security policy is broken."""
    faults = []
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(_PATIENCE_MS)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        yield page
    assert not faults


def deliver_late(page, script):
    """Makes one script arrive well after its page, as it may from a busy server."""

    def deliver(route):
        page.wait_for_timeout(1000)
        route.continue_()

    page.route(f"**/{script}", deliver)


def log_in(page, url, username, password=PASSWORD):
    page.goto(f"{url}/login")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Log in").click()
    page.wait_for_url(lambda address: "/login" not in address)


def serious_violations(page):
    """What axe-core finds serious or critical on the page as it stands."""
    violations = Axe().run(page).response["violations"]
    serious = (each for each in violations if each["impact"] in ("serious", "critical"))
    return [(each["id"], [node["html"][:150] for node in each["nodes"][:3]]) for each in serious]
