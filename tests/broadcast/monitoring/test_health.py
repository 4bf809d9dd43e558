from datetime import timedelta

import pytest
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from broadcast import tasks
from broadcast.feeds.health_checks import watch_feeds
from broadcast.models import Heartbeat, Office
from broadcast.monitoring.heartbeats import HeartbeatMonitor
from broadcast.status.feeds_and_delivery import links
from tests.helpers.folders import unwritable


def later(**time):
    return timezone.now() + timedelta(**time)


def showing(office):
    return sorted(office.banners.filter(cleared=None).values_list("code", "key"))


def states(office):
    return [(link.name, link.state) for link in links(office, timezone.now())]


@pytest.fixture
def running(office):
    for part in Heartbeat.Part:
        Heartbeat.beat(part)


def test_alive_without_the_database(client):
    assert client.get("/healthz").status_code == 200


def test_ready_only_while_every_part_beats(client, running):
    assert client.get("/readyz").json()["ready"]
    Heartbeat.objects.filter(part="playout").delete()
    answer = client.get("/readyz")
    assert (answer.status_code, answer.json()["checks"]["playout"]) == (503, False)
    Office.objects.update(plays=False)
    assert client.get("/readyz").status_code == 200


def test_not_ready_before_migration(client, running):
    MigrationRecorder.Migration.objects.filter(app="broadcast").delete()
    assert client.get("/readyz").json()["checks"]["migrations"] is False


@pytest.mark.parametrize("part", Heartbeat.Part)
def test_part_that_stops_raises_a_banner_until_it_is_back(office, running, part):
    lookout = HeartbeatMonitor()
    Heartbeat.objects.filter(part=part).update(seen=later(minutes=-2))
    lookout.look(later(seconds=0))
    assert showing(office) == []  # all may just have started
    lookout.look(later(seconds=31))
    lookout.look(later(seconds=32))
    assert showing(office) == [("stopped", part)]
    Heartbeat.beat(part)
    lookout.look(later(seconds=33))
    assert showing(office) == []


def test_office_that_does_not_play_does_not_miss_playout(office, running):
    Office.objects.update(plays=False)
    Heartbeat.objects.filter(part="playout").update(seen=later(minutes=-2))
    lookout = HeartbeatMonitor()
    lookout.look(later(seconds=0))
    lookout.look(later(seconds=31))
    assert showing(office) == []


def test_feed_gone_quiet_raises_a_banner_until_it_is_heard(office):
    feed = office.feeds.create(kind="nwws", heard=later(minutes=-11), error="the room fell silent")
    tasks.check_health()
    assert "the room fell silent" in office.banners.get().text
    feed.note_heard()
    tasks.check_health()
    assert showing(office) == []


def test_which_feeds_are_missed(office):
    office.feeds.create(kind="inbox")
    office.feeds.create(kind="posted", heard=timezone.now())
    office.feeds.create(kind="nwws", enabled=False)
    office.feeds.create(kind="weather_gov")
    watch_feeds(later(hours=1))
    assert showing(office) == [("feed_quiet", "weather_gov")]
    office.feeds.filter(kind="weather_gov").update(quiet_minutes=0)
    watch_feeds(later(hours=7))
    assert showing(office) == [("feed_quiet", "posted")]


def test_links_of_a_new_office(office, running):
    assert states(office) == [("Inbox", "idle"), ("Delivery to test/", "idle")]
    Heartbeat.objects.all().delete()
    assert states(office)[0] == ("Inbox", "failing")


def test_links_at_work(office, running, storm, django_assert_num_queries):
    office.feeds.create(kind="inbox").note_heard()
    office.feeds.create(kind="nwws", enabled=False)
    office.feeds.create(kind="weather_gov", error="it answered 500")
    storm.send(office, "tornado")
    with django_assert_num_queries(5):
        assert [state for _, state in states(office)] == ["ok", "off", "failing", "ok"]
    with unwritable(office.folder("test")):
        storm.send(office, "watch")
    assert states(office)[-1] == ("Delivery to test/", "failing")
