"""No parser's work grows faster than its input.

Work is counted in executed calls, so the machine's speed does not matter. A regular expression that
backtracks makes no calls, but at these sizes would run into the time limit.
"""

import sys
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, Phase, example, given, settings
from hypothesis import strategies as st

from broadcast.configuration.files.importers import Importer, Layout
from broadcast.configuration.snapshot import Snapshot
from formatter.crs import read_crs
from formatter.offices import any_office
from formatter.planning import Cause, State, plan
from formatter.text_files import UnreadableError, read_text
from tests.helpers.coverage_lists import script, table
from tests.helpers.crs_text import file
from tests.helpers.product_samples import NOW, WARNING, products
from tests.helpers.product_writer import START, product, segment
from tests.helpers.settings_editing import SAMPLES
from tests.helpers.site_database import SITE_DATABASE

SMALL, TIMES = 4000, 8
CALLS_A_BYTE = 100

pytestmark = [pytest.mark.slow, pytest.mark.timeout(120)]


def calls(read, data):
    count = 0

    def note(*_):
        nonlocal count
        count += 1

    sys.setprofile(note)
    try:
        with suppress(UnreadableError):
            read(data)
    finally:
        sys.setprofile(None)
    return count


def check(read, sample, *examples):
    """Repeats a random piece of the sample at a random place in it."""
    places = st.integers(0, min(300, len(sample))) | st.integers(0, len(sample))
    pieces = st.builds(lambda at, size: sample[at : at + size] or " ", places, st.integers(1, 60))

    def grows_in_proportion(place, piece):
        small, large = (
            calls(read, (sample[:place] + piece * (size // len(piece)) + sample[place:]).encode())
            for size in (SMALL, SMALL * TIMES)
        )
        assert large <= 1.5 * TIMES * small + CALLS_A_BYTE * SMALL

    test = given(places, pieces)(grows_in_proportion)
    for mark, piece in examples:
        test = example(sample.index(mark), piece)(test)
    options = {
        "derandomize": True,
        "database": None,
        "deadline": None,
        "suppress_health_check": list(HealthCheck),
    }
    settings(max_examples=20, phases=[Phase.explicit, Phase.generate], **options)(test)()


def test_products():
    def planned(data):
        return [plan(each, any_office(), State(), NOW) for each in products(data)]

    check(planned, WARNING, ("MOC043", "MOC001>999-"), ("25 mph", "1/2 "))


def test_crs_files():
    check(lambda data: read_crs(read_text(data)), file(), ("MOC077", "MOC001>999-"), ("\x1ba", file()))


@pytest.mark.parametrize(
    ("layout", "sample"),
    [
        (Layout.ASC, SITE_DATABASE),
        (Layout.COVERAGE, table()),
        (Layout.COVERAGE, script()),
        (Layout.ZONES, (SAMPLES / "zones.dbx").read_text()),
        (Layout.PRODUCT_CFG, (SAMPLES / "product.cfg").read_text()),
        (Layout.OFFICE, (SAMPLES / "office-format-1.yaml").read_text()),
        (Layout.WORDS, "word,replacement\nMPH,miles per hour\n"),
        (Layout.REFUSED_WORDS, "# refused\ndarn\ntwo words\n"),
    ],
    ids=lambda each: each if isinstance(each, Layout) else "",
)
def test_configuration_files(office, layout, sample):
    snapshot = Snapshot.of(office.id)
    check(lambda data: Importer(layout).read(data, snapshot), sample)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WARNING.replace("MOC043", "MOC001>999-" * 8000), "too many areas"),
        (WARNING * 501, "too many products"),
    ],
    ids=["areas", "products"],
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(UnreadableError, match=cause):
        products(text)


def test_a_product_that_would_hold_up_its_office_is_refused_with_a_banner():
    parts = (segment("MOC077", *(f"NEW SV.W.{4 * at + n}" for n in range(1, 5))) for at in range(900))
    [huge] = products(product("SVRSGF", *parts))
    planned = plan(huge, any_office(), State(), START)
    assert ("too large" in planned.reason, [each.cause for each in planned.alarms]) == (
        True,
        [Cause.SEGMENT_FAILED],
    )
