"""Every real product, event folder by event folder."""

import re
import runpy
from datetime import UTC, datetime
from functools import cache
from itertools import groupby

import pytest

from formatter.hazards import SHORT_FUSED, hazard
from formatter.offices import any_office
from formatter.planning import Cause, Kind, State, plan
from formatter.products import Action, decode, split_products
from formatter.text_files import read_text
from tests.helpers.corpus import CORPUS, needs_corpus, real_product_paths

pytestmark = [pytest.mark.slow, needs_corpus]

# Said in full, or left out beside a county's name.
REWRITTEN = {"ST", "FT", "MT", "PT", "AFB", "HWY", "RD", "AVE", "NM", "NWS", "MPH", "KTS", "US"}
LABELS = {
    "HAZARD",
    "SOURCE",
    "IMPACT",
    "TEST",
    "MESSAGE",
    "COUNTY",
    "PARISH",
}  # the last two are said once for a list
COUNTY_LINE = re.compile(r"(?<=COUNTY|PARISH) IN [A-Z ]+")


@cache
def planned_products():
    config, results = any_office(), []
    for folder, paths in groupby(sorted(real_product_paths(), key=lambda p: p.parent), lambda p: p.parent):
        texts = ((path, text) for path in paths for text in split_products(read_text(path.read_bytes())))
        products = [(path, decode(text, datetime.now(UTC))) for path, text in texts]
        is_one_event = folder.parent != CORPUS / "products"
        state = State()
        for path, product in sorted(products, key=lambda pair: pair[1].issued):
            planned = plan(product, config, state, product.issued, assume_approved=True)
            state = state.after(planned, product.issued) if is_one_event else State()
            results.append((f"{folder.name}/{path.name}", product, planned))
    return results


def test_no_product_falls_back_to_its_raw_text():
    failed = [
        name
        for name, _, planned in planned_products()
        for a in planned.alarms
        if a.cause is Cause.SEGMENT_FAILED
    ]
    assert failed == []


def test_every_message_passes_the_independent_check():
    checker = CORPUS.parent / "tools" / "crscheck.py"
    if not checker.exists():
        pytest.skip("there is no tools/crscheck.py beside the corpus")
    faults = runpy.run_path(str(checker))["faults"]
    found = [
        (name, fault)
        for name, _, planned in planned_products()
        for bulletin in planned.messages
        for fault in faults(bulletin.crs.written())
    ]
    assert found == []


def test_every_new_event_is_spoken_by_name():
    unspoken, count = [], 0
    for name, product, planned in planned_products():
        for vtec in (vtec for vtec in product.vtec if vtec.action is Action.NEW):
            count += 1
            said = " ".join(b.crs.text for b in planned.messages if vtec.event in b.events).upper()
            # Products vary the rest of a name: "Small Stream Flood Advisory", "High Rip Current Risk".
            if hazard(vtec.hazard).name.upper().split()[0] not in said:
                unspoken.append((name, vtec.event))
    assert count > 100
    assert unspoken == []


def test_numbers_and_place_names_of_warnings_survive():
    lost, count = [], 0
    for name, product, planned in planned_products():
        for bulletin in planned.messages:
            if bulletin.kind is not Kind.PRODUCT or not bulletin.segment:
                continue
            segment = product.segments[bulletin.segment - 1]
            if not any(vtec.hazard in SHORT_FUSED and vtec.hazard != "TS.W" for vtec in segment.vtec):
                continue
            count += 1
            written = COUNTY_LINE.sub("", segment.passage.body.upper())
            said = set(re.findall(r"[A-Z]+|\d+", re.sub(r"(?<=\d):", "", bulletin.crs.text.upper())))
            kept = set(re.findall(r"[A-Z]{3,}|\d+", written)) - REWRITTEN - LABELS
            lost += [(name, word) for word in kept - said]
    assert count > 30
    assert lost == []
