"""When a product was issued."""

import pytest

from tests.helpers.product_samples import DATE_LINE, WARNING, read, utc

STATEMENT = f"WWUS83 KSGF 062000\nSPSSGF\n\nNWS Springfield MO\n{DATE_LINE}\n\nMOZ090-062100-\n\nFog.\n\n$$\n"
YEARS_LATER = utc("2031-11-20T00:00")


@pytest.mark.parametrize(
    ("line", "zones"),
    [
        ("300 PM CDT TUE MAY 6 2025", ("CDT",)),
        ("0300 pm cdt tue may 06 2025", ("CDT",)),
        ("3:00 PM CDT Tuesday May 6, 2025", ("CDT",)),
        ("3 PM CDT Tue May 6 2025", ("CDT",)),
        ("300PM CDT Tue May 6 2025", ("CDT",)),
        ("Issued at 300 PM CDT Tue May 6 2025", ("CDT",)),
        ("300 PM CDT Tue May 6 2025 /200 PM MDT Tue May 6 2025/", ("CDT", "MDT")),
        ("2000 UTC Tue May 06 2025", ("UTC",)),
        ("NOON AKDT Tue May 6 2025", ("AKDT",)),
        ("600 AM ChST Wed May 7 2025", ("CHST",)),
        ("900 AM SST Tue May 6 2025", ("SST",)),
        ("700 PM CVT Tue May 6 2025", ("CVT",)),
        ("300 PM XYZ Tue May 6 2025", ()),
    ],
)
def test_date_lines(line, zones):
    product = read(STATEMENT, DATE_LINE, line, now=YEARS_LATER)
    assert (product.issued, product.time_zones) == (utc("2025-05-06T20:00"), zones)
    assert (product.warnings, product.spanish, product.overview.body) == ((), False, "")


@pytest.mark.parametrize(
    "line", ["400 PM AST MARTES 6 DE MAYO DE 2025", "400 PM AST martes 6 de mayo de 2025"]
)
def test_a_spanish_date_line(line):
    product = read(STATEMENT, DATE_LINE, line, now=YEARS_LATER)
    assert (product.issued, product.spanish, product.warnings) == (utc("2025-05-06T20:00"), True, ())


@pytest.mark.parametrize("line", ["", "300 PM CDT Tue May 36 2025", "300 PM CDT Mon May 6 2024"])
def test_vtec_dates_a_product_whose_date_line_is_missing_or_wrong(line):
    product = read(WARNING, DATE_LINE, line, now=YEARS_LATER)
    assert product.issued == utc("2025-05-06T20:00")
    assert "taken to be from May 2025" in product.warnings[0]


@pytest.mark.parametrize("line", ["", "300 PM CDT Wed Tue 6 2025"])
def test_the_present_dates_a_product_without_vtec(line):
    product = read(STATEMENT, DATE_LINE, line)
    assert (product.issued, len(product.warnings), product.overview.body) == (utc("2025-05-06T20:00"), 1, "")


def test_an_undated_product_from_the_end_of_last_year():
    product = read(STATEMENT, DATE_LINE, "", "062000", "312355", now=utc("2026-01-01T00:02"))
    assert product.issued == utc("2025-12-31T23:55")


def test_last_years_number_in_a_january_date_line():
    changes = (DATE_LINE, "200 PM CST Fri Jan 2 2025", "062000", "022000")
    assert read(STATEMENT, *changes, now=utc("2026-01-02T20:01")).issued == utc("2026-01-02T20:00")


def test_the_heading_outranks_the_date_line_except_in_a_correction():
    later = (DATE_LINE, "312 PM CDT Tue May 6 2025")
    assert read(STATEMENT, *later).issued == utc("2025-05-06T20:00")
    assert read(STATEMENT, *later, "062000", "062000 CCA").issued == utc("2025-05-06T20:12")


def test_an_impossible_heading_time():
    product = read(STATEMENT, "062000", "069999")
    assert (product.issued, len(product.warnings)) == (utc("2025-05-06T20:00"), 1)
