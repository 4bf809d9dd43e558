"""One office's fault, or one check's, does not stop the periodic work for the rest."""

from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast import tasks
from broadcast.configuration.new_office import set_up_office
from broadcast.models import Office
from broadcast.pipeline.banners import FAILED
from nwrweb.celery import app
from tests.helpers import clock


@pytest.fixture
def tulsa(office):
    return set_up_office("TSA")[0]


@pytest.fixture
def unusable_folders(office, monkeypatch):
    """Springfield's folders have names that are too long, so that any look at them raises."""
    folder = Office.folder
    monkeypatch.setattr(Office, "folder", lambda it, name: folder(it, "x" * 300 if it == office else name))


def test_listeners_are_told_of_an_outage_though_another_offices_notice_fails(office, tulsa):
    Office.objects.update(outage_notice_minutes=30)
    for each in (office, tulsa):
        each.feeds.create(kind="nwws", heard=timezone.now() - timedelta(hours=1))
    office.transmitters.update(time_zones=["Nowhere/Special"])
    with pytest.raises(LookupError):
        tasks.check_health()
    assert tulsa.messages.filter(title="Notice of an outage").exists()


def test_uncollected_files_are_noticed_though_another_offices_folder_fails(tulsa, unusable_folders):
    tulsa.folder("ready").mkdir(parents=True, exist_ok=True)
    (tulsa.folder("ready") / "OKCTORTUL.V001").touch()
    clock.skip(minutes=10)
    tasks.check_health()
    assert "has lain in ready/" in tulsa.banners.first().text


def test_retention_goes_on_past_an_office_that_fails(tulsa, unusable_folders):
    FAILED.report("TSA", "Long ago.")
    tulsa.banners.update(raised=timezone.now() - timedelta(days=400))
    with pytest.raises(OSError, match="too long"):
        tasks.apply_retention()
    assert not tulsa.banners.exists()


def test_renamed_tasks_are_registered_under_their_released_names():
    for name in ("keep_time", "keep_office_time", "keep_watch", "tidy", "tidy_offices"):
        assert app.tasks[f"broadcast.tasks.{name}"].name == getattr(tasks, name).name
