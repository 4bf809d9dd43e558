"""The real settings, in processes of their own."""

import stat

import pytest

from broadcast import tasks
from nwrweb import __version__
from nwrweb.environment import stored_key
from tests.helpers.deployment import Deployment
from tests.helpers.servers import free_port, wait_for

pytestmark = pytest.mark.slow


def test_deployment_checks_are_clean(tmp_path):
    site = Deployment(tmp_path, NWRWEB_HTTPS="1")
    assert "no issues" in site.run("check", "--deploy", "--fail-level=WARNING")


def test_each_installation_makes_its_own_secret(tmp_path_factory, monkeypatch):
    monkeypatch.delenv("NWRWEB_SECRET_KEY", raising=False)
    one, other = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("other")
    assert stored_key(one, "secret_key") == stored_key(one, "secret_key") != stored_key(other, "secret_key")
    assert stat.S_IMODE((one / "secret_key").stat().st_mode) == 0o600


def test_not_ready_without_its_servers(tmp_path):
    nowhere = f"127.0.0.1:{free_port()}"
    site = Deployment(tmp_path, DATABASE_URL=f"postgres://nwrweb@{nowhere}/x", REDIS_URL=f"redis://{nowhere}")
    answer = site.python(
        "from django.test import Client; print(Client(SERVER_NAME='localhost').get('/readyz').text)"
    )
    assert answer == {"ready": False, "checks": {"database": False, "broker": False}}


def test_hung_task_is_killed_and_the_next_warning_goes_out(tmp_path, storm):
    assert {task.time_limit for task in (tasks.work, tasks.sweep, tasks.tidy_offices)} == {30}
    with Deployment(tmp_path) as site:
        site.run("setup_office", "SGF")
        site.run("ingest", "-", input=storm["outlook"])
        options = ["--queues=routine,urgent", "--concurrency=1", "--include=tests.helpers.hanging_task"]
        site.start("celery", "--app=nwrweb.celery", "worker", *options)
        wait_for(lambda: "Hard time limit" in site.log, "the time limit")
        site.run("ingest", "-", input=storm["tornado"])
        wait_for(lambda: site.files("*TOR*"), "the warning")
        assert f"nwrweb {__version__}: the worker" in site.log
