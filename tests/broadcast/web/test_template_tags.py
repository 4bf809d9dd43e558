"""The parts that pages share."""

import html
import re
from datetime import UTC, datetime, timedelta

import pytest
from django.utils.html import strip_tags

from broadcast.models import Office
from broadcast.web.display_names import area_names
from broadcast.web.maps import Frame, Pin, shapes
from broadcast.web.templatetags import times
from broadcast.web.word_diff import Comparison
from formatter.areas import directory
from tests.helpers import clock


@pytest.mark.parametrize("office_id", ["SGF", "AFC", "AFG", "AJK", "HFO", "GUM", "PPG", "SJU", "KEY", "LWX"])
def test_the_map_holds_every_area_and_transmitter_of_an_office(office_id):
    stations = directory().stations(office_id)
    ground = shapes(code for station in stations for code in (*station.counties, *station.marine_zones))
    pins = [Pin(station.latitude, station.longitude, station.label) for station in stations]
    frame = Frame.around(ground, pins)
    corners = [corner for shape in ground for corner in (shape.bounds[:2], shape.bounds[2:])]
    xs, ys = zip(*map(frame.place, corners + [pin.point for pin in pins]), strict=True)
    assert 0 < min(xs) < max(xs) < frame.width
    assert 0 < min(ys) < max(ys) < frame.height


def test_the_aleutians_stay_in_one_piece_across_the_date_line():
    [aleutians] = shapes(["AKC016"])
    assert aleutians.bounds[2] - aleutians.bounds[0] < 2500  # hundredths of a degree


def test_areas_are_named_by_state_and_unknown_ones_by_code():
    codes = ["MOC213", "KSC021", "MO1077", "MOZ999", "MOC510"]
    assert area_names(codes) == "Cherokee (KS); City of St. Louis, Greene (part 1), MOZ999, Taney (MO)"


def test_case_and_punctuation_are_no_change_to_the_ear():
    comparison = Comparison("* WINDS TO 60 MPH...UNTIL 415 PM", "Winds to 60 miles per hour, until 4:15 PM.")
    assert comparison.before == "* WINDS TO 60 <del>MPH...</del>UNTIL 415 PM"
    assert comparison.after == "Winds to 60 <ins>miles per hour,</ins> until 4:15 PM."


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("text", ["", "  \n", "...", "a < b", "  one\n\ntwo -- 'three' $$\n", "año"])
def test_a_comparison_loses_nothing_of_either_text(text, exact):
    def plain(marked):
        return html.unescape(re.sub("</?(ins|del)>", "", marked))

    assert plain(Comparison(text, "one more", exact=exact).before) == text
    assert plain(Comparison("one more", text, exact=exact).after) == text


@pytest.mark.parametrize(
    ("seconds", "said"),
    [(59, "59 s"), (60, "1 min"), (3600, "1 h"), (3900, "1 h 5 min"), (200_000, "2 days")],
)
def test_a_length_of_time_is_short_to_read(seconds, said):
    assert times.span(seconds) == said


def test_a_time_has_a_date_only_when_it_is_not_todays():
    now = datetime(2025, 1, 1, 2, 30, tzinfo=UTC)
    clock.stop_at(now)
    earlier = now - timedelta(hours=3)
    assert strip_tags(times.utc(now)) == "02:30Z"
    assert strip_tags(times.utc(earlier)) == "Dec 31 2024 23:30Z"
    assert strip_tags(times.local(earlier, Office(time_zone="America/Chicago"))) == "5:30 PM CST"
    assert strip_tags(times.age(earlier)) == "3 h ago"
