import re
import threading
from contextlib import closing
from datetime import timedelta

import pytest
from django.utils import timezone

from broadcast.configuration.new_office import set_up_office
from broadcast.feeds import weather_gov, weather_gov_api
from broadcast.feeds.health_checks import watch_feeds
from broadcast.feeds.main import FeedThreads
from broadcast.feeds.weather_gov import Poller
from broadcast.models import Feed, Product
from tests.helpers import clock
from tests.helpers.servers import wait_for


@pytest.fixture
def feed(office, nws):
    return office.feeds.create(
        kind=Feed.Kind.WEATHER_GOV, address=nws.url, contact="ops@example.org", caught_up=timezone.now()
    )


@pytest.fixture
def poller(feed):
    with closing(Poller(feed, threading.Event())) as made:
        yield made


def stored():
    return list(Product.objects.order_by("pk").values_list("awips_id", flat=True))


def test_each_product_is_fetched_once_warnings_first(nws, poller, storm, office):
    for name, minutes_ago in [("outlook", 30), ("tornado", 5), ("tornado_update", 5)]:
        nws.issue(storm[name], minutes_ago)
    assert [poller.turn(), poller.turn()] == [30, 30]
    assert stored() == ["TORSGF", "SVSSGF", "HWOSGF"]
    assert len(nws.fetched()) == 3
    assert office.feeds.get().heard


def test_it_says_who_asks(nws, poller):
    poller.turn()
    _, headers = nws.requests[0]
    assert re.fullmatch(r"nwrweb/\S+ \(ops@example.org\)", headers["User-Agent"])


def test_what_could_never_air_is_not_fetched(nws, poller, storm):
    nws.issue(storm["outlook"].replace("HWOSGF", "RR3SGF"))
    poller.turn()
    assert nws.fetched() == []


def test_neighbours_and_the_storm_prediction_center_are_followed(feed, office):
    office.transmitters.filter(label="JLN").update(fringe=["OKC115"])
    assert {"KSGF", "KTSA", "KWNS"} <= set(weather_gov.issuers(feed, office))
    feed.issuers = "ksgf, KLZK"
    assert weather_gov.issuers(feed, office) == ["KSGF", "KLZK"]


def test_warning_reaches_a_neighbour_and_airs_once_whichever_feed_was_first(nws, poller, storm, office):
    storm.send(office, "tornado")
    before = office.messages.count()
    tulsa = set_up_office("TSA")[0]
    tulsa.transmitters.update(fringe=["MOC077"])
    tulsa.config_changed()
    nws.issue(storm["tornado"])
    poller.turn()
    assert (office.products.get().repeats, office.messages.count()) == (1, before)
    assert tulsa.messages.exists()


def test_catches_up_after_a_gap_page_by_page(nws, poller, feed, storm, monkeypatch):
    monkeypatch.setattr(weather_gov_api, "PAGE", 3)
    feed.note_caught_up(timezone.now() - timedelta(hours=5))
    missed = [nws.issue(storm["outlook"], minutes) for minutes in (290, 200, 200, 150, 100, 50, 10)]
    nws.issue(storm["outlook"], 8 * 60)
    poller.turn()
    assert nws.fetched() == missed
    assert timezone.now() - Feed.objects.get().caught_up < timedelta(minutes=11)


def test_product_listed_long_after_its_issuance_is_found(nws, poller, storm):
    poller.turn()
    nws.issue(storm["tornado"], 40)
    poller.turn()
    assert stored() == ["TORSGF"]


def test_long_catch_up_breaks_off_to_look_for_warnings(nws, poller, feed, storm):
    feed.poll_seconds = 0
    nws.issue(storm["outlook"], 20)
    nws.issue(storm["forecast"], 10)
    poller.turn()
    nws.issue(storm["tornado"])
    poller.turn()
    assert stored() == ["HWOSGF", "TORSGF"]


@pytest.mark.parametrize(
    ("answer", "error"),
    [
        ((500, {}, "{}"), "it answered 500"),
        ((200, {}, "<html>"), "cannot be read"),
        ((200, {}, '{"title": "Oops"}'), "cannot be read"),
        ((200, {}, " " * 4_000_001), "too large"),
    ],
    ids=["error", "not JSON", "no listing", "endless"],
)
def test_backs_off_while_it_fails_and_then_recovers(nws, poller, storm, answer, error):
    nws.answers["/products"] = answer
    nws.issue(storm["tornado"])
    for least in (5, 10, 20, 40, 80, 120, 120):
        assert least <= poller.turn() <= least * 1.2
    assert error in Feed.objects.get().error
    nws.answers.clear()
    assert poller.turn() == 30
    assert (stored(), Feed.objects.get().error) == (["TORSGF"], "")


def test_rate_limit_stops_all_requests_for_as_long_as_it_asks(nws, poller, storm):
    nws.answers[nws.issue(storm["tornado"])] = (429, {"Retry-After": "90"}, "{}")
    nws.issue(storm["outlook"])
    assert poller.turn() == 90
    assert len(nws.fetched()) == 1


@pytest.mark.parametrize("status", [404, 500, 503])
def test_product_that_cannot_be_had_delays_nothing_else(nws, poller, storm, office, status):
    nws.answers[nws.issue(storm["tornado"])] = (status, {}, "{}")
    nws.issue(storm["outlook"])
    assert [poller.turn() for _ in range(weather_gov.TRIES_BEFORE_BANNER)] == [30, 30, 30]
    assert (stored(), Feed.objects.get().error) == (["HWOSGF"], "")
    assert "TOR of KSGF" in office.banners.get(code="unfetched").text
    nws.answers.clear()
    poller.turn()
    assert (stored(), bool(office.banners.get(code="unfetched").cleared)) == (["HWOSGF", "TORSGF"], True)


@pytest.mark.parametrize("stale", [0, 1], ids=["empty", "the same as before"])
def test_stalled_service_raises_a_banner(nws, poller, storm, office, stale):
    for _ in range(stale):
        nws.issue(storm["outlook"])
    poller.turn()
    clock.skip(minutes=11)
    poller.turn()
    watch_feeds(timezone.now())
    assert office.banners.filter(code="feed_quiet").exists()


def test_quiet_office_is_no_stall_while_the_nation_issues_products(nws, poller, storm, office):
    clock.skip(minutes=11)
    nws.issue(storm["outlook"].replace("KSGF", "KSEW"))
    poller.turn()
    watch_feeds(timezone.now())
    assert (stored(), office.banners.count()) == ([], 0)


def test_what_a_stalled_service_fills_in_later_is_fetched(nws, poller, storm):
    poller.turn()
    clock.skip(hours=3)
    poller.turn()
    nws.issue(storm["forecast"])
    poller.turn()
    nws.issue(storm["outlook"], 160)
    poller.turn()
    assert stored() == ["ZFPSGF", "HWOSGF"]


def test_fetcher_follows_the_set_up(transactional_db, nws, feed, storm):
    nws.issue(storm["tornado"])
    before = set(threading.enumerate())
    with closing(FeedThreads()) as fetchers:
        fetchers.follow_set_up()
        wait_for(lambda: Feed.objects.get().heard, "the first poll")
        Feed.objects.update(enabled=False)
        fetchers.follow_set_up()
        wait_for(lambda: set(threading.enumerate()) <= before, "the fetcher to stop")
    assert stored() == ["TORSGF"]
