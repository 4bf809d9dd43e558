"""A warning in a few seconds, from nothing but its CRS file."""

from dataclasses import replace

import pytest

from formatter.config import Word
from formatter.crs import CallToAction, Language
from formatter.offices import any_office
from formatter.wording import short_form
from formatter.wording.essentials import main_instruction, sentences_of
from tests.helpers.air_messages import START, message

OFFICE = any_office()


def short(nnn, text, office=OFFICE, **fields):
    crs = message(nnn, until=46, text=text, **fields)
    words = short_form(crs, nnn, crs.areas, office, office.transmitters[0], START)
    return words and " ".join(" ".join(words).split())


def test_another_formatters_capitals_and_run_on_lists_are_understood():
    text = (
        "THE NATIONAL WEATHER SERVICE IN SPRINGFIELD HAS ISSUED A\n\nSEVERE THUNDERSTORM WARNING FOR,\n"
        "GREENE COUNTY,\n\nUNTIL 215 PM, AT 129 PM, RADAR INDICATED A STORM NEAR ST. LOUIS STREET. LOCATIONS "
        "IMPACTED INCLUDE,\nWILLARD, ASH GROVE, FOR YOUR SAFETY, TAKE COVER INSIDE A BUILDING."
    )
    assert short("SVR", text) == (
        "Severe Thunderstorm Warning for Greene County in Missouri, UNTIL 215 PM. "
        "FOR YOUR SAFETY, TAKE COVER INSIDE A BUILDING."
    )


@pytest.mark.parametrize(
    ("text", "instruction"),
    [
        ("TAKE COVER NOW! Move to a basement. Avoid windows.", "TAKE COVER NOW! Move to a basement."),
        ("If on the lake, move to shore. Seek shelter inside a building.", "Seek shelter inside a building."),
        ("Turn around, don't drown. Most flood deaths occur in vehicles.", "Turn around, don't drown."),
        ("The storm will move to Nixa. Residents should evacuate now.", "Residents should evacuate now."),
        ("Leave plenty of room. Do not travel on icy roads tonight.", "Do not travel on icy roads tonight."),
    ],
)
def test_the_main_instruction_is_the_plainest_order(text, instruction):
    assert " ".join(main_instruction(sentences_of(text)).sentences) == instruction


def test_a_bare_warning_gets_its_end_from_its_header_and_the_standard_instruction():
    assert short("TOR", "A tornado is near Willard. If you see it, move to a ditch.") == (
        "Tornado Warning for Greene County in Missouri, until 2:15 PM CDT. Take cover now. "
        "Move to a basement, or an interior room on the lowest floor of a sturdy building."
    )


def test_a_timed_call_to_action_can_be_the_instruction():
    call = CallToAction(15, "Go to the shelter in the courthouse now.")
    assert short("TOR", "A tornado is near Willard.", call_to_action=call).endswith(call.text)


def test_an_emergency_is_said():
    text = "Tornado Warning until 2 PM CDT. TORNADO EMERGENCY FOR WILLARD. Take shelter below ground."
    assert short("TOR", text) == (
        "Tornado Warning for Greene County in Missouri, until 2 PM CDT. TORNADO EMERGENCY FOR WILLARD. "
        "Take shelter below ground."
    )


def test_a_long_fused_warning_keeps_its_own_name_and_never_takes_another_end_for_its_own():
    text = (
        "A Typhoon Warning is in effect. A Flood Watch is in effect until 6 PM CDT. Move to a sturdy shelter."
    )
    assert short("HUW", text) == "Typhoon Warning for Greene County in Missouri. Move to a sturdy shelter."


def test_a_warning_that_has_yet_to_begin_says_when_it_does():
    text = "BLIZZARD WARNING IN EFFECT FROM 6 AM SUNDAY TO MIDNIGHT CST SUNDAY NIGHT. Do not travel."
    assert "FROM 6 AM SUNDAY TO MIDNIGHT CST SUNDAY NIGHT." in short("BZW", text)


def test_a_civil_message_also_says_what_has_happened():
    text = (
        "The following message is transmitted at the request of the county sheriff. A tank car is leaking "
        "chlorine at the Nichols rail yard. Crews are there. People within a mile must shelter in place."
    )
    assert short("HMW", text) == (
        "Hazardous Materials Warning for Greene County in Missouri, until 2:15 PM CDT this afternoon. "
        "A tank car is leaking chlorine at the Nichols rail yard. People within a mile must shelter in place."
    )


@pytest.mark.parametrize(
    ("nnn", "text"),
    [
        ("TOR", "This is a test message. A Tornado Warning is in effect. Take cover now."),
        ("CEM", "Roads across the county are covered in ice, and many are closed."),
        ("HLS", "A hurricane is near. Move to a shelter."),
    ],
)
def test_what_a_few_words_could_misstate_has_no_short_form(nnn, text):
    assert short(nnn, text) is None


def test_spanish_stays_spanish():
    text = "Se ha emitido un Aviso de tornado hasta las 2:15 PM CDT. Busque refugio ahora. Vaya a un sotano."
    assert short("TOR", text, language=Language.SPANISH) == (
        "Aviso de tornado para el condado de Greene en Misuri, hasta las 2:15 PM CDT. "
        "Busque refugio ahora. Vaya a un sotano."
    )


def test_the_offices_names_and_word_list_apply():
    office = replace(OFFICE, area_names={"MOC077": "Green"}, words=(Word("Missouri", "Mizzou"),))
    assert short("SVR", "Storms.", office).startswith(
        "Severe Thunderstorm Warning for Green County in Mizzou,"
    )
