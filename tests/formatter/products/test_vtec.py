"""P-VTEC and H-VTEC."""

import pytest

from formatter.products import Action
from tests.helpers.product_samples import ADVISORY, VTEC, WARNING, read, utc

BEGIN, END = utc("2025-05-06T20:00"), utc("2025-05-06T20:45")
RIVER = "/SGFM7.2.ER.250506T2100Z.250507T0300Z.000000T0000Z.NO/"


@pytest.mark.parametrize(
    "line",
    [
        pytest.param(VTEC, id="as written today"),
        pytest.param("/NEW.KSGF.TO.W.0012.062000-062045/", id="the short form of 2001"),
        pytest.param(VTEC[:-1], id="no closing slash"),
        pytest.param(VTEC[1:], id="no opening slash"),
        pytest.param(VTEC.replace("Z-", "Z- "), id="a stray space"),
        pytest.param(f"\n{VTEC}", id="a blank line above"),
        pytest.param(f"{VTEC}\n{VTEC}", id="the same line twice"),
    ],
)
def test_an_event(line):
    product = read(WARNING, VTEC, line)
    [vtec] = product.vtec
    assert (vtec.action, vtec.event, vtec.begin, vtec.end) == (Action.NEW, "KSGF.TO.W.0012", BEGIN, END)
    assert product.warnings == ()


def test_several_events_keep_their_order():
    assert [vtec.action for vtec in read(ADVISORY).vtec] == ["UPG", "NEW", "CON"]


@pytest.mark.parametrize("no_time", ["000000T0000Z", "700101T0000Z"])
def test_already_begun_and_until_further_notice(no_time):
    product = read(WARNING, "250506T2000Z-250506T2045Z", f"{no_time}-{no_time}")
    assert (product.vtec[0].begin, product.vtec[0].end, product.warnings) == (None, None, ())


def test_an_impossible_time_does_not_lose_the_event():
    product = read(WARNING, "-250506T2045Z", "-251306T2045Z")
    assert (product.vtec[0].begin, product.vtec[0].end) == (BEGIN, None)
    assert "impossible time" in product.warnings[0]


def test_a_garbled_line_is_reported_and_kept_out_of_the_text():
    product = read(ADVISORY, "WI.Y.0003.000000T0000Z-250507T0600Z/\n/O.NEW", "WI.Y.3/\n/O.NEW")
    assert [vtec.hazard for vtec in product.segments[0].vtec] == ["HW.W"]
    assert "cannot be read" in product.warnings[0]
    assert "KSGF" not in product.segments[0].passage.body


def test_one_hydrologic_line_serves_the_events_above_it():
    first, second = read(ADVISORY, "0600Z/\nGreene", f"0600Z/\n{RIVER}\nGreene").segments[0].vtec
    assert first.hydrologic == second.hydrologic
    assert (first.forecast_point, first.hydrologic.crest) == ("SGFM7", utc("2025-05-07T03:00"))


def test_an_areal_flood_has_no_forecast_point():
    [vtec] = read(WARNING, VTEC, f"{VTEC}\n{RIVER.replace('SGFM7', '00000')}").vtec
    assert (vtec.forecast_point, vtec.hydrologic.cause) == ("", "ER")


def test_the_limit_on_lines_in_a_segment():
    product = read(WARNING, VTEC, "\n".join(VTEC.replace("0012", f"{etn:04}") for etn in range(60)))
    assert len(product.vtec) == 50
    assert product.warnings == ("segment 1: only the first 50 of 60 VTEC lines are read",)
