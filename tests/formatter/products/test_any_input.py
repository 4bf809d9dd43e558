"""Whatever arrives is either planned or refused with a cause. Nothing crashes or hangs."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formatter.crs import read_crs
from formatter.offices import any_office
from formatter.planning import Cause, State, plan
from formatter.text_files import MAX_BYTES, UnreadableError
from tests.helpers.product_samples import ADVISORY, DATE_LINE, NOW, UGC, VTEC, WARNING, products

pytestmark = pytest.mark.slow

seeded = settings(max_examples=300, derandomize=True, database=None, deadline=None)
SCRAPS = [
    "\n",
    "\n\n",
    "$$",
    "&&",
    "...",
    "-",
    ">",
    "/",
    "0",
    "9",
    "99",
    "\x1bb",
    "\x03",
    "LAT...LON",
    UGC,
    VTEC,
]


@st.composite
def damaged_products(draw):
    text = draw(st.sampled_from([WARNING, ADVISORY]))
    for _ in range(draw(st.integers(1, 5))):
        # The codes are near the top.
        start = draw(st.integers(0, 200) | st.integers(0, len(text)))
        end = start + draw(st.integers(0, 2) | st.integers(0, 60))
        text = text[:start] + draw(st.sampled_from(SCRAPS) | st.text(max_size=3)) + text[end:]
    return text.encode()


@seeded
@given(damaged_products() | st.binary().map(b"WFUS53 KSGF 062000\nTORSGF\n".__add__) | st.binary())
def test_damaged_products_give_sound_files_or_a_reason(data):
    try:
        found = products(data)
    except UnreadableError:
        return
    for product in found:
        planned = plan(product, any_office(), State(), NOW)
        assert planned.messages or planned.reason
        assert Cause.SEGMENT_FAILED not in {alarm.cause for alarm in planned.alarms}
        for bulletin in planned.messages:
            assert [message.areas for message in read_crs(bulletin.crs.written())] == [bulletin.crs.areas]


FILLERS = [
    *(" ", "\n", ".", "1", "1 ", "-", "A", "...A\n", "...A...\n\n", "&&\n", "$$\n", "001-", "001-\n", "> "),
    *("MOC001-", "MOC001-\n", "MOC001-x\n", f"{VTEC}\n", f"{VTEC}\n\nx\n", f"{DATE_LINE}\n", "1 PM A "),
    *("LAT...LON 100\n", "TIME...MOT...LOC\n 1", "WFUS53 KSGF 062000\n", "\x1b[1", "Greene-", "A...B\n"),
]


@pytest.mark.timeout(60)
@pytest.mark.parametrize("filler", FILLERS)
def test_a_quarter_megabyte_of_one_thing_does_not_hang_the_decoder(filler):
    """Work that grows with the square of the size would take minutes."""
    filling = filler * (MAX_BYTES // 4 // len(filler))
    for place in ("TORSGF\n", "MOC043-", f"{VTEC}\n", "25 mph.\n"):
        with suppress(UnreadableError):
            assert products(WARNING.replace(place, place + filling))[0].office == "KSGF"
