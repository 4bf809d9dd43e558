import pytest

from formatter.merging import merge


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
