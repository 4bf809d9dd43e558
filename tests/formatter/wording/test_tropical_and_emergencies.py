import pytest

from formatter.config import ToneBox
from formatter.crs import Tone
from tests.helpers.hearing import heard, message, office, product, single, transmitter

ADVISORY = product(
    "TCPAT1",
    title="Hurricane Ada Advisory Number 9",
    overview="""
        ...ADA STRENGTHENS...

        SUMMARY OF 400 PM CDT...2100 UTC...INFORMATION
        ----------------------------------------------
        LOCATION...26.5N 88.0W
        ABOUT 250 MI...400 KM SSE OF NEW ORLEANS LOUISIANA
        MAXIMUM SUSTAINED WINDS...120 MPH...195 KM/H
        PRESENT MOVEMENT...NNW OR 340 DEGREES AT 9 MPH...15 KM/H
        MINIMUM CENTRAL PRESSURE...957 MB...28.26 INCHES
    """,
)
STATEMENT = """
    Ada is near.

    ...WINDS...
    Winds will rise.

    ...TIDES...
    Tides will be high.
"""


def test_a_cyclone_advisorys_summary_becomes_sentences():
    assert heard(ADVISORY) == (
        "This is Hurricane Ada Advisory Number 9. ADA STRENGTHENS. AT 4:00 PM CDT, THE CENTER WAS ABOUT 250 "
        "MILES SOUTH SOUTHEAST OF NEW ORLEANS LOUISIANA. MAXIMUM SUSTAINED WINDS ARE 120 MILES PER HOUR. "
        "PRESENT MOVEMENT IS NORTH NORTHWEST AT 9 MILES PER HOUR. MINIMUM CENTRAL PRESSURE IS 957 MILLIBARS, "
        "OR 28.26 INCHES."
    )


@pytest.mark.parametrize(
    ("box", "tone"), [(ToneBox(25, -92, 31, -85), Tone.ALERT), (ToneBox(28, -92, 31, -85), Tone.NONE)]
)
def test_an_advisory_is_toned_while_the_centre_is_in_the_box(box, tone):
    config = office(transmitter(), products={"TCP": {"nnn": "HLS", "tone_box": box}})
    assert message(ADVISORY, config=config).tone is tone


@pytest.mark.parametrize(
    ("sections", "ending"),
    [
        ((), "Ada is near. WINDS. Winds will rise. TIDES. Tides will be high."),
        (("...tides...",), "Ada is near. TIDES. Tides will be high."),
        (("rain",), "Ada is near. WINDS. Winds will rise. TIDES. Tides will be high."),
    ],
)
def test_a_local_statements_sub_headlines_can_be_chosen(sections, ending):
    said = heard(single("HLSSGF", STATEMENT), config=office(products={"HLS": {"sections": sections}}))
    assert said.endswith(ending)


def test_a_hurricane_warning_leaves_out_its_list_of_links():
    body = """
        ...HURRICANE WARNING IN EFFECT...

        * WIND
            - LATEST LOCAL FORECAST: Equivalent Cat 3 Hurricane force wind

        * FOR MORE INFORMATION:
            - https://ready.gov/hurricanes
    """
    assert heard(single("TCVSGF", body, "NEW HU.W")) == (
        "A HURRICANE WARNING IS IN EFFECT. This applies to Greene County in Missouri. WIND. "
        "LATEST LOCAL FORECAST, Equivalent category 3 Hurricane force wind."
    )


def test_a_tsunami_warning_says_what_to_do_straight_after_its_headline():
    body = "...A TSUNAMI WARNING IS NOW IN EFFECT FOR THE OREGON COAST...\n\nMove inland to higher ground."
    assert heard(single("TSUWCA", body, "NEW TS.W", ugc="ORZ021-022")) == (
        "A TSUNAMI WARNING IS NOW IN EFFECT FOR THE OREGON COAST. Move inland to higher ground."
    )


@pytest.mark.parametrize(
    ("awips_id", "opening"),
    [
        ("CEMSGF", "This is a Civil Emergency Message for Greene County in Missouri."),
        ("EVISGF", "This is an Immediate Evacuation message for Greene County in Missouri."),
        ("TOESGF", "This is a 9 1 1 Telephone Outage Emergency for Greene County in Missouri."),
    ],
)
def test_an_emergency_says_what_it_is_and_where(awips_id, opening):
    assert (
        heard(single(awips_id, "Follow the sheriff's orders.")) == f"{opening} Follow the sheriff's orders."
    )
