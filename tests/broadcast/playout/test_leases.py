from types import SimpleNamespace

import pytest

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Heartbeat, Lease, Office
from broadcast.playout import leases
from broadcast.playout.health_checks import LeaseMonitor
from tests.helpers.studio import TONED


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(seconds=0)
    monkeypatch.setattr(leases, "time", SimpleNamespace(monotonic=lambda: clock.seconds))
    return clock


def process(name, **options):
    return leases.Leases("127.0.0.1:1", name, **options)


def test_offices_are_spread_over_processes_and_picked_up_later(office):
    first, second, chooser = process("first", limit=1), process("second"), process("third", only=["ICT"])
    assert [each.keep() for each in (chooser, first, second)] == [set(), {"SGF"}, set()]
    set_up_office("TOP")
    set_up_office("ICT")
    assert [each.keep() for each in (chooser, first, second)] == [{"ICT"}, {"SGF"}, {"TOP"}]
    assert Heartbeat.objects.filter(part="playout").exists()


def test_an_office_that_does_not_play_is_let_go(office):
    first, second = process("first"), process("second")
    first.keep()
    Office.objects.update(plays=False)
    assert first.keep() == set()
    first.release("SGF")
    Office.objects.update(plays=True)
    assert second.keep() == {"SGF"}


def test_a_process_that_has_lost_the_database_keeps_its_offices(office, clock):
    first, second = process("first"), process("second")
    first.keep()
    for clock.seconds in range(0, 100, 5):
        assert second.keep() == set()
    assert first.keep() == {"SGF"}


def test_a_process_with_another_data_folder_waits_until_it_has_seen_the_lease_lapse(
    office, clock, settings, tmp_path
):
    first = process("first")
    first.keep()
    settings.NWRWEB_DATA = tmp_path
    second = process("second")
    # The database is unavailable for both from 10 to 500.
    for clock.seconds in (5, 10, *range(500, 531, 5)):
        assert second.keep() == set()
    clock.seconds = 535
    assert (second.keep(), first.keep()) == ({"SGF"}, set())
    first.release("SGF")
    assert Lease.objects.get().token == "second"


def test_an_office_that_nobody_drives_raises_a_banner_until_somebody_does(office):
    lookout = LeaseMonitor()
    lookout.look()
    assert not office.banners.exists()
    lookout.look()
    assert office.banners.get(cleared=None).code == "playout_unattended"
    process("first").keep()
    lookout.look()
    assert not office.banners.filter(cleared=None).exists()


def test_taking_over_closes_the_airing_that_was_cut(studio):
    studio.send("HWR")
    studio.play(2)
    process("next").keep()
    [airing] = studio.log()
    assert (airing.outcome, airing.ended) == ("stopped", studio.now)


def test_a_header_that_playout_died_in_is_not_listed_and_is_sent_again(studio):
    warning = studio.send("TOR", **TONED)
    studio.play(2)
    process("next").keep()
    warning.refresh_from_db()
    assert (studio.headers(), studio.log()[0].whole, warning.first_toned) == ([], False, None)
    studio.restart()
    studio.play(40)
    warning.refresh_from_db()
    assert (studio.headers(), warning.first_toned) == (["TOR-029077"], studio.log()[1].started)
