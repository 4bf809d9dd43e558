from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.pipeline.intake import receive
from broadcast.pipeline.watch_boxes import local_watch
from formatter.products import decode, split_products
from formatter.text_files import read_text
from formatter.watch_boxes import Box, read_watch
from tests.helpers import clock
from tests.helpers.corpus import needs_corpus, real_product, real_product_paths
from tests.helpers.watch_boxes import OVER_JLNLIN, saw

OVER_WICHITA = "38009750 38009700 37009700 37009750"
OVER_DENVER = "40000550 40000400 39000400 39000550"


def sel():
    now = timezone.now()
    return (
        f"WWUS20 KWNS {now:%d%H%M}\nSEL7\nMOZ000-{now + timedelta(hours=5):%d%H}00-\n\n"
        "Tornado Watch Number 47\n\nThe Storm Prediction Center has issued a watch.\n"
    ).encode()


@pytest.mark.parametrize(
    ("corners", "levels"), [(OVER_JLNLIN, ["alarm"]), (OVER_WICHITA, ["alert"]), (OVER_DENVER, [])]
)
def test_the_circles_decide_between_alarm_alert_and_nothing(office, corners, levels):
    receive(saw(corners), "feed")
    assert [banner.level for banner in office.banners.all()] == levels
    assert "Tornado Watch 47" in office.products.get().reason
    assert not office.messages.exists()


def test_the_words_take_their_box_from_the_saw(office):
    receive(saw(OVER_JLNLIN), "feed")
    receive(sel(), "feed")
    assert [banner.level for banner in office.banners.all()] == ["alarm", "alarm"]


def test_a_cancellation_clears_the_alarm_and_ends_the_offer_of_a_local_watch(office):
    for product in (saw(OVER_JLNLIN), saw(None, "CANCELLED"), sel()):
        receive(product, "feed")
    banners = [(each.level, bool(each.cleared)) for each in office.banners.order_by("pk")]
    assert banners == [("alarm", True), ("alert", False)]
    assert [local_watch(row) for row in office.products.all()] == [None] * 3


def test_a_box_that_comes_after_its_cancellation_gives_no_alarm(office):
    receive(saw(None, "CANCELLED"), "feed", office)
    receive(saw(OVER_JLNLIN), "feed")
    assert not office.banners.filter(level="alarm").exists()


def test_a_box_that_has_ended_gives_no_alarm_and_no_local_watch(office):
    box, later = saw(OVER_JLNLIN), timezone.now() + timedelta(hours=5, minutes=100)
    clock.stop_at(later)
    receive(box, "feed")
    row = office.products.get()
    assert "Tornado Watch 47 has ended" in row.reason
    assert (local_watch(row), office.banners.filter(code="watch_box").exists()) == (None, False)


def test_a_watch_in_the_state_whose_box_never_came_gives_an_alert(office):
    receive(sel(), "feed")
    assert office.banners.get().level == "alert"


def test_a_local_watch_starts_with_the_counties_in_the_box(office):
    [row] = receive(saw(OVER_JLNLIN), "feed")[0].stored
    watch = local_watch(row)
    assert (watch.hazard, watch.number) == ("TO.A", 47)
    assert {"MOC097", "MOC145"} <= set(watch.counties)
    assert "MOC077" not in watch.counties


def test_a_side_can_reach_a_circle_that_no_corner_does():
    box = Box(((-100, 38), (-86, 38), (-86, 39), (-100, 39)))
    assert box.miles_from((-93, 37)) == pytest.approx(69, abs=1)
    assert box.miles_from((-93, 38.5)) == 0


def real_watch(data):
    return read_watch(decode(split_products(read_text(data))[0], timezone.now()))


@needs_corpus
def test_longitudes_beyond_100_west():
    assert real_watch(real_product("iem/SAW/SAW3.txt")).box.corners[:2] == ((-102.52, 42.97), (-98.41, 43.88))


@needs_corpus
def test_every_real_watch_box_is_read():
    paths = [path for path in real_product_paths() if path.name.startswith(("SAW", "SEL"))]
    watches = {path.name: real_watch(path.read_bytes()) for path in paths}
    assert [name for name, watch in watches.items() if watch.cancelled != ("can" in name.lower())] == []
    assert watches["SEL_CAN.txt"].number == 570
