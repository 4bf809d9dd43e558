import pytest

from formatter.merging import merge, with_own_words


@pytest.mark.parametrize(
    ("base", "mine", "theirs", "merged"),
    [
        ({"a": 1, "b": 1}, {"a": 2, "b": 1}, {"a": 1, "b": 3}, {"a": 2, "b": 3}),
        ({"a": 1}, {"a": 2}, {"a": 2}, {"a": 2}),
        ({"a": 1, "b": 1}, {"b": 1}, {"a": 1, "b": 1, "c": None}, {"b": 1, "c": None}),
        ({"a": {"x": 1}}, {"a": {"x": 2}}, {"a": {"x": 1, "y": 1}}, {"a": {"x": 2, "y": 1}}),
        ({"a": list("PQ")}, {"a": list("PMQ")}, {"a": list("PQT")}, {"a": list("PMQT")}),
        ({"a": list("PQR")}, {"a": list("QR")}, {"a": list("PQT")}, {"a": list("QT")}),
        ({"a": list("PQR")}, {"a": list("RPQ")}, {"a": list("PTQR")}, {"a": list("RPTQ")}),
    ],
)
def test_both_changes_are_kept(base, mine, theirs, merged):
    result = merge(base, mine, theirs)
    assert (result.values, result.conflicts) == (merged, ())


@pytest.mark.parametrize(
    ("base", "mine", "theirs"),
    [
        (1, 2, 3),
        ({"x": 1}, {"x": 2}, {"x": 3}),
        ([1, 2], [5, 2], [1, 6]),
        (list("PQR"), list("RPQ"), list("QPR")),
    ],
)
def test_where_both_changed_one_part_mine_wins_and_the_field_is_named(base, mine, theirs):
    result = merge({"a": base}, {"a": mine}, {"a": theirs})
    assert (result.values, result.conflicts) == ({"a": mine}, ("a",))


ORDER = "An order for {0}, until 5 PM.\n\nGo south.\n\nIt is for {0}."
WHOLE, OWN = ORDER.format("Barry, Greene and Stone Counties"), ORDER.format("Stone County")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("south", "north"),
        ("5 PM", "6 PM"),
        ("An order", "Urgent. An order"),
        ("Go south.\n\n", ""),
        ("PM.", "PM. Hurry."),
    ],
)
def test_a_text_keeps_its_own_list_through_an_edit_of_other_words(old, new):
    assert with_own_words(WHOLE, WHOLE.replace(old, new), OWN) == OWN.replace(old, new)


def test_a_sentence_can_follow_the_list():
    assert with_own_words(WHOLE, f"{WHOLE} Hurry.", OWN) == f"{OWN} Hurry."


@pytest.mark.parametrize(
    "edited",
    ["Barry, go north. Greene and Stone, go south.", WHOLE.replace("for Barry", "for all but Barry")],
)
def test_words_that_touch_the_list_stand_as_typed(edited):
    assert with_own_words(WHOLE, edited, OWN) == edited
