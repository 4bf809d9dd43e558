"""A TCV has a segment for every zone, and most of each repeats the one before."""

from formatter.crs import Tone
from tests.helpers.hearing import (
    CHRISTIAN,
    GREENE,
    WEBSTER,
    heard,
    messages,
    office,
    product,
    segment,
    transmitter,
)

HURRICANE = "NEW HU.W 1001"
SURGE = """
* STORM SURGE
    - LATEST LOCAL FORECAST: Up to 6 feet above ground
"""


def zone(code, town, wind, *, act="Shelter now.", more="", event=HURRICANE, headline="HURRICANE WARNING"):
    body = f"""
...{headline} IN EFFECT...

* LOCATIONS AFFECTED
    - {town}

* WIND
    - Peak Wind Forecast: {wind} mph

    - ACT: {act}
{more}
* FOR MORE INFORMATION:
    - https://ready.gov/{town}
"""
    return segment(body, event, ugc=code)


def statement(*zones):
    return product("TCVSGF", *zones)


def test_zones_under_one_warning_get_one_burst_and_hear_shared_words_once():
    tcv = statement(zone(GREENE, "Willard", 90), zone(CHRISTIAN, "Nixa", 75), zone(WEBSTER, "Seymour", 90))
    [message] = messages(tcv)
    assert (message.tone, set(message.areas)) == (Tone.ALERT, {GREENE, CHRISTIAN, WEBSTER})
    assert " ".join(message.text.split()) == (
        "A HURRICANE WARNING IS IN EFFECT. "
        "This applies to Christian, Greene and Webster Counties in Missouri. "
        "LOCATIONS AFFECTED. Willard, Nixa, Seymour. WIND. "
        "For Greene and Webster Counties, Peak Wind Forecast, 90 miles per hour. "
        "For Christian County, Peak Wind Forecast, 75 miles per hour. "
        "For all areas, Shelter now."
    )


def test_a_threat_that_only_some_zones_face_names_them():
    said = heard(statement(zone(GREENE, "Willard", 90), zone(CHRISTIAN, "Nixa", 90, more=SURGE)))
    assert said.endswith(
        "WIND. Peak Wind Forecast, 90 miles per hour. Shelter now. "
        "STORM SURGE. For Christian County, LATEST LOCAL FORECAST, Up to 6 feet above ground."
    )


def test_zones_in_two_states_keep_their_states():
    said = heard(statement(zone(GREENE, "Willard", 90), zone("KSC011", "Uniontown", 75)))
    assert "For Bourbon County in Kansas, Peak Wind Forecast, 75" in said


def test_zones_under_another_warning_get_their_own_message():
    storm = zone(WEBSTER, "Seymour", 50, event="NEW TR.W 1001", headline="TROPICAL STORM WARNING")
    planned = messages(statement(zone(GREENE, "Willard", 90), storm, zone(CHRISTIAN, "Nixa", 75)))
    assert [(each.nnn, set(each.areas)) for each in planned] == [
        ("HUW", {GREENE, CHRISTIAN}),
        ("TRW", {WEBSTER}),
    ]
    assert "Seymour" not in planned[0].text


def test_a_transmitter_reads_nothing_of_zones_that_it_does_not_serve():
    tcv = statement(zone("MOC213", "Branson", 110), zone(GREENE, "Willard", 90), zone(CHRISTIAN, "Nixa", 75))
    said = heard(tcv, config=office(transmitter()))
    assert "Branson" not in said
    assert "110" not in said


def test_sections_can_still_be_chosen():
    tcv = statement(zone(GREENE, "Willard", 90), zone(CHRISTIAN, "Nixa", 75, more=SURGE))
    said = heard(tcv, config=office(products={"HU.W": {"sections": ("surge",)}}))
    assert "6 feet" in said
    assert "Peak Wind" not in said


def test_a_phrase_raises_tones_only_for_the_zone_that_has_it():
    def zones(event, act):
        return zone(GREENE, "Willard", 90, event=event), zone(CHRISTIAN, "Nixa", 90, event=event, act=act)

    config = office(products={"HU.W": {"raise_tones_on": ("EYEWALL",)}})
    first = statement(*zones(HURRICANE, "Shelter now."))
    later = statement(*zones("CON HU.W 1001", "The eyewall is here."))
    planned = messages(first, later, config=config)
    assert {each.areas: each.tone for each in planned} == {(CHRISTIAN,): Tone.ALERT, (GREENE,): Tone.NONE}
