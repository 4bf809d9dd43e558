from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.configuration.new_station import set_up_station
from broadcast.configuration.snapshot import Snapshot
from broadcast.models import Office
from broadcast.pipeline.outage_notice import tell_of_outage
from broadcast.settings_ui.checkup import check_up
from formatter.areas.station_search import UnknownStationError, find_station
from tests.helpers import clock
from tests.helpers.console_samples import words
from tests.helpers.evacuation import evacuation


@pytest.fixture
def station(db, data_folder):
    return set_up_station(find_station("Greene, MO"), "ops@example.org", "tests")[0]


@pytest.mark.parametrize("named", ["KZZ43", "kzz-43", "Taney County, MO", "taney missouri"])
def test_a_station_is_found_by_call_sign_or_county(named):
    assert find_station(named).site == "Branson"


@pytest.mark.parametrize(
    ("named", "offered"), [("KZZ433", "KZZ43 (Branson, MO)"), ("Tanny, MO", "(Taney, MO)")]
)
def test_a_wrong_one_gets_the_nearest_matches(named, offered):
    with pytest.raises(UnknownStationError) as raised:
        find_station(named)
    assert offered in str(raised.value)


def test_a_station_needs_no_approvals_and_misses_no_other_county(station, storm):
    assert (station.operational, station.transmitters.get().label) == (False, "SGF")
    storm.send(station)
    evacuation(station)
    assert not station.messages.pending(timezone.now())
    assert not station.banners.exists()
    assert [each.title for each in check_up(Snapshot.of("SGF"))] == [
        "No feed brings products",
        "The office has no forecasters",
    ]


def test_setting_it_up_again_changes_nothing(station):
    station.product_configs.filter(key="HWO").delete()
    before = Snapshot.of("SGF").items, list(station.feeds.values()), station.audit_entries.count()
    assert not set_up_station(find_station("Greene, MO"), "", "tests")[1]
    assert (Snapshot.of("SGF").items, list(station.feeds.values()), station.audit_entries.count()) == before
    assert set_up_station(find_station("KZZ43"), "", "tests")[1]
    assert station.transmitters.count() == 2


def test_a_whole_office_is_left_as_it_is(office):
    assert not set_up_station(find_station("KZZ43"), "ops@example.org", "tests")[1]
    assert (office.transmitters.count(), office.feeds.count()) == (14, 0)


def test_the_first_run_page_offers_it(admin_client, data_folder):
    given = {"station": "Tanny, MO", "contact": "ops@example.org"}
    assert "The nearest are" in words(admin_client.post("/offices/new", given))
    assert admin_client.post("/offices/new", given | {"station": "KZZ43"}).url == "/SGF/"
    assert Office.objects.get().feeds.get().contact == "ops@example.org"


def test_listeners_are_told_while_every_feed_is_down(station):
    start = timezone.now()

    def after(minutes):
        clock.stop_at(start + timedelta(minutes=minutes))
        tell_of_outage(Office.objects.get(), timezone.now())
        return [row.crs.text for row in station.messages.live(timezone.now()).filter(kind="manual")]

    assert after(20) == []
    for minutes in (31, 32, 400):
        [notice] = after(minutes)
        assert "may be out of date" in " ".join(notice.split())
    station.feeds.get().note_heard()
    assert after(401) == []
