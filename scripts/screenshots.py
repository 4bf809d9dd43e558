"""Renew the manual's pictures from the demonstration storm: `make screenshots`."""

import shutil
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from broadcast.demonstration.storm import storm
from tests.helpers.browser import PASSWORD, log_in
from tests.helpers.deployment import ROOT, Deployment

_SET_UP = f"""
from django.contrib.auth.models import User
from broadcast.configuration.new_office import set_up_office

office = set_up_office("SGF")[0]
user = User.objects.create_user("forecaster", password={PASSWORD!r})
Membership.objects.create(user=user, office=office, role=Role.FOCAL_POINT)
"""
# Each batch of products, with the seconds for which it plays before the next.
_STORM = {("outlook", "forecast", "watch"): 60, ("severe_thunderstorm", "tornado"): 5, ("flash_flood",): 10}


def main() -> None:
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        site = Deployment(Path(data))
        try:
            site.run("migrate")
            site.python(_SET_UP)
            site.serve()
            program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=program)
            page = browser.new_page(viewport={"width": 1440, "height": 1000})
            log_in(page, site.url, "forecaster")
            _play_storm(Path(data, "offices", "SGF", "inbox"))
            _take(page, f"{site.url}/SGF", site.python('print(Product.objects.get(awips_id="TORSGF").pk)'))
        finally:
            site.kill_all()


def _play_storm(inbox: Path) -> None:
    texts = {step.name: step.text for step in storm(datetime.now(UTC) - timedelta(minutes=3))}
    for names, seconds in _STORM.items():
        for name in names:
            (inbox / name).write_text(texts[name])
        time.sleep(seconds)


def _take(page: Page, office: str, tornado: int) -> None:
    def save(name: str) -> None:
        page.wait_for_timeout(1500)
        page.screenshot(path=ROOT / "docs" / f"{name}.png")

    page.goto(f"{office}/")
    save("console")
    page.goto(f"{office}/pending")
    page.keyboard.press("j")
    save("pending")
    page.goto(f"{office}/compose")
    page.locator("[name=text]").fill("Highway 65 is closed south of Ozark. Use Highway 160.")
    save("compose")
    page.goto(f"{office}/products/{tornado}")
    save("trace")
    page.goto(f"{office}/settings/products/TO.W")
    page.locator("summary", has_text="What is said").click()
    page.locator("[name=lead_in]").fill("Take cover now.")
    save("settings-preview")


if __name__ == "__main__":
    main()
