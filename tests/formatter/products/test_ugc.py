"""Area codes and purge times."""

import pytest

from tests.helpers.product_samples import ADVISORY, DATE_LINE, UGC, WARNING, read, utc

SOUND = {
    "range": ("MOZ055>057-062045-", "MOZ055 MOZ056 MOZ057"),
    "several states": ("KSC011-MOC011-097-062045-", "KSC011 MOC011 MOC097"),
    "wrapped": ("MOC043-\n077-KSC011-\n062045-", "MOC043 MOC077 KSC011"),
    "wrapped within a range": ("MOZ055>\n056-062045-", "MOZ055 MOZ056"),
    "wrapped with a blank line": ("MOC043-\n\n077-062045-", "MOC043 MOC077"),
    "trailing space": ("MOC043- \n077-062045- ", "MOC043 MOC077"),
    "spaces between codes": ("MOC043 - 077 - 062045-", "MOC043 MOC077"),
    "no last dash": ("MOC043-062045", "MOC043"),
    "lower case": ("moc043-077-062045-", "MOC043 MOC077"),
    "after other text": ("...MOC043-062045-", "MOC043"),
    "whole state as 000": ("MOZ000-062045-", "MOZ000"),
    "whole states as ALL": ("MOZALL-\nKSZALL-062045-", "MOZ000 KSZ000"),
    "partitions": ("MO1077-MO9043-MO0225-062045-", "MO1077 MO9043 MOC225"),
    "an area twice": ("MOC043-043-062045-", "MOC043"),
}
DAMAGED = {
    "dash after the state": ("MOC-043-077-062045-", "MOC043 MOC077"),
    "no dash before the purge time": ("MOC043-077062045-", "MOC043 MOC077"),
    "a short code": ("MOC043-77-225-062045-", "MOC043 MOC225"),
    "a backward range": ("MOZ055-060>057-062045-", "MOZ055"),
    "a garbled state, whose numbers are not Missouri's": ("MOC043-KC011-021-062045-", "MOC043"),
}


@pytest.mark.parametrize("oddity", [*SOUND, *DAMAGED])
def test_ugc(oddity):
    code, areas = (SOUND | DAMAGED)[oddity]
    product = read(WARNING, UGC, code)
    [segment] = product.segments
    assert (" ".join(segment.areas), segment.purge) == (areas, utc("2025-05-06T20:45"))
    assert bool(product.warnings) is (oddity in DAMAGED)
    assert len(segment.vtec) == 1


@pytest.mark.parametrize("code", ["MOC043-", "MOC043-000000-", "MOC043-069900-", "MOC043-DDHHMM-"])
def test_no_usable_purge_time(code):
    product = read(WARNING, UGC, code)
    assert [(segment.areas, segment.purge) for segment in product.segments] == [(("MOC043",), None)]
    assert "segment 1: the UGC has no usable purge time" in product.warnings


def test_a_later_segment_without_purge_time_or_vtec():
    text = f"FPUS53 KSGF 062000\nZFPSGF\n\n{DATE_LINE}\n\n"
    text += "MOZ090-070400-\n\nDry.\n\n$$\n\nMOZ104-\n\nWet.\n\n$$\n"
    assert [segment.passage.body for segment in read(text).segments] == ["Dry.", "Wet."]


@pytest.mark.parametrize(
    ("heading", "date_line", "purge", "expected"),
    [
        ("302300", "600 PM CDT Wed Apr 30 2025", "010500", "2025-05-01T05:00"),
        ("312300", "500 PM CST Wed Dec 31 2025", "010500", "2026-01-01T05:00"),
        ("282300", "500 PM CST Wed Feb 28 2024", "290500", "2024-02-29T05:00"),
        ("010005", "605 PM CST Wed Dec 31 2025", "312359", "2025-12-31T23:59"),
        ("062000", DATE_LINE, "062400", "2025-05-07T00:00"),
        ("062000", DATE_LINE, "202000", "2025-05-20T20:00"),
    ],
    ids=["month end", "year end", "leap day", "just past", "hour 24", "a fortnight ahead"],
)
def test_purge_times(heading, date_line, purge, expected):
    text = f"WWUS83 KSGF {heading}\nSPSSGF\n\n{date_line}\n\nMOZ090-{purge}-\n\nFog.\n\n$$\n"
    assert read(text).segments[0].purge == utc(expected)


def test_vtec_without_a_ugc_is_a_segment_with_no_areas():
    product = read(WARNING, f"{UGC}\n", "")
    assert [(segment.areas, len(segment.vtec)) for segment in product.segments] == [((), 1)]
    assert product.warnings == ("segment 1: there is VTEC but no UGC",)


def test_an_absurd_ugc_spoils_only_its_own_segment():
    absurd = "-".join(f"{state}Z001>999" for state in ("MO", "KS", "AR", "OK", "TX", "IA"))
    product = read(ADVISORY, "MOZ090-095", absurd)
    assert [segment.areas for segment in product.segments] == [(), ("MOZ104",)]
    assert "segment 1: more than 5,000 areas in one UGC" in product.warnings
