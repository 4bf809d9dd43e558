"""Convective watches, whose county tables give way to generated words."""

from datetime import timedelta

from formatter.crs import Tone
from tests.helpers.hearing import NOW, heard, message, messages, office, product, segment, single, transmitter

SPRINGFIELD = office(transmitter())
TABLE = "MO\n.    MISSOURI COUNTIES INCLUDED ARE\n\nCHRISTIAN            GREENE              JASPER"
CITIES = "THIS INCLUDES THE CITIES OF NIXA AND SPRINGFIELD."
OUTLINE = product(
    "WOU2",
    segment(TABLE, "NEW TO.A 212", ugc="MOC043-077-097", minutes=353, office="KWNS"),
    "ATTN...WFO...SGF...\n",
    title="TORNADO WATCH OUTLINE UPDATE FOR WT 212",
    overview="TORNADO WATCH 212 IS IN EFFECT UNTIL 1000 PM CDT FOR THE\n FOLLOWING LOCATIONS",
    office="KWNS",
)


def notification(action, ugc, *, after=2, until=353):
    at = NOW + timedelta(minutes=after)
    return single(
        "WCNSGF", f"{TABLE}\n\n{CITIES}", f"{action} TO.A 212", ugc=ugc, at=at, minutes=until - after
    )


def test_an_outline_names_only_the_transmitters_counties():
    assert heard(OUTLINE, config=SPRINGFIELD) == (
        "The National Weather Service has issued Tornado Watch 212, in effect until 10:00 PM CDT this "
        "evening for the following counties, in Missouri, Christian and Greene. A Tornado Watch means that "
        "conditions are favorable for tornadoes and severe thunderstorms. Know where you would take shelter, "
        "and listen for warnings."
    )


def test_the_second_source_adds_only_what_is_new():
    assert message(OUTLINE, config=SPRINGFIELD).tone is Tone.ALERT
    assert messages(OUTLINE, notification("NEW", "MOC043-077"), config=SPRINGFIELD) == []
    added = message(OUTLINE, notification("NEW", "MOC043-077-225"), config=SPRINGFIELD)
    assert (added.tone, added.areas) == (Tone.ALERT, ("MOC225",))
    assert "for Webster County in Missouri." in added.text


def test_cities_are_read_only_where_all_their_counties_are():
    assert CITIES in heard(notification("NEW", "MOC043-077"), config=SPRINGFIELD)
    assert "CITIES" not in heard(notification("NEW", "MOC043-077-097"), config=SPRINGFIELD)


def test_an_extension_in_time():
    said = heard(OUTLINE, notification("EXT", "MOC043-077", after=60, until=473), config=SPRINGFIELD)
    assert said.startswith(
        "Tornado Watch 212 has been extended, and is now in effect until midnight CDT tonight"
    )


def test_an_extension_in_area():
    said = heard(OUTLINE, notification("EXA", "MOC225", after=60), config=SPRINGFIELD)
    assert "has been extended to include Webster County in Missouri." in said


def test_a_partial_cancellation_leaves_the_rest_on_the_air():
    texts = [
        crs.text for crs in messages(OUTLINE, notification("CAN", "MOC077", after=60), config=SPRINGFIELD)
    ]
    assert "Tornado Watch 212 has been cancelled for Greene County in Missouri." in texts
    assert any(text.startswith("The following now applies only to Christian County") for text in texts)
