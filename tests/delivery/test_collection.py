"""BMH reads each batch in any order, so delivery must not leave it a replacement beside its victim."""

from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast import tasks
from broadcast.delivery.collection import LONGEST_HOLD
from broadcast.models import Destination
from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from tests.planning.bmh import Bmh


class Collector:
    """A BMH that reads the newest file first."""

    def __init__(self, office, monkeypatch):
        self.office, self.bmh, self.folder = office, Bmh(), office.folder("ready")
        self.ahead, now = timedelta(), timezone.now
        monkeypatch.setattr(timezone, "now", lambda: now() + self.ahead)

    def waiting(self):
        return sorted(path.name[3:6] for path in self.folder.iterdir())

    def scan(self):
        sequences = dict(self.office.messages.order_by("sequence").values_list("file_name", "sequence"))
        self.bmh.collect(
            self.folder, timezone.now(), lambda paths: sorted(paths, key=lambda p: -sequences[p.name])
        )
        self.wait(timedelta(seconds=5))

    def wait(self, time):
        self.ahead += time
        tasks.keep_time()
        tasks.sweep()

    def playing(self):
        while self.waiting():
            self.scan()
        return [each.nnn for each in self.bmh.live(timezone.now()) if not each.is_remover]


@pytest.fixture
def collector(office, monkeypatch):
    return Collector(office, monkeypatch)


def test_a_follow_up_waits_until_its_victim_is_collected(office, storm, collector):
    storm.send(office, "tornado", "tornado_update")
    assert collector.waiting() == ["TOR"]
    collector.scan()
    assert collector.waiting() == ["SVS"]
    assert (collector.playing(), len(collector.bmh.received)) == (["SVS"], 2)
    assert not office.messages.filter(collected=None).exists()


def test_another_warning_passes_a_follow_up_that_waits(office, storm, collector):
    storm.send(office, "tornado", "tornado_update", "flash_flood")
    assert collector.waiting() == ["FFW", "TOR"]


def test_an_emergency_does_not_wait_and_its_victim_is_removed_afterwards(office, storm, collector):
    storm.send(office, "tornado")
    emergency = storm["tornado_update"].replace("a demonstration.", "a tornado emergency.")
    receive(emergency.encode(), "tests", office)
    assert collector.waiting() == ["TOR", "TOR"]
    assert collector.playing() == ["TOR"]
    assert "emergency" in collector.bmh.live(timezone.now())[0].text


def test_a_bmh_that_has_stopped_gets_a_second_remover_when_it_returns(office, storm, collector):
    storm.send(office, "tornado", "tornado_update")
    collector.wait(LONGEST_HOLD)
    assert collector.waiting() == ["SVS", "TOR"]
    assert collector.playing() == ["SVS"]


def test_a_remover_that_expires_uncollected_is_sent_again(office, storm, collector):
    storm.send(office, "tornado")
    collector.scan()
    message_actions.remove(office, office.messages.values_list("number", flat=True), "forecaster")
    collector.wait(timedelta(minutes=5))
    assert (collector.playing(), collector.bmh.dropped) == ([], ["it has expired"])


def test_nothing_waits_where_nothing_collects(office, storm, collector):
    Destination.objects.create(office=office, collect_minutes=0)
    storm.send(office, "tornado", "tornado_update")
    assert collector.waiting() == ["SVS", "TOR"]
