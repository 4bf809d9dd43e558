"""A newcomer's first minute. scripts/check_wheel.sh runs this against the installed wheel too."""

import json
import re
import signal
from datetime import timedelta

import psutil
import pytest
from django.utils import timezone
from playwright.sync_api import expect

from broadcast.demonstration.storm import quiet_day
from tests.helpers.browser import log_in
from tests.helpers.deployment import Deployment
from tests.helpers.servers import wait_for
from tests.helpers.storm import Storm

pytestmark = pytest.mark.slow

HEAR_A_SECOND = """async () => {
    const sound = new Audio("/SGF/listen/SGF");
    await sound.play();
    await new Promise((resolve) => (sound.ontimeupdate = () => sound.currentTime > 1 && resolve()));
    return sound.currentTime;
}"""


def test_the_demonstration_gives_styled_pages_a_working_queue_and_sound(tmp_path, page, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Deployment(tmp_path) as deployment:
        serve = deployment.serve("--demo")
        log_in(page, deployment.url, "admin", re.search(r"only once: (\w+)", deployment.log)[1])
        expect(page.locator("#mode")).to_contain_text("Practice")
        expect(page.locator("body")).to_have_css("margin", "0px")
        for nnn in ("HWR", "CLI", "ZFP"):
            wait_for(lambda nnn=nnn: deployment.files(f"STL{nnn}BRA.*"), f"the quiet day's {nnn}")

        deployment.run("ingest", "-", input=Storm(minutes_ago=0)["watch"] + Storm(minutes_ago=-1)["forecast"])
        expect(page.locator("#board")).to_contain_text("Tornado Watch")
        page.goto(f"{deployment.url}/SGF/pending")
        page.locator("[id^=row-]", has_text="Branson").get_by_role("button", name="Approve").click()
        wait_for(lambda: len(deployment.files("STLZFPBRA.*")) > 1, "the forecast's file")
        wait_for(lambda: page.request.get(f"{deployment.url}/readyz").ok, "every part to be ready")
        assert page.evaluate(HEAR_A_SECOND) > 1

        parts = psutil.Process(serve.pid).children(recursive=True)
        serve.send_signal(signal.SIGINT)
        assert serve.wait() == 0
        wait_for(lambda: not any(map(is_running, parts)), "Ctrl-C to stop everything")
        assert "Traceback" not in deployment.log


def test_one_command_gives_a_station_that_plays_a_whole_cycle(tmp_path, nws):
    for step in quiet_day(timezone.now() - timedelta(minutes=40)):
        nws.issue(step.text, 40)
    with Deployment(tmp_path) as deployment:
        deployment.environment["NWRWEB_NWS_API"] = nws.url
        deployment.serve("--station", "Taney County, MO", "--contact", "ops@example.org")
        assert "KZZ43 at Branson, MO is set up" in deployment.log
        wait_for(lambda: len(deployment.files("STL*")) == 4, "the roundup, climate, outlook and forecast")
        aired = "print(Airing.objects.exclude(message=None).count())"
        wait_for(lambda: deployment.python(aired), "a message on the air")


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_format_works_anywhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = Deployment(tmp_path).run("format", "--json", "--office", "SGF", "-", input=Storm()["tornado"])
    assert [json.loads(line)["transmitter"] for line in printed.splitlines()] == ["SGF", "BRA"]
