import pytest

from formatter.config import Word
from formatter.crs import Language
from formatter.wording import Audience, speakable, word_problem
from tests.helpers.hearing import NOW, office, transmitter


def said(text, *words):
    return speakable(text, Language.ENGLISH, Audience(office(words=words), transmitter(), NOW))


def pattern(text, replacement):
    return Word(text, replacement, is_pattern=True)


def test_only_whole_words_are_replaced_in_any_case():
    assert (
        said("Nixa, NIXA's mayor and Nixaville.", Word("nixa", "Nicksa"))
        == "Nicksa, Nicksa's mayor and Nixaville."
    )


def test_a_number_is_not_replaced_within_a_time_or_a_decimal():
    assert said("Route 5 at 545 PM has 1.5 feet.", Word("5", "five")) == "Route five at 5:45 PM has 1.5 feet."


def test_the_longest_phrase_wins_even_across_a_line_break():
    words = Word("Bois", "Boys"), Word("Bois D'Arc", "Bo Dark")
    assert said("Near Bois\nD'Arc and Bois.", *words) == "Near Bo Dark and Boys."


def test_a_replacement_is_never_replaced_again():
    words = Word("wind", "wind gust"), Word("gust", "wind"), pattern("g.st", "breeze")
    assert said("The wind and a gust.", *words) == "The wind gust and a wind."


def test_an_entry_finds_text_that_was_already_made_speakable():
    assert said("On I-44 today.", Word("I-44", "the turnpike")) == "On the turnpike today."


def test_an_empty_replacement_drops_the_word_cleanly():
    assert said("Rain is very likely, very.", Word("very", "")) == "Rain is likely."


def test_a_pattern_uses_its_groups_and_matches_whole_words():
    assert said("Exit 12 and Brexit 12.", pattern(r"exit (\d+)", r"ramp \1")) == "ramp 12 and Brexit 12."


def test_a_pattern_that_would_backtrack_for_ever_finishes():
    text = "a" * 5000 + " b."
    assert said(text, pattern("(a+)+c", "x")).lower() == text


def test_a_thousand_entries_all_work():
    words = [Word(f"town{n}", f"place{n}") for n in range(900)]
    words += [pattern(f"creek{n}s?", f"stream{n}") for n in range(100)]
    assert said("From town899 to creek99s.", *words) == "From place899 to stream99."


@pytest.mark.parametrize(
    ("word", "reason"),
    [
        (Word(" ", "x"), "nothing to look for"),
        (Word("a" * 201, "x"), "longer than 200"),
        (Word("a", "x" * 501), "longer than 500"),
        (pattern("(a", "x"), "cannot be used"),
        (pattern(r"(a)\1", "x"), "cannot be used"),
        (pattern("a*", "x"), "where there is no text"),
        (pattern("(a)", r"\2"), "no such group"),
    ],
)
def test_a_faulty_entry_is_refused_and_never_holds_up_a_message(word, reason):
    assert reason in word_problem(word)
    assert said("Take cover.", word, Word("cover", "shelter")) == "Take shelter."


def test_a_replacement_cannot_end_the_message():
    assert "\x1b" not in said("Take cover.", Word("cover", "\x1bb"))
