import pytest

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.files.word_file import MAX_ENTRIES, SEPARATORS
from broadcast.models import Pronunciation, Word
from formatter.crs import Language
from formatter.text_files import UnreadableError
from tests.helpers.settings_editing import add, bring_in, read

pytestmark = pytest.mark.usefixtures("office")

PAIRS = {"MoDOT": "the highway department", "NO": "north", "007": "double oh seven", "Cañon": "canyon"}


def words():
    return dict(Word.objects.values_list("text", "replacement"))


@pytest.mark.parametrize("separator", [*SEPARATORS, " = ", " || ", "\t\t", ", "])
def test_each_common_layout(separator):
    lines = [separator.join(pair) for pair in [("Word", "Replacement"), *PAIRS.items()]]
    reading = bring_in("words", "\r\n".join(["# ours", "", *lines]).encode("utf-16"))
    assert words() == PAIRS
    assert [row.meaning for row in reading.rows[:2]] == [
        "Column headings.",
        "Say “the highway department” for “MoDOT”.",
    ]
    assert "parted by" in reading.notes[0]


def test_marks_within_entries_do_not_mislead():
    bring_in("words", "10:30||ten thirty, local time\nA=B||a equals b, or so")
    bring_in("words", '"Joplin, MO","Joplin, Missouri",,\n5",five inches,,')
    assert words() == {
        "10:30": "ten thirty, local time",
        "A=B": "a equals b, or so",
        "Joplin, MO": "Joplin, Missouri",
        '5"': "five inches",
    }


def test_headings_say_which_columns_matter():
    reading = bring_in("words", "Our words;;\nNotes;Replace with;Word\nlocal;north;NO\n;;BULLETIN\nshort;row")
    assert words() == {"NO": "north", "BULLETIN": ""}
    assert [row.meaning for row in reading.rows[:2]] == ["A title.", "Column headings."]
    assert reading.refused[0].error == "it has 2 columns, and the headings have 3"


def test_a_code_page_that_cannot_be_known_is_doubted():
    assert (
        "save the file as UTF-8"
        in read("words", "Cañon,canyon".encode("mac-roman") + b"\xa8").rows[0].doubts[0]
    )


def test_the_separator_can_be_named():
    bring_in("words", "a=b,c", separator=",")
    assert words() == {"a=b": "c"}


def test_rows_that_cannot_be_read_are_named_and_the_rest_are_taken():
    reading = bring_in("words", f"a,b\nalone\nc,d,e\n,f\nA,other\n{'x' * 201},long\ng,h\na,b")
    assert [(row.line, row.error[:19]) for row in reading.refused] == [
        (2, "it lacks a comma be"),
        (3, "it has 3 columns, n"),
        (4, "there is no word be"),
        (5, "line 1 already says"),
        (6, "Word “xxxxxxxxxxxxx"),
    ]
    assert words() == {"a": "b", "g": "h"}


def test_a_deletion_and_a_seeming_pattern_are_pointed_out():
    reading = bring_in("words", "BULLETIN\t\n\\d+ KT\tknots")
    assert [
        "not be spoken" in reading.rows[0].doubts[0],
        "letter for letter" in reading.rows[1].doubts[0],
    ] == [True, True]
    assert not Word.objects.filter(is_pattern=True).exists()


def test_entries_already_there_are_updated_or_kept():
    add(ItemKind.WORD, text="modot", replacement="old", language="ENG")
    add(ItemKind.WORD, text="QLCS", replacement="line of storms", language="ENG")
    bring_in("words", "MODOT=new")
    assert words() == {"modot": "new", "QLCS": "line of storms"}


def test_spanish_pronunciations():
    reading = bring_in("pronunciations", "Mayaguez;Mayagüez\nPonce;", language=Language.SPANISH)
    assert list(Pronunciation.objects.values_list("written", "spoken", "language")) == [
        ("Mayaguez", "Mayagüez", "SPA")
    ]
    assert "cannot be blank" in reading.refused[0].error


def test_a_long_list_takes_few_queries_and_a_longer_one_is_refused(django_assert_max_num_queries):
    with django_assert_max_num_queries(45):
        bring_in("words", "\n".join(f"w{number},word" for number in range(1000)))
    with pytest.raises(UnreadableError, match="limit of 5,000 entries"):
        read("words", "a,b\n" * (MAX_ENTRIES + 1))


def test_a_cell_that_goes_on_in_the_next_line_is_doubted():
    assert "not closed" in read("words", 'MoDOT,"the highway\ndepartment"\nNO,north').rows[0].doubts[0]
