"""Oddities of real products that were once read wrongly."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from formatter.planning import Cause
from formatter.products import decode
from tests.helpers.hearing import (
    CHRISTIAN,
    NOW,
    WARNING,
    heard,
    message,
    messages,
    office,
    played,
    product,
    segment,
    single,
    spoken,
    transmitter,
)

POLYGON = "\n    LAT...LON 3700 9340 3720 9340 3720 9310\n\n"


def tagged(body, *tags):
    return body + POLYGON + "".join(f"    {tag}\n" for tag in tags)


@pytest.mark.parametrize(
    ("words", "tag", "toned"),
    [
        ("This storm prompted a tornado emergency earlier in Dade County.", "TORNADO...OBSERVED", False),
        ("A tornado emergency remains in effect for Dade County.", "TORNADO...OBSERVED", False),
        ("This is a tornado emergency for Willard.", "TORNADO...OBSERVED", True),
        ("...TORNADO EMERGENCY FOR WILLARD...", "TORNADO...OBSERVED", True),
        ("A tornado is near Willard.", "TORNADO DAMAGE THREAT...CATASTROPHIC", True),
    ],
)
def test_only_an_emergency_in_force_here_tones_a_follow_up(words, tag, toned):
    update = single("SVSSGF", tagged(f"    {words}\n", tag), "CON TO.W", at=NOW + timedelta(minutes=5))
    assert message(single("TORSGF", WARNING, "NEW TO.W"), update).toned is toned


def test_test_wording_joined_by_underscores_is_a_test():
    assert single("TSUAT1", "...ISSUED_FOR_TEST_PURPOSES_ONLY...", "NEW TS.W").is_test


@pytest.mark.parametrize(
    "masthead",
    [
        "NATIONAL WEATHER SERVICE INDIANAPOLIS IN\n700 PM EDT (600 PM CDT) WED JUL 9 2025",
        "NATIONAL WEATHER SERVICE INDIANAPOLIS IN\n700 PM EDT /600 PM CDT/ WED JUL 9 2025",
        "National Weather Service Indianapolis IN 700 PM EDT Wed Jul 9 2025",
    ],
)
def test_odd_date_lines_date_the_product_and_are_not_read(masthead):
    text = f"WUUS53 KIND 092300\nSVRIND\nINC097-092345-\n\nWARNING\n{masthead}\n\nA storm is near.\n\n$$\n"
    decoded = decode(text, NOW)
    assert decoded.issued == datetime(2025, 7, 9, 23, tzinfo=UTC)
    assert decoded.segments[0].passage.body == "A storm is near."


def test_generated_times_are_in_the_products_zone_where_the_transmitter_keeps_it():
    both = office(transmitter(time_zones=("America/Bogota", "America/Chicago")))
    assert "has been issued until 5:07 PM CDT for" in heard(
        single("TORSGF", WARNING, "NEW TO.W"), config=both
    )


def test_pacific_zones_are_named():
    palau = office(transmitter(time_zones=("Pacific/Palau",)))
    assert "Issued at 6:07 AM Palau time Wednesday" in heard(single("SPSSGF", "Showers."), config=palau)


@pytest.mark.parametrize(
    ("tag", "sentence"),
    [
        ("TORNADO...OBSERVED", "A tornado has been observed."),
        ("EXTREME WIND THREAT...CATASTROPHIC", "The extreme wind threat is catastrophic."),
        ("MAX WIND...> 130 MPH", "Winds of more than 130 miles per hour are possible."),
        ("LIGHTNING...CONTINUOUS", "The lightning is continuous."),
    ],
)
def test_tags_are_said_even_beside_other_reports(tag, sentence):
    body = WARNING.replace("moving east at 30 mph.", "moving east. Hail and wind were reported.")
    assert sentence in heard(single("TORSGF", tagged(body, tag), "NEW TO.W"))


def test_two_spells_of_one_hazard_are_both_said():
    first = segment("Gusts will reach 45 mph.", "NEW WI.Y 8")
    later = "/O.NEW.KSGF.WI.Y.0009.260506T1500Z-260507T0100Z/"
    said = heard(product("NPWSGF", first.replace("Z/\n", f"Z/\n{later}\n")))
    assert "until 5:07 PM CDT this afternoon" in said
    assert "from 10:00 AM CDT Wednesday until 8:00 PM CDT Wednesday" in said


def test_a_missing_person_alert_is_toned_and_without_a_config_raises_an_alarm():
    alert = single("MEPSGF", "An adult is missing.")
    assert message(alert).toned
    planned, _ = played(replace(office(), products={}), alert)
    assert [alarm.cause for alarm in planned.alarms] == [Cause.UNCONFIGURED_ALERT]


def test_outlooks_that_differ_name_their_areas():
    outlook = product("HWOSGF", segment("Storms are likely."), segment("It will be quiet.", ugc=CHRISTIAN))
    assert [crs.text.split(".")[0] for crs in messages(outlook)] == [
        "Here is the Hazardous Weather Outlook for Greene County in Missouri",
        "Here is the Hazardous Weather Outlook for Christian County in Missouri",
    ]


def test_a_watch_after_the_ampersands_is_said():
    watch = "A Tornado Watch remains in effect until 700 PM CDT."
    said = heard(single("TORSGF", f"{WARNING}\n    {watch}\n\n    Spotter net 3.\n", "NEW TO.W"))
    assert "A Tornado Watch remains in effect until 7:00 PM CDT." in said
    assert "Spotter" not in said


@pytest.mark.parametrize(
    ("written", "said"),
    [
        (
            "Fog lowers it to one NM within a few NM.",
            "Fog lowers it to one nautical mile within a few nautical miles.",
        ),
        ("Call 602- 555-2300.", "Call 6 0 2, 5 5 5, 2 3 0 0."),
        ("W SW winds, except NE 35 kt.", "West southwest winds, except northeast 35 knots."),
        ("Snow in Barnstable MA and Dukes MA Counties.", "Snow in Barnstable and Dukes Counties."),
        ("Water covers Rt. 9 and Oak Dr. near town.", "Water covers Route 9 and Oak Drive near town."),
        (
            "The areas were...\n\n  York River...\n\nThe storms are gone.",
            "The areas were York River. The storms are gone.",
        ),
        (
            "Stay away from the streams.\n\nUa iai lologa ma tafega i le taimi nei.\n\nTutuila",
            "Stay away from the streams.",
        ),
        (
            "Site      Stage   Flow\nGalena    ND      300\nOzark     4.0     200",
            "Galena, Flow 300. Ozark, Stage 4.0 feet, Flow 200.",
        ),
        (
            ".BR BOU 1031 M DH07/TX/TN/PP\nELAC2: Elizabeth  ::  6594 :DH3107/  59 / 35 /  0.10\n.End",
            "Elizabeth, high 59, low 35, precipitation 0.10 inches.",
        ),
    ],
)
def test_shorthand(written, said):
    assert spoken(written) == said


def test_a_tsunami_message_gives_the_earthquake_and_the_right_figures_after_the_evaluation():
    written = """
        TO - EMERGENCY MANAGEMENT

        MEASUREMENTS OR REPORTS OF TSUNAMI WAVE ACTIVITY

         GAUGE LOCATION        LAT   LON    TIME        AMPL         PER
         -------------------  ----- ------  -----  ---------------  -----
         HILO HI              19.7N 155.1W  0211Z   0.60M /  2.0FT  16MIN

         LAT  - LATITUDE (N-NORTH, S-SOUTH)

        EVALUATION

         STAY OUT OF THE WATER.

           ORIGIN TIME - 1055 AM HST 19 OCT 2026
           LOCATION    - SOUTH OF ALASKA
           MAGNITUDE   - 7.9  MOMENT
    """
    assert spoken(written) == (
        "STAY OUT OF THE WATER. AN EARTHQUAKE OF PRELIMINARY MAGNITUDE 7.9 OCCURRED SOUTH OF ALASKA AT "
        "10:55 AM "
        "HST. MEASUREMENTS OR REPORTS OF TSUNAMI WAVE ACTIVITY. AT HILO, THE MEASURED HEIGHT WAS 2.0 FEET."
    )


def zone_statement(wind, ugc, event="NEW HU.W"):
    body = f"""
        ...HURRICANE WARNING IN EFFECT...

        * WIND
            - THREAT TO LIFE AND PROPERTY THAT INCLUDES UNCERTAINTY: Potential for wind {wind} mph
                - PLAN: Plan for it.
                - ACT: Move to safe shelter.

            - POTENTIAL IMPACTS: Significant
                - Roofs are damaged.

        * TORNADO
            - THREAT TO LIFE AND PROPERTY THAT INCLUDES UNCERTAINTY: Tornadoes not expected
    """
    return segment(body, event, ugc=ugc)


def test_a_tropical_warning_gives_the_worst_threat_of_each_hazard_and_what_to_do():
    zones = product("TCVSGF", zone_statement("39 to 57", "MOZ090"), zone_statement("74 to 110", "MOZ095"))
    assert heard(zones).endswith(
        "Missouri. Wind, worst in Christian County. Potential for wind 74 to 110 miles per hour. Move to "
        "safe shelter."
    )
    assert "Wind" not in heard(product("TCVSGF", zone_statement("39 to 57", "MOZ090", "CAN HU.W")))


def test_a_long_tropical_statement_keeps_each_sections_first_words_and_its_advice():
    filler = " ".join(f"Detail number {number} follows here." for number in range(200))
    body = f"SITUATION OVERVIEW\n------------------\n\nThe storm is near. {filler}\n\n"
    said = heard(
        single(
            "HLSSGF", f"{body}PRECAUTIONARY/PREPAREDNESS ACTIONS...\n\nLeave the coast if you are told to."
        )
    )
    assert len(said.split()) < 300
    assert "The storm is near." in said
    assert "Leave the coast if you are told to." in said


@pytest.mark.parametrize("is_first", [True, False])
def test_a_particularly_dangerous_watch_says_so_and_is_toned_once(is_first):
    words = "TORNADO WATCH NUMBER 12\n\n...THIS IS A PARTICULARLY DANGEROUS SITUATION..."
    outline, counties = single("SEL2", words), single("WCNSGF", "Greene", "NEW TO.A")
    crs = message(*((outline, counties) if is_first else (counties, outline)))
    assert "in Missouri.\n\nThis is a particularly dangerous situation." in crs.text
    assert crs.toned is is_first
