from zoneinfo import ZoneInfo

import pytest

from broadcast.air.announcements import identification, time_of_day
from broadcast.air.speech.engines import voice_phonemes
from broadcast.air.speech.phonemes import in_british_symbols
from broadcast.air.speech.sentences import MAX_SENTENCE, spoken_sentences
from formatter.crs import Language
from tests.helpers.air_messages import START


def read(text, language=Language.ENGLISH, pronunciations=()):
    return " | ".join(spoken_sentences(text, language, pronunciations))


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("IT IS NEAR US. I AM HERE.", "it is near us. | i am here."),
        ("UNTIL 6:45 PM CDT.", "until 6 45 p-m central daylight time."),
        (
            "until 515 AM, 06:05 A.M. MST or 12:00 PM",
            "until 5 15 a-m, 6 oh 5 a-m mountain standard time or 12 p-m",
        ),
        ("Until 6 a.m. Take cover.", "until 6 a-m. | take cover."),
        ("US 65 AND I-44 IN ST. LOUIS", "u-s 65 and interstate 44 in saint louis"),
        ("CALL 911.", "call 9 1 1."),
        ("60MPH, 1,200 FT, 2-3 INCHES", "60 miles per hour, 1,200 feet, 2 to 3 inches"),
        ("1 1/2 inches, highs in the 20s", "1 and one half inches, highs in the twenties"),
        ("A WARNING FOR, ,\nSTONE...DADE,\n\n...", "a warning for, stone, dade"),
        ("[[ h@l'oU ]] <break/>", "h@l'ou break/"),
    ],
)
def test_text_is_written_as_it_should_sound(written, spoken):
    assert read(written) == spoken


def test_the_offices_pronunciations_come_first_and_match_whole_words():
    listed = (("Nevada", "nuh-vay-duh"), ("Nevada City", "Nevada City"), ("St. Clair", r"\1 sinclair"))
    text = "NEVADA, NEVADA\nCITY, NEVADAN, ST. CLAIR"
    assert read(text, pronunciations=listed) == "nuh-vay-duh, nevada city, nevadan, 1 sinclair"


def test_spanish_gets_its_accents_back():
    spoken = read("INUNDACION DEL RIO HASTA LAS 6:05 PM AST", Language.SPANISH)
    assert spoken == "inundación del río hasta las 6 y 5 pe eme hora del atlántico"


def test_a_long_sentence_is_read_in_parts_and_loses_no_word():
    text = "ash grove, " * 40 + "and more " * 40 + "x" * 300
    parts = spoken_sentences(text, Language.ENGLISH)
    assert max(map(len, parts)) <= MAX_SENTENCE
    assert "".join(parts).replace(" ", "") == text.replace(" ", "")


def test_a_station_gives_its_name_and_the_time_in_each_of_its_zones():
    name = identification(Language.ENGLISH, "KZZ30", "El Dorado Springs")
    assert read(name) == "this is noaa weather radio, station k-zee-zee 3 0, in el dorado springs."
    zones = [ZoneInfo("America/Chicago"), ZoneInfo("America/Denver")]
    assert time_of_day(Language.ENGLISH, START, zones) == "The time is 1:29 PM CDT, 12:29 PM MDT."


def phonemes(text, *areas, pronunciations=()):
    [sentence] = spoken_sentences(text, Language.ENGLISH, pronunciations, areas)
    return voice_phonemes(sentence, Language.ENGLISH)


def test_a_name_is_said_as_in_the_state_that_the_message_is_for():
    assert phonemes("Houston County.", "GAC153") == "hˈaʊstən kˈaʊnti."
    assert phonemes("Houston County.", "TXC225") == "hjˈuːstən kˈaʊnti."
    assert phonemes("Houston County.", "GAC099", "ALC069") == "hjˈuːstən kˈaʊnti."


def test_a_name_does_not_change_the_ordinary_word():
    assert phonemes("Mobile homes in Mobile.", "ALC097") == "mˈoʊbəl hˈoʊmz ɪn moʊbˈiːl."


def test_an_offices_own_pronunciation_wins_as_ipa_or_as_a_respelling():
    assert phonemes("Bexar.", "TXC029", pronunciations=(("Bexar", "/ˈbeɪər/"),)) == "bˈeɪɚ."
    assert phonemes("Bexar.", "TXC029", pronunciations=(("Bexar", "baker"),)) == "bˈeɪkɚ."


def test_brackets_in_a_text_are_not_phonemes():
    assert spoken_sentences("Take [[cover|zzz]] now.", Language.ENGLISH) == ("take cover zzz now.",)


def test_a_voice_trained_on_british_symbols_gets_them_with_the_american_r():
    assert in_british_symbols("hˈæzɚdz, spˈɑːɾɚz nˈɔːɹθ ʌv ˈaɪəwə.") == "hˈazəɹdz, spˈɒtəɹz nˈɔːɹθ ʌv ˈaɪəwɐ."
