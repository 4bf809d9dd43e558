"""The heading, segments and passages of a product."""

import pytest

from formatter.products.segments import MAX_SEGMENTS
from formatter.text_files import UnreadableError
from tests.helpers.product_samples import ADVISORY, DATE_LINE, UGC, VTEC, WARNING, read


def test_a_warning():
    product = read()
    [segment] = product.segments
    assert (product.office, product.awips_id, product.warnings) == ("KSGF", "TORSGF", ())
    assert product.masthead[1] == "Tornado Warning"
    assert segment.passage.body.startswith("The National Weather Service in")
    assert segment.passage.body.endswith("25 mph.")
    assert segment.passage.calls_to_action == "Go to a basement now. Stay away from windows."
    assert segment.passage.polygon == ((37.0, -93.4), (37.2, -93.4), (37.2, -93.1), (37.0, -93.1))
    assert segment.passage.tags == {"TORNADO": "OBSERVED", "MAX HAIL SIZE": "1.00 IN"}
    assert segment.passage.supplement == ""


def test_a_segmented_product():
    product = read(ADVISORY)
    first, second = product.segments
    assert product.overview.headlines == ("A WINDY NIGHT",)
    assert product.overview.body == ".A strong front crosses the Ozarks this evening."
    assert first.passage.headlines == (
        "HIGH WIND WARNING IN EFFECT FROM 6 PM THIS EVENING TO 1 AM CDT WEDNESDAY",
        "WIND ADVISORY NO LONGER IN EFFECT",
    )
    assert first.passage.supplement == "More at the next update."
    assert (first.name_of("MOZ095"), second.names) == ("Christian", ("Taney",))


def test_a_product_without_a_ugc_is_all_overview_but_for_its_signature():
    product = read(
        f"SXUS73 KSGF 062000\nRERSGF\n\nRecord Report\n{DATE_LINE}\n\nIt was hot.\n\n$$\n\nForecaster\n"
    )
    assert (product.segments, product.overview.body) == ((), "It was hot.")


@pytest.mark.parametrize(
    ("bbb", "is_correction"), [("CCA", True), (" COR", True), ("AAB", False), ("RRA", False)]
)
def test_bbb(bbb, is_correction):
    heading = read(WARNING, "062000\n", f"062000 {bbb}\n").heading
    assert (heading.bbb, heading.is_correction) == (bbb.strip(), is_correction)


@pytest.mark.parametrize(
    ("line", "awips_id"),
    [("WOU5  ", "WOU5"), ("CAEMO", "CAEMO"), ("3MWBRO", "3MWBRO"), ("\nTORSGF", "TORSGF")],
)
def test_awips_ids(line, awips_id):
    assert read(WARNING, "TORSGF", line).awips_id == awips_id


def test_a_warning_without_an_awips_id_is_still_read():
    product = read(WARNING, "TORSGF\n", "")
    assert (product.warnings, len(product.vtec)) == (("there is no AWIPS id",), 1)


def test_segments_without_an_end_mark_between_them():
    product = read(ADVISORY, "update.\n\n$$", "update.")
    assert [len(segment.areas) for segment in product.segments] == [2, 1]
    assert product.warnings == ("segment 1 does not end with $$",)


def test_an_end_mark_on_the_last_line_of_text():
    assert read(ADVISORY, "45 mph.\n\n$$", "45 mph. $$").segments[1].passage.body.endswith("45 mph.")


def test_a_ugc_above_the_overview_is_ignored():
    product = read(ADVISORY, "NPWSGF\n", "NPWSGF\nMOZ090-095-104-070400-\n")
    assert (len(product.segments), product.overview.headlines) == (2, ("A WINDY NIGHT",))
    assert product.warnings


@pytest.mark.parametrize("line", ["MOZ090-Greene County", "MOZ090-095-"])
def test_area_codes_within_the_text_start_no_segment(line):
    [segment] = read(WARNING, "* Until", f"{line}\n\n* Until").segments
    assert "Nixa" in segment.passage.body


def test_a_headline_without_its_closing_dots():
    passage = read(ADVISORY, "REMAINS IN EFFECT...", "REMAINS IN EFFECT").segments[1].passage
    assert (passage.headlines, passage.body) == (
        ("WIND ADVISORY REMAINS IN EFFECT",),
        "* WHAT...Gusts to 45 mph.",
    )


def test_longitudes_are_east_in_the_western_pacific():
    polygon = read(WARNING, "KSGF", "PGUM", "3700 9340", "1350 14480").segments[0].passage.polygon
    assert polygon[0] == (13.5, 144.8)


@pytest.mark.parametrize(
    ("old", "new", "is_test"),
    [
        ("/O.", "/T.", True),
        ("Tornado Warning\n", "TEST...Tornado Warning...TEST\n", True),
        ("Go to", "THIS IS ONLY A\nTEST. Go to", True),
        ("Go to", "THIS IS NOT A TEST. Go to", False),
        ("Go to", "This is a testament to the latest storm. Go to", False),
        ("Go to", "Esto no es una prueba. Go to", False),
    ],
)
def test_what_marks_a_test(old, new, is_test):
    assert read(WARNING, old, new).is_test is is_test


def test_a_product_sent_again_under_a_new_heading_has_the_same_fingerprint():
    assert read(WARNING, "062000\n", "062003 RRA\n").fingerprint == read().fingerprint
    assert read(WARNING, "25 mph", "35 mph").fingerprint != read().fingerprint


def test_products_without_a_date_line_differ_by_their_heading():
    undated = WARNING.replace(DATE_LINE, "")
    assert read(undated, "062000\n", "062003\n").fingerprint != read(undated).fingerprint


def many_segments(count, ugc=UGC):
    return "WWUS53 KSGF 062000\nSVSSGF\n" + f"{ugc}\n{VTEC}\n\nStorms.\n\n$$\n" * count


def test_the_limit_on_segments():
    assert len(read(many_segments(MAX_SEGMENTS)).segments) == 1000
    with pytest.raises(UnreadableError, match="too many segments: 1,001, over the limit of 1,000"):
        read(many_segments(MAX_SEGMENTS + 1))


def test_the_limit_on_areas():
    with pytest.raises(UnreadableError, match="too many areas: over the limit of 20,000"):
        read(many_segments(21, "TXZ001>999-062045-"))
