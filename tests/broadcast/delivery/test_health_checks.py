from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.database import exclusive
from broadcast.delivery.health_checks import watch_backlogs, watch_ready_folders
from broadcast.models import Destination, Office
from tests.helpers.folders import standing_banners


def later(minutes):
    return timezone.now() + timedelta(minutes=minutes)


@pytest.mark.parametrize(("plays", "level"), [(False, "alarm"), (True, "alert")])
def test_uncollected_file_raises_one_banner_until_it_is_collected(office, storm, plays, level):
    Office.objects.update(plays=plays)
    storm.send(office, "tornado")
    [path] = office.folder("ready").iterdir()
    watch_ready_folders(later(1))
    assert not office.banners.exists()
    watch_ready_folders(later(3))
    watch_ready_folders(later(4))
    assert (office.banners.get().level, path.name in office.banners.get().text) == (level, True)
    path.unlink()
    watch_ready_folders(later(5))
    assert standing_banners(office) == {}


def test_office_with_no_collector_hears_nothing(office, storm):
    Destination.objects.create(office=office, collect_minutes=0)
    storm.send(office, "tornado")
    watch_ready_folders(later(60))
    assert not office.banners.exists()


def test_courier_that_hangs_raises_a_banner(office, storm):
    with exclusive("delivery-SGF-ready"):
        storm.send(office, "tornado")
    watch_backlogs(later(0))
    assert standing_banners(office) == {}
    watch_backlogs(later(1))
    assert "has waited since" in standing_banners(office)["undelivered"].text
    office.messages.update(awaits_delivery=False)
    watch_backlogs(later(2))
    assert standing_banners(office) == {}
