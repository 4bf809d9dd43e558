"""Renew the manual's pictures from the demonstration storm: `make screenshots`."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.browser import PASSWORD, log_in
from tests.deployment import ROOT, Deployment
from tests.servers import wait_for

_SET_UP = f"""
from django.contrib.auth.models import User
from broadcast.pipeline.new_office import set_up_office

office = set_up_office("SGF")[0]
user = User.objects.create_user("forecaster", password={PASSWORD!r})
Membership.objects.create(user=user, office=office, role=Role.FOCAL_POINT)
"""
_SEND_STORM = """
from datetime import timedelta
from django.utils import timezone
from broadcast.demonstration.storm import storm
from broadcast.pipeline.intake import receive

sent = ("forecast", "watch", "severe_thunderstorm", "tornado", "flash_flood")
for step in storm(timezone.now() - timedelta(minutes=4)):
    if step.name in sent:
        receive(step.text.encode(), "api.weather.gov", Office.objects.get())
print(Product.objects.get(awips_id="TORSGF").pk)
"""
_SECONDS_ON_THE_AIR = 45


def main() -> None:
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        site = Deployment(Path(data))
        try:
            site.run("migrate")
            site.python(_SET_UP)
            site.serve()
            tornado = site.python(_SEND_STORM)
            wait_for(lambda: site.files("*FFW*"), "the storm")
            program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=program)
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            log_in(page, site.url, "forecaster")
            page.wait_for_timeout(_SECONDS_ON_THE_AIR * 1000)
            _take(page, f"{site.url}/SGF", tornado)
        finally:
            site.kill_all()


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
    page.locator("[name=trailer]").fill("Stay tuned to NOAA Weather Radio.")
    save("settings-preview")


if __name__ == "__main__":
    main()
