import pytest

from formatter.areas import AreaKind, directory
from formatter.areas.states import is_marine, same_state, state_name


@pytest.mark.parametrize(
    ("code", "english", "spanish"),
    [
        ("MO", "Missouri", "Misuri"),
        ("NMC013", "New Mexico", "Nuevo México"),
        ("TX", "Texas", "Texas"),
        ("VI", "Virgin Islands", "Islas Vírgenes"),
        ("GM", None, None),
        ("XX", None, None),
    ],
)
def test_state_is_named_in_both_languages(code, english, spanish):
    assert (state_name(code), state_name(code, spanish=True)) == (english, spanish)


@pytest.mark.parametrize(
    ("code", "number"),
    [("MO", 29), ("ALC001", 1), ("PR", 72), ("GU", 66), ("GM", 77), ("LMZ741", 92), ("XX", None)],
)
def test_same_number_of_a_state_or_water(code, number):
    assert same_state(code) == number


def test_every_area_can_be_put_in_a_same_header():
    for area in directory().areas():
        assert same_state(area.state)
        assert is_marine(area.code) == (area.kind is AreaKind.MARINE) == (state_name(area.state) is None)
