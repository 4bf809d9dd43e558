"""Winter, wind, flood and tropical products, which are written as labelled bullets."""

import pytest

from tests.helpers.hearing import heard, messages, product, segment, single, spoken


def test_a_winter_storm_warning_says_its_time_once():
    body = """
        ...WINTER STORM WARNING IN EFFECT UNTIL 6 PM CDT WEDNESDAY...

        * WHAT...Heavy snow expected.

        * WHERE...Portions of southwest Missouri.

        * WHEN...Until 6 PM CDT Wednesday.

        * IMPACTS...Travel could be very difficult.
    """
    assert heard(single("WSWSGF", body, "NEW WS.W", "UPG WS.A", ugc="MOZ090")) == (
        "A WINTER STORM WARNING IS IN EFFECT UNTIL 6 PM CDT WEDNESDAY. This replaces the Winter Storm Watch. "
        "This applies to Greene County in Missouri. Issued at 4:07 PM CDT Tuesday. Heavy snow expected. "
        "Travel could be very difficult."
    )


def test_a_time_that_differs_from_the_headline_is_kept():
    body = "...HEAT ADVISORY IN EFFECT UNTIL 7 PM CDT...\n\n* WHEN...From noon to 7 PM CDT."
    assert heard(single("NPWSGF", body, "NEW HT.Y")).endswith("This is in effect from noon to 7 PM CDT.")


def test_a_paragraph_that_repeats_the_headline_is_left_out():
    body = "...GALE WARNING REMAINS IN EFFECT...\n\nA GALE WARNING REMAINS IN EFFECT.\n\n* WINDS...40 KNOTS."
    assert heard(single("MWWSGF", body, "CON GL.W")).count("GALE WARNING") == 1


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("* WHERE...James River at Galena.", "This affects the James River at Galena."),
        ("* WHERE...In Kansas, Bourbon County.", "This applies in Kansas, Bourbon County."),
        ("* IMPACTS...Minor flooding of roads.", "Impacts include minor flooding of roads."),
        ("* Forecast...Rise to 9.0 feet.", "It is forecast to rise to 9.0 feet."),
        ("* Winds...West 20 mph.", "Winds, West 20 miles per hour."),
        ("- Flood History...No available flood history.", ""),
        ("- http://www.weather.gov/flood", "More information is at weather dot gov slash flood."),
        ("* LOCATIONS AFFECTED\n  - Flamingo\n  - Cape Sable", "LOCATIONS AFFECTED. Flamingo, Cape Sable."),
        ("- PLAN: Plan for wind.\n- ACT: Move to shelter.", "Plan for wind. Move to shelter."),
        ("* Flood stage is 9 feet.\n* the river will fall.", "Flood stage is 9 feet. The river will fall."),
        ("NEXT UPDATE\n-----------\nMore at 5 PM.", "More at 5 PM."),
    ],
)
def test_labels(written, said):
    assert spoken(written) == said


def test_each_river_point_is_its_own_message_with_the_shared_call_to_action():
    def point(place, number):
        body = f"* Flood Warning for\n  the {place}\n* Until Friday.\n* At 3 PM the stage was 15.6 feet."
        return segment(f"The National Weather Service has issued a\n\n{body}", f"NEW FL.W {number}")

    calls = "PRECAUTIONARY/PREPAREDNESS ACTIONS...\n\nTurn around.\n\n&&"
    flood = product(
        "FLWSGF", point("James River at Galena", 1), point("Sac River at Dadeville", 2), overview=calls
    )
    first, second = (" ".join(crs.text.split()) for crs in messages(flood))
    assert first == (
        "The National Weather Service has issued a Flood Warning for the James River at Galena, until "
        "Friday. At 3 PM the stage was 15.6 feet. Turn around."
    )
    assert "Sac River at Dadeville" in second


def test_an_unknown_hazard_is_still_read():
    said = heard(single("NPWSGF", "Something new is coming.", "NEW QQ.W"))
    assert "has issued a Weather Warning" in said
    assert said.endswith("Something new is coming.")
