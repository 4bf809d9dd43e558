"""Whatever a file holds, a reader gives changes that can be saved, or a reason."""

import pytest
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from broadcast.configuration.diff import in_lines
from broadcast.configuration.files.importers import Importer, Layout
from broadcast.configuration.merge import draft
from broadcast.configuration.snapshot import Snapshot
from broadcast.configuration.validation import RefusedError
from formatter.text_files import MAX_BYTES, UnreadableError
from tests.helpers.coverage_lists import table
from tests.helpers.product_writer import product, segment
from tests.helpers.settings_editing import SAMPLES, bring_in
from tests.helpers.site_database import SITE_DATABASE

pytestmark = pytest.mark.slow

WORDS = 'Word,Replacement\nMoDOT,the highway department\n"Joplin, MO",Joplin\nNO,\n'
SOUND = {
    Layout.OFFICE: (SAMPLES / "office-format-1.yaml").read_text(),
    Layout.PRODUCT_CFG: (SAMPLES / "product.cfg").read_text(),
    Layout.WORDS: WORDS,
    Layout.PRONUNCIATIONS: WORDS,
    Layout.ZONES: (SAMPLES / "zones.dbx").read_text(),
    Layout.COVERAGE: table(),
    Layout.ASC: SITE_DATABASE,
    Layout.REFUSED_WORDS: "# refused\ndarn\ntwo words\n",
}
MARKS = [*",|;:\t\n\"'[]{}#&*!-? 0YNAI", "null", "\n- ", "\n  ", "9" * 30, "-1", "1e999", "²", "\\", "---\n"]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(["", *MARKS]) | st.text(max_size=4)),
    min_size=1,
    max_size=3,
)


@pytest.fixture
def snapshot(office):
    bring_in("office", SOUND[Layout.OFFICE])
    return Snapshot.of(office.id)


def read_or_refuse(layout, data, snapshot):
    try:
        reading = Importer(layout).read(data, snapshot)
    except UnreadableError as error:
        return str(error)
    assert all(row.meaning or row.error for row in reading.rows)
    try:
        in_lines(draft(snapshot, reading.changes).changes)
    except RefusedError as error:
        assert layout is Layout.ASC  # which is taken whole or not at all
        return str(error)
    return None


@pytest.mark.parametrize("layout", Layout)
@seed(1)
@settings(max_examples=100, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(edits=EDITS, noise=st.binary(max_size=60))
def test_a_damaged_file(layout, snapshot, edits, noise):
    text = SOUND[layout]
    for place, cut, put in edits:
        start = round(place * len(text))
        text = text[:start] + put + text[start + cut :]
    assert read_or_refuse(layout, text.encode(), snapshot) != ""
    assert read_or_refuse(layout, noise, snapshot) != ""


@pytest.mark.parametrize("layout", Layout)
def test_files_at_the_size_limit_end_and_larger_ones_are_refused(layout, snapshot):
    for unit in (",", "[", "- ", "a\n", "a,\n,", " " * 1900 + "x\n", '" ' * 900 + "\n", "[" * 1900 + ",b\n"):
        assert read_or_refuse(layout, (unit * (MAX_BYTES // len(unit))).encode(), snapshot) != ""
    assert "too large" in read_or_refuse(layout, b"a" * (Importer(layout).limit + 1), snapshot)


@pytest.mark.parametrize("chosen", Layout)
def test_a_file_of_another_kind_is_refused(office, chosen):
    snapshot = Snapshot.of(office.id)
    for text in {*SOUND.values(), product("HWOSGF", segment(["MOC077"]))} - {SOUND[chosen]}:
        with pytest.raises(UnreadableError):
            Importer(chosen).read(text.encode(), snapshot)


def test_the_refusal_says_what_the_file_seems_to_be(office):
    with pytest.raises(UnreadableError, match="it looks like NWRWAVES' product"):
        bring_in("refused-words", SOUND[Layout.PRODUCT_CFG])
