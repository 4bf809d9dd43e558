import re
from datetime import timedelta
from itertools import combinations

from django.utils import timezone

from broadcast.configuration.new_office import set_up_office
from broadcast.console.hazard_map import area_colours
from broadcast.models import Airing, Heartbeat, Lease
from broadcast.models.products import DEMONSTRATION
from broadcast.pipeline.intake import receive
from broadcast.status.in_force import InForce, in_force
from broadcast.web.maps import Frame, ground_of, pins_of, shapes
from tests.helpers.page_reading import words


def test_a_warnings_polygon_lies_over_the_watchs_counties_and_links_to_its_event(office, forecaster, storm):
    storm.send(office, "watch", "tornado")
    page = forecaster.get("/SGF/")
    colours = dict(re.findall(r'data-area="(\w+)" class="(hazard-[^"]+)"', page.text))
    assert (colours["MOC077"], colours["MOC209"]) == ("hazard-TO-A", "hazard-TO-A")
    assert "Greene, MO: Tornado Warning, Tornado Watch" in page.text
    tornado = office.events.get(hazard="TO.W")
    assert re.search(rf'<a href="/SGF/events/{tornado.pk}"[^>]*>.*?class="polygon hazard-TO-W"', page.text)


def test_every_transmitter_has_a_label_clear_of_the_others_even_in_hawaii(office):
    transmitters = list(set_up_office("HFO")[0].transmitters.all())
    pins = pins_of(transmitters)
    boxes = Frame.around(shapes(ground_of(transmitters)), pins).labelled(pins)
    assert len(boxes) == len(transmitters)
    for one, other in combinations(boxes.values(), 2):
        assert one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]


def test_the_demonstration_is_marked_as_one(office, forecaster, storm):
    receive(storm["tornado"].encode(), DEMONSTRATION, office)
    assert "Tornado Warning no. 1 demonstration" in words(forecaster.get("/SGF/"))


def test_a_zones_advisory_never_paints_over_a_countys_warning():
    warning = InForce(1, "TO.W", 1, ("MOC077",), None, None)
    advisory = InForce(2, "WI.Y", 1, ("MOZ090",), timezone.now(), None)
    assert list(area_colours([warning, advisory])["tints"].items()) == [
        ("MOZ090", "hazard-WI-Y coming"),
        ("MOC077", "hazard-TO-W"),
    ]


def test_cancelled_areas_and_expired_events_leave_the_map(office, storm):
    storm.send(office, "tornado", "tornado_partly_cancelled")
    [tornado] = in_force(office, timezone.now())
    assert tornado.areas == ("MOC077",)
    assert in_force(office, tornado.ends) == []


def test_a_transmitter_shows_its_suite_what_is_playing_and_what_is_next(office, forecaster, storm):
    message, now = storm.send(office, "tornado").messages.get(transmitter="BRA"), timezone.now()
    Lease.objects.create(office=office)
    Airing.objects.create(
        office=office, transmitter="BRA", message=message, suite="Exclusive", started=now, ended=now
    )
    assert re.search(
        r"Branson BRA Exclusive Tornado Warning no. 1 Christian \(MO\) Next: .+? Listen to Branson",
        words(forecaster.get("/SGF/")),
    )


def test_the_tiles_tell_working_parts_from_stopped_ones(office, forecaster, waiting):
    waiting("forecast")
    office.messages.update(created=timezone.now() - timedelta(minutes=12))
    stopped = words(forecaster.get("/SGF/overview/health"))
    for said in (
        "3 waiting, overdue The oldest came 12 min ago",
        "1 of 1 failing",
        "Workers Stopped",
        "Playout Stopped",
    ):
        assert said in stopped
    for part in Heartbeat.Part:
        Heartbeat.beat(part)
    office.plays = False
    office.save()
    working = words(forecaster.get("/SGF/overview/health"))
    for said in ("Feeds Nothing yet", "Workers Running", "An outside BMH broadcasts"):
        assert said in working
    office.feeds.create(kind="inbox", heard=timezone.now())
    assert "Feeds Listening" in words(forecaster.get("/SGF/overview/health"))


def test_an_office_without_transmitters_says_so(office, forecaster):
    office.transmitters.update(enabled=False)
    assert "No transmitter is in use" in words(forecaster.get("/SGF/"))
