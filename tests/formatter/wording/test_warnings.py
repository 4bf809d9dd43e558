"""Short-fused warnings and their follow-ups."""

from datetime import timedelta

import pytest

from formatter.crs import Tone
from tests.helpers.hearing import NOW, WARNING, heard, message, product, segment, single, spoken

LATER = NOW + timedelta(minutes=10)
POLYGON = (
    "\n    LAT...LON 3742 9340 3720 9280 3665 9330\n    TIME...MOT...LOC 2105Z 270DEG 26KT 3745 9342\n\n"
)


def tagged(*tags):
    return single("TORSGF", WARNING + POLYGON + "".join(f"    {tag}\n" for tag in tags), "NEW TO.W")


def test_a_tornado_warning_from_start_to_end():
    assert heard(tagged("TORNADO...RADAR INDICATED", "MAX HAIL SIZE...0.00 IN")) == (
        "The National Weather Service in Springfield has issued a Tornado Warning for Northern Greene "
        "County, until 5:07 PM CDT. At 4:05 PM CDT, a tornado was located near Willard, moving east at 30 "
        "miles per hour. Take cover now. Repeating, a Tornado Warning has been issued until 5:07 PM CDT for "
        "Greene County in Missouri."
    )


def test_a_warning_across_a_state_line_keeps_its_states():
    said = spoken("""
        * Tornado Warning for...
          Cherokee County in southeastern Kansas...
          Jasper County in southwestern Missouri...
    """)
    assert "Cherokee County in southeastern Kansas, Jasper County in southwestern Missouri" in said


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("HAZARD...Tornado and hail.", "Expected hazards include a tornado and hail."),
        ("SOURCE...Radar indicated.", "This is a radar indicated threat."),
        ("SOURCE...Radar indicated rotation.", "This threat is based on radar indicated rotation."),
        ("SOURCE...Weather spotters confirmed tornado.", "Weather spotters confirmed the tornado."),
        ("SOURCE...Law enforcement reported.", "Law enforcement reported this threat."),
        ("SOURCE...Public.", "This was reported by the public."),
        ("IMPACT...Expect roof damage.", "The following impacts are expected, expect roof damage."),
    ],
)
def test_impact_lines(line, said):
    assert spoken(line) == said


@pytest.mark.parametrize(
    ("tag", "said"),
    [
        ("TORNADO...OBSERVED", "A tornado has been observed."),
        ("TORNADO DAMAGE THREAT...CONSIDERABLE", "The tornado damage threat is considerable."),
        ("MAX HAIL SIZE...1.75 IN", "Hail of up to 1.75 inches in diameter is possible."),
        ("MAX WIND GUST...80 MPH", "Wind gusts of up to 80 miles per hour are possible."),
    ],
)
def test_a_tag_says_what_the_text_left_out(tag, said):
    assert f"{said} Take cover now." in heard(tagged(tag))


def test_an_emergency_is_the_first_thing_said():
    said = heard(tagged("TORNADO DAMAGE THREAT...CATASTROPHIC"))
    assert said.startswith("This is a Tornado Emergency. The National Weather Service")


def test_an_emergency_with_its_own_headline_is_not_announced_twice():
    body = (
        f"    ...TORNADO EMERGENCY FOR WILLARD...\n{WARNING}{POLYGON}    TORNADO DAMAGE THREAT...CATASTROPHIC"
    )
    assert heard(single("TORSGF", body, "NEW TO.W")).startswith("TORNADO EMERGENCY FOR WILLARD. The National")


def test_a_cancellation_never_clears_more_of_a_county_than_its_headline():
    headline = "THE TORNADO WARNING FOR NORTHERN GREENE COUNTY IS CANCELLED"
    cancellation = single("SVSSGF", f"...{headline}...\n\nThe storm has weakened.", "CAN TO.W", at=LATER)
    assert heard(tagged(), cancellation) == f"{headline}. The storm has weakened. Repeating, {headline}."


def test_a_corrected_cancellation_does_not_say_that_the_warning_stands():
    correction = single("SVSSGF", "...THE TORNADO WARNING IS CANCELLED...\n\nIt is over.", "COR TO.W")
    assert "in effect" not in heard(correction)


def test_a_follow_up_that_names_no_warning_is_told_from_its_vtec():
    statement = single("SVSSGF", "The storm is near Strafford.", "CON TO.W", at=LATER, minutes=50)
    assert heard(tagged(), statement).startswith(
        "A Tornado Warning remains in effect until 5:07 PM CDT this afternoon for Greene County in Missouri. "
    )


def test_a_drill_says_so_first_and_last_and_keeps_its_opening_sentence_whole():
    body = WARNING.replace("* Tornado", "* THIS IS A TEST MESSAGE. Tornado")
    crs = message(product("TORSGF", segment(body, "NEW TO.W").replace("/O.", "/T.")))
    assert crs.text.startswith("This is a test message.")
    assert "has issued a Tornado Warning for Northern Greene County, until" in crs.text
    assert crs.text.endswith("This has been only a test.")
    assert crs.tone is Tone.NONE
