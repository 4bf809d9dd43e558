import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from broadcast.configuration.new_station import set_up_station
from broadcast.demonstration.storm import quiet_day
from broadcast.pipeline.intake import receive
from broadcast.pipeline.practice_mode import set_mode
from broadcast.status.transmitters import cycle_of
from formatter.areas.station_search import find_station


def test_the_storm_leaves_warnings_on_the_air_and_a_forecast_pending(office):
    call_command("demonstrate", "--at-once")
    now = timezone.now()
    assert {"Tornado Warning", "Tornado Watch"} <= {each.title for each in office.messages.live(now)}
    assert {each.pil[:6] for each in office.messages.pending(now)} == {"STLZFP"}
    assert not office.banners.exists()


def test_every_product_and_every_warning_says_that_it_is_a_demonstration(office):
    call_command("demonstrate", "--at-once")
    assert all("Demonstration" in product.text for product in office.products.all())
    spoken = office.messages.filter(title__endswith="Warning")
    assert spoken
    assert [each.pil for each in spoken if "demonstration" not in each.crs.text.lower()] == []


def test_a_second_storm_is_toned_too(office):
    call_command("demonstrate", "--at-once")
    call_command("demonstrate", "--at-once")
    assert [each.crs.toned for each in office.messages.filter(pil="STLTORSGF")] == [True, True]


def test_it_is_never_played_in_an_operational_office(office):
    set_mode(office, operational=True, by="focal point")
    with pytest.raises(CommandError, match="operational"):
        call_command("demonstrate", "--at-once")
    assert not office.products.exists()


def test_the_quiet_day_makes_a_cycle_of_four_to_eight_minutes(db, data_folder):
    office = set_up_station(find_station("Greene, MO"), "ops@example.org", "tests")[0]
    for step in quiet_day(timezone.now()):
        receive(step.text.encode(), "tests", office)
    coming = cycle_of(office, "SGF").coming
    assert {item.pil[3:6] for item in coming if item.message} == {"HWR", "CLI", "HWO", "ZFP"}
    assert 4 * 60 <= sum(item.seconds for item in coming) <= 8 * 60
