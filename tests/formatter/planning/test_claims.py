"""What a claim is about. The subjects are as stored bulletins have them."""

import pytest

from formatter.planning import Claim
from formatter.planning.bulletins import subject_for

TORNADO = "KSGF.TO.W.0038"


@pytest.mark.parametrize(
    ("subject", "event", "hazard", "category", "is_test", "cap_key"),
    [
        (f"{TORNADO}/2024", TORNADO, "TO.W", "", False, ""),
        (f"TEST {TORNADO}", TORNADO, "TO.W", "", True, ""),
        ("ZFPSGF", "", "", "ZFP", False, ""),
        ("TEST SPSSGF@0a1b", "", "", "SPS", True, ""),
        ("EVICAP@0a1b", "", "", "EVI", False, "0a1b"),
        ("TESTOP", "", "", "TES", False, ""),
        ("HWOX Y", "", "", "HWO", False, ""),
    ],
)
def test_what_a_claim_is_about(subject, event, hazard, category, is_test, cap_key):
    claim = Claim(subject, "MOC077", event)
    assert (claim.hazard, claim.category, claim.is_test) == (hazard, category, is_test)
    assert claim.cap_key == cap_key


def test_subjects_are_written_as_they_are_stored():
    assert subject_for("ZFPSGF") == "ZFPSGF"
    assert subject_for("SPSSGF", is_test=True, key="0a1b") == "TEST SPSSGF@0a1b"
