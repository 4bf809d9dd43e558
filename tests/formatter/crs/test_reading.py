"""Other programs' CRS files, sound and not."""

import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formatter.crs import CrsError, is_crs, read_crs
from formatter.offices import default_office
from formatter.planning import State, plan
from formatter.text_files import read_text
from tests.helpers.corpus import CORPUS, needs, needs_corpus
from tests.helpers.product_samples import WARNING, products

FILE = (
    "\x1baT_ENGSTLSVSSGF25050620102505062010        112R012CD INMOC043-MOC077c2505062045"
    "\n\nStorms.\n\n\x1bb\n"
)
AREAS = ("MOC043", "MOC077")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param("\x1ba", "ZCZC STLSVSSGF\n\x1ba", id="an AFOS header"),
        pytest.param("\x1bb", "\x1bb\nNNNN", id="an end code"),
        pytest.param("T_ENG", "V_ENG", id="voice format"),
        pytest.param(" " * 8, " ", id="collapsed spaces"),
        pytest.param("-MOC077", "-077", id="short area codes"),
        pytest.param("INMOC", "IN3700 9340 3720 9340 3720 9310 MOC", id="a polygon before the areas"),
        pytest.param("\n", " \r\n", id="CRLF and trailing spaces"),
    ],
)
def test_other_spellings_of_one_message(old, new):
    assert read_crs(read_text(FILE.replace(old, new).encode())) == read_crs(FILE)


def test_a_range_of_areas():
    assert read_crs(FILE.replace("MOC043-MOC077", "MOZ055>057"))[0].areas == ("MOZ055", "MOZ056", "MOZ057")


def test_a_replacement_may_have_no_text():
    [message] = read_crs(FILE.replace("\n\nStorms.\n\n", ""))
    assert (message.text, message.mrd, message.replaces, message.areas) == ("", 112, (12,), AREAS)


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [
        ("\x1ba", "", "begin message indicator"),
        ("T_ENG", "T_FRE", "message format"),
        ("STLSVS", "stlsvs", "product identifier"),
        ("SGF2505", "SGF2513", "creation time"),
        ("2010 ", "201 ", "effective time"),
        (" " * 8, "", "periodicity"),
        ("R012", "R12", "MRD"),
        ("CD I", "QD I", "active/inactive"),
        ("CD I", "CQ I", "delete/save"),
        ("CD I", "CDI", "confirmation"),
        (" IN", " QN", "interrupt flag"),
        ("INMOC", "IQMOC", "alert tone"),
        ("MOC077", "MOC77", "listening area codes"),
        ("c2505062045", "c2505062545", "expiration time"),
        ("Storms.", "Storms.\x1eGo.", "call to action"),
        ("\x1bb", "", "end message indicator"),
    ],
)
def test_a_fault_names_its_field(old, new, field):
    with pytest.raises(CrsError) as raised:
        read_crs(FILE.replace(old, new))
    assert raised.value.field == field


def test_crs_files_are_told_from_products_even_without_their_esc():
    assert [is_crs(text) for text in (FILE, FILE.replace("\x1b", ""), WARNING)] == [True, True, False]


@settings(max_examples=500, derandomize=True, database=None, deadline=None)
@given(st.integers(0, len(FILE)), st.integers(0, 12), st.text("0129 ACRFc->\n\x1b\x1e\u0663", max_size=12))
def test_a_damaged_file_is_read_or_refused(start, length, scrap):
    try:
        messages = read_crs(FILE[:start] + scrap + FILE[start + length :])
    except CrsError:
        return
    assert read_crs("".join(message.written() for message in messages)) == messages


@pytest.mark.timeout(60)
@pytest.mark.parametrize("filler", ["1", " ", "MOC001-", "001>999-", "\x1ba", "> "])
def test_an_endless_header_is_refused(filler):
    with pytest.raises(CrsError):
        read_crs(FILE.replace("MOC077", filler * (200_000 // len(filler)) + "?"))


@needs("documented")
def test_springfields_documented_headers_are_reproduced():
    office, state = default_office("SGF"), State()
    [springfield] = (each for each in office.transmitters if each.label == "SGF")
    office = replace(office, transmitters=(springfield,))
    for name in ("springfield-svr", "springfield-svs"):
        [product] = products((CORPUS / "documented" / f"{name}.txt").read_bytes())
        [theirs] = read_crs((CORPUS / "documented" / f"{name}.crs").read_text())
        planned = plan(product, office, state, product.issued)
        state = state.after(planned, product.issued)
        [ours] = (bulletin.crs for bulletin in planned.released)
        assert set(ours.areas) == set(theirs.areas)
        assert replace(ours, text="", areas=()) == replace(theirs, text="", areas=())


@needs_corpus
def test_the_real_headers_printed_in_the_reference_texts():
    """The scans lost the ESC characters, and tore one header apart."""
    scans = "".join(path.read_text() for path in (CORPUS.parent / "reference").glob("*.txt"))
    if not (headers := re.findall(r"^_?aT[_ ](ENG\w+ \d{3}\S+ \w\w\S+)$", scans, re.MULTILINE)):
        pytest.skip("there are no reference texts beside the corpus")
    messages = [read_crs(f"\x1baT_{header}\nText.\x1bb")[0] for header in headers]
    assert {(message.mrd, message.replaces, message.tone) for message in messages} == {
        *((mrd, (), "A") for mrd in (241, 242, 143, 144, 250)),
        (444, (), "N"),
        (343, (143,), "N"),
    }
