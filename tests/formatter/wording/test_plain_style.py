import pytest

from formatter.config import Style
from formatter.wording.essentials import main_instruction, sentences_of
from tests.helpers.hearing import heard, office, single

PLAIN = office(style=Style.PLAIN)
STORM = """
    The National Weather Service in Springfield has issued a

    * Severe Thunderstorm Warning for...
{places}

    * Until 507 PM CDT.

    * At 405 PM CDT, a severe thunderstorm was located near Willard, moving east at 30 mph.

      HAZARD...70 mph wind gusts.

      SOURCE...{source}

      IMPACT...Expect damage to roofs.

    * Locations impacted include...
      Nixa and Ozark.

    PRECAUTIONARY/PREPAREDNESS ACTIONS...

    Heavy rain is falling too.

    SEEK SHELTER NOW inside a sturdy structure!

    &&
"""


def storm(*places, source="Radar indicated."):
    lines = "\n".join(f"      {place}..." for place in places or ["Greene County in southwestern Missouri"])
    return single("SVRSGF", STORM.format(places=lines, source=source), "NEW SV.W")


def test_a_warning_says_what_to_do_before_the_storm_and_its_towns():
    assert heard(storm(), config=PLAIN) == (
        "The National Weather Service in Springfield has issued a Severe Thunderstorm Warning for Greene "
        "County, "
        "until 5:07 PM CDT. Expected hazards include 70 mile per hour wind gusts. This is a radar indicated "
        "threat. SEEK SHELTER NOW inside a sturdy structure! Heavy rain is falling too. Expect damage to "
        "roofs. "
        "At 4:05 PM CDT, a severe thunderstorm was located near Willard, moving east at 30 miles per hour. "
        "Locations impacted include Nixa and Ozark. Repeating, a Severe Thunderstorm Warning has been issued "
        "until 5:07 PM CDT for Greene County in Missouri."
    )


def test_the_other_style_keeps_the_products_order_and_its_phrases():
    said = heard(storm())
    assert "70 miles per hour wind gusts" in said
    assert said.index("The following impacts are expected, expect") < said.index("Nixa") < said.index("SEEK")


@pytest.mark.parametrize(
    ("places", "named"),
    [
        (
            [
                "Northern Hickman County in western Kentucky",
                "Carlisle County in western Kentucky",
                "East central Mingo County in southwestern West Virginia",
            ],
            "northern Hickman and Carlisle Counties in Kentucky, and east central Mingo County in West "
            "Virginia",
        ),
        (
            ["The District of Columbia", "Howard County in central Maryland"],
            "The District of Columbia and Howard County",
        ),
    ],
)
def test_counties_are_named_together_by_state(places, named):
    assert f"Warning for {named}, until" in heard(storm(*places), config=PLAIN)


def test_a_long_list_of_counties_gives_way_to_the_instruction_and_is_said_later():
    places = [
        f"South central Name{letter} County in southwestern Missouri" for letter in "abcdefghijklmnopqrst"
    ]
    sentences = sentences_of(heard(storm(*places), config=PLAIN))
    before = " ".join(sentences[: main_instruction(sentences).place])
    assert len(before.split()) <= 80
    assert "parts of Namea, Nameb" in before
    assert "70 mile per hour" in before
    assert any(each.startswith("The warned area is south central Namea, south central") for each in sentences)


def test_a_source_that_is_a_sentence_is_read_as_one_before_the_instruction():
    said = heard(storm(source="Spotters report large hail at Willard."), config=PLAIN)
    assert "wind gusts. Spotters report large hail at Willard. SEEK" in said


def test_a_cancellation_is_said_once():
    cancelled = single("SVSSGF", "...THE TORNADO WARNING FOR GREENE COUNTY IS CANCELLED...", "CAN TO.W")
    assert heard(cancelled, config=PLAIN) == "THE TORNADO WARNING FOR GREENE COUNTY IS CANCELLED."


def test_an_opening_of_several_paragraphs_stays_whole():
    body = (
        "A warning is in effect until 930 PM CDT for\nthis location.\n\nDearborn County.\n\nTake cover now."
    )
    assert "this location. Dearborn County. Take cover" in heard(single("SVRSGF", body), config=PLAIN)
