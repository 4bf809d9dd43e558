"""BMH reads each batch in any order, so delivery must not leave it a replacement beside its victim."""

from contextlib import contextmanager
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast import tasks
from broadcast.database import exclusive
from broadcast.delivery import sender
from broadcast.delivery.collection import LONGEST_HOLD
from broadcast.delivery.destinations import FolderTarget
from broadcast.models import Destination
from broadcast.models.crs_files import UNSETTLED
from broadcast.pipeline import message_actions
from broadcast.pipeline.intake import receive
from tests.helpers import clock
from tests.helpers.bmh import Bmh


class Killed(BaseException):
    """Ends a delivery as the death of its worker would."""


class Collector:
    """A BMH that reads the newest file first."""

    def __init__(self, office, monkeypatch):
        self.office, self.bmh, self.folder = office, Bmh(), office.folder("ready")
        self.written, self.crashing, put = [], False, FolderTarget.put

        def watched_put(*arguments):
            name = put(*arguments)
            self.written.insert(0, self.folder / name)
            if self.crashing:
                raise Killed
            return name

        monkeypatch.setattr(FolderTarget, "put", watched_put)

    @contextmanager
    def crash_after_writing(self):
        """The first file of what is released meanwhile gets written, and nothing more is done."""
        with exclusive("delivery-SGF-ready"):
            yield
        self.crashing = True
        with pytest.raises(Killed):
            sender.deliver(self.office)
        self.crashing = False

    def waiting(self):
        return sorted(path.name[3:6] for path in self.folder.iterdir())

    def scan(self):
        self.read()
        self.wait(timedelta(seconds=5))

    def read(self):
        self.bmh.collect(self.folder, timezone.now(), lambda paths: sorted(paths, key=self.written.index))

    def wait(self, time):
        clock.skip(seconds=time.total_seconds())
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


@pytest.mark.parametrize("seconds_down", [0, 60])
def test_a_warning_written_just_before_a_crash_gives_way_to_its_follow_up(
    office, storm, collector, seconds_down
):
    with collector.crash_after_writing():
        storm.send(office, "tornado")
    clock.skip(seconds=seconds_down)
    storm.send(office, "tornado_update")
    collector.playing()
    [live] = (each for each in collector.bmh.live(timezone.now()) if not each.is_remover)
    assert live.mrd == office.messages.get(product__awips_id="SVSSGF").mrd


def test_a_warning_written_just_before_a_crash_can_be_removed(office, storm, collector):
    with collector.crash_after_writing():
        storm.send(office, "tornado")
    message_actions.remove(office, [1], "forecaster")
    assert collector.playing() == []


def test_a_follow_up_written_just_before_a_crash_gives_way_to_the_next(office, storm, collector):
    storm.send(office, "tornado")
    collector.scan()
    with collector.crash_after_writing():
        storm.send(office, "tornado_update")
    storm.send(office, "tornado_partly_cancelled")
    collector.playing()
    live = {each.mrd for each in collector.bmh.live(timezone.now()) if not each.is_remover}
    assert live == {row.mrd for row in office.messages.live(timezone.now()).exclude(kind="removal")}


def test_an_emergency_that_bmh_reads_during_a_crash_still_ends_the_warning(office, storm, collector):
    storm.send(office, "tornado")
    with collector.crash_after_writing():
        receive(
            storm["tornado_update"].replace("a demonstration.", "a tornado emergency.").encode(),
            "tests",
            office,
        )
    collector.read()
    collector.wait(timedelta(seconds=5))
    assert collector.playing() == ["TOR"]
    assert "emergency" in collector.bmh.live(timezone.now())[0].text


@pytest.mark.parametrize("read_meanwhile", [False, True])
def test_a_warning_written_just_before_a_crash_is_toned_once(office, storm, collector, read_meanwhile):
    with collector.crash_after_writing():
        storm.send(office, "tornado")
    if read_meanwhile:
        collector.read()
    collector.wait(timedelta(seconds=5))
    assert (collector.playing(), len(collector.bmh.received)) == (["TOR"], 1)
    assert not office.crs_files.filter(UNSETTLED).exists()
