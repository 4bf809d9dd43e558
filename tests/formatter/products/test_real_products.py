"""Real products, against pyIEM's reading of them."""

import json

from formatter.offices import any_office
from formatter.planning import Cause, State, plan
from nwrweb.commands.decode import product_fields
from tests.helpers.corpus import CORPUS, needs, needs_corpus, real_product, real_product_paths
from tests.helpers.product_samples import products, utc

pytestmark = needs_corpus
PYIEM_IS_WRONG = "iem/FLW_badugc.txt"


@needs("expected.jsonl")
def test_every_product_is_read_as_pyiem_reads_it():
    rows = [json.loads(line) for line in (CORPUS / "expected.jsonl").read_text().splitlines()]
    assert rows
    for expected in rows:
        name = expected.pop("file")
        [product] = products(real_product(name))
        fields = json.loads(json.dumps(product_fields(product)))
        # A time that pyIEM's reading leaves out is not judged.
        for ours, theirs in zip(fields["segments"], expected["segments"], strict=False):
            ours["purge"] = theirs["purge"] and ours["purge"]
        fields["issued"] = expected["issued"] and fields["issued"]
        assert ({key: fields[key] for key in expected} == expected) is (name != PYIEM_IS_WRONG), name


def test_the_flood_warning_that_pyiem_misses():
    [product] = products(real_product(PYIEM_IS_WRONG))
    [segment] = product.segments
    assert (segment.areas, segment.vtec[0].event) == (("NCC019", "NCC129"), "KILM.FA.W.0001")
    assert product.warnings


def test_the_products_that_pyiem_refuses():
    [flood], [synopsis] = (products(path.read_bytes()) for path in sorted((CORPUS / "malformed").iterdir()))
    assert [(s.areas, s.vtec[0].event) for s in flood.segments] == [(("NCC101",), "KRAH.FL.W.0028")]
    assert (synopsis.issued, len(synopsis.segments[0].areas)) == (utc("2014-08-19T19:23"), 20)
    assert flood.warnings
    assert synopsis.warnings


def test_every_new_event_is_spoken_for_in_every_area():
    office = any_office()
    for path in real_product_paths():
        [product] = products(path.read_bytes())
        planned = plan(product, office, State(), product.issued)
        assert planned.messages or planned.reason, path
        assert Cause.SEGMENT_FAILED not in {alarm.cause for alarm in planned.alarms}, path
        spoken = {(claim.event, claim.area) for each in planned.messages for claim in each.claims}
        for segment in product.segments:
            new = {
                (vtec.event, area) for vtec in segment.vtec if vtec.action.starts for area in segment.areas
            }
            assert new <= spoken, path
