"""The main job on gunicorn, Celery, Redis and PostgreSQL, started as docker-compose.yml starts them."""

import pytest
from playwright.sync_api import expect

from formatter.crs import Tone, read_crs
from tests.helpers.browser import PASSWORD, log_in
from tests.helpers.deployment import Deployment
from tests.helpers.docker_compose import start_stack
from tests.helpers.servers import wait_for
from tests.helpers.storm import Storm

SET_UP = f"""
from django.contrib.auth.models import User
from broadcast.pipeline.practice_mode import set_mode
office = Office.objects.get()
set_mode(office, operational=True, by="focal point")
Office.objects.update(english_voice="espeak-ng")
user = User.objects.create_user("forecaster", password={PASSWORD!r})
office.memberships.create(user=user, role=Role.FORECASTER)
"""
APPROVE_AT_ONCE = """
import threading
from concurrent.futures import ThreadPoolExecutor
from broadcast.pipeline import message_actions
office = Office.objects.get()
seen = dict(office.messages.filter(pil="STLZFPALT").values_list("number", "revision"))
together = threading.Barrier(4)
def approve(name, office=office, seen=seen, together=together, actions=message_actions):
    together.wait()
    return len(actions.approve(office, seen, name).done)
print(json.dumps(sorted(ThreadPoolExecutor(4).map(approve, "abcd"))))
"""


@pytest.fixture
def deployment(tmp_path, postgres, redis):
    with Deployment(tmp_path, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url) as deployment:
        start_stack(deployment)
        deployment.run("setup_office", "SGF")
        deployment.python(SET_UP)
        yield deployment


def delivered(deployment, pattern, number=1):
    wait_for(lambda: len(deployment.files(pattern, "ready")) == number, pattern)
    return [read_crs(path.read_text())[0] for path in deployment.files(pattern, "ready")]


def test_a_warning_goes_out_by_itself_and_a_forecast_once_it_is_approved(deployment, page):
    storm = Storm()
    log_in(page, deployment.url, "forecaster")
    page.goto(f"{deployment.url}/SGF/pending")
    (deployment.folder("inbox") / "warning.txt").write_text(storm["tornado"])
    deployment.run("ingest", "-", input=storm["forecast"])

    branson, fordland = delivered(deployment, "STLTOR*.V???", 2)
    assert (branson.areas, fordland.areas) == (("MOC043",), ("MOC043", "MOC077"))
    assert (fordland.tone, fordland.interrupt) == (Tone.ALERT, True)

    row = page.locator("[id^=row-]", has_text="Branson")
    expect(row).to_be_visible()
    assert not deployment.files("STLZFP*", "ready")
    row.get_by_role("button", name="Approve").click()
    [forecast] = delivered(deployment, "STLZFPBRA.*")
    assert "Thunderstorms likely" in forecast.text

    # Four forecasters at once send it once.
    assert deployment.python(APPROVE_AT_ONCE) == [0, 0, 0, 1]
    assert delivered(deployment, "STLZFP*", 2)[0].pil == "STLZFPALT"
